"""A cross-section's parts and properties, and a solid blade of one material.

x runs from the leading edge along the chord, and y from the chord line toward the suction side.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from bladecli.numerics import Array
from .blade import PointMass

_ACROSS = (0.035, 0.05, 0.1, 0.2), (1.0, 0.6, 0.6, 2.0)  # G over E, and the guess over G


class Material(NamedTuple):
    """With `transverse_modulus` it is a ply, the same in every direction across its fibres.

    `modulus` and `strength` are then along the fibres. With `poisson` alone it is isotropic.
    """

    name: str
    modulus: float
    density: float  # mass per volume in consistent units, not the handbook figure
    shear_modulus: float | None = None
    strength: float | None = None  # in tension
    compressive_strength: float | None = None  # positive
    transverse_modulus: float | None = None
    poisson: float | None = None  # the contraction across the fibres under a pull along them
    transverse_poisson: float | None = None  # between the two directions across the fibres
    shear_strength: float | None = None
    transverse_strength: float | None = None  # in tension
    transverse_compressive_strength: float | None = None
    fatigue_slope: float | None = None  # m, in N S^m = constant
    fatigue_range: float | None = None  # of stress, at a point on a metal's S-N line
    fatigue_cycles: float | None = None  # to failure there

    @property
    def is_ply(self) -> bool:
        return self.transverse_modulus is not None

    @property
    def across(self) -> float:
        """The modulus across the fibres, or a low guess for a material that gives only E and G.

        The guess is G for unidirectional carbon and 0.6 G for wood. It rises to 2 G for the rest.
        """
        if self.poisson is not None or self.shear_modulus is None:
            return self.transverse_modulus or self.modulus
        times = float(np.interp(self.shear_modulus / self.modulus, *_ACROSS))
        return min(self.modulus, times * self.shear_modulus)

    @property
    def is_isotropic(self) -> bool:
        return self.poisson is not None and not self.is_ply


class PartTable(NamedTuple):
    """One pair of NEWF tables, as the deck gives it."""

    name: str
    material: Material
    thickness: Array  # (station,); 0 is solid down to the chord line
    x: Array  # (station, point)
    y: Array  # (station, point)
    side: int | None = None  # 1 for upper and -1 for lower, where the deck says


class Part(NamedTuple):
    """What is left of a part at one station when overlaps have been counted once."""

    name: str
    material: Material
    polygons: tuple[Array, ...]  # each (vertex, 2); none if the part is absent here
    angles: tuple[float, ...] = (0.0,)  # degrees, of its equally thick plies from the outside in

    @property
    def area(self) -> float:
        """By the shoelace formula."""
        sides = (np.vstack([polygon, polygon[:1]]).T for polygon in self.polygons)
        return float(sum(x[:-1] @ y[1:] - y[:-1] @ x[1:] for x, y in sides)) / 2


class Surface(NamedTuple):
    """The points of one side at which the stress table is printed."""

    points: Array  # (point, 2), from the leading edge to the trailing edge
    modulus: Array  # (point,), of the material there


class SectionProperties(NamedTuple):
    """Stiffnesses are about the tension centre and inertias about the mass centre."""

    area: float
    mass: float
    ea: float
    ei_flap: float  # integral of E y^2
    ei_lag: float  # integral of E x^2
    ei_cross: float  # integral of E x y
    inertia_chord: float  # integral of rho y^2
    inertia_normal: float  # integral of rho x^2
    tension_centre: tuple[float, float]
    mass_centre: tuple[float, float]
    gj: float | None = None
    shear_centre: tuple[float, float] | None = None
    inertia_cross: float = 0.0  # integral of rho x y
    # The shear strains per unit force at the shear centre: along x, along y, and each by the other.
    shear_compliance: tuple[float, float, float] | None = None
    couplings: tuple[float, float, float] = (0.0, 0.0, 0.0)  # flap, lag and axial, as a `Blade`'s
    joined: bool = True  # False where the torsion mesh is in pieces, or they touch only at points


class PlyStresses(NamedTuple):
    """The stresses and strains in one section per unit of each section load.

    The loads are those of `model.matrices`, about the section's reference point. The components
    are in the ply's axes: along the fibres, across them in the wall's plane, and shear in that
    plane; then normal to the wall, and the two shears between plies, along and across the fibres.
    In a part without an angle the fibres run along the span.
    """

    points: Array  # (point, 2); in a stack, a place is listed once for each fibre angle
    part: Array  # (point,): the index in the section's `parts`
    angle: Array  # (point,), degrees
    stress: Array  # (point, component, load)
    strain: Array  # the same; shear strains are engineering ones
    spanwise: Array  # (point, load): the stress along the span, as the mean of the part's plies


class Interior(Protocol):
    """What a section keeps of its description, so that its stresses can be solved when wanted."""

    def ply_stresses(self, section: Section) -> PlyStresses: ...


class Section(NamedTuple):
    """One station's section. Every section of a blade lists the same parts in the same order."""

    radius: float
    chord: float
    parts: tuple[Part, ...]
    upper: Surface
    lower: Surface
    properties: SectionProperties
    given: bool = True  # False where it was built between the deck's stations
    corner: bool = False  # whether a layer has a radius of its own here, at which it may kink
    pitch_axis: float | None = None  # its x, where the deck gives it
    interior: Interior | None = None
    compliance: Array | None = None  # 6 by 6 about the origin, for plies and for open walls
    # If that was not solved here: the solved sections on either side, and the outer one's weight.
    interpolated: tuple[int, int, float] | None = None
    coarse: bool = False  # whether it needed a `compliance`, and was too intricate to solve

    @property
    def angled(self) -> bool:
        return any(any(part.angles) for part in self.parts)

    @property
    def reference_point(self) -> tuple[float, float]:
        """Where the reference axis passes: the pitch axis, or else the elastic axis."""
        return self.elastic_centre if self.pitch_axis is None else (self.pitch_axis, 0.0)

    @property
    def elastic_centre(self) -> tuple[float, float]:
        """The shear centre, or the tension centre where torsion is rigid."""
        return self.properties.shear_centre or self.properties.tension_centre


def by_station(sections: Sequence[Section], name: str) -> Array:
    """A field of the sections, or else of their properties, as an array."""
    return np.array([getattr(s if hasattr(s, name) else s.properties, name) for s in sections])


class SectionGeometry(NamedTuple):
    """By station. A centre is (station, 2): x from the leading edge, y from the chord line."""

    chord: Array
    area: Array
    tension_centre: Array
    mass_centre: Array
    upper: tuple[Array, ...]  # the points of the stress table, each (point, 2)
    lower: tuple[Array, ...]
    shear_centre: Array | None = None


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
        return np.asarray(np.ptp(self.nodes[..., 0], axis=1))

    @property
    def thickness(self) -> Array:
        """The extent of the nodes across the chord."""
        return np.asarray(np.ptp(self.nodes[..., 1], axis=1))
