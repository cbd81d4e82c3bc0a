"""One case on the exact beam, as motions and loads by radius."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from bladecli.beam.exact.equations import Balance
from bladecli.beam.exact.refine import each_solved
from bladecli.beam.exact.sampling import Z, frames
from bladecli.beam.exact.shape import at_edges
from bladecli.methods.moments.solver.result import CELLS, Bent, Response
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.numerics.arrays import Array, snap
from bladecli.numerics.rotations import about, times, twist_angles


def bend_each(deck: Deck, loadings: Sequence[Loading]) -> Iterator[Bent]:
    radii = np.linspace(deck.blade.root, deck.blade.tip, CELLS + 1)
    for found in each_solved(deck, loadings, 0, radii):
        balance = found.steady.balance
        span, slope = _response(balance)
        angles = dict(zip(balance.beam.hinges, balance.shape.coordinates, strict=False))
        hinge = np.degrees([angles.get("flap", 0.0), angles.get("lag", 0.0)])
        flap, lag = snap(hinge, slope).tolist()
        yield Bent(span, (flap, lag), slope, found.error, found.air_warnings(deck))


def _response(balance: Balance) -> tuple[Response, float]:
    """At every edge and station, and the greatest slope in degrees."""
    blade, edges = balance.beam.blade, balance.beam.grid.edges
    radius = _with_stations(blade, edges)
    pitched = about(Z, balance.forcing.pitch)
    rotation, position = at_edges(balance.beam, balance.shape)
    unloaded = balance.beam.grid.integral_to_edges(balance.beam.at.tangent) @ pitched.T
    motion = _between(position - unloaded, edges, radius)
    rotation = _between(rotation, edges, radius)
    force, moment = np.split(_between(balance.at_edges(), edges, radius), 2, axis=1)
    inboard = np.append(np.diff(radius) == 0, True)[:, None, None]
    axes = np.where(inboard, frames(blade, radius, inboard=True)[1], frames(blade, radius)[1])
    before, after = pitched @ axes, rotation @ axes
    torsion = twist_angles(rotation @ pitched.T, before[:, :, 2])
    slope = 2 * np.arcsin(
        min(np.linalg.norm(after[:, :, 2] - before[:, :, 2], axis=1).max() / 2, 1)
    )
    own = [times(after.swapaxes(1, 2), load) for load in (force, moment)]
    gross = float(
        np.abs(balance.loads[:, :3]).sum() + np.abs(balance.loads[:, 3:]).sum() / blade.length
    )
    reach = max(
        float(np.abs(motion).max()),
        float(np.abs(torsion).max()) * blade.length,
        1e-3 * blade.length,
    )
    motion, force, moment = (
        snap(motion, reach, 1e-11),
        snap(force, gross),
        snap(moment, gross * blade.length),
    )
    offset = _offsets(blade, radius)
    response = Response(
        radius,
        deflection=motion[:, :2],
        shear=force[:, :2],
        moment=moment[:, [1, 0]] * [1, -1] + 0.0,
        tension=force[:, 2],
        axial=motion[:, 2],
        torsion=snap(torsion, reach / blade.length, 1e-11),
        torque=moment[:, 2],
        section_loads=np.hstack([snap(own[0], gross), snap(own[1], gross * blade.length)]),
        unloaded=offset @ pitched[:2, :2].T,
    )
    return response, float(np.degrees(slope))


def _offsets(blade: Blade, radius: Array) -> Array:
    return np.column_stack(
        [blade.interpolate(blade.column(n), radius) for n in ("prebend", "sweep")]
    )


def _with_stations(blade: Blade, edges: Array) -> Array:
    """The edges, and any station that is not among them. A step stands twice."""
    first, last = (np.searchsorted(edges, blade.radius, side) for side in ("left", "right"))
    second_of_step = np.diff(blade.radius, prepend=-np.inf) == 0
    return np.sort(np.concatenate([edges, blade.radius[last - first <= second_of_step]]))


def _between(values: Array, edges: Array, radius: Array) -> Array:
    """Values by edge, at radii that hold every edge. A repeated edge keeps both of its values."""
    first_of_pair = np.append(np.diff(radius) == 0, False)
    inner = np.searchsorted(edges, radius, "right") - 1
    inner = np.where(first_of_pair, np.minimum(np.searchsorted(edges, radius), inner), inner)
    outer = np.minimum(inner + 1, len(edges) - 1)
    width = edges[outer] - edges[inner]
    fraction = (radius - edges[inner]) / np.where(width > 0, width, 1.0)
    return np.asarray(values[inner] + ((values[outer] - values[inner]).T * fraction).T)
