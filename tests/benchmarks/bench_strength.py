"""`strength` as a whole process: four load cases, and a history of a million rows."""

import tempfile
from pathlib import Path

import numpy as np
import yaml
from measure import BLADECLI, DECKS, Row, against_numpy, side_by_side

TURBINE = {"extends": str(DECKS / "small-turbine.yaml")}
CASES = {
    "storm": {"wind": {"speed": 45, "drag_coefficient": 1.5}},
    "storm from behind": {"wind": {"speed": -45, "drag_coefficient": 1.5}},
    "edge": {"lag_load": 300, "rpm": 0},
}


def saved(path, deck):
    path.write_text(yaml.safe_dump(TURBINE | deck))
    return path


def with_history(folder, count):
    """White noise, which has the most cycles that so many rows can."""
    noise = np.random.default_rng(0).normal(size=(count, 3)) * [60, 40, 100] + [300, 0, 3000]
    path, headings = Path(folder, f"{count}.csv"), "time,flap_moment,lag_moment,tension"
    table = np.column_stack([np.arange(count) / 100, noise])
    np.savetxt(path, table, "%.2f", ",", header=headings, comments="")
    history = {"history": path.name, "radius": 0.7, "axes": "section", "count": 10}
    slopes = {"biax": {"fatigue_slope": 10}, "uni": {"fatigue_slope": 10}}
    deck = {"materials": slopes, "moments": None, "strength": {"fatigue": [history]}}
    return saved(path.with_suffix(".yaml"), deck)


def rows(options):
    for name, target in (("small-turbine", 20), ("bend-twist", 30), ("swept-propeller", None)):
        ratio, memory = against_numpy("strength", DECKS / f"{name}.yaml", repeats=3)
        yield Row(f"strength {name}.yaml", ratio, "x import numpy", at_most=target)
        yield Row("  its memory", memory, "MB", at_most=250)
    with tempfile.TemporaryDirectory() as folder:
        deck = saved(Path(folder, "four.yaml"), {"moments": {"load_cases": CASES}})
        ratio, memory = against_numpy("strength", deck, repeats=3)
        yield Row("strength on the small turbine, 4 cases", ratio, "x import numpy", at_most=25)
        yield Row("  its memory", memory, "MB", at_most=200)
        runs = ([*BLADECLI, "strength", with_history(folder, n)] for n in (1_000_000, 100_000))
        whole, tenth = side_by_side(*runs, repeats=1)
        ratio = whole.seconds / tenth.seconds
        yield Row("strength on a history of a million rows", ratio, "x a tenth of it", at_most=12)
        yield Row("  its time", whole.seconds, "s")
        yield Row("  its memory", whole.megabytes, "MB")
