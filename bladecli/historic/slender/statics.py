"""One case on the slender beam: its deflections, shears and moments, in equilibrium as it bends."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from bladecli.beam.mesh import Span
from bladecli.errors import SolutionError
from bladecli.historic.scope import left_out
from bladecli.historic.statics import Bending, centrifugal, converged
from bladecli.model import Blade, Deck, LineLoad, Loading, Places
from bladecli.model.features import BENDING
from bladecli.numerics import Array, Grid, Pair, snap
from bladecli.rotor.axes import gravity_direction
from bladecli.rotor.loads import AXIAL, applied, load_radii, per_length
from bladecli.rotor.notes import flap_only
from bladecli.rotor.response import CELLS, Bent, Response
from bladecli.section.failure.stress import in_section_axes

STEEPEST_SLOPE = 35.0  # degrees
_MODERATE_SLOPE = 5.0  # this beam errs by about 1 % there
_PLANES = ("flap", "lag")
_USES = BENDING | {"axial", "rotary_inertia", "section_inertia", "preload", "flow", "liquid"}
_SLENDER = (
    "The beam is slender. Centrifugal tension acts at each section's tension centre, stiffens the "
    "blade, and relieves it where it is coned. Any air loads are the rigid blade's, on that axis."
)
_SMALL_SLOPES = "Slopes are taken as small: the large-slope term is off."


class _Forces(NamedTuple):
    """At the points of the unbent blade."""

    across: Array  # (point, 2)
    outward: Array
    tension: Array
    pull: Array  # (point, 2): what a unit deflection adds to `across`


def bend(deck: Deck, blade: Blade, loading: Loading, large_slope: bool) -> Bent:
    corners, lumps = load_radii(loading.loads, blade)
    air, warnings = _air(deck, loading)
    if air:
        corners = np.append(corners, air.radius.clip(blade.root, blade.tip))
    edges = np.concatenate([np.linspace(blade.root, blade.tip, CELLS + 1), corners])
    attempt = partial(_attempt, deck, blade, loading, air)
    grid, forces, motions = converged(blade, edges, attempt, points=250, lumps=lumps)
    point_deflection, point_slope, deflection, edge_slope = motions
    hinge = edge_slope[0]
    slope = checked_slope(np.concatenate([edge_slope, point_slope]), loading)
    if large_slope:
        deflection = deflection + grid.integral_to_edges(_steepening(point_slope - hinge))
    lateral = forces.across + forces.pull * point_deflection
    shear, moment = shear_and_moment(grid, lateral, forces.tension[:, None] * point_slope)
    tension = grid.beyond_edges(forces.outward)
    response = Response(grid.edges, snap(deflection), shear, moment, snap(tension))
    flap, lag = np.degrees(snap(hinge, math.radians(slope))).tolist()
    return Bent(response, (flap, lag), slope, warnings=warnings)


def _air(deck: Deck, loading: Loading) -> tuple[LineLoad | None, tuple[str, ...]]:
    """The air loads of the blade without its elastic twist, and their warnings."""
    if not loading.in_air:
        return None, ()
    from bladecli.aero.bem import span_points
    from bladecli.rotor.air import air_warnings, blade_elements, undeflected_inflow

    elements = blade_elements(deck)
    radius = span_points(elements.blade, cells=50)[0]
    fine, usual = (undeflected_inflow(deck, loading, r) for r in (radius, elements.radius))
    return LineLoad(radius, fine.loads.flap, fine.loads.lag), air_warnings(loading, usual)


def _yawing(loading: Loading, precone: float) -> Array:
    """The greatest Coriolis force of yawing, per mass and radius: flap, lag, and outward.

    It lies along the shaft, and is twice the yaw rate times the speed of the section.
    """
    cone = math.radians(precone)
    along_shaft = 2 * (loading.yaw_rate or 0.0) * loading.case.speed * math.cos(cone)
    return np.asarray(along_shaft * np.array([math.cos(cone), 0.0, math.sin(cone)]))


def shear_and_moment(grid: Grid, lateral: Array, relief: Array | float = 0.0) -> Pair:
    """At the edges, from the forces at the points. `relief` is the tension times the slope."""
    moment = grid.beyond_edges(grid.weights[:, None] * (grid.beyond(lateral) - relief))
    gross = float(np.abs(lateral).sum())
    return snap(grid.beyond_edges(lateral), gross), snap(moment, gross * np.ptp(grid.edges))


def _attempt(
    deck: Deck, blade: Blade, loading: Loading, air: LineLoad | None, along: Span
) -> tuple[tuple[Grid, _Forces, list[Array]], Array]:
    """For small slopes: deflection and slope, each (point, 2); then the same two at the edges."""
    forces = _forces(deck, blade, along, loading)
    if air:
        forces.across[:] += per_length(air, along.grid)[:, :AXIAL] * along.grid.weights[:, None]
    springs = _springs(deck, along, forces, loading)
    try:
        bending = Bending(along, loading.case.nose_up, forces.tension, forces.pull, springs)
    except np.linalg.LinAlgError:
        raise SolutionError(
            f"in {loading}, the blade is statically unstable: its own weight or the "
            "rotation overcomes its stiffness. Stiffen it or its hinges, and check its mass."
        ) from None
    state = bending.solve(forces.across[:, : bending.directions, None])
    motions = bending.deflection(state), bending.slope(state), *bending.at_edges(state)
    rigid_lag = (0, 0), (0, 2 - bending.directions)  # zeros, for a flap-only blade
    padded = [np.pad(each[..., 0], rigid_lag) for each in motions]
    # The work sets a floor, for a blade that turns on its hinge and does not bend at all.
    energy = bending.energy(state) + 1e-8 * abs((forces.across * padded[0]).sum())
    return (along.grid, forces, padded), bending.roughness(state, np.where(energy > 0, energy, 1.0))


def _forces(deck: Deck, blade: Blade, along: Span, loading: Loading) -> _Forces:
    precone = deck.rotor.precone
    outward, pull = centrifugal(along, loading.case.speed, precone)
    loads = applied(deck, blade, along.grid, loading)
    across = loads[:, :AXIAL]
    across[:, 0] -= outward * math.tan(math.radians(precone))  # the relief from coning
    per_mass = np.outer(along.grid.points, _yawing(loading, precone))
    if loading.gravity:
        per_mass += deck.units.gravity * gravity_direction(loading.gravity, precone)
    across += along.mass[:, None] * per_mass[:, :2]
    outward += along.mass * per_mass[:, 2] + loads[:, AXIAL]
    return _Forces(across, outward, along.grid.beyond(outward), pull)


def _springs(deck: Deck, along: Span, forces: _Forces, loading: Loading) -> list[float | None]:
    """The root's springs. A hinge that nothing holds is left at zero, if nothing turns it."""
    springs = list(deck.rotor.hinge_springs)
    if deck.rotor.root == "teetering":  # the other blade carries the same steady load
        springs[0] = None
    grid = along.grid
    arm = grid.points - grid.edges[0]
    taut = grid.weights @ forces.tension
    holding = snap(taut - arm**2 @ forces.pull, abs(taut))
    turning = snap(arm @ forces.across, (arm @ np.abs(forces.across)).sum())
    for i, plane in enumerate(_PLANES):
        if springs[i] != 0 or holding[i]:
            continue
        if turning[i]:
            raise SolutionError(
                f"in {loading}, nothing holds the {plane} hinge against its load. Give "
                f"`rotor.{plane}_spring`, or a speed and a hinge offset, or clamp the root."
            )
        springs[i] = None
    return springs


