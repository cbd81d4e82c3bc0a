"""Shear buckling, sandwiches, wrinkling, sheets and flattening.

Figures marked 3-D are from three-dimensional elasticity on an endless prism, or from CalculiX 2.20.
"""

import math

import numpy as np
import pytest
from pytest import approx
from strength_blades import METAL, NU, E, box_file, least, tube, unchecked, verdict

KNOCK_DOWN = 0.9
DURAL = {"modulus": 72e9, "poisson": 0.33, "density": 2780, "strength": 290e6}
PVC = {"modulus": 40e6, "poisson": 0.333, "density": 48}


def ply(along, across, shear, poisson):
    elastic = {"modulus": along, "transverse_modulus": across, "shear_modulus": shear}
    return elastic | {"poisson": poisson, "density": 1800, "strength": along / 60}


CLOTH, GLASS = ply(22e9, 22e9, 3.3e9, 0.13), ply(40e9, 10e9, 3.8e9, 0.28)
FABRIC = ply(60e9, 60e9, 4e9, 0.05)


def skin(thickness, material=METAL, **more):
    return {"material": material, "thickness": thickness} | more


def checked(airfoil, chord, layers, axis=0.5, **loads):
    deck = tube(airfoil, layers, **loads)
    deck["layup"] |= {"chord": chord, "pitch_axis": axis}
    return verdict(deck)


def perfect(found, kind="buckling"):
    return least(found, kind)["factor"] / KNOCK_DOWN


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ({"torque": 900}, 0.788),
        ({"torque": -550, "tension": -8000}, 0.841),
    ],
)
def test_a_square_tube_in_torsion_and_compression(loads, expected, tmp_path):
    """3-D. In torsion alone, each wall is the long plate of k = 5.34."""
    found = checked(box_file(tmp_path), 0.1, [skin(0.001, DURAL)], **loads)
    assert perfect(found) == approx(expected, rel=0.005)


def test_an_airfoil_in_torsion_buckles_in_its_aft_skin():
    """3-D."""
    layers = [
        skin(0.0012, CLOTH, angle=45),
        skin(0.004, GLASS, chord_range=[0.18, 0.45]),
        skin(0.0012, CLOTH, angle=45, web_at=0.32),
    ]
    found = checked("naca4415", 0.3, layers, axis=0.3, torque=300)
    assert perfect(found) == approx(0.513, rel=0.01)
    assert least(found, "buckling")["part"] == "lower aft panel"
    panels = {check["part"] for check in found["checks"] if check["kind"] == "buckling"}
    assert {"upper aft panel", "upper nose panel"} < panels


def test_a_box_spars_webs_buckle_in_shear(tmp_path):
    """3-D. The strips take the web as wider than it is between its thick caps."""
    layers = [skin(0.0012, CLOTH, angle=45), skin(0.007, GLASS, chord_range=[0.01, 0.99])]
    found = checked(box_file(tmp_path, 1.25), 0.12, layers, flap_shear=6000)
    assert 0.8 < perfect(found) / 0.637 < 1


def test_a_tube_is_stronger_where_torsion_compresses_its_fibres(tmp_path):
    helix = [
        skin(0.001, GLASS, angle=45, side="upper"),
        skin(0.001, GLASS, angle=-45, side="lower"),
    ]
    found = [checked(box_file(tmp_path), 0.1, helix, torque=torque) for torque in (1, -1)]
    along = [[p for p in one["peaks"] if p["direction"] == "along"] for one in found]
    pressed = [max(peaks, key=lambda p: abs(p["stress"]))["stress"] < 0 for peaks in along]
    assert sorted(pressed) == [False, True]
    assert perfect(found[pressed.index(True)]) > 2 * perfect(found[pressed.index(False)])


@pytest.mark.parametrize(
    ("depth", "face", "core", "loads", "expected"),
    [
        (0.667, skin(0.0006, CLOTH, angle=45), PVC, {"torque": 9000}, 0.83),
        (
            0.5,
            skin(0.001, CLOTH),
            PVC | {"modulus": 8e6, "poisson": 0.25},
            {"flap_moment": 1500},
            0.921,
        ),
    ],
)
def test_a_box_of_sandwich_walls(depth, face, core, loads, expected, tmp_path):
    """3-D."""
    found = checked(box_file(tmp_path, depth), 0.3, [face, skin(0.005, core), face], **loads)
    assert perfect(found) == approx(expected, rel=0.03)


def test_a_soft_web_that_takes_no_part_leaves_a_buckle_alone():
    def factor(core):
        web = {"web_at": 0.3, "layers": [skin(0.0005), skin(0.004, PVC | core), skin(0.0005)]}
        return perfect(checked("naca0024", 0.2, [skin(0.0004), web], lag_moment=100))

    assert factor({"modulus": 10e6}) == approx(factor({"modulus": 200e6}), rel=0.01)


