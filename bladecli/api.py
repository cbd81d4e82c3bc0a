"""The public functions that are not methods. Each imports what it needs when it is called."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from bladecli.errors import InputError, Place, SolutionError, checked_arithmetic
from bladecli.methods.table import METHODS

if TYPE_CHECKING:
    from bladecli.model.deck import Deck
    from bladecli.numerics.arrays import Array


def load(path: str | os.PathLike[str], settings: Sequence[str] = ()) -> Deck:
    """Read a deck, a card file or another tool's file. Each setting is `dotted.key=value`."""
    from bladecli.formats.load import load as read

    name = os.fspath(path)
    try:
        with checked_arithmetic():
            return read(name, [settings] if isinstance(settings, str) else settings, METHODS)
    except SolutionError as error:
        raise InputError(str(error), Place(name)) from error


def cascade(
    mach: float, k: float, pitch_chord: float, stagger: float, phase: float, axis: float
) -> Array:
    """`[[CL_h, CL_alpha], [CM_h, CM_alpha]]` of a subsonic cascade. Angles are in degrees."""
    from bladecli.aero.cascade import coefficients

    with checked_arithmetic():
        return coefficients(mach, k, pitch_chord, stagger, phase, axis)
