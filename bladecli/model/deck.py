"""Everything that a deck says, checked and frozen: the input of every method."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.numerics import Array
from .aero import Aero
from .blade import Blade
from .rotor import Air, LoadCase, Rotor
from .section import PartTable, Section, Solid
from .support import DriveTrain, Support
from .units import Units

_Options = TypeVar("_Options")


@dataclass(frozen=True, eq=False)
class Deck:
    """A blade on a rotor, with its loads and the options of each method."""

    title: str
    units: Units
    rotor: Rotor
    air: Air
    blade: Blade
    description: str  # the key that describes the blade: blade, sections, layup, ...
    stations: tuple[float, ...]  # the radii as given; `blade.radius` may hold more
    sections: tuple[Section, ...] = ()  # one for each of `blade.radius`, given the geometry
    tables: tuple[PartTable, ...] = ()
    solid: Solid | None = None
    pitch_axis: float | None = None  # in chords from the nose, where a file's format fixes it
    theory: str = "exact"  # or slender
    original: bool = False
    mode_count: int | None = None
    stated_rpm: float | None = None  # the file's own single speed, whatever overrides it
    operating_rpm: float | None = None  # the speed that `campbell` names as the operating one
    flow: tuple[float, ...] = ()  # `aero.flow`, for the cases to which no schedule gives one
    damping: float = 0.0  # `gyro.damping`: every mode's decay per radian of spin
    load_cases: tuple[LoadCase, ...] = ()
    preload: LoadCase | None = None
    bending_axis: Array | None = None  # chord fraction by station, for the 1978 arithmetic
    run: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # what the reader assumed or left out, for every report
    warnings: tuple[str, ...] = ()
    files: tuple[str, ...] = ()  # every file that was read
    places: Mapping[str, Place] = field(default_factory=dict)  # by dotted key; "" is the file
    blocks: Mapping[str, object] = field(default_factory=dict)  # each method's options, if given
    aero: Aero | None = None  # the `aero` block, or the air data of another tool's file
    imported: str = ""  # the absolute path of the file that `import` names
    rigid_air: bool = False  # `airloads.rigid`: the air loads are those of the undeflected blade
    support: Support = field(default_factory=Support)
    drive_train: DriveTrain = field(default_factory=DriveTrain)
    no_structure: InputError | None = None  # why methods that need a stiffness refuse the deck
    # What `strength` checks in its place: a windIO file's layers, with loads if it has none.
    layered: Callable[[], Deck] | None = None
    imported_layup: Mapping[str, object] | None = None  # its blocks of the deck, written out

    def given(self, kind: type[_Options]) -> _Options | None:
        """The deck's options of this kind, if it has their block."""
        return next((block for block in self.blocks.values() if isinstance(block, kind)), None)

    def options(self, kind: type[_Options]) -> _Options:
        """The deck's options of this kind, or else their defaults."""
        given = self.given(kind)
        return kind() if given is None else given

    def slender(self) -> Deck:
        """The deck of the textbook beam: `Blade.slender`, with the loads moved along with it."""
        straightened = self.blade.straightened

        def moved(loads: LoadCase) -> LoadCase:
            radii = straightened(np.array([point.radius for point in loads.points])).tolist()
            points = (p._replace(radius=r) for p, r in zip(loads.points, radii, strict=True))
            line = loads.line and loads.line._replace(radius=straightened(loads.line.radius))
            return loads._replace(line=line, points=tuple(points))

        stations = tuple(straightened(np.array(self.stations)).tolist())
        cases = tuple(map(moved, self.load_cases))
        return replace(self, blade=self.blade.slender(), stations=stations, load_cases=cases)

    def station_rows(self, blade: Blade) -> Array:
        """Indices into `blade.radius`, without the rows that were built between the stations."""
        if self.sections:
            return np.flatnonzero([section.given for section in self.sections])
        return np.arange(len(blade.radius))

    @property
    def has_structure(self) -> bool:
        """False for a deck of air data alone, whose `blade` has no mass and no stiffness."""
        return self.no_structure is None

    def require_structure(self) -> None:
        if self.no_structure is not None:
            raise self.no_structure

    def place(self, key: str) -> Place:
        """Where a dotted key stands, or would stand."""
        known = key
        while known and known not in self.places:
            known = known.rpartition(".")[0]
        return self.places.get(known, Place())._replace(key=key)
