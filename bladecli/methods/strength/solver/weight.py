"""The exact beam's response to its own weight as it turns: a small vibration at once per rev."""

from __future__ import annotations

import numpy as np

from bladecli.beam.exact.equations import Balance, work_matrix
from bladecli.beam.exact.forcing import forcing
from bladecli.beam.exact.refine import converged
from bladecli.beam.exact.sampling import frames
from bladecli.beam.exact.steady import Steady, steady
from bladecli.beam.loads import described, gravity_direction
from bladecli.errors import SolutionError
from bladecli.methods.strength.solver.stations import CheckStations, located
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import gauss
from bladecli.numerics.rotations import skew, times

_MODES = 4  # that the mesh is refined for
_NEAR = 0.1  # per rev
_LARGE = 0.3  # of the blade's length


def weight_response(
    deck: Deck, loading: Loading, stations: CheckStations
) -> tuple[dict[int, Array], tuple[str, ...]]:
    """The steady section loads of this case, their amplitude at once per rev, and any warning.

    Its gravity gives the shaft's elevation. There is no damping.
    """
    assert loading.gravity is not None
    up, level, down = (
        deck.units.gravity
        * gravity_direction(loading.gravity._replace(azimuth=azimuth), deck.rotor.precone)
        for azimuth in (0.0, 90.0, 180.0)
    )
    mean, weightless = (up + down) / 2, loading._replace(gravity=None, yaw_rate=None)
    beam, (found,) = converged(deck, [weightless], _MODES)
    acting = forcing(deck, beam, weightless)._replace(
        acceleration=np.tile(mean, (len(beam.grid.points), 1))
    )
    state = steady(beam, acting)
    swinging = _once_per_rev(state, (up - mean) - 1j * (level - mean), loading)
    constant = state.balance.section_loads()[..., 0]
    assert found.vibration is not None
    per_rev = found.vibration.omega / loading.case.speed
    warnings = tuple(
        f"In {described(weightless)}, a mode lies at {near:.3g} per rev. The weight's response "
        "then depends on damping, which is left out."
        for near in per_rev[np.abs(per_rev - 1) < _NEAR]
        if swinging.any()
    )
    loads = (_at_stations(state.balance, each, stations) for each in (constant, swinging))
    return dict(enumerate(loads)), warnings


def _once_per_rev(state: Steady, acceleration: Array, loading: Loading) -> Array:
    """At the Gauss points, in the unloaded axes: the weight's own loads and the vibration's."""
    balance, motion, speed = state.balance, state.motions.motion, loading.case.speed
    grid, weight = balance.beam.grid, balance.mass[:, :, :3] @ acceleration
    inertia = 1j * speed * balance.gyroscopic - speed**2 * balance.mass
    matrix = state.stiffness + work_matrix(motion, inertia @ motion)
    modal = np.linalg.lstsq(matrix, work_matrix(motion, weight[..., None]), rcond=1e-15)[0]
    vibration = state.motions.combined(modal)
    if np.abs(vibration.motion[:, :3]).max() > _LARGE * balance.beam.blade.length:
        raise SolutionError(
            f"in {described(loading._replace(gravity=None))}, the weight swings the blade too far "
            "for a small vibration: a mode lies near once per rev. See `campbell`."
        )
    force = grid.beyond(weight[:, :3])
    moment = grid.beyond(
        weight[:, 3:] + grid.weights[:, None] * times(skew(balance.shape.tangent), force)
    )
    own = [times(balance.shape.rotation.swapaxes(1, 2), load) for load in (force, moment)]
    return np.asarray(
        np.hstack(own) + balance.vibratory_loads(vibration, np.array([speed]))[..., 0]
    )


def _at_stations(balance: Balance, loads: Array, stations: CheckStations) -> Array:
    """In the sections' axes, by each cell's polynomial through its Gauss points."""
    grid = balance.beam.grid
    cells = located(grid.edges, stations.radius, stations.inboard)
    basis = np.vander(cells.fraction, grid.order) @ np.linalg.inv(np.vander(gauss(grid.order)[0]))
    own = basis[:, None] @ loads.reshape(-1, grid.order, 6)[cells.inner]
    sides = (frames(balance.beam.blade, stations.radius, inboard)[1] for inboard in (True, False))
    axes = np.where(stations.inboard[:, None, None], *sides)
    return np.asarray((own.reshape(-1, 2, 3) @ axes).reshape(-1, 6))
