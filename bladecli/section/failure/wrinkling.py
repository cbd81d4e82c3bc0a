"""The wrinkling of a face on a core or a fill, which act as an elastic half-space.

A face of bending stiffness D bears the force per width 0.83 (12 D Ec Gc)^(1/3), which for one sheet
is the stress 0.83 (Ef Ec Gc)^(1/3). Shear and angled plies skew the wrinkles, so each direction in
the wall is tried, with its own force and its own D.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array
from .panels import Panel
from .walls import Ply, own_bending, runs_of, shear_modulus, thickness_of, wall_of

_PERFECT = 0.83
_ANGLES = np.radians(np.arange(0, 180, 7.5))  # from the span toward s
_DIRECTIONS = np.column_stack([np.cos(_ANGLES) ** 2, np.sin(_ANGLES) ** 2, np.sin(2 * _ANGLES)])


class WallFace(NamedTuple):
    """A run of stiff plies. Arrays are by direction."""

    layers: tuple[str, ...]
    height: float  # of its middle, along n from the wall's neutral surface
    usage: Array  # (direction, 2): per strain along the span, and per shear flow in the wall
    half_wave: Array


def faces_of(panel: Panel) -> Iterator[WallFace]:
    """Those of its faces that lean on something soft. Each is held by its deeper neighbour."""
    wall, plies = panel.wall, panel.wall.plies
    if wall.core_shear == np.inf and not any(panel.fills):
        return
    before, after = ([Ply("", fill, np.inf, 0.0)] if fill else [] for fill in panel.fills)
    runs, depth = runs_of([*before, *plies, *after]), 0.0
    for i, (soft, run) in enumerate(runs):
        own = tuple(ply for ply in run if ply.layer)
        beside = [plies for is_soft, plies in runs[max(i - 1, 0) : i + 2] if is_soft]
        if not soft and own == run and beside:
            core = max(beside, key=thickness_of)
            yield _face(panel, run, core, wall.neutral - depth - thickness_of(run) / 2)
        depth += thickness_of(own)


def _face(panel: Panel, plies: tuple[Ply, ...], core: tuple[Ply, ...], height: float) -> WallFace:
    face, whole = wall_of(plies), panel.wall.stiffness[:3, :3]
    foundation = min(ply.material.across * shear_modulus(ply.material) for ply in core)
    stiffness = ((_DIRECTIONS @ own_bending(face)) * _DIRECTIONS).sum(axis=1)
    # The wall's strains, with no force across it:
    rest = np.linalg.solve(whole[1:, 1:], np.column_stack([-whole[1:, 0], [0, 1]]))
    forces = _DIRECTIONS @ face.stiffness[:3, :3] @ np.vstack([[1, 0], rest])
    critical = _PERFECT * np.cbrt(12 * stiffness * foundation)
    half_wave = np.pi * np.cbrt(2 * stiffness / np.sqrt(foundation))
    return WallFace(face.layers, height, -forces / critical[:, None], half_wave)