def checked_slope(slopes: Array, loading: Loading) -> float:
    """The greatest slope in degrees, from the small slopes, of which the root's comes first.

    By equations 1 and 2 the small slope, the integral of the curvature, is the true one's sine.
    """
    sine = max(float(np.hypot(*s.T).max()) for s in (slopes, slopes - slopes[0]))
    if sine > math.sin(math.radians(STEEPEST_SLOPE)):
        raise SolutionError(
            f"in {loading}, the blade would bend past a slope of {STEEPEST_SLOPE:g} "
            f"degrees, where this beam theory fails: small-slope theory gives {sine:.3g} radians. "
            "Remove `theory`, or lighten the load or stiffen the blade, and check the units."
        )
    return math.degrees(math.asin(sine))


def _steepening(sine: Array) -> Array:
    """What the term (1 + slope^2)^1.5 of equations 1 and 2 adds to a small slope."""
    return np.asarray(sine / np.sqrt(1 - np.square(sine).sum(axis=1, keepdims=True)) - sine)


def notes(deck: Deck, cases: Sequence[Bent], large_slope: bool) -> tuple[list[str], list[str]]:
    """What this beam assumes of the whole deck's load cases, and what it warns of."""
    assumed, warned = map(list, left_out(deck, _USES))
    assumed += [*flap_only(deck), _SLENDER, *[_SMALL_SLOPES] * (not large_slope)]
    if any(loads.has_torque for loads in deck.load_cases):
        warned.append("The slender beam leaves out the torque loads.")
    if any(loads.yaw_rates for loads in deck.load_cases):
        warned.append("The slender beam takes yawing as a static load, without amplification.")
    if (slope := max(case.slope for case in cases)) > _MODERATE_SLOPE:
        warned.append(
            f"The slope reaches {slope:.1f} degrees. Past {_MODERATE_SLOPE:g} the deflections are "
            "overstated: the theory lets the blade lengthen as it bends."
        )
    return assumed, warned


def section_loads(blade: Blade, nose_up: float, span: Response, places: Places) -> Array:
    """About the whole blade's reference axis: (place, 6).

    This beam's tension acts at the tension centre, and its shear at the shear centre.
    """
    loads = span.shear, span.moment, span.tension
    shear, moment, tension = (places.sampled(span.radius, values) for values in loads)
    angle = places.interpolate(blade.angle(nose_up))
    _, flap, lag = in_section_axes(tension, moment[:, 0], moment[:, 1], angle)
    _, across, along = in_section_axes(tension, shear[:, 0], shear[:, 1], angle)
    centres = [blade.column("shear_above"), blade.column("shear_offset"), *blade.tension_centre().T]
    shear_above, shear_ahead, above, ahead = places.interpolate(np.transpose(centres)).T
    torque = shear_ahead * across + shear_above * along
    bending = -lag - ahead * tension, flap - above * tension
    return np.column_stack([across, along, tension, *bending, torque])
