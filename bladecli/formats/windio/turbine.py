"""What both the structure and the air loads take from a windIO file: the axis, hub and rotor.

Version 1 is in radians and rad/s; version 2 in degrees and rpm.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.formats.foreign.reading import FEATHERING
from bladecli.formats.rotor import CONE, SPEED
from bladecli.formats.syntax.entry import ANGLE, ANY, NOT_NEGATIVE, Entry, Range
from bladecli.formats.windio.sections import grid_of, on_grid
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Rotor
from bladecli.numerics.arrays import Array

_SAME_DIAMETER = 0.02
_RADIANS = Range(-math.pi / 2, math.pi / 2, "radians, as windIO 1 has them, within pi/2", open=True)


class Version(NamedTuple):
    """A version's angles and speeds."""

    degrees: float  # in one unit
    rpm: float
    twist: Range
    cone: Range


VERSION_1 = Version(math.degrees(1), 1 / RAD_PER_SEC_PER_RPM, _RADIANS, _RADIANS)
VERSION_2 = Version(1.0, 1.0, ANGLE, CONE)


def curve(entry: Entry, within: Range = ANY) -> tuple[Array, Array]:
    """Its grid and its values."""
    grid = grid_of(entry)
    return grid, on_grid(entry["values"], grid, within)


def axis_curves(
    entry: Entry, top: Entry, version: Version
) -> tuple[list[tuple[Array, Array]], tuple[str, ...]]:
    """x, y and z of a reference axis; and a note, if z is stretched to the rotor's diameter.

    WISDEM stretches it so as it reads a file, and many of its files hold the axis unstretched.
    """
    x, y, (grid, z) = (curve(entry[key]) for key in "xyz")
    if not (np.diff(z) > 0).all():
        raise entry["z"]["values"].error("these must increase. List them from root to tip.")
    stated = top["assembly"]["rotor_diameter"].number(NOT_NEGATIVE, 0.0)
    cone = math.radians(rotor_of(top, version).precone)
    drawn = 2 * (float(z[-1]) + (hub_radius(top) or 0.0)) * math.cos(cone)
    if not stated or drawn <= 0 or abs(drawn / stated - 1) <= _SAME_DIAMETER:
        return [x, y, (grid, z)], ()
    note = (
        f"The reference axis makes a rotor of {drawn:.5g} m. As in WISDEM, it is stretched by "
        f"{stated / drawn:.4g}, for the file's rotor_diameter of {stated:g} m."
    )
    return [x, y, (grid, z * stated / drawn)], (note,)


def hub_radius(top: Entry) -> float | None:
    diameter = _hub(top)["diameter"]
    return diameter.number(NOT_NEGATIVE) / 2 if diameter else None


def speed_entry(top: Entry) -> tuple[str, Entry] | None:
    """With its name. A rated speed came with version 2.1; earlier files give only the highest."""
    control = top["control"]
    speeds = {
        "rated speed": control["rated_rotor_speed"],
        "maximum speed VS_maxspd": control["torque"]["VS_maxspd"],
        "maximum speed max_rotor_speed": control["max_rotor_speed"],
    }
    return next(((name, speed) for name, speed in speeds.items() if speed), None)


def rotor_of(top: Entry, version: Version) -> Rotor:
    # The cone angle is always away from the tower, and the suction side is always downwind.
    side = top["assembly"]["rotor_orientation"].choice("upwind", "downwind", default="upwind")
    cone = _hub(top)["cone_angle"].number(version.cone, 0.0) * version.degrees
    count, speed = top["assembly"]["number_of_blades"], speed_entry(top)
    return replace(
        FEATHERING,
        rpm=(speed[1].number(SPEED) * version.rpm if speed else 0.0,),
        precone=cone if side == "downwind" else 0.0 - cone,
        blades=count.integer(1, 1000) if count else None,
    )


def _hub(top: Entry) -> Entry:
    hub = top["components"]["hub"]
    return hub["outer_shape_bem"] or hub
