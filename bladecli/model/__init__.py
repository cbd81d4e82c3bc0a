"""Frozen data: the blade, its rotor, its modes, and the units they are in."""

from bladecli.model.aero import Aero, AeroBlade, AirReading, Polar
from bladecli.model.blade import (
    COLUMNS,
    MATRICES,
    MATRIX_LENGTHS,
    Blade,
    LoadPath,
    Places,
    PointMass,
    principal_axes,
)
from bladecli.model.deck import Deck
from bladecli.model.loads import Gravity, LineLoad, LoadCase, Loading, PointLoad, Wind
from bladecli.model.mode import DEFAULT_COUNT, DIRECTIONS, HasModes, ModalCase, Mode, Shape
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Air, Case, OperatingPoint, Rotor
from bladecli.model.section import (
    Material,
    Part,
    PartTable,
    PlyStresses,
    Section,
    SectionGeometry,
    SectionProperties,
    Solid,
    Surface,
)
from bladecli.model.units import IPS, SI, Units
