"""A map of 50 speeds by 20 pitches, as a whole process.

It is of the NREL 5 MW where that turbine's AeroDyn files are at hand, or else of the example.
"""

import tempfile
from pathlib import Path

import yaml
from air_rotors import ROTORS, published
from measure import DECKS, Row, against_numpy


def rows(options):
    if ROTORS.is_dir():
        name, deck, rpm_per_ratio = "NREL 5 MW", published("nrel5mw"), 1.5158
    else:
        name, deck, rpm_per_ratio = "turbine.yaml", {"extends": str(DECKS / "turbine.yaml")}, 19.1
    deck["rotor"] = deck.get("rotor", {}) | {
        "rpm": {"from": 2 * rpm_per_ratio, "to": 14 * rpm_per_ratio, "count": 50},
        "pitch": {"from": -2, "to": 24, "count": 20},
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "map.yaml"
        path.write_text(yaml.safe_dump(deck))
        text, _ = against_numpy("airloads", path, "--flow", "10")
        json, _ = against_numpy("airloads", path, "--flow", "10", "--format", "json")
    yield Row(f"airloads, 50 speeds by 20 pitches, {name}", text, "x import numpy", at_most=4)
    yield Row("the same as JSON, with the loads at every radius", json, "x import numpy")
