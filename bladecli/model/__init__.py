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
from bladecli.model.mode import DEFAULT_COUNT, DIRECTIONS, HasModes, ModalCase, Mode, Shape
from bladecli.model.rotor import (
    RAD_PER_SEC_PER_RPM,
    Air,
    Case,
    Damping,
    Gravity,
    LineLoad,
    LoadCase,
    Loading,
    OperatingPoint,
    PointLoad,
    Rotor,
    Wind,
)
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
from bladecli.model.support import DriveTrain, HubMode, Nacelle, Support, Tower
from bladecli.model.units import IPS, SI, Units
