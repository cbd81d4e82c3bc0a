"""Decks for the tests of `moments` and `freq`."""

import numpy as np
from support import RPM, beam_u

G = 9.80665
# The solid bar: 0.1 by 0.02 m of aluminium, 1 m long.
MODULUS, DENSITY, AREA, I_FLAP, I_LAG = 70e9, 2700.0, 0.002, 0.1 * 0.02**3 / 12, 0.02 * 0.1**3 / 12


def loaded(moments, speed=0.0, rotor=None, **blade):
    """Beam U under these loads, by linear theory unless they say otherwise."""
    linear = {"theory": "slender", "moments": {"large_slope": False} | moments}
    return beam_u(speed, rotor, **blade) | linear


def bar(moments, speed=0.0, rotor=None, **solid):
    material = {"modulus": MODULUS, "density": DENSITY, "strength": 300e6}
    shape = {"radius": [0, 1], "chord": 0.1, "thickness": 0.02, "setting_angle": 90}
    return {
        "units": "si",
        "theory": "slender",
        "rotor": {"rpm": speed * RPM} | (rotor or {}),
        "solid": shape | {"material": material} | solid,
        "moments": moments,
    }


def tables(x, y, wall, radius, density=0.283):
    """The `sections` block of a steel section that is symmetric about its chord."""

    def part(name, sign):
        rows = [[3e7, density]] + [[wall, *(sign * np.asarray(y, float)).tolist()]] * len(radius)
        return {"name": name, "y": rows, "x": [np.asarray(x, float).tolist()] * len(radius)}

    return {"radius": list(radius), "twist": 0, "parts": [part("upper", 1), part("lower", -1)]}


def off(values, expected):
    """The greatest difference."""
    return np.abs(np.subtract(values, expected)).max()
