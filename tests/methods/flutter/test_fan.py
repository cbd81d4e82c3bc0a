"""The fan blade of Sisto and Chang's section 5.3."""

import json

import numpy as np
import pytest
from flutter_support import FAN, fan, roots_at
from support import RPM, omegas, solved

import bladecli
from bladecli.methods.flutter import pk, point

# Computed separately on the paper's six elements: (tip Mach, phase) to the roots of three modes.
ROOTS = {
    (0.75, -100): [1039.77 + 25.18j, 3174.75 + 16.53j, 3278.16 + 107.29j],
    (0.75, 0): [1022.97 + 11.15j, 3164.4 + 9.66j, 3301.13 + 37.09j],
    (0.75, 100): [1016.49 + 36.82j, 3176.47 + 21.64j, 3238.73 + 50.47j],
    (0.75, 180): [1030.91 + 39.51j, 3175.13 + 27.64j, 3222.79 + 84.12j],
    (0.85, -100): [1160.83 + 30.24j, 3404.6 + 20.23j, 3328.38 + 172.85j],
    (0.85, 0): [1136.76 + 12.55j, 3389.84 + 10.77j, 3355.3 + 56.52j],
    (0.85, 100): [1128.44 + 53.23j, 3402.87 + 27.4j, 3282.12 + 79.26j],
    (0.85, 180): [1150.64 + 53.02j, 3409.3 + 36.74j, 3244.89 + 173.89j],
    (0.95, -100): [1289.88 + 34.6j, 3460.95 + 228.89j, 3647.16 + 18.71j],
    (0.95, 0): [1251.61 + 13.95j, 3467.61 + 53.36j, 3625.71 + 12.46j],
    (0.95, 100): [1273.03 + 68.73j, 3339.62 + 83.99j, 3641.5 + 28.04j],
    (0.95, 180): [1290.07 + 81.22j, 3418.06 + 120.57j, 3650.95 + 31.04j],
}
IN_VACUUM = [[1023.8, 3167.0, 3345.8], [1137.6, 3392.7, 3402.0], [1252.4, 3463.8, 3627.8]]
LEAST_IN_STEPS_OF_2_DEGREES = [[5.17, 5.76, 19.86], [6.38, 5.91, 44.69], [6.58, 50.59, 4.96]]


@pytest.fixture(scope="module")
def sea_level():
    return solved("gyro", fan(phase=[-100, 0, 100, 180]))


def test_first_frequencies_are_the_reports(sea_level):
    first = [case["modes"][0]["omega"] for case in sea_level["cases"]]
    assert first == pytest.approx([1023, 1138, 1253], rel=1e-3)


def test_modes_in_a_vacuum(sea_level):
    cases = sea_level["cases"]
    assert [c["rpm"] / RPM for c in cases] == pytest.approx([669.39, 758.64, 847.89], abs=0.005)
    assert np.abs([[*omegas(case).values()] for case in cases] - np.array(IN_VACUUM)).max() < 0.06
    assert [[*omegas(case)].index("torsion 1") for case in cases] == [2, 2, 1]


@pytest.mark.parametrize(("mach", "phase"), ROOTS)
def test_roots_keep_their_modes(sea_level, mach, phase):
    point = next(point for point in sea_level["flutter"] if point["tip_mach"] == mach)
    assert roots_at(point, phase) == pytest.approx(ROOTS[mach, phase], abs=0.01)


def test_stable_in_sea_level_air(sea_level):
    assert [point["stable"] for point in sea_level["flutter"]] == [True] * 3
    assert sea_level["flutter_onset"] == []


def test_search_finds_the_dips_that_a_sweep_misses(sea_level):
    least = [[root["damping"] for root in point["least"]] for point in sea_level["flutter"]]
    assert (np.array(least) < LEAST_IN_STEPS_OF_2_DEGREES).all()
    first = sea_level["flutter"][1]["least"][0]
    assert first["damping"] == pytest.approx(2, abs=0.3)
    assert first["phase"] == pytest.approx(first["resonances"][-1][0], abs=0.03)


@pytest.mark.parametrize("phases", [[-180, -90, 0, 90], [-180, 180]])
def test_a_coarse_sweep_leaves_no_part_of_the_circle_unsolved(phases):
    roots = solved("gyro", fan(0, tip_mach=0.5, phase=phases, strips=1))["flutter"][0]["roots"]
    own = [root for root in roots if root["mode"] == 1]
    assert [root["phase"] for root in own if root["swept"]] == phases
    assert np.diff([*(root["phase"] for root in own), 180]).max() < 15.001


