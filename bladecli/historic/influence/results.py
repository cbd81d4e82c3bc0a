"""What `influence` returns, with the harmonics summed round the azimuth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import Motions, named_modes
from bladecli.historic.influence.elements import FlapModes, Tables
from bladecli.historic.influence.options import InfluenceOptions
from bladecli.historic.influence.problem import Estimate, InfluenceProblem
from bladecli.historic.influence.response import Conditions, Curves, FlapResponse
from bladecli.historic.refinement import Errors
from bladecli.model import DIRECTIONS, Blade, Case, Mode
from bladecli.numerics import Array, snap, snap_parts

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


def _greatest(orders: Sequence[int], amplitudes: Array) -> tuple[Array, Array]:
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
    curve_error: float
    root: str  # hinged or cantilever; a clamp that yields is a cantilever, and yet `hinged`


class HarmonicResult(NamedTuple):
    conditions: Conditions
    response: FlapResponse
    error: float  # as a fraction of the largest moment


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
    return InfluenceCase(
        case=case,
        elements=solution.elements,
        families=families,
        harmonics=harmonics,
        envelope=summed,
    )


def _family(problem: InfluenceProblem, estimate: Estimate, index: int) -> Family:
    natural, errors = estimate.solution.families[index], estimate.frequency_errors[index]
    curves, error = None, 0.0
    if estimate.solution.curves:
        curves, error = estimate.solution.curves[index], estimate.curve_errors[index]
        applied = abs(problem.options.point_loads) * problem.blade.length
        curves = curves._replace(moment=snap(curves.moment, applied))
    modes = _modes(natural, problem.shape_radii, len(errors))
    hinged = problem.roots[index]
    return Family(
        hinged=hinged,
        modes=modes,
        errors=errors,
        spectrum=natural.omega,
        curves=curves,
        curve_error=error,
        root=problem.root_name(hinged),
    )


def _modes(natural: FlapModes, radii: Array, count: int) -> tuple[Mode, ...]:
    motions = np.zeros((len(DIRECTIONS), len(radii), count))
    energies = np.zeros((len(DIRECTIONS), count, count))
    motions[0], energies[0] = natural.shapes[:, :count], np.eye(count)
    return named_modes(natural.omega[:count], energies, Motions(radii, motions), count)


def _cleaned(response: FlapResponse) -> FlapResponse:
    """Without the round-off that is left where large terms cancel, as at a hinge."""
    scale = float(np.abs(response.terms).max())
    moment, terms = snap_parts(response.moment, scale), snap_parts(response.terms, scale)
    return response._replace(moment=moment, terms=terms)
