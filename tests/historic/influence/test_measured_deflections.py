"""A measured matrix of deflections in place of the stiffness."""

import numpy as np
import pytest
from pytest import approx
from support import refused, report, solved


def measured(count=20, scatter=0.0):
    """Of a uniform cantilever of unit length and stiffness, under a force of 50."""
    x = (np.arange(count) + 0.5) / count
    near, far = np.minimum.outer(x, x), np.maximum.outer(x, x)
    noise = 1 + scatter * np.random.default_rng(1).standard_normal(near.shape)
    return {"force": 50, "table": (50 * near**2 * (3 * far - near) / 6 * noise).tolist()}


def deck(root="cantilever", blade=None, **influence):
    harmonics = [{"n": 0, "cos": [0, 1]}, {"n": 2, "cos": [1, -1]}]
    return {
        "units": "si",
        "rotor": {"rpm": 60, "root": root},
        "blade": {"radius": [0, 1], "mass": 1} | (blade or {}),
        "influence": {"harmonics": harmonics, **influence},
    }


def test_the_frequencies_at_rest_are_the_cantilevers():
    found = solved("influence", deck(deflections=measured()), "--rpm", 0)["cases"][0]["modes"]
    assert [mode["omega"] for mode in found[:2]] == approx([3.5160, 22.034], rel=0.003)


@pytest.mark.parametrize("root", ["cantilever", "hinged"])
@pytest.mark.parametrize("scatter, tolerance", [(0.0, 0.01), (0.002, 0.03)])
def test_the_moments_are_those_of_the_stiffness(root, scatter, tolerance):
    own = solved("influence", deck(root, deflections=measured(scatter=scatter)))
    given = solved("influence", deck(root, {"ei_flap": 1}, elements=20))
    for a, b in zip(*(each["cases"][0]["harmonics"] for each in (own, given)), strict=True):
        peak = np.abs(b["moment_cos"]).max()
        assert a["moment_cos"] == approx(b["moment_cos"], abs=tolerance * peak)
        assert a["error_percent"] is None


def test_no_stiffness_is_invented():
    assert "EI FLAP" not in report("influence", deck(deflections=measured()))
    assert "ei_flap" in refused("modes", deck(deflections=measured()))
    assert "ei_flap" in refused("influence", deck())


@pytest.mark.parametrize(
    "table, words",
    [
        ([[9, 2], [2, 1]], "root to the tip"),
        ([[1, 2], [3, 9]], "within 10 %"),
        ([[1, 2]], "square"),
    ],
)
def test_a_bad_matrix_is_refused(table, words):
    assert words in refused("influence", deck(deflections={"table": table}))
