"""A cross-section: its parts, and the properties that follow from them.

x runs from the leading edge along the chord, and y from the chord line toward the suction side.
"""

from __future__ import annotations

from typing import NamedTuple

from bladecli.numerics.arrays import Array


class Material(NamedTuple):
    name: str
    modulus: float
    density: float  # mass per volume in consistent units, not the handbook figure
    shear_modulus: float | None = None
    strength: float | None = None  # in tension
    compressive_strength: float | None = None  # positive; `strength` where the deck gives only that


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


class Section(NamedTuple):
    """One station's section. Every section of a blade lists the same parts in the same order."""

    radius: float
    chord: float
    parts: tuple[Part, ...]
    upper: Surface
    lower: Surface
    properties: SectionProperties
    given: bool = True  # False where it was built between the deck's stations
    pitch_axis: float | None = None  # its x, where the deck gives it


class SectionGeometry(NamedTuple):
    """By station. A centre is (station, 2): x from the leading edge, y from the chord line."""

    chord: Array
    area: Array
    tension_centre: Array
    mass_centre: Array
    upper: tuple[Array, ...]  # the points of the stress table, each (point, 2)
    lower: tuple[Array, ...]
    shear_centre: Array | None = None
