"""`moments` with angled plies: stresses, safety factors, and the couplings in words."""

import numpy as np
import pytest
from drawn_blades import CARBON, box, loaded, of_carbon
from matplotlib.figure import Figure
from pytest import approx
from support import DECKS, report, solved

import bladecli
from bladecli.methods.moments.picture import draw

STRENGTHS = {"strength": 1.5e9, "transverse_strength": 40e6, "shear_strength": 70e6}


def bar(folder, angle, load, **strengths):
    """0.1 by 0.02 m, and long enough for the stresses of its shear force not to count."""
    deck = of_carbon([{"fill": True, "angle": angle}], box(folder, 0.2), chord=0.1, radius=[0, 20])
    deck["materials"] = {"carbon": CARBON | strengths}
    return deck | {"moments": {"point_loads": [{"radius": 20} | load]}}


@pytest.mark.parametrize("theory", ["slender", "exact"])
def test_an_off_axis_bar_fails_across_its_fibres(theory, tmp_path):
    """Bending stress along the bar, turned into the ply's axes."""
    found = solved("moments", bar(tmp_path, 30, {"flap": 0.001}, **STRENGTHS), "--theory", theory)
    stress, (ply,) = 0.02 / (0.1 * 0.02**2 / 6), found["materials"]
    peaks = [ply[key]["stress"] for key in ("tension", "transverse_compression", "shear")]
    assert peaks == approx(np.array([0.75, -0.25, 3**0.5 / 4]) * stress, rel=0.01)
    assert found["safety_factor"] == approx(40e6 / (0.25 * stress), rel=0.01)
    assert found["cases"][0]["stress_upper"][0][5] == approx(-stress, rel=0.005)
    curvature = found["sections"]["flap_compliance"][0]
    assert found["cases"][0]["flap"][-1] == approx(0.001 * curvature * 20**3 / 3, rel=0.002)


def test_a_torque_stresses_a_tube_of_crossed_plies_along_their_fibres():
    """A thin tube's shear strain is a pure stretch of the plies at 45 degrees."""
    deck = of_carbon([{"thickness": 0.002, "angle": "(+-45)2s"}], "circle")
    found = solved("moments", deck | {"moments": {"point_loads": [{"radius": 10, "torque": 100}]}})
    e1, e2, nu = CARBON["modulus"], CARBON["transverse_modulus"], CARBON["poisson"]
    shear = 100 / (2 * np.pi * 0.499**2 * 0.002)
    fibre = 2 * shear * (e1 - nu * e2) / (e1 + e2 - 2 * nu * e2)
    assert found["parts"][0]["tension"]["stress"] == approx(fibre, rel=0.035)


def test_a_ply_stress_without_a_strength_takes_a_low_default(tmp_path):
    deck = bar(tmp_path, 30, {"flap": 0.001}, strength=1.5e9, transverse_strength=40e6)
    found = solved("moments", deck)
    assert {"material": "carbon", "key": "shear_strength"} in found["missing_strengths"]
    shear_modulus = bladecli.load(deck).sections[0].parts[0].material.shear_modulus
    assert found["materials"][0]["shear_strength"] == 0.005 * shear_modulus


@pytest.mark.parametrize(
    ("angle", "words", "sign"),
    [
        (20, "TURNS THE NOSE DOWN", -1),
        (-20, "TURNS THE NOSE UP", 1),
        ("(0/90)s", "DOES NOT TWIST", 0),
    ],
)
def test_the_words_match_the_twist(angle, words, sign, tmp_path):
    deck = bar(tmp_path, angle, {"flap": 0.001})
    assert f"BENDING TOWARD THE SUCTION SIDE {words}" in report("moments", deck)
    assert np.sign(round(solved("moments", deck)["cases"][0]["torsion"][-1], 9)) == sign


def test_the_csv_has_the_least_factor_of_all_kinds(tmp_path):
    deck = bar(tmp_path, 30, {"flap": 0.001}, **STRENGTHS)
    heads, root, _ = (
        row.split(",") for row in report("moments", deck, "--format", "csv").splitlines()
    )
    factor = float(root[heads.index("safety_factor")])
    assert factor == approx(solved("moments", deck)["safety_factor"], rel=1e-3)


def test_a_slender_report_without_angles_has_no_couplings():
    assert "SHEAR STIFFNESSES" not in report("moments", DECKS / "wf1.yaml")


def test_the_picture_names_a_stress_across_the_fibres_that_governs(tmp_path):
    deck, figure = loaded(bar(tmp_path, 30, {"flap": 0.001}, **STRENGTHS)), Figure()
    draw(figure, deck, bladecli.moments(deck))
    (axes,) = (axes for axes in figure.axes if "across the fibres in layer 1" in axes.get_title())
    curve, mark = axes.lines[-2:]
    assert mark.get_ydata() == pytest.approx(np.interp(mark.get_xdata(), *curve.get_data()))
