"""What the reader of a blade's description is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source
from bladecli.model.blade import Blade
from bladecli.model.rotor import Rotor
from bladecli.model.units import Units

if TYPE_CHECKING:
    from bladecli.errors import InputError
    from bladecli.formats.aero.reading import AirReading
    from bladecli.model.section import PartTable, Section
    from bladecli.model.solid import Solid


class Context(NamedTuple):
    units: Units
    sense: float  # multiplies the deck's twist to make it nose-up
    materials: Entry
    foreign: Source | None = None  # another tool's file, when it was given in place of a deck


class Description(NamedTuple):
    """A blade, and whatever else its description holds. The deck's own keys override these."""

    blade: Blade
    stations: tuple[float, ...] = ()  # the radii as given, if `blade.radius` holds more
    sections: tuple[Section, ...] = ()
    tables: tuple[PartTable, ...] = ()
    solid: Solid | None = None
    pitch_axis: float | None = None
    rotor: Rotor = Rotor()
    title: str = ""
    blocks: Mapping[str, object] = MappingProxyType({})  # options that it holds, by method
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    air_data: AirReading | None = None  # a file's, if the blade is known by them alone
    no_structure: InputError | None = None  # why such a blade has no mass or stiffness
