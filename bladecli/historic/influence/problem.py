"""All that a deck asks at one speed, solved on its own elements or on refined ones.

The method is of second order, so Richardson extrapolation of two solutions gives a far better one.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import shape_radii
from bladecli.errors import SolutionError
from bladecli.historic import refinement
from bladecli.historic.scope import flap_and_twist, single_beam
from bladecli.model import Blade, Deck, Rotor
from bladecli.numerics import Array
from . import elements, response
from .elements import ElementSystem, FlapModes, natural, system
from .options import MOST_ELEMENTS, HarmonicInput, InfluenceOptions, is_hinged
from .response import Conditions, Curves, FlapResponse

_MODES = 4
_RESONANT_MODES = 40  # how many are searched for resonance
FREQUENCY_TOLERANCE = 3e-5  # on the change when the elements are halved
MOMENT_TOLERANCE = 5e-4  # likewise, as a fraction of the harmonic's largest moment
_CHECKING_ELEMENTS = 200  # extrapolated, these are finer than any number of equal ones
_CANCELLED = 1e-4  # a moment below this fraction of its largest term is judged against that


class ElementSolution(NamedTuple):
    """`families` and `curves` have an entry for each of `InfluenceProblem.roots`."""

    elements: int
    families: tuple[FlapModes, ...]
    responses: tuple[FlapResponse, ...]
    curves: tuple[Curves, ...]


class InfluenceProblem(NamedTuple):
    blade: Blade  # flap only, from hub to tip
    rotor: Rotor
    options: InfluenceOptions  # with a steady harmonic, if weight or precone needs one
    mode_count: int
    half_rho_a: float
    gravity: float

    @property
    def roots(self) -> tuple[bool, ...]:
        """Whether each root that the blade sees is hinged. A teetering blade sees both kinds."""
        return (True, False) if self.rotor.root == "teetering" else (is_hinged(self.rotor, 0),)

    def root_name(self, hinged: bool) -> str:
        """A clamp that yields is solved as a hinge, but it is still a cantilever."""
        return "hinged" if hinged and self.rotor.root != "cantilever" else "cantilever"

    @property
    def shape_radii(self) -> Array:
        return shape_radii(self.blade, self.mode_count)

    @property
    def point_load_stations(self) -> Array:
        count = self.options.elements or 10
        return self.blade.length / count * (np.arange(count) + 0.5)

    def conditions(self, n: int, speed: float) -> Conditions:
        options, hinged = self.options, is_hinged(self.rotor, n)
        damped = bool(options.airloads != "measured" and self.half_rho_a and n and speed)
        centred = not self.blade.root and not self.rotor.flap_spring
        return Conditions(
            n=n,
            speed=speed,
            hinged=hinged,
            undetermined=hinged and n == 1 and centred and not (damped or options.from_moments),
            g=options.structural_damping if n and speed else 0.0,
            half_rho_a=self.half_rho_a,
            damped=damped,
            gravity=self.gravity if options.weight and n == 0 else 0.0,
            coning=speed**2 * math.sin(2 * math.radians(self.rotor.precone)) / 2 if n == 0 else 0.0,
            root=self.root_name(hinged),
        )

    def solve(self, system: ElementSystem, speed: float) -> ElementSolution:
        options, radii = self.options, self.shape_radii
        conditions = [self.conditions(harmonic.n, speed) for harmonic in options.harmonics]
        loads_hinge = any(at.hinged for at in conditions) and not options.from_moments
        if system.is_free(speed) and (loads_hinge or (options.point_loads and self.roots[0])):
            raise SolutionError(
                "a hinged blade at rest has no static solution: nothing holds it against a load. "
                "Give speeds above zero or a `flap_spring`, or remove the loads to get the modes."
            )
        count = max(self.mode_count, _RESONANT_MODES if options.harmonics else 0)
        respond = response.from_moments if options.from_moments else response.from_airloads
        pairs = zip(options.harmonics, conditions, strict=True)
        loads = system, self.point_load_stations, options.point_loads, speed
        loaded = self.roots if options.point_loads else ()
        return ElementSolution(
            elements=system.elements.size,
            families=tuple(natural(system, speed, hinged, count, radii) for hinged in self.roots),
            responses=tuple(respond(system, self.blade, harmonic, at) for harmonic, at in pairs),
            curves=tuple(response.point_loads(*loads, h) for h in loaded),
        )


def problem(deck: Deck) -> InfluenceProblem:
    options, blade = deck.options(InfluenceOptions), flap_and_twist(single_beam(deck, "influence"))
    has_steady = any(harmonic.n == 0 for harmonic in options.harmonics)
    coned = deck.rotor.precone and options.harmonics
    if (options.weight or coned) and not has_steady and not options.from_moments:
        steady = HarmonicInput(0, np.array([blade.root, blade.tip]), np.zeros(2, complex))
        options = options._replace(harmonics=(steady, *options.harmonics))
    count, half_rho_a = deck.mode_count or _MODES, deck.air.density * options.lift_slope / 2
    return InfluenceProblem(blade, deck.rotor, options, count, half_rho_a, deck.units.gravity)


class Estimate(NamedTuple):
    """A solution, and how far it lies from a second one, relatively."""

    solution: ElementSolution
    frequency_errors: tuple[refinement.Errors, ...]  # by kind of root
    response_errors: tuple[float, ...]
    curve_errors: tuple[float, ...]

    @property
    def converged(self) -> bool:
        frequencies = (error for family in self.frequency_errors for error in family)
        if any(refinement.exceeds(error, FREQUENCY_TOLERANCE) for error in frequencies):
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
        self._levels = refinement.Refinements(self._systems(coarsest))

    def solve(self, speed: float) -> Estimate:
        """The first extrapolation that agrees with the one before it; or else the last."""
        for coarse, fine in pairwise(self.extrapolations(speed)):
            if (estimate := _compared(self._problem, fine, coarse)).converged:
                break
        return estimate

    def extrapolations(self, speed: float) -> Iterator[ElementSolution]:
        """The Richardson extrapolation of each solution and the next."""
        solutions = (self._problem.solve(level, speed) for level in self._levels)
        return (_extrapolated(coarse, fine) for coarse, fine in pairwise(solutions))

    def _systems(self, edges: Array) -> Iterator[ElementSystem]:
        blade, spring = self._problem.blade, self._problem.rotor.flap_spring
        while len(edges) - 1 <= MOST_ELEMENTS:
            yield system(elements.fitted_elements(blade, edges), spring, self.radii)
            edges = np.sort(np.append(edges, (edges[:-1] + edges[1:]) / 2))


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
        omega = np.abs(refinement.richardson(first.omega[:count], second.omega[:count]))
        old, new = first.shapes[:, :count], second.shapes[:, :count]
        return FlapModes(omega, refinement.richardson(old * np.sign((old * new).sum(axis=0)), new))

    responses = zip(coarse.responses, fine.responses, strict=True)
    curves = zip(coarse.curves, fine.curves, strict=True)
    return ElementSolution(
        elements=fine.elements,
        families=tuple(map(modes, coarse.families, fine.families)),
        responses=tuple(FlapResponse(*map(refinement.richardson, *pair)) for pair in responses),
        curves=tuple(Curves(*map(refinement.richardson, *pair)) for pair in curves),
    )


def _compared(
    problem: InfluenceProblem, solution: ElementSolution, other: ElementSolution
) -> Estimate:
    families = zip(solution.families, other.families, strict=True)
    responses = zip(solution.responses, other.responses, strict=True)
    curves = zip(solution.curves, other.curves, strict=True)
    least = _CANCELLED * abs(problem.options.point_loads) * problem.blade.length
    count, from_moments = problem.mode_count, problem.options.from_moments

    def error(own: FlapResponse, other: FlapResponse) -> float:
        a, b = (each.terms[0] if from_moments else each.moment for each in (own, other))
        return _difference(a, b, _CANCELLED * float(np.abs(other.terms).max()))

    return Estimate(
        solution,
        tuple(refinement.frequency_errors(a.omega[:count], b.omega) for a, b in families),
        tuple(error(*pair) for pair in responses),
        tuple(_difference(a.moment, b.moment, least) for a, b in curves),
    )


def _difference(values: Array, others: Array, least: float) -> float:
    scale = max(float(np.abs(others).max()), least)
    return float(np.abs(values - others).max()) / scale if scale else 0.0
