"""The blade's response to one harmonic, and the airloads behind measured moments.

Equation numbers are those of Mayo, NACA TN 4304. C cos(n psi) + S sin(n psi) is C - i S.
"""

from typing import NamedTuple

import numpy as np

from bladecli.model import Blade
from bladecli.numerics import Array, Pair
from .elements import ElementSystem, arms, deflection, element_loads, solved
from .options import HarmonicInput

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
    loads = element_loads(elements, load) - flapping_term  # equation 25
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
    under_load = np.einsum("ij,ji->i", deflection(system.elements, stations), unknowns)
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
