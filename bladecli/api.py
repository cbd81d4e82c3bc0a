"""The public functions that are not methods. Each imports what it needs when it is called."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from bladecli.errors import Place, SolutionError, checked_arithmetic
from bladecli.methods.table import METHODS

if TYPE_CHECKING:
    from bladecli.model import Deck
    from bladecli.numerics import Array


def load(path: str | os.PathLike[str] | Mapping[str, Any], settings: Sequence[str] = ()) -> Deck:
    """Read a deck from a file or a mapping, and check it.

    Args:
        path: a deck, a card file or another tool's file; or a mapping with a deck's keys.
            In a mapping, a list may be a tuple or a numpy array, a table may be a 2-D array or
            one with named fields, and None leaves a key out. Numbers keep every digit, and
            files are found from the working folder.
        settings: each a `dotted.key=value`, as for `--set`.

    Returns:
        A frozen deck, which every method takes. Its fields include `title`, `units`, `rotor`,
        `blade` (with `radius`, `mass`, `ei_flap` and the other properties as arrays), `notes`,
        `warnings`, and the `files` that were read.

    Raises:
        InputError: the input is wrong, or holds a NaN or an infinity. Its `place` has the
            `file`, `line` and `key`.

    Example:
        deck = bladecli.load("blade.yaml", ["rotor.rpm=[0, 240]"])
        blade = {"radius": (0.2, 2.0), "mass": deck.blade.mass[[0, -1]], "ei_flap": 4.8e4}
        bladecli.load({"units": "si", "rotor": {"rpm": 300}, "blade": blade}).blade.tip
    """
    from bladecli.formats.load import load

    try:
        with checked_arithmetic():
            return load(path, [settings] if isinstance(settings, str) else settings, METHODS)
    except SolutionError as error:
        place = Place() if isinstance(path, Mapping) else Place(os.fspath(path))
        raise place.error(str(error)) from error


def cascade(
    mach: float, k: float, pitch_chord: float, stagger: float, phase: float, axis: float
) -> Array:
    """The unsteady lift and moment on a subsonic cascade of flat plates, in plunge and pitch.

    Args:
        mach: the Mach number of the relative flow, from 0 to below 1.
        k: the reduced frequency, omega c / (2 V), for a chord c and a speed V.
        pitch_chord: the blades' spacing over their chord.
        stagger: the chord's angle from the axial direction, in degrees.
        phase: the interblade phase angle, in degrees.
        axis: the axis of pitching and of the moment, in chords from the leading edge.

    Returns:
        The complex array `[[CL_h, CL_alpha], [CM_h, CM_alpha]]`. For a plunge h and a pitch
        alpha, the lift is `rho V^2 c (CL_h h/c + CL_alpha alpha) / 2`, and the moment is
        `rho V^2 c^2 (CM_h h/c + CM_alpha alpha) / 2`. The manual's page on flutter has the signs.

    Raises:
        InputError: an argument is out of range. Its `place.key` names it.
        SolutionError: the loads cannot be resolved at these values.

    Example:
        (cl_h, cl_alpha), (cm_h, cm_alpha) = bladecli.cascade(0.7, 0.3, 1.0, 45, 90, 0.5)
        abs(cl_alpha)
    """
    from bladecli.aero.cascade import coefficients

    with checked_arithmetic():
        return coefficients(mach, k, pitch_chord, stagger, phase, axis)
