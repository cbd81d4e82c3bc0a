"""Flap moments under harmonic airloads, and flap modes, by Mayo's method; and what it assumes."""

import math
from collections.abc import Iterator, Sequence, Set
from itertools import islice

import numpy as np

from bladecli.historic.influence.elements import equal_elements, tables
from bladecli.historic.influence.problem import (
    FREQUENCY_TOLERANCE,
    MOMENT_TOLERANCE,
    EqualElements,
    InfluenceProblem,
    RefinedElements,
    problem,
)
from bladecli.historic.influence.results import InfluenceCase, InfluenceResult, influence_case
from bladecli.historic.refinement import error_words, exceeds
from bladecli.model import Case, Deck
from bladecli.model.features import ROOT
from bladecli.progress import Progress, counted

_COARSE = 0.05  # an estimated error above this, on the deck's own elements, gets a warning
_NEAR = 0.05  # a harmonic this close to a natural frequency is amplified tenfold or more
_UNBALANCED = 0.01  # of the largest term: a hinge moment that is more than discretisation
_AIRLOADS = {
    "rigid": "The airloads are those of the rigid blade without its flapping velocity.",
    "rigid_total": "The airloads are the rigid blade's total; equation 25 removes its flapping.",
    "measured": "The airloads are measured, so they hold the aerodynamic damping already.",
}


_EQUAL = (
    "The elements are equal, with mass and load at their centres. Each estimated error is the "
    "difference from a finer solution."
)
_FITTED = (
    "The elements are fitted to the blade, halved and extrapolated until no frequency changes by "
    f"more than {100 * FREQUENCY_TOLERANCE:g} %, and no moment by more than "
    f"{100 * MOMENT_TOLERANCE:g} % of the largest."
)


def assumptions(problem: InfluenceProblem, cases: Sequence[InfluenceCase]) -> Iterator[str]:
    options = problem.options
    yield _EQUAL if options.elements else _FITTED
    if options.from_moments:
        yield (
            "The measured moments are linear between their radii, and fall to zero at the tip. "
            "The airload term is the total aerodynamic moment, with the damping in it."
        )
    elif any(harmonic.n for harmonic in options.harmonics):
        yield _AIRLOADS[options.airloads]
        if options.airloads != "measured" and not problem.half_rho_a:
            yield "There is no aerodynamic damping: it needs lift_slope, a chord and air."
    if options.weight:
        yield "The weight is in harmonic 0: the shaft is vertical, with the suction side up."
    if any(harmonic.conditions.undetermined for harmonic in cases[0].harmonics):
        yield (
            "With no hinge offset and no aerodynamic damping, the flapping angle of harmonic 1 is "
            "undetermined and has no effect on the moments. Its deflections are from the hinge's "
            "own slope. The moment at the hinge is that of the load, and should be zero."
        )
    if problem.rotor.precone:
        yield (
            "Precone enters only as the steady centrifugal load in harmonic 0. The tension and the "
            "modes are those of a blade without it."
        )
    if problem.rotor.root == "teetering":
        yield (
            "A teetering blade is hinged at its first radius for odd harmonics, and clamped there "
            "for even ones."
        )


def warnings(problem: InfluenceProblem, cases: Sequence[InfluenceCase]) -> tuple[str, ...]:
    """`cases` holds each speed once."""
    resonances = () if problem.options.from_moments else _resonances(cases)
    first_of_each: list[str] = []
    for kind in (_missing, _inexact_modes, _inexact_moments, _unbalanced):
        first_of_each += islice((each for found in cases for each in kind(problem, found)), 1)
    return (*first_of_each, *resonances)


def _missing(problem: InfluenceProblem, found: InfluenceCase) -> Iterator[str]:
    fewest = min(len(family.modes) for family in found.families)
    if fewest < problem.mode_count:
        cure = "Give more `elements`" if problem.options.elements else "Ask for fewer modes"
        yield (
            f"{problem.mode_count} modes were asked for, but {found.elements} elements give only "
            f"{fewest}. The rest were not computed. {cure}."
        )


def _inexact_modes(problem: InfluenceProblem, found: InfluenceCase) -> Iterator[str]:
    limit = _COARSE if problem.options.elements else FREQUENCY_TOLERANCE
    for family in found.families:
        for mode, error in zip(family.modes, family.errors, strict=True):
            if exceeds(error, limit):
                subject = f"{mode.name}, and perhaps the modes above it,"
                yield _inexact(problem, found, subject, error, "Ask for fewer modes")


