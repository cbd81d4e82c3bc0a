"""A file's 6 by 6 matrices as a reading. They are in the axes of `model.matrices`."""

from __future__ import annotations

import numpy as np

from bladecli.formats.descriptions.matrices import checked_blade
from bladecli.formats.foreign.reading import Reading, held
from bladecli.formats.syntax.table import Column
from bladecli.model.matrices import ABOUT_X, ABOUT_Y
from bladecli.numerics.arrays import Array

_SLIGHT = 1e-6  # an offset that is not worth a mention, in metres


def beam(origin: str, stations: Column, stiffness: Array, mass: Array) -> Reading:
    """An untwisted blade."""
    whole, warnings = checked_blade(stations, stiffness, mass)
    tension_offsets = [whole.column("tension_offset"), whole.column("tension_above")]
    dropped = held(
        (
            "shear deformation and its coupling terms",
            [whole.column("ga_flap"), whole.column("ga_lag")],
        ),
        ("the rotary inertia of bending", mass[:, [ABOUT_X, ABOUT_Y], [ABOUT_X, ABOUT_Y]]),
        ("the tension centre's offset", np.abs(tension_offsets) > _SLIGHT),
        (
            "the centre of gravity's offset normal to the chord",
            np.abs(whole.column("cg_above")) > _SLIGHT,
        ),
    )
    return Reading(origin, whole.slender(), dropped=dropped, doubts=warnings)
