"""A whole turbine's damped modes."""

from measure import DECKS, Row, against_numpy


def rows(options):
    for count, most in ((4, 25), (25, 80)):
        flows = f"aero.flow={{from: 4, to: 18, count: {count}}}"
        ratio, megabytes = against_numpy(
            "stability", DECKS / "turbine-on-tower.yaml", "--set", flows, repeats=3
        )
        yield Row(
            f"stability of a turbine at {count} points", ratio, "x import numpy", at_most=most
        )
    yield Row("its memory", megabytes, "MB", at_most=250)
