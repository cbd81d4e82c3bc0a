"""A solution with its estimated error: on the deck's own elements, or refined to convergence.

The method is of second order, so Richardson extrapolation of two solutions gives a far better one.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.historic.halving import (
    Errors,
    Refinements,
    exceeds,
    frequency_errors,
    richardson,
    until_converged,
)
from bladecli.historic.influence.options import MOST_ELEMENTS
from bladecli.historic.influence.solver import elements
from bladecli.historic.influence.solver.problem import ElementSolution, InfluenceProblem
from bladecli.historic.influence.solver.response import Curves, FlapResponse
from bladecli.historic.influence.solver.system import ElementSystem, FlapModes, system
from bladecli.numerics.arrays import Array

FREQUENCY_TOLERANCE = 3e-5  # on the change when the elements are halved
MOMENT_TOLERANCE = 5e-4  # likewise, as a fraction of the harmonic's largest moment
_CHECKING_ELEMENTS = 200  # extrapolated, these are finer than any number of equal ones
_CANCELLED = 1e-4  # a moment below this fraction of its largest term is judged against that


class Estimate(NamedTuple):
    """A solution, and how far it lies from a second one, relatively."""

    solution: ElementSolution
    frequency_errors: tuple[Errors, ...]  # by kind of root
    response_errors: tuple[float, ...]
    curve_errors: tuple[float, ...]

    @property
    def converged(self) -> bool:
        frequencies = (error for family in self.frequency_errors for error in family)
        if any(exceeds(error, FREQUENCY_TOLERANCE) for error in frequencies):
            return False
        return all(error <= MOMENT_TOLERANCE for error in self.response_errors + self.curve_errors)


class RefinedElements:
    """Fitted elements, halved again and again; each set is built once for all the speeds."""

    def __init__(self, problem: InfluenceProblem, radii: Array | None = None) -> None:
        self._problem = problem
        fitted = elements.fitted_stations(problem.blade, problem.options.harmonics)
        self.radii = fitted if radii is None else radii
        count = min(12 + 3 * problem.mode_count, MOST_ELEMENTS // 4 - len(fitted))
        coarsest = elements.fitted_edges(problem.blade, fitted, count)
        self._levels = Refinements(self._systems(coarsest))

    def solve(self, speed: float) -> Estimate:
        def agree(coarse: ElementSolution, fine: ElementSolution) -> bool:
            return _compared(self._problem, fine, coarse).converged

        coarse, fine = until_converged(self.extrapolations(speed), agree)
        return _compared(self._problem, fine, coarse)

    def extrapolations(self, speed: float) -> Iterator[ElementSolution]:
        """The Richardson extrapolation of each solution and the next."""
        solutions = (self._problem.solve(level, speed) for level in self._levels)
        return (_extrapolated(coarse, fine) for coarse, fine in pairwise(solutions))

    def _systems(self, edges: Array) -> Iterator[ElementSystem]:
        blade, spring = self._problem.blade, self._problem.rotor.flap_spring
        while len(edges) - 1 <= MOST_ELEMENTS:
            yield system(elements.fitted_elements(blade, edges), spring, self.radii)
            edges = elements.halved(edges)


class EqualElements:
    """Mayo's equal elements, checked against an extrapolation from fitted ones."""

    def __init__(self, problem: InfluenceProblem, count: int) -> None:
        blade, self._problem = problem.blade, problem
        equal = elements.equal_elements(blade, count)
        self.radii: Array = np.array([blade.root, *(blade.root + equal.moment_stations), blade.tip])
        self._system = system(equal, problem.rotor.flap_spring, self.radii)
        self._finer = RefinedElements(problem, self.radii)

    def solve(self, speed: float) -> Estimate:
        enough = min(self._system.elements.size, _CHECKING_ELEMENTS)
        better = next(each for each in self._finer.extrapolations(speed) if each.elements >= enough)
        return _compared(self._problem, self._problem.solve(self._system, speed), better)


def _extrapolated(coarse: ElementSolution, fine: ElementSolution) -> ElementSolution:
    def modes(first: FlapModes, second: FlapModes) -> FlapModes:
        count = min(len(first.omega), len(second.omega))
        omega = np.abs(richardson(first.omega[:count], second.omega[:count]))
        old, new = first.shapes[:, :count], second.shapes[:, :count]
        return FlapModes(omega, richardson(old * np.sign((old * new).sum(axis=0)), new))

    responses = zip(coarse.responses, fine.responses, strict=True)
    curves = zip(coarse.curves, fine.curves, strict=True)
    return ElementSolution(
        elements=fine.elements,
        families=tuple(map(modes, coarse.families, fine.families)),
        responses=tuple(FlapResponse(*map(richardson, *pair)) for pair in responses),
        curves=tuple(Curves(*map(richardson, *pair)) for pair in curves),
    )


def _compared(
    problem: InfluenceProblem, solution: ElementSolution, other: ElementSolution
) -> Estimate:
    families = zip(solution.families, other.families, strict=True)
    responses = zip(solution.responses, other.responses, strict=True)
    curves = zip(solution.curves, other.curves, strict=True)
    least = _CANCELLED * abs(problem.options.point_loads) * problem.blade.length
    return Estimate(
        solution=solution,
        frequency_errors=tuple(
            frequency_errors(a.omega[: problem.mode_count], b.omega) for a, b in families
        ),
        response_errors=tuple(
            _response_error(*pair, problem.options.from_moments) for pair in responses
        ),
        curve_errors=tuple(_difference(a.moment, b.moment, least) for a, b in curves),
    )


def _response_error(response: FlapResponse, other: FlapResponse, from_moments: bool) -> float:
    least = _CANCELLED * float(np.abs(other.terms).max())
    if from_moments:
        return _difference(response.terms[0], other.terms[0], least)
    return _difference(response.moment, other.moment, least)


def _difference(values: Array, others: Array, least: float) -> float:
    scale = max(float(np.abs(others).max()), least)
    return float(np.abs(values - others).max()) / scale if scale else 0.0
