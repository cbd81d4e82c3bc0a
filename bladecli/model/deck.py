"""Everything that a deck says, checked and frozen: the input of every analysis."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from bladecli.errors import InputError, Place
from bladecli.model.blade import Blade
from bladecli.model.rotor import Air, Rotor
from bladecli.model.units import Units

if TYPE_CHECKING:  # a run imports only the options that its deck holds
    from bladecli.model.options.campbell import CampbellOptions
    from bladecli.model.options.gyro import GyroOptions
    from bladecli.model.options.influence import InfluenceOptions
    from bladecli.model.options.intmat import IntmatOptions
    from bladecli.model.options.moments import MomentsOptions
    from bladecli.model.options.multipath import MultipathOptions
    from bladecli.model.options.verify import VerifyOptions
    from bladecli.model.section import PartTable, Section
    from bladecli.model.solid import Solid


@dataclass(frozen=True, eq=False)
class Deck:
    """A blade on a rotor, with the options of each analysis. None means the defaults."""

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
    original: bool = False
    mode_count: int | None = None
    stated_rpm: float | None = None  # the file's own single speed, whatever overrides it
    run: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()  # what the reader assumed or left out, for every report
    warnings: tuple[str, ...] = ()
    files: tuple[str, ...] = ()  # every file that was read
    places: Mapping[str, Place] = field(default_factory=dict)  # by dotted key; "" is the file
    moments: MomentsOptions | None = None
    influence: InfluenceOptions | None = None
    intmat: IntmatOptions | None = None
    multipath: MultipathOptions | None = None
    gyro: GyroOptions | None = None
    campbell: CampbellOptions | None = None
    verify: VerifyOptions | None = None

    def error(self, key: str, message: str) -> InputError:
        """An error at a dotted key, for input that is sound but that one method cannot take."""
        known = key
        while known and known not in self.places:
            known = known.rpartition(".")[0]
        return InputError(message, self.places.get(known, Place())._replace(key=key))
