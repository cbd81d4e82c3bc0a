"""Flap moments under harmonic airloads, and flap modes, by the matrices of Mayo, NACA TN 4304."""

from __future__ import annotations

from dataclasses import replace

from bladecli.beam.bend_twist import tension_torsion_warnings
from bladecli.beam.scope import single_beam
from bladecli.methods.influence.solver import notes
from bladecli.methods.influence.solver.accuracy import EqualElements, RefinedElements
from bladecli.methods.influence.solver.elements import equal_elements
from bladecli.methods.influence.solver.matrices import Tables, tables
from bladecli.methods.influence.solver.problem import InfluenceProblem, problem
from bladecli.methods.influence.solver.results import InfluenceCase, InfluenceResult, influence_case
from bladecli.model.deck import Deck
from bladecli.model.features import Scope
from bladecli.model.progress import Progress

__all__ = ["InfluenceCase", "InfluenceResult", "scope", "solve"]


def scope(result: InfluenceResult) -> Scope:
    # Precone is a load here, and the modes know nothing of it.
    uses = notes.USES if result.options.harmonics else notes.USES - {"precone"}
    return Scope(uses, [mode for case in result.cases for mode in case.modes])


def solve(deck: Deck, progress: Progress) -> InfluenceResult:
    asked = problem(deck)
    options = asked.options
    method = EqualElements(asked, options.elements) if options.elements else RefinedElements(asked)
    by_speed: dict[float, InfluenceCase] = {}  # pitch does not enter
    for done, rpm in enumerate(deck.rotor.rpm, 1):
        case = deck.rotor.case(rpm, 0.0)
        by_speed[rpm] = influence_case(asked, case, method.solve(case.speed))
        progress(done, len(deck.rotor.rpm))
    solved = list(by_speed.values())
    whole = replace(single_beam(deck, "influence"), ei_lag=None)
    return InfluenceResult(
        options=options,
        blade=asked.blade,
        radius=method.radii,
        point_load_radius=asked.blade.root + asked.point_load_stations,
        cases=tuple(by_speed[case.rpm]._replace(case=case) for case in deck.rotor.cases),
        tables=_tables(asked),
        notes=notes.assumptions(deck, asked, solved),
        warnings=notes.warnings(asked, solved) + tension_torsion_warnings(whole, deck.rotor),
    )


def _tables(asked: InfluenceProblem) -> Tables | None:
    if not (asked.options.print_matrices and asked.options.elements):
        return None
    return tables(equal_elements(asked.blade, asked.options.elements), asked.half_rho_a)
