"""One case on the slender beam: its deflections, shears and moments, in equilibrium as it bends."""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from bladecli.beam.loads import (
    AXIAL,
    applied,
    described,
    gravity_direction,
    gyroscopic,
    load_radii,
    per_length,
)
from bladecli.beam.span import Span
from bladecli.beam.statics import Bending, centrifugal, converged
from bladecli.errors import SolutionError
from bladecli.methods.moments.options import MomentsOptions
from bladecli.methods.moments.solver.result import CELLS, Bent, Response
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.loads import LineLoad, Loading
from bladecli.numerics.arrays import Array, snap
from bladecli.numerics.quadrature import Grid

STEEPEST_SLOPE = 35.0  # degrees
_PLANES = ("flap", "lag")


class TooSteepError(SolutionError):
    """The blade bends too far for the slender beam."""


class _Forces(NamedTuple):
    """At the points of the unbent blade."""

    across: Array  # (point, 2)
    outward: Array
    tension: Array
    pull: Array  # (point, 2): what a unit deflection adds to `across`


class _Linear(NamedTuple):
    """The solution for small slopes. Each array is (point or edge, 2)."""

    grid: Grid
    forces: _Forces
    deflection: Array
    slope: Array
    edge_deflection: Array
    edge_slope: Array


def bend(deck: Deck, blade: Blade, loading: Loading) -> Bent:
    corners, lumps = load_radii(loading.loads, blade)
    air, warnings = _air(deck, loading)
    if air:
        corners = np.append(corners, air.radius.clip(blade.root, blade.tip))
    edges = np.concatenate([np.linspace(blade.root, blade.tip, CELLS + 1), corners])
    attempt = partial(_attempt, deck, blade, loading, air)
    linear = converged(blade, edges, attempt, points=250, lumps=lumps)
    hinge = linear.edge_slope[0]
    slope = checked_slope(np.concatenate([linear.edge_slope, linear.slope]), loading)
    deflection = linear.edge_deflection
    if deck.options(MomentsOptions).large_slope:
        deflection = deflection + linear.grid.integral_to_edges(_steepening(linear.slope - hinge))
    lateral = linear.forces.across + linear.forces.pull * linear.deflection
    relief = linear.forces.tension[:, None] * linear.slope
    shear, moment = shear_and_moment(linear.grid, lateral, relief)
    tension = linear.grid.beyond_edges(linear.forces.outward)
    response = Response(linear.grid.edges, snap(deflection), shear, moment, snap(tension))
    flap, lag = np.degrees(snap(hinge, math.radians(slope))).tolist()
    return Bent(response, (flap, lag), slope, warnings=warnings)


def _air(deck: Deck, loading: Loading) -> tuple[LineLoad | None, tuple[str, ...]]:
    if loading.flow is None:
        return None, ()
    from bladecli.beam.air import air_warnings, rigid_loads

    warnings = air_warnings(deck, loading, deck.blade.radius, 0 * deck.blade.radius)
    if deck.blade.gj is not None:
        warnings += ("The slender beam does not twist under the air loads. Use --theory exact.",)
    return rigid_loads(deck, loading), warnings


def shear_and_moment(
    grid: Grid, lateral: Array, relief: Array | float = 0.0
) -> tuple[Array, Array]:
    """At the edges, from the forces at the points. `relief` is the tension times the slope."""
    moment = grid.beyond_edges(grid.weights[:, None] * (grid.beyond(lateral) - relief))
    gross = float(np.abs(lateral).sum())
    return snap(grid.beyond_edges(lateral), gross), snap(moment, gross * np.ptp(grid.edges))


def _attempt(
    deck: Deck, blade: Blade, loading: Loading, air: LineLoad | None, along: Span
) -> tuple[_Linear, Array]:
    forces = _forces(deck, blade, along, loading)
    if air:
        forces.across[:] += per_length(air, along.grid)[:, :AXIAL] * along.grid.weights[:, None]
    springs = _hinge_springs(deck, along, forces, loading)
    try:
        bending = Bending(
            along._replace(at=along.at.free_to_twist()),
            loading.case.nose_up,
            forces.tension,
            forces.pull,
            springs,
        )
    except np.linalg.LinAlgError:
        raise SolutionError(
            f"in {described(loading)}, the blade is statically unstable: its own weight or the "
            "rotation overcomes its stiffness. Stiffen it or its hinges, and check its mass."
        ) from None
    state = bending.solve(forces.across[:, : bending.directions, None])
    motions = bending.deflection(state), bending.slope(state), *bending.at_edges(state)
    linear = _Linear(along.grid, forces, *map(_in_both_planes, motions))
    # The work sets a floor, for a blade that turns on its hinge and does not bend at all.
    energy = bending.energy(state) + 1e-8 * abs((forces.across * linear.deflection).sum())
    return linear, bending.roughness(state, np.where(energy > 0, energy, 1.0))


def _in_both_planes(motion: Array) -> Array:
    both = np.zeros((len(motion), 2))
    both[:, : motion.shape[1]] = motion[..., 0]
    return both


def _forces(deck: Deck, blade: Blade, along: Span, loading: Loading) -> _Forces:
    precone = deck.rotor.precone
    outward, pull = centrifugal(along, loading.case.speed, precone)
    loads = applied(deck, blade, along.grid, loading)
    across = loads[:, :AXIAL]
    across[:, 0] -= outward * math.tan(math.radians(precone))  # the relief from coning
    per_mass = np.outer(along.grid.points, gyroscopic(loading, precone))
    if loading.gravity:
        per_mass += deck.units.gravity * gravity_direction(loading.gravity, precone)
    across += along.mass[:, None] * per_mass[:, :2]
    outward += along.mass * per_mass[:, 2] + loads[:, AXIAL]
    return _Forces(across, outward, along.grid.beyond(outward), pull)


def _hinge_springs(
    deck: Deck, along: Span, forces: _Forces, loading: Loading
) -> list[float | None]:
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
                f"in {described(loading)}, nothing holds the {plane} hinge against its load. Give "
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
        raise TooSteepError(
            f"in {described(loading)}, the blade would bend past a slope of {STEEPEST_SLOPE:g} "
            f"degrees, where this beam theory fails: small-slope theory gives {sine:.3g} radians. "
            "Use --theory exact; or lighten the load or stiffen the blade, and check the units."
        )
    return math.degrees(math.asin(sine))


def _steepening(sine: Array) -> Array:
    """What the term (1 + slope^2)^1.5 of equations 1 and 2 adds to a small slope."""
    return np.asarray(sine / np.sqrt(1 - np.square(sine).sum(axis=1, keepdims=True)) - sine)
