"""One case on the exact beam, as motions and loads by radius."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from bladecli.beam.exact.equations import Balance
from bladecli.beam.exact.refine import each_solved
from bladecli.beam.exact.sampling import frames
from bladecli.beam.exact.shape import rotation_at
from bladecli.methods.moments.solver.result import CELLS, Bent, Response
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.model.matrices import AXIAL, TORSION
from bladecli.numerics.arrays import Array, distinct, snap
from bladecli.numerics.rotations import Z, about, times, twist_angles

_NOISE = 1e-14  # of the length, or of a radian


def bend_each(deck: Deck, loadings: Sequence[Loading]) -> Iterator[Bent]:
    for found in each_solved(deck, loadings, 0):
        balance = found.steady.balance
        span, slope = _response(balance)
        angles = dict(zip(balance.beam.hinges, balance.shape.coordinates, strict=False))
        hinge = np.degrees([angles.get("flap", 0.0), angles.get("lag", 0.0)])
        flap, lag = snap(hinge, slope).tolist()
        yield Bent(span, (flap, lag), slope, found.error, found.air_warnings(deck))


def _response(balance: Balance) -> tuple[Response, float]:
    """At every station and between them, and the greatest slope in degrees."""
    blade, grid = balance.beam.blade, balance.beam.grid
    radius, pitched = _radii(blade, grid.edges), about(Z, balance.forcing.pitch)
    inboard = np.append(np.diff(radius) == 0, False)  # at a step, or at a point load
    motion = grid.integral_at(balance.shape.tangent - balance.beam.at.tangent @ pitched.T, radius)
    rotation, loads = rotation_at(balance.beam, balance.shape, radius), balance.at(radius, inboard)
    inner, outer = (frames(blade, radius, inboard=side)[1] for side in (True, False))
    axes = np.where(inboard[:, None, None], inner, outer)
    before, after, at = pitched @ axes, rotation @ axes, blade.at(radius)
    own = (loads.reshape(-1, 2, 3) @ after).reshape(-1, 6)
    moment = loads[:, 3:] + times(after, _about_tension_centre(at, own[:, AXIAL]))
    # The flap and lag hinges turn the blade without twisting it; the pitch spring twists it.
    hinges = dict(zip(balance.beam.hinges, balance.shape.coordinates, strict=False))
    hinged = balance.shape.root @ about(Z, -balance.forcing.pitch - hinges.get("pitch", 0.0))
    torsion = twist_angles(hinged.T @ rotation @ pitched.T, before[:, :, 2])
    gross = np.abs(balance.loads).sum(axis=0) @ np.repeat([1, 1 / blade.length], 3)
    sizes = gross * np.repeat([1, blade.length], 3)
    loads, own, moment = snap(loads, sizes), snap(own, sizes), snap(moment, sizes[3:])
    response = Response(
        radius,
        deflection=snap(motion[:, :2], blade.length, _NOISE),
        shear=loads[:, :2],
        moment=np.column_stack([moment[:, 1], 0.0 - moment[:, 0]]),
        tension=loads[:, AXIAL],
        axial=snap(motion[:, 2], blade.length, _NOISE),
        torsion=snap(torsion, 1.0, _NOISE),
        torque=loads[:, TORSION],
        section_loads=own,
        unloaded=(at.axis() @ pitched.T)[:, :2],
    )
    chord = min(np.linalg.norm(after[:, :, 2] - before[:, :, 2], axis=1).max(), 2.0)
    return response, float(np.degrees(2 * np.arcsin(chord / 2)))


def _about_tension_centre(at: Blade, tension: Array) -> Array:
    """What the moment gains, in the section's axes, when it is taken about the tension centre."""
    above = at.column("shear_above") + at.column("tension_above")
    ahead = at.column("shear_offset") + at.column("tension_offset")
    return np.column_stack([tension * ahead, tension * above, 0 * tension])


def _radii(blade: Blade, edges: Array) -> Array:
    """The stations, the edges and even steps. A step or a point load stands twice."""
    even = np.linspace(blade.root, blade.tip, CELLS + 1)
    twice = distinct(np.concatenate([blade.steps, edges[1:][np.diff(edges) == 0]]))
    return np.sort(np.append(distinct(np.concatenate([blade.radius, edges, even])), twice))
