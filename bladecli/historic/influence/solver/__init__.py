"""Flap moments under harmonic airloads, and flap modes, by the matrices of Mayo, NACA TN 4304."""

from __future__ import annotations

from collections.abc import Set

from bladecli.historic.influence.solver import notes
from bladecli.historic.influence.solver.accuracy import EqualElements, RefinedElements
from bladecli.historic.influence.solver.elements import equal_elements
from bladecli.historic.influence.solver.matrices import Tables, tables
from bladecli.historic.influence.solver.problem import InfluenceProblem, problem
from bladecli.historic.influence.solver.results import (
    InfluenceCase,
    InfluenceResult,
    influence_case,
)
from bladecli.model.deck import Deck
from bladecli.model.features import ROOT
from bladecli.progress import Progress

__all__ = ["InfluenceCase", "InfluenceResult", "solve", "uses"]


def uses(result: InfluenceResult) -> Set[str]:
    """Precone is a load here, and the modes know nothing of it. No lag hinge bears on flap."""
    loads = {"precone"} if result.options.harmonics else set()
    return ROOT | loads | {"paths", "schedule", "coupling"}


def solve(deck: Deck, progress: Progress) -> InfluenceResult:
    deck = deck.slender()
    asked = problem(deck)
    options = asked.options
    method = EqualElements(asked, options.elements) if options.elements else RefinedElements(asked)
    by_speed: dict[float, InfluenceCase] = {}  # pitch does not enter
    for done, rpm in enumerate(deck.rotor.rpm, 1):
        case = deck.rotor.case(rpm, 0.0)
        by_speed[rpm] = influence_case(asked, case, method.solve(case.speed))
        progress(done, len(deck.rotor.rpm))
    solved = list(by_speed.values())
    return InfluenceResult(
        options=options,
        blade=asked.blade,
        radius=method.radii,
        point_load_radius=asked.blade.root + asked.point_load_stations,
        cases=tuple(by_speed[case.rpm]._replace(case=case) for case in deck.rotor.cases),
        tables=_tables(asked),
        notes=notes.assumptions(asked, solved),
        warnings=notes.warnings(asked, solved),
    )


def _tables(asked: InfluenceProblem) -> Tables | None:
    if not (asked.options.print_matrices and asked.options.elements):
        return None
    return tables(equal_elements(asked.blade, asked.options.elements), asked.half_rho_a)
