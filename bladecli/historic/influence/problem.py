"""All that a deck asks at one speed: the modes, each harmonic's response, and measured airloads.

Equation numbers are those of Mayo, NACA TN 4304. C cos(n psi) + S sin(n psi) is C - i S.

The method is of second order, so Richardson extrapolation of two solutions gives a far better one.
"""

import math
from collections.abc import Iterator
from itertools import pairwise, starmap, tee
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import shape_radii
from bladecli.errors import SolutionError
from bladecli.historic import refinement
from bladecli.historic.scope import flap_and_twist, single_beam
from bladecli.model import Blade, Deck, Rotor
from bladecli.numerics import Array, Pair
from . import elements
from .elements import ElementSystem, FlapModes, arms, natural, solved, system
from .options import MOST_ELEMENTS, HarmonicInput, InfluenceOptions, is_hinged

TERMS = ("airload", "weight", "centrifugal", "inertia", "air_damping", "structural_damping")


class Conditions(NamedTuple):
    """What surrounds one harmonic at one speed."""

    n: int
    speed: float
    hinged: bool
    undetermined: bool  # the hinge column vanishes, so the flapping angle is no unknown
    g: float
    half_rho_a: float
    damped: bool  # whether the aerodynamic damping is a term of its own, and not in the airload
    gravity: float  # zero but for the steady harmonic with its weight
    coning: float  # speed^2 sin cos of the precone, which pulls the blade flat; steady only
    root: str  # hinged or cantilever

    @property
    def omega(self) -> float:
        return self.n * self.speed

    @property
    def air(self) -> complex:
        """i Omega omega [A] over c r dr, equation 5."""
        return -1j * self.speed * self.omega * self.half_rho_a


class FlapResponse(NamedTuple):
    """Complex amplitudes by station."""

    moment: Array
    deflection: Array
    hinge_angle: Array  # one number, in radians
    terms: Array  # (term, station), in the order of TERMS; they sum to the moment
    damping_load: Array  # per length
    damping_moment: Array


class Curves(NamedTuple):
    """The steady response to a point load at each of several stations in turn."""

    moment: Array  # (station, load)
    deflection: Array
    under_load: Array  # (load,), the deflection at the load itself
    hinge_angle: Array  # (load,)


def from_airloads(
    system: ElementSystem, blade: Blade, load: HarmonicInput, at: Conditions
) -> FlapResponse:
    """Equation 12 or 17."""
    elements, equations = system.elements, system.equations
    flapping_term = at.air * elements.damping * elements.load_stations * load.angle
    loads = elements.loads(load) - flapping_term  # equation 25
    matrix: Array = system.stiffness(at.speed, at.g) - at.omega**2 * equations.inertia
    if at.damped:
        matrix = matrix - at.air * equations.damping
    applied = equations.arms @ loads - at.gravity * equations.weight - at.coning * equations.coning
    unknowns = solved(matrix, applied, at.hinged and not at.undetermined)
    terms = np.vstack([system.results.arms @ loads, _other_terms(system, unknowns, at)])
    return _response(system, blade, at, unknowns, terms)


def from_moments(
    system: ElementSystem, blade: Blade, measured: HarmonicInput, at: Conditions
) -> FlapResponse:
    """Equation 11 without its aerodynamic damping, which gives the total aerodynamic moment."""
    stations, values = _to_both_ends(system, blade, measured, at.hinged)
    unknowns = np.interp(system.elements.moment_stations, stations, values)
    unknowns = np.append(unknowns, measured.angle)
    moment = np.interp(system.stations, stations, values)
    others = _other_terms(system, unknowns, at)
    airload = (1 + 1j * at.g) * moment - others.sum(axis=0)
    return _response(system, blade, at, unknowns, np.vstack([airload, others]))


def point_loads(
    system: ElementSystem, stations: Array, size: float, speed: float, hinged: bool
) -> Curves:
    """Equation 15 or 18, as for figures 7 and 8."""
    applied = size * arms(np.append(system.elements.moment_stations, 0.0), stations)
    unknowns = solved(system.stiffness(speed), applied, hinged)
    results = system.results
    moment = size * arms(system.stations, stations) - speed**2 * results.centrifugal @ unknowns
    under_load = np.einsum("ij,ji->i", system.elements.deflection(stations), unknowns)
    return Curves(moment, results.deflection @ unknowns, under_load, unknowns[-1])


def _other_terms(system: ElementSystem, unknowns: Array, at: Conditions) -> Array:
    """The moments of weight, centrifugal force, inertia and aerodynamic damping, equation 3."""
    results = system.results
    centrifugal = -(at.speed**2) * (results.centrifugal @ unknowns) - at.coning * results.coning
    inertia = at.omega**2 * (results.inertia @ unknowns)
    damping = (at.air if at.damped else 0j) * (results.damping @ unknowns)
    return np.array([-at.gravity * results.weight, centrifugal, inertia, damping])


