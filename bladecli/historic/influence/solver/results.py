"""What `influence` returns, and how a solution becomes it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import Motions, named_modes
from bladecli.historic.halving import Errors
from bladecli.historic.influence.options import InfluenceOptions
from bladecli.historic.influence.solver.accuracy import Estimate
from bladecli.historic.influence.solver.azimuth import Envelope, envelope
from bladecli.historic.influence.solver.matrices import Tables
from bladecli.historic.influence.solver.problem import InfluenceProblem
from bladecli.historic.influence.solver.response import Conditions, Curves, FlapResponse
from bladecli.historic.influence.solver.system import FlapModes
from bladecli.model.blade import Blade
from bladecli.model.mode import DIRECTIONS, Mode
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array, snap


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
    harmonics = tuple(
        HarmonicResult(problem.conditions(n, case.speed), _cleaned(response), error)
        for n, response, error in zip(
            orders, solution.responses, estimate.response_errors, strict=True
        )
    )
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
    moment, terms = (
        snap(values.real, scale) + 1j * snap(values.imag, scale)
        for values in (response.moment, response.terms)
    )
    return response._replace(moment=moment, terms=terms)
