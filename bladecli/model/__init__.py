"""Frozen data: the blade, its rotor, its modes, and the units they are in."""

from .aero import Aero, AeroBlade, AirReading, Polar
from .blade import (
    COLUMNS,
    MATRICES,
    MATRIX_LENGTHS,
    Blade,
    LoadPath,
    Places,
    PointMass,
    principal_axes,
)
from .deck import Deck
from .mode import DEFAULT_COUNT, DIRECTIONS, HasModes, ModalCase, Mode, Shape
from .rotor import (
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
from .section import (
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
from .support import DriveTrain, HubMode, Nacelle, Support, Tower
from .units import IPS, SI, Units
