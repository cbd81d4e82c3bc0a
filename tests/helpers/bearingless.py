"""The bearingless rotors that the tests of `multipath` and of the cards share."""

import numpy as np
import yaml
from support import DECKS

TWO_PATH = DECKS / "two_path.cards"


def frequencies(result, case=0):
    return np.array([mode["omega"] for mode in result["cases"][case]["modes"]])


def cards_deck(**cards):
    """The shipped two-path deck as a dictionary. None removes a card."""
    deck = yaml.safe_load((DECKS / "bearingless.yaml").read_text())
    merged = deck["cards"] | cards
    return deck | {"cards": {name: value for name, value in merged.items() if value is not None}}


def _tapered(inner, outer, size, flap, torsion):
    return {
        "radius": [inner, (inner + outer) / 2, outer],
        "mass": [0.002 * size, 0.0014 * size, 0.001 * size],
        "ei_flap": [5e7 * size * flap, 3e7 * size * flap, 1.2e7 * size * flap],
        "ei_lag": [1.5e9 * size, 1e9 * size, 4e8 * size],
        "gj": [3e7 * size * torsion, 2e7 * size * torsion, 1e7 * size * torsion],
        "ea": [4e7 * size, 3e7, 1e7 / size],
        "twist": [18 * size, 12, 2],
        "cg_offset": [-0.6, 0.2 * size, -0.3],
        "inertia_chord": 9e-4 * size,
        "inertia_normal": [0.05, 0.04 * size, 0.02],
    }


def unequal_paths(count=2, flap=1.0, torsion=1.0):
    """Tapered and twisted, with a factor on all flap stiffness and one on the paths' torsion."""
    offsets = [[1, 3], [-1, -1], [2, -2], [-2.5, 1], [0, -3]]
    paths = [
        _tapered(4 * i, 52, 0.5 + 0.3 * i, flap, torsion) | {"offset": offsets[i]}
        for i in range(count)
    ]
    blade = _tapered(52, 260, 1.0, flap, 1.0) | {"paths": paths}
    return {"units": "ips", "rotor": {"rpm": 360, "pitch": 4}, "blade": blade}
