"""The description of a blade that has air data and no structure, which only `airloads` takes."""

from __future__ import annotations

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.aero.air_file import WINDIO, air_kind
from bladecli.formats.aero.block import checked_keys, has_own_shape, imported_source, read_air_file
from bladecli.formats.aero.planform import read_columns
from bladecli.formats.descriptions.blade import check_radii
from bladecli.formats.descriptions.description import Context, Description
from bladecli.formats.syntax.entry import NOT_NEGATIVE, Entry
from bladecli.formats.syntax.source import Source
from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array

# Where a windIO file is refused for want of a structure that can be read.
_NO_STRUCTURE = ("elastic_properties", "six_x_six")


def read(entry: Entry, context: Context) -> Description:
    message = (
        "this gives the blade's shape alone, which only `airloads` takes. Add its mass and "
        "stiffness under one of: blade, sections, layup, solid, cards, import."
    )
    return _shape(entry, context)._replace(no_structure=entry.error(message))


def _shape(entry: Entry, context: Context) -> Description:
    if not has_own_shape(checked_keys(entry)) and (entry["import"] or context.foreign):
        source = entry["import"].source() if entry["import"] else context.foreign
        assert source is not None
        return _of_file(source, entry, entry["hub_radius"], context)
    columns, _ = read_columns(entry)
    if "radius" not in columns:
        raise entry["radius"].error("this is missing, and the deck describes no blade. Give it.")
    return Description(_stand_in(check_radii(columns["radius"])))


def instead_of(error: InputError, top: Entry, context: Context) -> Description:
    """A windIO file's air data, where `error` says that it has no structure; or else the error."""
    if error.place.key.endswith(_NO_STRUCTURE) and not top["aero"]["import"]:
        source = imported_source(top["import"], context.foreign)
        if air_kind(source) == WINDIO and not has_own_shape(checked_keys(top["aero"])):
            found = _of_file(source, top["aero"], top["import"]["hub_radius"], context)
            return found._replace(no_structure=error)
    raise error


def _of_file(source: Source, entry: Entry, hub_key: Entry, context: Context) -> Description:
    reading, metres = read_air_file(source, entry["import"]), context.units.metres
    if reading.hub is None and not hub_key:
        message = f"the file gives no hub radius. Give it, as in --set {hub_key.key}=1.5."
        raise hub_key.error(message)
    hub = hub_key.number(NOT_NEGATIVE, (reading.hub or 0.0) / metres)
    blade = _stand_in(hub + np.array([0, reading.span[-1] / metres]))
    rpm = reading.rotor.rpm[0]
    notes = (f"The file's speed, {rpm:g} rpm, applies unless a speed is given.",)
    return Description(
        blade,
        rotor=reading.rotor,
        title=reading.title,
        notes=notes if rpm else (),
        air_data=reading,
    )


def _stand_in(radius: Array) -> Blade:
    return Blade(radius, mass=np.zeros(len(radius)), ei_flap=np.zeros(len(radius)))