def test_faces_wrinkle_on_a_core_and_on_a_fill(tmp_path):
    """3-D."""
    face = skin(0.00025, FABRIC)
    found = checked(box_file(tmp_path, 0.6), 0.2, [face, skin(0.025, PVC), face], flap_moment=3000)
    assert perfect(found, "wrinkling") == approx(0.835, rel=0.015)
    assert least(found, "wrinkling")["half_wave"] == approx(0.0058, rel=0.02)
    layers = [skin(0.0004, FABRIC), {"material": PVC | {"modulus": 16e6}, "fill": True}]
    found = checked(box_file(tmp_path, 0.25), 0.12, layers, flap_moment=350)
    assert perfect(found, "wrinkling") == approx(0.652, rel=0.015)
    assert found["verdict"] == "failed"


def test_shear_wrinkles_a_metal_face_at_its_principal_stress():
    layers = [skin(0.0002), {"material": PVC, "fill": True}]
    stress = 0.83 * (E / (1 - NU**2) * 40e6 * 15e6) ** (1 / 3)
    torque = 2 * math.pi * 0.0499**2 * 0.0002 * stress
    assert perfect(checked("circle", 0.1, layers, torque=1), "wrinkling") == approx(
        torque, rel=0.01
    )


def test_a_round_tube_flattens_at_braziers_moment():
    radius, thickness = 0.04975, 0.0005
    moment = 2 * 2**0.5 / 9 * math.pi * E * radius * thickness**2 / math.sqrt(1 - NU**2)
    found = checked("circle", 0.1, [skin(thickness)], flap_moment=0.6, lag_moment=0.8)
    assert perfect(found, "flattening") == approx(moment, rel=0.01)


def test_a_skin_without_a_web_flattens_before_it_buckles():
    """3-D: the clamped blade's greatest load is 1.085, and its root's section bears 0.96."""
    layers = [skin(0.0012, CLOTH), skin(0.0012, GLASS, chord_range=[0.15, 0.55])]
    found = checked("naca0015", 0.12, layers, axis=0.3, flap_moment=57 * 1.2)
    assert found["checks"][0]["kind"] == "flattening"
    assert perfect(found, "flattening") == approx(0.96, rel=0.04)


def test_a_flat_sheet_in_compression_buckles_as_a_column_two_chords_long():
    solid = {"radius": [0, 1], "chord": 0.1, "thickness": 0.001, "setting_angle": 90}
    deck = tube("", [], tension=-1) | {"solid": solid | {"material": METAL | {"poisson": 0}}}
    del deck["layup"]
    assert perfect(verdict(deck)) == approx(math.pi**2 * E * 1e-10 / 12 / 0.2**2, rel=0.005)


def test_a_cambered_sheet_buckles_when_its_edges_are_compressed(tmp_path):
    x = np.linspace(1, 0, 41)
    mean = 0.44 * x * (1 - x)
    points = np.column_stack([np.append(x, x[::-1]), np.append(mean + 0.005, mean - 0.005)])
    np.savetxt(tmp_path / "arc.dat", points)
    up, down = (
        checked(tmp_path / "arc.dat", 0.15, [{"material": DURAL, "fill": True}], flap_moment=moment)
        for moment in (50, -50)
    )
    assert down["checks"][0]["kind"] == "buckling" and up["checks"][0]["kind"] == "stress"
    assert perfect(up) > 10 * perfect(down)
    assert "flattening of a sheet" in unchecked(up)


def test_spruce_without_its_transverse_constants_is_not_overrated():
    """3-D, with a handbook's constants."""
    spruce = {"modulus": 11e9, "shear_modulus": 0.7e9, "density": 420, "strength": 60e6}
    layers = [skin(0.003, spruce), skin(0.0045, spruce, chord_range=[0.18, 0.45])]
    layers.append(skin(0.003, spruce, web_at=0.32))
    assert 0.9 < perfect(checked("naca4415", 0.3, layers, flap_moment=-250)) / 0.831 < 1


def test_a_web_that_tapers_to_nothing_gives_one_factor_however_it_is_listed():
    def factor(radius, thickness):
        deck = tube("naca4418", [skin(0.0015), skin(thickness, name="web", web_at=0.35)])
        deck["layup"]["radius"] = radius
        deck["strength"]["loads"]["test"] |= {"radius": [0, 1], "flap_moment": 60}
        found = verdict(deck)
        assert "buckling of web where it runs out" in unchecked(found)
        return found["safety_factor"]

    few = factor([0, 0.3, 1], [0, 0, 0.001])
    assert few == approx(factor([0, 0.3, 0.307, 1], [0, 0, 1e-5, 0.001]), rel=1e-3)
    assert few == approx(
        checked("naca4418", 0.1, [skin(0.0015)], flap_moment=60)["safety_factor"], rel=1e-3
    )


def test_a_web_is_checked_where_only_one_of_its_layers_runs_out():
    web = {"web_at": 0.35, "layers": [skin([0, 0.0002]), skin(0.0002)]}
    found = checked("naca0024", 0.1, [skin(0.002), web], flap_shear=100)
    assert least(found, "buckling")["part"] == "layer 2 2"
    assert not any("runs out" in name for name in unchecked(found))


def test_a_web_that_the_skins_all_but_cover_is_no_fault():
    web = skin(0.001, GLASS, web_at={"upper": 0.97, "lower": 0.94})
    assert checked("naca0006", 0.1, [skin(0.003, GLASS), web], lag_moment=10)["passed"]
