"""Faulty NEWF tables: each message names the table and the line."""

import numpy as np
import pytest
from drawn_blades import loaded, part, tables
from support import DECKS, refused

WF1 = (DECKS / "wf1.yaml").read_text()
ACROSS = [0, 2, 4]


def line_of(text):
    return WF1[: WF1.index(text)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "at", "table", "words"),
    [
        ("    0  0.878   1.752   2.63   3.504\n", "", "0  0.5394", "NEWF34X", "9 rows for 10"),
        ("    0      1.282   1.282   1.282\n", "", "0      0.8623", "NEWF5", "9 rows after its"),
        ("    4.4E6   0.0556\n", "", "0.1736", "NEWF3", "modulus and density"),
        ("0.3074  0       1.119", "-0.3074 0 1.119", None, "NEWF3", "thickness is -0.3074"),
        ("4.823  4.898  4.972", "4.823 4.972 4.898", None, "NEWF56X", "4.898 follows 4.972"),
        ("4.823  4.898  4.972", "4.823 4.823 4.972", None, "NEWF56X", "stands still"),
        ("6.362  6.48   6.598", "6.362 6.598", None, "NEWF56X", "2 points, but others have 3"),
        ("0.9954  1.325   1.454", "0.9954 1.325", None, "NEWF3", "5 values, but its x table has 5"),
        ("0.9954", "O.9954", None, "NEWF3", "'O.9954'"),
        ("4.4E6   0.0556", "0 0.0556", None, "NEWF3", "modulus above 0"),
    ],
)
def test_a_damaged_table(old, new, at, table, words):
    message = refused("check", WF1.replace(old, new, 1))
    assert f"line {line_of(at or old)}: data.{table}:" in message
    assert words in message


def test_an_even_number_of_points():
    deck = "units: si\nsections:\n  radius: 0 1\n  parts: {x: X, y: Y}\ndata:\n  X: |\n"
    message = refused(
        "check", deck + "    0 1 2 3\n" * 2 + "  Y: |\n    1 1\n" + "    0 1 1 1 1\n" * 2
    )
    assert "line 7: data.X: the rows have 4 points. Give an odd number" in message


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (tables(), "sections.parts: this is missing"),
        (tables(*[part(ACROSS, [1] * 3)] * 41), "41 entries exceed the limit of 40"),
        (tables(part(ACROSS, [0] * 3)), "no material at radius 0"),
        (tables(part(ACROSS, [1] * 3, density=0)), "no mass"),
        (tables(part(ACROSS, [1e5] * 3)), "all lengths in one unit"),
        (tables(part(ACROSS, [1] * 3, sides="upper")), "Did you mean 'side'"),
        (tables(part(ACROSS, [1] * 3), twist=[1, 2, 3]), "3 values for 2 radii"),
        (tables(part(ACROSS, [1] * 3), radius="0:2000:1"), "exceed the limit of 2000"),
        (tables(part(ACROSS, [0, 1, -0.5]), part(ACROSS, [0, -1, 0])), "station 1, point 3"),
    ],
)
def test_a_faulty_description(deck, words):
    assert words in refused("check", deck)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (tables(part([0, 0.1, 4], [0, 1, 1])), "swings far beyond its points"),
        (tables(part(ACROSS, [2] * 3), part([1, 2, 3], [1] * 3)), "part 2 has no area"),
        (tables(part(ACROSS, [1] * 3, modulus=30)), "speed of sound"),
        (
            tables(part(ACROSS, [1] * 3, shear_modulus=1e7), part(ACROSS, [-1] * 3)),
            "part 2 has no shear",
        ),
    ],
)
def test_warnings(deck, words):
    (warning,) = loaded(deck).warnings
    assert words in warning


def test_curves_that_cross_without_end_are_refused():
    noise = np.random.default_rng(0).uniform(0, 1, (20, 41))
    parts = [part(np.linspace(0, 4 + i, 41), y, 0.01) for i, y in enumerate(noise)]
    assert "too intricate" in refused("check", tables(*parts))
