"""Variants of the small turbine by `study -j 2`, against a `require` command for each."""

from statistics import fmean

from measure import BLADECLI, DECKS, Row, process

DECK = DECKS / "small-turbine.yaml"
LIMITS = "--set", "require={safety_factor: {min: 1.5}, mass: {max: 9}}"
SKIN, CAPS = (f"layup.changes.{name}.scale" for name in ("skin", "spar cap"))


def study(vary, jobs=2):
    lists = ", ".join(
        f"{key}: {{from: {a}, to: {b}, count: {n}}}" for key, (a, b, n) in vary.items()
    )
    return process(
        [*BLADECLI, "study", DECK, *LIMITS, "--set", f"study.vary={{{lists}}}", f"-j{jobs}"]
    )


def singles(count=10):
    """The seconds of each of some commands. A long run meets the machine's slow spells too."""
    return [process([*BLADECLI, "require", DECK, *LIMITS]).seconds for _ in range(count)]


def rows(options):
    for name, other in (
        ("200 layups", {CAPS: (0.6, 1.4, 10)}),
        ("20 layups at 10 speeds", {"rotor.rpm": (150, 300, 10)}),
    ):
        before, cost, after = singles(), study({SKIN: (0.6, 1.4, 20)} | other), singles()
        ratio = 200 * fmean(before + after) / cost.seconds
        yield Row(f"study -j 2 on {name}", ratio, "x faster", at_least=3)
    few, many = (study({SKIN: (0.6, 1.4, count)}, jobs=1).megabytes for count in (10, 40))
    yield Row("its memory, 40 layups against 10", many / few, "x", at_most=1.1)
