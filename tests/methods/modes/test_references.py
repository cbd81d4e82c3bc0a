"""`modes` against published tables and closed forms."""

import math

import numpy as np
import pytest
from rotating_beams import COMPUTED, WRIGHT, WRIGHT_TIP_MASS
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from support import RPM, beam_u, omegas, solved


def frequencies(deck, *args):
    return omegas(solved("modes", deck, *args)["cases"][0])


def table(deck, count):
    cases = solved("modes", deck, "--modes", count)["cases"]
    return np.array([[mode["omega"] for mode in case["modes"]] for case in cases])


@pytest.mark.parametrize("beam", COMPUTED, ids=str)
def test_computed_tables(beam):
    expected = np.array(beam.rows)[:, 1:]
    assert table(beam.deck(), 5) == pytest.approx(expected, rel=5e-6, abs=6e-5)


def test_wright():
    rows = np.array(WRIGHT)
    deck = beam_u(ei_lag=None, rotor={"rpm": (rows[:, 0] * RPM).tolist()})
    assert table(deck, 3) == pytest.approx(rows[:, 1:], abs=6e-4)


def test_wright_tip_mass():
    rows = np.array(WRIGHT_TIP_MASS)
    deck = beam_u(ei_lag=None, tip_mass=1, rotor={"rpm": (rows[:, 0] * RPM).tolist()})
    last_digit = np.where(rows[:, 1:] < 10, 0.001, 0.01)
    assert (np.abs(table(deck, 2) - rows[:, 1:]) < last_digit).all()


def test_tip_mass_by_shooting():
    """The entry that is furthest from Wright's table, which prints 23.03."""

    def determinant(omega):
        def slope(x, y):
            return [y[1], y[2], y[3] + 16 * (1.5 - x * x / 2) * y[1], omega**2 * y[0]]

        tips = [solve_ivp(slope, (0, 1), y, rtol=1e-10, atol=1e-12).y[:, -1] for y in np.eye(4)[2:]]
        return np.linalg.det([[y[2], y[3] + omega**2 * y[0]] for y in tips])

    found = frequencies(beam_u(4, ei_lag=None, tip_mass=1))["flap 2"]
    assert found == pytest.approx(brentq(determinant, 23, 23.1), rel=1e-8)


def test_spinning_cable():
    deck = beam_u(1, {"root": "hinged"}, ei_flap=1e-12, ei_lag=None)
    assert table(deck, 5)[0] == pytest.approx([(k * (2 * k - 1)) ** 0.5 for k in range(1, 6)], 1e-7)


def test_two_hundred_modes():
    roots = (np.arange(6, 201) - 0.5) * np.pi
    for theory, error in (("slender", 1e-7), ("exact", 1e-5)):
        found = table(beam_u(ei_lag=None) | {"theory": theory}, 200)
        assert found[0, 5:] == pytest.approx(roots**2, rel=error)


def test_torsion_and_stretch():
    deck = beam_u(2, gj=3, ea=30, inertia_chord=0.01, inertia_normal=0.09, rotor={"pitch": 20})
    found = frequencies(deck, "--modes", 12, "--theory", "slender")
    propeller = 4 * 0.8 * math.cos(math.radians(40))
    for n in (1, 2):
        square = 30 * ((n - 0.5) * math.pi) ** 2
        assert found[f"torsion {n}"] == pytest.approx((square + propeller) ** 0.5, rel=1e-9)
        assert found[f"axial {n}"] == pytest.approx((square - 4) ** 0.5, rel=1e-9)


def test_rigid_blade_on_hinges_with_springs():
    rotor = {"root": "hinged", "lag_hinge": True, "flap_spring": 2, "lag_spring": 1}
    found = frequencies(beam_u(3, rotor, radius=[0.2, 1.2], ei_flap=1e10, ei_lag=1e10))
    assert found["flap 1"] == pytest.approx((9 * 1.3 + 6) ** 0.5, rel=1e-9)
    assert found["lag 1"] == pytest.approx((9 * 0.3 + 3) ** 0.5, rel=1e-9)


def test_precone_of_a_rigid_blade():
    deck = beam_u(3, {"root": "hinged", "precone": 25}, ei_flap=1e10, ei_lag=None)
    expected = 3 * math.cos(math.radians(50)) ** 0.5
    assert frequencies(deck, "--theory", "slender")["flap 1"] == pytest.approx(expected, rel=1e-9)
    # With nothing to hold it coned, the blade in fact falls back into the plane of rotation.
    assert frequencies(deck)["flap 1"] == pytest.approx(3, rel=1e-9)


def test_precone_of_a_flexible_blade():
    """The tension is that of speed 6, for which the table gives 7.3604 in both planes."""
    cone = math.radians(30)
    speed = 6 / math.cos(cone)
    found = frequencies(beam_u(speed, {"precone": 30}, ei_lag=1), "--theory", "slender")
    assert found["flap 1"] ** 2 == pytest.approx(
        7.3604**2 - (speed * math.sin(cone)) ** 2, abs=1e-3
    )
    assert found["lag 1"] ** 2 == pytest.approx(7.3604**2 - speed**2, abs=1e-3)


def test_mass_with_rotary_inertia_on_a_massless_beam():
    point = {"radius": 1, "mass": 2, "inertia_flap": 0.3}
    found = table(beam_u(mass=0, ei_lag=None, point_masses=[point]), 4)
    flexibility = np.array([[1 / 3, 1 / 2], [1 / 2, 1]])
    expected = np.sort(np.linalg.eigvals(flexibility * [2, 0.3]) ** -0.5)
    assert found[0] == pytest.approx(expected, rel=1e-10)


def test_beam_u():
    rest = frequencies(beam_u())
    assert [rest[name] for name in ("flap 1", "lag 1", "flap 2")] == pytest.approx(
        [3.5160, 7.0320, 22.0345], abs=5e-5
    )
    first = solved("modes", beam_u(), "--rpm", 57.29578)["cases"][0]["modes"][0]
    assert first["name"] == "flap 1"
    assert [first["omega"], first["hz"], first["per_rev"]] == pytest.approx(
        [7.3604, 1.1714, 1.2267], abs=5e-5
    )


def test_spin_softening_is_applied_once():
    assert frequencies(beam_u(6, ei_lag=1))["lag 1"] == pytest.approx(4.2632, abs=5e-5)


def test_mass_is_the_exact_integral():
    deck = beam_u(radius=[0, 0.013, 1], mass=[100, 10, 10])
    assert solved("modes", deck)["mass"] == pytest.approx(10.585, rel=1e-14)
