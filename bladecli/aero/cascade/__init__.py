"""The unsteady air loads of a subsonic cascade, after Smith (ARC R&M 3709).

Per unit span, with plunge h and lift along the same normal, and pitch and moment nose-up:

    lift = rho V^2 c (CL_h h/c + CL_alpha alpha) / 2
    moment = rho V^2 c^2 (CM_h h/c + CM_alpha alpha) / 2
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from bladecli.aero.cascade.collocation import Cascade, strip_coefficients
from bladecli.aero.cascade.kernel import BladeRow
from bladecli.errors import InputError, Place
from bladecli.numerics.arrays import Array

__all__ = ["BladeRow", "Cascade", "coefficients", "strip_coefficients"]

_DIGITS = 9


def coefficients(
    mach: float, k: float, pitch_chord: float, stagger: float, phase: float, axis: float
) -> Array:
    """`[[CL_h, CL_alpha], [CM_h, CM_alpha]]` at k = omega c/(2V). Angles are in degrees."""
    mach = _checked("mach", mach, lambda v: 0 <= v < 1, "a Mach number from 0 to below 1")
    k = _checked("k", k, lambda v: v >= 1e-8, "a reduced frequency of 1e-8 or more")
    pitch_chord = _checked("pitch_chord", pitch_chord, lambda v: v > 0, "a ratio above zero")
    stagger = _checked("stagger", stagger, lambda v: abs(v) < 90, "degrees between -90 and 90")
    phase = _checked("phase", phase, math.isfinite, "an angle in degrees")
    axis = _checked("axis", axis, math.isfinite, "a distance in chords from the leading edge")
    cascade = Cascade(BladeRow(mach, pitch_chord, math.radians(stagger)), k, _DIGITS)
    loads: Array = cascade.coefficients(np.array([k]), np.radians([phase % 360]), axis)[0]
    return loads


def _checked(name: str, given: float, allowed: Callable[[float], bool], words: str) -> float:
    try:
        value = float(given)
    except (TypeError, ValueError):
        raise InputError(f"found {given!r}; give one number: {words}.", Place(key=name)) from None
    if not (math.isfinite(value) and allowed(value)):
        raise InputError(f"found {value:g}; give {words}.", Place(key=name))
    return value
