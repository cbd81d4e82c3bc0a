"""Rotors for the tests of air loads: a small invented one, and other people's where they exist."""

import numpy as np
import pytest
from support import ROOT

import bladecli

ROTORS = ROOT.parent / "shared" / "rotors"
needs_rotors = pytest.mark.skipif(
    not ROTORS.is_dir(), reason="other people's rotors and polars are not part of this project"
)

# alpha, cl, cd, cm
POLAR = np.array(
    [
        (-14, -0.8, 0.10, -0.03),
        (-11, -0.85, 0.03, -0.07),
        (0, 0.4, 0.01, -0.09),
        (10, 1.35, 0.02, -0.08),
        (14, 1.5, 0.05, -0.06),
        (20, 1.25, 0.21, -0.10),
    ]
)


def rows(table=POLAR, separator=" "):
    return "".join(separator.join(f"{value:.10g}" for value in row) + "\n" for row in table)


def turbine(rotor=None, **aero):
    """A deck of air data alone. None removes a key."""
    shape = {
        "radius": [0.5, 1.5, 3, 5],
        "chord": [0.55, 0.48, 0.29, 0.16],
        "twist": [22, 10, 3, 0],
        "polar": rows(),
        "flow": 8,
    }
    rotor = {"blades": 3, "rpm": 110, "twist_sense": "feather"} | (rotor or {})
    blocks = {"rotor": rotor, "aero": shape | aero}
    kept = {name: {k: v for k, v in b.items() if v is not None} for name, b in blocks.items()}
    return {"units": "si"} | kept


def propeller(rotor=None, **aero):
    rotor = {"blades": 2, "rpm": 2000, "twist_sense": "nose_up"} | (rotor or {})
    shape = {"radius": [0.15, 0.4, 0.7], "chord": 0.1, "twist": [30, 20, 12], "flow": -20}
    return turbine(rotor, **shape | aero)


def first_case(deck, *settings):
    return bladecli.airloads(bladecli.load(deck, settings)).cases[0]


def published(name):
    """The deck of one of the four reference rotors, without its speeds."""
    aerodyn = {
        "nrel5mw": ("NRELOffshrBsline5MW_AeroDyn15_Equil_noTwr.dat", 3, 1.5),
        "phase6": ("Test10_AD15.ipt", 2, 0.432),
    }
    tables = {
        "apc10x5": ("naca4412.csv", 2, 0.0127),
        "hover": ("naca0012_plus_0.014.csv", 3, 0.12464),
    }
    file, blades, hub = (aerodyn | tables)[name]
    path = str(ROTORS / name / file)
    aero = {"table": str(ROTORS / name / "geometry.csv"), "polar": path}
    aero = {"import": path} if name in aerodyn else aero
    return {"units": "si", "rotor": {"blades": blades}, "aero": aero | {"hub_radius": hub}}
