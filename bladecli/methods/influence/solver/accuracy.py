"""A solution with its estimated error: on the deck's own elements, or refined to convergence.

The method is of second order, so two sets of fitted elements give a much better third answer.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count as counting
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.methods.influence.options import MOST_ELEMENTS
from bladecli.methods.influence.solver import elements
from bladecli.methods.influence.solver.problem import Problem, Solution
from bladecli.methods.influence.solver.response import Curves, Response
from bladecli.methods.influence.solver.system import Natural, System, system
from bladecli.numerics.arrays import Array

FREQUENCY_TOLERANCE = 3e-5  # on the change when the elements are halved
MOMENT_TOLERANCE = 5e-4  # likewise, as a part of the harmonic's largest moment
_CHECKING_ELEMENTS = 200  # extrapolated, these are finer than any number of equal ones
_CANCELLED = 1e-4  # a moment below this part of its largest term is judged against that instead


class Estimate(NamedTuple):
    """A solution, and how far it lies from a second one, relatively."""

    solution: Solution
    elements: int
    frequency_errors: tuple[tuple[float | None, ...], ...]  # by root and mode; None if unchecked
    response_errors: tuple[float, ...]
    curve_errors: tuple[float, ...]

    @property
    def converged(self) -> bool:
        frequencies = [error for family in self.frequency_errors for error in family]
        if any(error is None or abs(error) > FREQUENCY_TOLERANCE for error in frequencies):
            return False
        return all(error <= MOMENT_TOLERANCE for error in self.response_errors + self.curve_errors)


class Refining:
    """Fitted elements, halved again and again; each set is built once for all the speeds."""

    def __init__(self, problem: Problem, radii: Array | None = None) -> None:
        self._problem = problem
        fitted = elements.fitted_stations(problem.blade, problem.options.harmonics)
        self.radii = fitted if radii is None else radii
        count = min(12 + 3 * problem.mode_count, MOST_ELEMENTS // 4 - len(fitted))
        self._edges = [elements.fitted_edges(problem.blade, fitted, count)]
        self._systems: list[System] = []

    def solve(self, speed: float) -> Estimate:
        for (before, _), (after, count) in pairwise(self.extrapolations(speed)):
            estimate = _compared(self._problem, after, before, count)
            if estimate.converged:
                break
        return estimate

    def extrapolations(self, speed: float) -> Iterator[tuple[Solution, int]]:
        """Richardson's extrapolation of each pair of solutions, with the finer one's elements."""
        solutions = ((self._problem.solve(each, speed), each) for each in self._levels())
        for (coarse, _), (fine, finer) in pairwise(solutions):
            yield _extrapolated(coarse, fine), finer.elements.size

    def _levels(self) -> Iterator[System]:
        blade, spring = self._problem.blade, self._problem.rotor.flap_spring
        for level in counting():
            if level == len(self._systems):
                edges = self._edges[-1]
                if len(edges) - 1 > MOST_ELEMENTS:
                    return
                self._edges.append(elements.halved(edges))
                self._systems.append(
                    system(elements.fitted_elements(blade, edges), spring, self.radii)
                )
            yield self._systems[level]


class Fixed:
    """The report's equal elements, checked against an extrapolation from fitted ones."""

    def __init__(self, problem: Problem, count: int) -> None:
        blade, self._problem = problem.blade, problem
        self._count, equal = count, elements.equal_elements(blade, count)
        self.radii: Array = np.array([blade.root, *(blade.root + equal.moment_stations), blade.tip])
        self._system = system(equal, problem.rotor.flap_spring, self.radii)
        self._finer = Refining(problem, self.radii)

    def solve(self, speed: float) -> Estimate:
        enough = min(self._count, _CHECKING_ELEMENTS)
        better = next(found for found, size in self._finer.extrapolations(speed) if size >= enough)
        solution = self._problem.solve(self._system, speed)
        return _compared(self._problem, solution, better, self._count)


def _extrapolated(coarse: Solution, fine: Solution) -> Solution:
    def better(first: Array, second: Array) -> Array:
        improved: Array = second + (second - first) / 3
        return improved

    def modes(first: Natural, second: Natural) -> Natural:
        count = min(len(first.omega), len(second.omega))
        omega = np.abs(better(first.omega[:count], second.omega[:count]))
        old, new = first.shapes[:, :count], second.shapes[:, :count]
        return Natural(omega, better(old * np.sign((old * new).sum(axis=0)), new))

    responses = zip(coarse.responses, fine.responses, strict=True)
    curves = zip(coarse.curves, fine.curves, strict=True)
    return Solution(
        tuple(map(modes, coarse.families, fine.families)),
        tuple(Response(*map(better, *pair)) for pair in responses),
        tuple(Curves(*map(better, *pair)) for pair in curves),
    )


def _compared(problem: Problem, solution: Solution, other: Solution, count: int) -> Estimate:
    families = zip(solution.families, other.families, strict=True)
    responses = zip(solution.responses, other.responses, strict=True)
    curves = zip(solution.curves, other.curves, strict=True)
    least = _CANCELLED * abs(problem.options.point_loads) * problem.blade.length
    return Estimate(
        solution,
        count,
        tuple(_frequency_errors(a.omega[: problem.mode_count], b.omega) for a, b in families),
        tuple(_response_error(*pair, problem.options.from_moments) for pair in responses),
        tuple(_difference(a.moment, b.moment, least) for a, b in curves),
    )


def _frequency_errors(omega: Array, other: Array) -> tuple[float | None, ...]:
    errors = [float(a / b - 1) if b else 0.0 for a, b in zip(omega, other, strict=False)]
    return (*errors, *[None] * (len(omega) - len(errors)))


def _response_error(response: Response, other: Response, from_moments: bool) -> float:
    least = _CANCELLED * float(np.abs(other.terms).max())
    if from_moments:
        return _difference(response.terms[0], other.terms[0], least)
    return _difference(response.moment, other.moment, least)


def _difference(values: Array, others: Array, least: float) -> float:
    scale = max(float(np.abs(others).max()), least)
    return float(np.abs(values - others).max()) / scale if scale else 0.0