def test_flutter_just_above_the_modes_asked_for_is_reported():
    for phase, verdict, names in ((116, "flutter", ["torsion 1"]), (0, "stable", [])):
        point = solved("gyro", fan(6, tip_mach=0.85, phase=phase), "--modes", 2)["flutter"][0]
        assert (point["verdict"], [root["name"] for root in point["least"][2:]]) == (verdict, names)


def test_roots_in_dense_air():
    point = solved("gyro", fan(6.5, tip_mach=0.85, phase=116))["flutter"][0]
    expected = [886.53 + 506.38j, 3467.82 + 157.93j, 2034.98 - 136.38j]
    assert roots_at(point, 116) == pytest.approx(expected, abs=0.01)
    assert (point["stable"], point["verdict"]) == (False, "flutter")


@pytest.mark.parametrize(
    ("elements", "density", "phase", "omega"),
    [(6, 5.652, 117.1, 2106.5), (24, 5.745, 126.1, 2074.0)],
)
def test_density_at_which_torsion_is_neutral(elements, density, phase, omega):
    deck = fan(density, tip_mach=0.85, phase=phase)
    deck["gyro"]["elements"] = elements
    assert roots_at(solved("gyro", deck)["flutter"][0], phase)[2] == pytest.approx(omega, abs=0.3)


def test_onset_is_where_the_damping_is_zero():
    settings = ["air.density=6", "gyro.flutter.tip_mach=[0.8, 0.85]", "gyro.flutter.phase=116"]
    deck = bladecli.load(FAN, settings)
    result = bladecli.gyro(deck)
    found = json.loads(bladecli.gyro.render(deck, result, "json"))
    assert [point["verdict"] for point in found["flutter"]] == ["stable", "flutter"]
    (onset,) = found["flutter_onset"]
    there = solved("gyro", fan(6, tip_mach=onset["tip_mach"], phase=116))["flutter"][0]
    assert (onset["kind"], onset["name"]) == ("flutter", "torsion 1")
    assert there["least"][2]["damping"] == pytest.approx(0, abs=0.01)
    assert f"FLUTTER BEGINS AT TIP MACH {onset['tip_mach']:.3f}" in bladecli.gyro.render(
        deck, result
    )


@pytest.mark.parametrize(("mach", "phase"), [(0.85, 93), (0.85, 103), (0.85, 144), (0.95, 82)])
def test_verdict_is_nyquists_where_a_mode_has_several_roots(monkeypatch, mach, phase):
    """The determinant turns half a circle for each damped mode, and back for each that grows."""
    equations = []

    def recorded(*arguments):
        equations.append(pk.FlutterEquation(*arguments))
        return equations[-1]

    monkeypatch.setattr(point, "FlutterEquation", recorded)
    settings = ["air.density=6", f"gyro.flutter.tip_mach={mach}", f"gyro.flutter.phase={phase}"]
    found = bladecli.gyro(bladecli.load(FAN, settings)).flutter.sweeps[0].surveys[0]
    omega, natural = np.linspace(1, 5000, 300), equations[0].omega
    loads = equations[0].loads.matrices(omega, np.full(300, np.radians(phase)))
    matrices = np.diag(natural**2) - loads - omega[:, None, None] ** 2 * np.eye(6)
    turned = np.unwrap(np.angle(np.linalg.det(matrices / natural**2)))[-1]
    growing = round((3 * np.pi - turned) / (2 * np.pi))
    assert sum(branch.flutters for branch in found.branches) == growing == (phase in (103, 82))


def test_counted_blades_have_only_their_own_phases():
    point = solved("gyro", fan(tip_mach=0.75, blades=18, pitch_chord=None, phase=None))["flutter"][
        0
    ]
    own = [root for root in point["roots"] if root["mode"] == 1]
    assert [root["nodal_diameter"] for root in own] == list(range(-8, 10))
    assert [root["phase"] for root in own] == list(range(-160, 181, 20))
    spacing = 2 * np.pi * 0.24765 / (18 * 0.0508)
    same = solved("gyro", fan(tip_mach=0.75, pitch_chord=spacing, phase=100))["flutter"][0]
    assert roots_at(point, 100) == pytest.approx(roots_at(same, 100), rel=1e-8)


def test_default_strips_have_converged_away_from_resonance():
    deck = fan(tip_mach=0.85, phase=-100)
    del deck["gyro"]["elements"]
    default = solved("gyro", deck)["flutter"][0]
    finer = solved("gyro", deck, "--set", "gyro.flutter.strips=48")["flutter"][0]
    assert len(default["strips"]["radius"]) == 24
    assert roots_at(default, -100).imag == pytest.approx(roots_at(finer, -100).imag, rel=2e-3)