def _response(
    system: ElementSystem, blade: Blade, at: Conditions, unknowns: Array, terms: Array
) -> FlapResponse:
    radii, z = blade.root + system.stations, system.results.deflection @ unknowns
    chord = 0.0 if blade.chord is None else blade.interpolate(blade.chord, radii)
    moment = terms.sum(axis=0) / (1 + 1j * at.g)  # equation 7
    return FlapResponse(
        moment=moment,
        deflection=z,
        hinge_angle=np.asarray(unknowns[-1]),
        terms=np.vstack([terms, -1j * at.g * moment]),  # equation 6
        damping_load=at.air * chord * radii * z,
        damping_moment=at.air * (system.results.damping @ unknowns),
    )


def _to_both_ends(
    system: ElementSystem, blade: Blade, measured: HarmonicInput, hinged: bool
) -> Pair:
    """Gauges seldom reach the ends. The tip's moment is zero, and a hinge's is its spring's.

    At a clamped root the line through the first two gauges is carried on.
    """
    stations, values = measured.radius - blade.root, measured.values
    if stations[0] > 0:
        slope = (values[1] - values[0]) / (stations[1] - stations[0])
        root = system.spring * measured.angle if hinged else values[0] - slope * stations[0]
        stations, values = np.append(0.0, stations), np.append(root, values)
    if stations[-1] < blade.length:
        stations, values = np.append(stations, blade.length), np.append(values, 0.0)
    return stations, values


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
        respond = from_moments if options.from_moments else from_airloads
        pairs = zip(options.harmonics, conditions, strict=True)
        loads = system, self.point_load_stations, options.point_loads, speed
        loaded = self.roots if options.point_loads else ()
        return ElementSolution(
            elements=len(system.elements.load_stations),
            families=tuple(natural(system, speed, hinged, count, radii) for hinged in self.roots),
            responses=tuple(respond(system, self.blade, harmonic, at) for harmonic, at in pairs),
            curves=tuple(point_loads(*loads, h) for h in loaded),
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
    response_errors: refinement.Errors
    curve_errors: refinement.Errors

    @property
    def converged(self) -> bool:
        frequencies = (error for family in self.frequency_errors for error in family)
        if any(refinement.exceeds(error, FREQUENCY_TOLERANCE) for error in frequencies):
            return False
        moments = (*self.response_errors, *self.curve_errors)
        return not any(refinement.exceeds(error, MOMENT_TOLERANCE) for error in moments)


class Estimator:
    """Fitted elements, halved again and again; each set is built once for all the speeds.

    With Mayo's `equal` elements, the fitted ones only check those, by an extrapolation.
    """

    def __init__(self, problem: InfluenceProblem) -> None:
        blade, options, self._problem = problem.blade, problem.options, problem
        self.radii = fitted = elements.fitted_stations(blade, options.harmonics)
        self.equal: ElementSystem | None = None
        if options.elements:
            equal = elements.equal_elements(blade, options.elements, options.deflections)
            self.radii = np.array([blade.root, *(blade.root + equal.moment_stations), blade.tip])
            self.equal = system(equal, problem.rotor.flap_spring, self.radii)
        count = min(12 + 3 * problem.mode_count, MOST_ELEMENTS // 4 - len(fitted))
        self._levels = self._systems(elements.fitted_edges(blade, fitted, count))

    def solve(self, speed: float) -> Estimate:
        self._levels, levels = tee(self._levels)  # keeps those built, for the next speed
        solutions = (self._problem.solve(level, speed) for level in levels)
        extrapolations = starmap(_extrapolated, pairwise(solutions))
        if self.equal:
            return self._checked(self._problem.solve(self.equal, speed), extrapolations)
        # The first extrapolation that agrees with the one before it; or else the last.
        for coarse, fine in pairwise(extrapolations):
            if (estimate := _compared(self._problem, fine, coarse)).converged:
                break
        return estimate

    def _checked(self, own: ElementSolution, finer: Iterator[ElementSolution]) -> Estimate:
        if self._problem.options.deflections is not None:  # no finer blade is known
            by_mode = (family.omega[: self._problem.mode_count] for family in own.families)
            unknown = (None,) * len(own.responses), (None,) * len(own.curves)
            return Estimate(own, tuple((None,) * len(omega) for omega in by_mode), *unknown)
        enough = min(own.elements, _CHECKING_ELEMENTS)
        return _compared(self._problem, own, next(s for s in finer if s.elements >= enough))

    def _systems(self, edges: Array) -> Iterator[ElementSystem]:
        blade, spring = self._problem.blade, self._problem.rotor.flap_spring
        while len(edges) - 1 <= MOST_ELEMENTS:
            yield system(elements.fitted_elements(blade, edges), spring, self.radii)
            edges = np.sort(np.append(edges, (edges[:-1] + edges[1:]) / 2))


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
