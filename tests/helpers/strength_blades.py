"""Blades whose strength has a closed form, and the way to ask for it."""

import json

import numpy as np
from support import DECKS, run_deck

E, NU = 70e9, 0.3
METAL = {"modulus": E, "poisson": NU, "density": 2700, "strength": 300e6}
GLASS = {"modulus": 20e9, "shear_modulus": 5e9, "density": 1800, "strength": 200e6}
WIDTH, DEPTH = 0.05, 0.02
MODULUS = WIDTH * DEPTH**2 / 6  # the bar's section modulus in flap
TURBINE = {"extends": str(DECKS / "small-turbine.yaml")}


def bar(material=None, rpm=0, **blocks):
    """A solid rectangle from radius 0 to 1."""
    keys = GLASS | {"modulus": 200e9, "fatigue_slope": 10}
    keys |= material or {}
    keys["compressive_strength"] = (material or {}).get("compressive_strength", keys["strength"])
    return {
        "units": "si",
        "rotor": {"rpm": rpm},
        "solid": {
            "radius": [0, 1],
            "chord": WIDTH,
            "setting_angle": 90,
            "thickness": DEPTH,
            "material": {key: value for key, value in keys.items() if value is not None},
        },
    } | blocks


def tube(airfoil, layers, **loads):
    """Of chord 0.1 from radius 0 to 1, with these section loads at its root."""
    return {
        "units": "si",
        "rotor": {"rpm": 0},
        "layup": {"radius": [0, 1], "chord": 0.1, "airfoil": str(airfoil), "layers": layers},
        "strength": {"loads": {"test": {"axes": "section", "radius": 0} | loads}},
    }


def box_file(folder, depth=1.0):
    path = folder / "box.dat"
    corners = [(1, 0), (1, 0.5), (0, 0.5), (0, -0.5), (1, -0.5), (1, 0)]
    path.write_text("box\n" + "".join(f"{x} {y * depth}\n" for x, y in corners))
    return path


def at_tip(**force):
    return {"point_loads": [{"radius": 1} | force]}


def history_table(**columns):
    rows = np.column_stack(list(columns.values())).tolist()
    return "\n".join([",".join(columns), *(",".join(map(repr, row)) for row in rows)]) + "\n"


def verdict(deck, *args):
    """The JSON of a run, whose exit status must follow its verdict."""
    result = run_deck("strength", deck, *args, "--format", "json")
    assert result.exit_code in (0, 1), result.stderr
    found = json.loads(result.stdout)
    assert result.exit_code == (not found["passed"]) == (found["verdict"] != "passed")
    return found


def least(found, kind, **wanted):
    """The check of this kind with the least factor."""
    return next(c for c in found["checks"] if c["kind"] == kind and wanted.items() <= c.items())


def unchecked(found):
    return [one.partition(":")[0] for one in found["unchecked"]]
