"""Everything that a deck says, checked and frozen: the input of every method."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from bladecli.errors import InputError, Place
from bladecli.model.blade import Blade
from bladecli.model.rotor import Air, Rotor
from bladecli.model.units import Units

if TYPE_CHECKING:  # a run imports only what its deck holds
    from bladecli.model.aero import Aero
    from bladecli.model.loads import LoadCase
    from bladecli.model.section import PartTable, Section
    from bladecli.model.solid import Solid
    from bladecli.numerics.arrays import Array

_Options = TypeVar("_Options")
_BLOCK_FIELDS = ("moments", "influence", "intmat", "multipath", "gyro", "campbell", "verify")


class ExactView(NamedTuple):
    """The blade with all that its description holds, where that is more than a slender beam."""

    blade: Blade
    notes: tuple[str, ...] = ()  # in place of the deck's, which speak of the slender beam


@dataclass(frozen=True, eq=False)
class Deck:
    """A blade on a rotor, with its loads and the options of each method."""

    title: str
    units: Units
    rotor: Rotor
    air: Air
    blade: Blade  # as the slender beam holds it; see `under`
    description: str  # the key that describes the blade: blade, sections, layup, ...
    stations: tuple[float, ...]  # the radii as given; `blade.radius` may hold more
    sections: tuple[Section, ...] = ()  # one for each of `blade.radius`, given the geometry
    tables: tuple[PartTable, ...] = ()
    solid: Solid | None = None
    exact: ExactView | None = None
    pitch_axis: float | None = None  # in chords from the nose, where a file's format fixes it
    theory: str | None = None  # slender or exact, where the deck names one
    original: bool = False
    mode_count: int | None = None
    stated_rpm: float | None = None  # the file's own single speed, whatever overrides it
    operating_rpm: float | None = None  # the speed that `campbell` names as the operating one
    flow: tuple[float, ...] = ()  # `aero.flow`, for the cases to which no schedule gives one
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
    no_structure: InputError | None = None  # why only `airloads` can take the deck

    def given(self, kind: type[_Options]) -> _Options | None:
        """The deck's options of this kind, if it has their block."""
        return next((block for block in self.blocks.values() if isinstance(block, kind)), None)

    def options(self, kind: type[_Options]) -> _Options:
        """The deck's options of this kind, or else their defaults."""
        given = self.given(kind)
        return kind() if given is None else given

    def under(self, theory: str) -> Deck:
        """The deck as this theory sees it: for the exact beam, `blade` is the whole blade."""
        if theory != "exact" or self.exact is None:
            return self
        whole = self.exact.blade
        stations = self.stations if self.sections else tuple(whole.radius.tolist())
        return replace(self, blade=whole, stations=stations, notes=self.exact.notes, exact=None)

    @property
    def has_structure(self) -> bool:
        """False for a deck of air data alone, whose `blade` has no mass and no stiffness."""
        return self.no_structure is None

    def require_structure(self) -> None:
        if self.no_structure is not None:
            raise self.no_structure

    def error(self, key: str, message: str) -> InputError:
        """An error at a dotted key, for input that is sound but that one method cannot take."""
        known = key
        while known and known not in self.places:
            known = known.rpartition(".")[0]
        return InputError(message, self.places.get(known, Place())._replace(key=key))

    if not TYPE_CHECKING:  # scripts may read a block as a field, as in `deck.gyro`

        def __getattr__(self, name):
            if name not in _BLOCK_FIELDS:
                raise AttributeError(f"a deck has no field {name!r}")
            return self.blocks.get(name)
