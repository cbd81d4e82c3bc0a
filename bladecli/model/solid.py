"""A solid blade of one material: rectangles, or sections of eight boundary nodes."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.model.blade import PointMass
from bladecli.model.section import Material
from bladecli.numerics.arrays import Array


class Solid(NamedTuple):
    """Arrays are by station, two or more, and the shape is linear between stations.

    `nodes` run anticlockwise from a corner: corner, middle of a side, corner, and so on. Each is
    along the chord toward the trailing edge, then across it toward the suction side.
    """

    radius: Array
    setting_angle: Array  # degrees from the spin axis to the chord, at zero pitch
    nodes: Array  # (station, 8, 2); a rectangle has them too
    material: Material
    is_rectangle: bool
    torsion_constant: Array | None = None  # as given: at the root alone, or at every station
    point_masses: tuple[PointMass, ...] = ()

    @property
    def chord(self) -> Array:
        """The extent of the nodes along the chord."""
        return self._extent(0)

    @property
    def thickness(self) -> Array:
        """The extent of the nodes across the chord."""
        return self._extent(1)

    def _extent(self, axis: int) -> Array:
        extent: Array = self.nodes[..., axis].max(axis=1) - self.nodes[..., axis].min(axis=1)
        return extent
