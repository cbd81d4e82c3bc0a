"""The stability chart against the reference count, and against scipy point by point."""

import math

import numpy as np
import pytest
from single_mode import ROUND, bracket, example, floquet_growth, result
from support import report


def test_the_count_of_unstable_points():
    (chart,) = result(example(coefficients=ROUND, chart=True))["charts"]
    assert np.shape(chart["growth"]) == (200, 400)
    assert chart["unstable_points"] == pytest.approx(17207, abs=2)
    assert not any(chart["growth"][0])


@pytest.mark.parametrize(
    ("a0", "nu", "period", "damping"),
    [
        ([0.05, 0.24, 0.9, 1.3], 0, 2, 0),
        ([-10, 0.2, 3.2, 100], 0, 2, 0),
        ([0.2], 0, 2, 0.03),
        ([0.1, 0.4, 0.95], 0.2, 5, 0.005),
    ],
)
def test_growth_matches_scipy(a0, nu, period, damping):
    grid = {"a0": a0, "precession_ratio": [0.15, 0.7]}
    deck = example(coefficients=ROUND, chart=grid, precession_frequency_ratio=nu, damping=damping)
    expected = [
        [floquet_growth(a, bracket(ROUND, ratio, nu), period * math.pi, damping) for a in a0]
        for ratio in grid["precession_ratio"]
    ]
    found = np.array(result(deck)["charts"][0]["growth"])
    assert found.any()
    assert found == pytest.approx(np.maximum(expected, 0), abs=1e-7)


def test_fast_growth_over_a_long_period_does_not_overflow():
    grid = {"a0": [-9, 0, 0.25, 1], "precession_ratio": 0}
    (chart,) = result(example(chart=grid, precession_frequency_ratio=0.37))["charts"]
    assert chart["growth"] == [[pytest.approx(3), 0, 0, 0]]


def test_the_character_plot_marks_the_unstable_points():
    grid = {"a0": [0.1, 0.22, 0.25, 0.5, 0.99], "precession_ratio": [0, 0.01, 0.1]}
    text = report("gyro", example(coefficients=ROUND, chart=grid))
    assert "  EPS\n0.100 | ## #\n0.010 |  #\n0.000 |\n" in text
