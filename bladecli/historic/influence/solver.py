"""Flap moments under harmonic airloads, summed round the azimuth; and flap modes. After Mayo."""

import math
from collections.abc import Iterator, Sequence, Set
from itertools import islice
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import Motions, named_modes
from bladecli.historic.refinement import Errors, error_words, exceeds
from bladecli.model import DIRECTIONS, Blade, Case, Deck, Mode
from bladecli.model.features import ROOT
from bladecli.numerics import Array, Pair, snap, snap_parts
from bladecli.progress import Progress, counted
from .elements import Tables, tables
from .options import InfluenceOptions
from .problem import (
    FREQUENCY_TOLERANCE,
    MOMENT_TOLERANCE,
    Conditions,
    Curves,
    Estimate,
    Estimator,
    FlapResponse,
    InfluenceProblem,
    problem,
)

_SAMPLES = 72  # in the shortest cycle, before each extreme is polished


class Envelope(NamedTuple):
    """By station. The peak is whichever extreme is the larger in size."""

    mean: Array
    alternating: Array  # half the range
    maximum: Array
    minimum: Array
    peak: Array
    peak_azimuth: Array  # degrees; the first of equal peaks


def history(orders: Sequence[int], amplitudes: Array, azimuth: Array) -> Array:
    """(station, azimuth) from complex amplitudes by (harmonic, station); azimuth in radians."""
    return np.asarray((amplitudes.T @ np.exp(1j * np.outer(orders, azimuth))).real)


def envelope(orders: Sequence[int], amplitudes: Array) -> Envelope:
    steady = np.array(orders) == 0
    scale = float(np.abs(amplitudes).max())
    maximum, highest = _greatest(orders, amplitudes)
    depth, lowest = _greatest(orders, -amplitudes)
    tied = snap(maximum - depth, scale) == 0
    upward = np.where(tied, highest <= lowest, maximum > depth)
    return Envelope(
        mean=amplitudes[steady].real.sum(axis=0),
        alternating=snap((maximum + depth) / 2, scale),
        maximum=maximum,
        minimum=-depth,
        peak=np.where(upward, maximum, -depth),
        peak_azimuth=np.where(upward, highest, lowest),
    )


def _greatest(orders: Sequence[int], amplitudes: Array) -> Pair:
    """The best of many samples, then Newton's method on the slope."""
    n = np.array(orders)[:, None]
    samples, step = np.linspace(0, 2 * np.pi, _SAMPLES * max(*orders, 1), False, retstep=True)
    size = np.abs(amplitudes).sum(axis=0)
    values = history(orders, amplitudes, samples)
    azimuth = samples[np.argmax(values >= (values.max(axis=1) - 1e-9 * size)[:, None], axis=1)]
    for _ in range(4):
        parts = amplitudes * np.exp(1j * n * azimuth)
        slope, bend = -(n * parts.imag).sum(axis=0), (n**2 * parts.real).sum(axis=0)
        azimuth = azimuth + np.clip(slope / np.where(bend > 1e-9 * size, bend, np.inf), -step, step)
    value = (amplitudes * np.exp(1j * n * azimuth)).real.sum(axis=0)
    return value, np.round(np.degrees(azimuth), 6) % 360


class Family(NamedTuple):
    """The modes, and the point-load curves, with one kind of root."""

    hinged: bool
    modes: tuple[Mode, ...]
    errors: Errors
    spectrum: Array  # these frequencies and higher ones, in rad/s, to look for resonance
    curves: Curves | None
    curve_error: float | None
    root: str  # hinged or cantilever; a clamp that yields is a cantilever, and yet `hinged`


class HarmonicResult(NamedTuple):
    conditions: Conditions
    response: FlapResponse
    error: float | None  # as a fraction of the largest moment


class InfluenceCase(NamedTuple):
    """A teetering blade has two families: hinged for odd harmonics, then clamped for even ones."""

    case: Case
    elements: int
    families: tuple[Family, ...]
    harmonics: tuple[HarmonicResult, ...]
    envelope: Envelope | None

    @property
    def modes(self) -> tuple[Mode, ...]:
        return self.families[0].modes

    @property
    def errors(self) -> Errors:
        return self.families[0].errors


