"""A file's 6 by 6 matrices as a reading. They are in the axes of `model.matrices`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.formats.descriptions.matrices import checked_blade, rigid_section
from bladecli.formats.foreign.reading import Reading, present
from bladecli.formats.syntax.columns import InputColumn
from bladecli.model.blade import Blade
from bladecli.model.matrices import (
    ABOUT_X,
    ABOUT_Y,
    blade_of_matrices,
    term_sizes,
)
from bladecli.numerics.arrays import Array

_UNLIKE = 0.01  # of a term's scale
_NOT_RIGID = (
    "The mass matrix is not that of a rigid section: its masses, or its first moments, differ "
    "among themselves. They are taken from M33, M16 and M26. Check the other terms."
)
_PRODUCTS = (
    "In the mass matrix, M45, M46 or M56 is larger than the inertias beside it allow, and is "
    "lowered. Check it."
)


def beam(origin: str, stations: InputColumn, stiffness: Array, mass: Array) -> Reading:
    """A straight, untwisted blade."""
    blade, warnings = checked_blade(stations, stiffness, mass)
    unlike = np.abs(mass - rigid_section(mass)) > _UNLIKE * term_sizes(np.abs(mass))
    products = np.abs(mass[:, 3:, 3:]) > 2 * term_sizes(np.abs(mass))[:, 3:, 3:]
    warnings += present((_NOT_RIGID, unlike), (_PRODUCTS, products))
    return Reading(origin, reduced(blade), warnings=warnings)


def with_trapeze(blade: Blade) -> Blade:
    """With BeamDyn's trapeze term: K44 + K55 times the axis' stretch is added to GJ."""
    stiffness = blade.stiffness_matrix
    if stiffness is None or blade.ea is None:
        return blade
    polar = stiffness[:, ABOUT_X, ABOUT_X] + stiffness[:, ABOUT_Y, ABOUT_Y]
    return replace(blade, trapeze_stiffness=polar)


def reduced(blade: Blade) -> Blade:
    """The named properties found afresh from the matrices, as stations that were added need."""
    if blade.stiffness_matrix is None or blade.mass_matrix is None:
        return blade
    named: dict[str, Any] = blade_of_matrices(
        blade.radius, blade.stiffness_matrix, blade.mass_matrix
    ).columns()
    del named["twist"]
    return with_trapeze(replace(blade, **named))