def _inexact_moments(problem: InfluenceProblem, found: InfluenceCase) -> Iterator[str]:
    limit = _COARSE if problem.options.elements else MOMENT_TOLERANCE
    errors = [(h.error, f"the moments of harmonic {h.conditions.n}") for h in found.harmonics]
    errors += [(family.curve_error, "the point loads' moments") for family in found.families]
    error, subject = max(errors, key=lambda pair: round(pair[0], 7))
    if error > limit:
        yield _inexact(problem, found, subject, error, "Near a resonance, add damping")


def _inexact(
    problem: InfluenceProblem, found: InfluenceCase, subject: str, error: float | None, cure: str
) -> str:
    size = error_words(error)
    start = "the solution did not converge"
    if problem.options.elements:
        start, cure = "the elements are coarse", "Give more `elements`, or leave it out"
    where = f"with {found.elements} elements, at {found.case.rpm:g} rpm"
    return f"{start}: {where}, {subject} {size}. {cure}."


def _unbalanced(problem: InfluenceProblem, found: InfluenceCase) -> Iterator[str]:
    for harmonic in found.harmonics:
        response = harmonic.response
        moment, largest = abs(response.moment[0]), np.abs(response.terms).max()
        if harmonic.conditions.undetermined and moment > _UNBALANCED * largest:
            yield (
                f"harmonic 1 has a moment of {moment:.4g} about a hinge on the shaft, where it "
                "must have none: the flapping would grow without limit. The results are those of a "
                "held root. Balance the load, or give `lift_slope` with rigid-blade airloads."
            )


def _resonances(cases: Sequence[InfluenceCase]) -> Iterator[str]:
    """One warning for each pair of a harmonic and a mode, at the speed where they are nearest."""
    pairs: dict[tuple[int, int], list[tuple[Case, float]]] = {}
    for found in cases:
        for n, mode, omega in _near(found):
            pairs.setdefault((n, mode), []).append((found.case, omega))
    for (n, mode), speeds in sorted(pairs.items()):
        case, omega = min(speeds, key=lambda near: round(abs(near[1] / near[0].speed - n), 9))
        rpm = [case.rpm for case, _ in speeds]
        band = f", as it is from {min(rpm):g} to {max(rpm):g} rpm" if len(rpm) > 1 else ""
        yield (
            f"at {case.rpm:g} rpm, harmonic {n} ({n * case.rpm / 60:.4g} Hz) is near flap {mode} "
            f"({omega / case.speed:.3f} per rev, {omega / math.tau:.4g} Hz){band}. Its moments "
            "depend strongly on mass, stiffness and damping."
        )


def _near(found: InfluenceCase) -> Iterator[tuple[int, int, float]]:
    """Each harmonic that is near a mode, with that mode's number and frequency."""
    for at in (harmonic.conditions for harmonic in found.harmonics if harmonic.conditions.omega):
        family = next(family for family in found.families if family.hinged == at.hinged)
        for index in np.flatnonzero(np.abs(family.spectrum / at.omega - 1) < _NEAR).tolist():
            # A hinged blade is meant to flap once a revolution, and the air damps that heavily.
            if not (at.hinged and at.n == 1 and index == 0 and (at.damped or at.undetermined)):
                yield at.n, index + 1, float(family.spectrum[index])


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
    for rpm in counted(deck.rotor.rpm, len(deck.rotor.rpm), progress):
        case = deck.rotor.case(rpm, 0.0)
        by_speed[rpm] = influence_case(asked, case, method.solve(case.speed))
    solved, printed = list(by_speed.values()), options.print_matrices and options.elements
    return InfluenceResult(
        options=options,
        blade=asked.blade,
        radius=method.radii,
        point_load_radius=asked.blade.root + asked.point_load_stations,
        cases=tuple(by_speed[case.rpm]._replace(case=case) for case in deck.rotor.cases),
        tables=tables(equal_elements(asked.blade, printed), asked.half_rho_a) if printed else None,
        notes=tuple(assumptions(asked, solved)),
        warnings=warnings(asked, solved),
    )