class InfluenceResult(NamedTuple):
    """Errors are estimates: the last change when refining, or the distance from a finer answer."""

    options: InfluenceOptions
    blade: Blade  # flap only, from hub to tip
    radius: Array  # of every result by station
    point_load_radius: Array
    cases: tuple[InfluenceCase, ...]
    tables: Tables | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def influence_case(problem: InfluenceProblem, case: Case, estimate: Estimate) -> InfluenceCase:
    solution, orders = estimate.solution, [harmonic.n for harmonic in problem.options.harmonics]
    families = tuple(_family(problem, estimate, i) for i in range(len(problem.roots)))
    conditions = (problem.conditions(n, case.speed) for n in orders)
    responses = map(_cleaned, solution.responses)
    harmonics = tuple(map(HarmonicResult, conditions, responses, estimate.response_errors))
    moments = np.array([harmonic.response.moment for harmonic in harmonics])
    summed = envelope(orders, moments) if orders else None
    return InfluenceCase(case, solution.elements, families, harmonics, summed)


def _family(problem: InfluenceProblem, estimate: Estimate, index: int) -> Family:
    natural, errors = estimate.solution.families[index], estimate.frequency_errors[index]
    curves, error = None, next(iter(estimate.curve_errors[index:]), None)
    if estimate.solution.curves:
        curves = estimate.solution.curves[index]
        applied = abs(problem.options.point_loads) * problem.blade.length
        curves = curves._replace(moment=snap(curves.moment, applied))
    radii, count = problem.shape_radii, len(errors)
    motions = np.zeros((len(DIRECTIONS), len(radii), count))
    energies = np.zeros((len(DIRECTIONS), count, count))
    motions[0], energies[0] = natural.shapes[:, :count], np.eye(count)
    modes = named_modes(natural.omega[:count], energies, Motions(radii, motions), count)
    hinged = problem.roots[index]
    return Family(hinged, modes, errors, natural.omega, curves, error, problem.root_name(hinged))


def _cleaned(response: FlapResponse) -> FlapResponse:
    """Without the round-off that is left where large terms cancel, as at a hinge."""
    scale = float(np.abs(response.terms).max())
    moment, terms = snap_parts(response.moment, scale), snap_parts(response.terms, scale)
    return response._replace(moment=moment, terms=terms)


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
_MEASURED = (
    "The measured deflections stand for the stiffness, with an equal element at each station. No "
    "error is estimated: ten elements may err by 5 % up to the third harmonic, and by 18 % at the "
    "fifth. The scatter of the measurements spoils the higher modes first."
)
_FITTED = (
    "The elements are fitted to the blade, halved and extrapolated until no frequency changes by "
    f"more than {100 * FREQUENCY_TOLERANCE:g} %, and no moment by more than "
    f"{100 * MOMENT_TOLERANCE:g} % of the largest."
)


def assumptions(problem: InfluenceProblem, cases: Sequence[InfluenceCase]) -> Iterator[str]:
    options = problem.options
    yield _MEASURED if options.deflections is not None else _EQUAL if options.elements else _FITTED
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
    estimated = (_inexact_modes, _inexact_moments) * (problem.options.deflections is None)
    for kind in (_missing, *estimated, _unbalanced):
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
    errors = [(h.error or 0, f"the moments of harmonic {h.conditions.n}") for h in found.harmonics]
    errors += [(each.curve_error or 0, "the point loads' moments") for each in found.families]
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
    if deck.options(InfluenceOptions).deflections is None or not deck.blade.mass_moment():
        deck.require_structure()
    deck = deck.slender()
    asked = problem(deck)
    options, method = asked.options, Estimator(asked)
    by_speed: dict[float, InfluenceCase] = {}  # pitch does not enter
    for rpm in counted(deck.rotor.rpm, len(deck.rotor.rpm), progress):
        case = deck.rotor.case(rpm, 0.0)
        by_speed[rpm] = influence_case(asked, case, method.solve(case.speed))
    solved, printed = list(by_speed.values()), options.print_matrices and method.equal
    return InfluenceResult(
        options=options,
        blade=asked.blade,
        radius=method.radii,
        point_load_radius=asked.blade.root + asked.point_load_stations,
        cases=tuple(by_speed[case.rpm]._replace(case=case) for case in deck.rotor.cases),
        tables=tables(printed.elements, asked.half_rho_a) if printed else None,
        notes=tuple(assumptions(asked, solved)),
        warnings=warnings(asked, solved),
    )
