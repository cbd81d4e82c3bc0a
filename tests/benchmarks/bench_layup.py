"""Layups, as whole processes, against importing numpy."""

import tempfile
from pathlib import Path

import numpy as np
import yaml
from measure import DECKS, Row, against_numpy


def fifty_stations():
    """The small turbine with each of its lists sampled at 50 radii."""
    deck = yaml.safe_load((DECKS / "small-turbine.yaml").read_text())
    layup, given = deck["layup"], deck["layup"]["radius"]
    radius = np.linspace(given[0], given[-1], 50)
    for block in (layup, deck["moments"], *layup["layers"]):
        for key, values in block.items():
            if isinstance(values, list) and len(values) == len(given):
                block[key] = np.interp(radius, given, values).round(6).tolist()
    return deck


def rows(options):
    ratio, _ = against_numpy("modes", DECKS / "small-turbine.yaml")
    yield Row("modes on the small turbine", ratio, "x import numpy", at_most=4)
    for command in ("modes", "moments"):
        ratio, megabytes = against_numpy(command, DECKS / "bend-twist.yaml", repeats=3)
        yield Row(f"{command} with angled plies", ratio, "x import numpy", at_most=15)
        yield Row(f"{command} with angled plies", megabytes, "MB", at_most=200)
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "layup.yaml")
        deck.write_text(yaml.safe_dump(fifty_stations()))
        for command in ("moments", "modes"):
            ratio, _ = against_numpy(command, deck)
            yield Row(f"{command} on a 50-station layup", ratio, "x import numpy", at_most=10)
