"""Local buckling against closed forms, and against a solid model of the small turbine."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strength_blades import GLASS, METAL, NU, TURBINE, E, box_file, least, tube, unchecked, verdict

from bladecli.model.section import Material
from bladecli.section.failure.strips import StripModel, Strips
from bladecli.section.failure.walls import Ply, wall_of

KNOCK_DOWN = 0.9
FOAM = {"modulus": 50e6, "shear_modulus": 20e6, "density": 60, "strength": 1e6}
CARBON = {
    "modulus": 140e9,
    "transverse_modulus": 10e9,
    "shear_modulus": 5e9,
    "poisson": 0.3,
    "density": 1600,
}


def skin(thickness, material=METAL, **more):
    return {"material": material, "thickness": thickness} | more


def critical_force(airfoil, layers):
    check = least(verdict(tube(airfoil, layers, tension=-1000)), "buckling")
    return 1000 * check["factor"] / KNOCK_DOWN, check


def test_the_small_turbine_lies_just_under_the_solid_model():
    """CalculiX 2.20, twenty-node bricks, linear buckling of the perfect shape."""
    solid = {
        "default": (13.0, "upper aft panel"),
        "storm": (6.59, "upper aft panel"),
        "back": (5.64, "lower aft panel"),
        "edge": (5.10, "lower aft panel"),
    }
    cases = {
        "storm": {"wind": {"speed": 45, "drag_coefficient": 1.5}},
        "back": {"wind": {"speed": -45, "drag_coefficient": 1.5}},
        "edge": {"lag_load": 300, "rpm": 0},
    }
    found = verdict(TURBINE | {"moments": {"load_cases": cases}})
    for case, (factor, panel) in solid.items():
        check = least(found, "buckling", load_case=case)
        assert 0.7 < check["factor"] / factor < 1.0
        assert check["part"] == panel
    assert least(found, "buckling", load_case="back")["radius"] == pytest.approx(1.26, abs=0.1)
    assert found["safety_factor"] == least(found, "buckling", load_case="edge")["factor"]
    assert "the storm from the other side" not in unchecked(found)


@pytest.mark.parametrize("thickness", [0.0005, 0.002])
def test_a_square_tube_buckles_as_four_simply_supported_plates(thickness, tmp_path):
    width = 0.1 - thickness
    stress = 4 * math.pi**2 * E / (12 * (1 - NU**2)) * (thickness / width) ** 2
    force, check = critical_force(box_file(tmp_path), [skin(thickness)])
    assert force == pytest.approx(stress * 4 * width * thickness, rel=0.01)
    assert check["half_wave"] == pytest.approx(width, rel=0.03)


@pytest.mark.parametrize("thickness", [0.0002, 0.001])
def test_a_bent_round_tube_buckles_at_the_classical_stress(thickness):
    radius = (0.1 - thickness) / 2
    classical = E * thickness / radius / math.sqrt(3 * (1 - NU**2))
    check = least(verdict(tube("circle", [skin(thickness)], flap_moment=1)), "buckling")
    stress = check["factor"] / KNOCK_DOWN / (math.pi * radius**2 * thickness)
    assert stress == pytest.approx(classical, rel=0.04)


@pytest.mark.parametrize(("thickness", "of_classical"), [(0.0002, 0.92), (0.0005, 0.88)])
def test_a_compressed_round_tube_has_flugges_load(thickness, of_classical):
    """The classical load is for short waves, and long ones come sooner."""
    radius = (0.1 - thickness) / 2
    k, n = thickness**2 / (12 * radius**2), np.arange(30.0) ** 2
    m = (np.pi * radius / np.geomspace(0.002, 0.2, 200)[:, None]) ** 2
    less = 2 * (NU * m**3 + 3 * m**2 * n + (4 - NU) * m * n**2 + n**3) - 2 * (2 - NU) * m * n - n**2
    ratio = ((1 - NU**2) * m**2 + k * ((m + n) ** 4 - less)) / (m * (m + n) ** 2 + m * n)
    stress = critical_force("circle", [skin(thickness)])[0] / (2 * math.pi * radius * thickness)
    assert stress == pytest.approx(ratio.min() * E / (1 - NU**2), rel=0.012)
    classical = E * thickness / radius / math.sqrt(3 * (1 - NU**2))
    assert stress / classical == pytest.approx(of_classical, abs=0.01)


def test_a_tube_of_plies_has_the_orthotropic_plates_load(tmp_path):
    thickness, width = 0.001, 0.099
    bending = thickness**3 / 12 / (1 - 0.3**2 * 10 / 140)
    d11, d22, d12, d66 = 140e9 * bending, 10e9 * bending, 3e9 * bending, 5e9 * thickness**3 / 12
    per_width = 2 * math.pi**2 / width**2 * (math.sqrt(d11 * d22) + d12 + 2 * d66)
    for angle, ratio in ((0, d11 / d22), (90, d22 / d11)):
        force, check = critical_force(box_file(tmp_path), [skin(thickness, CARBON, angle=angle)])
        assert force == pytest.approx(4 * width * per_width, rel=0.01)
        assert check["half_wave"] == pytest.approx(width * ratio**0.25, rel=0.03)


def test_skewed_buckles_agree_with_a_ritz_solution():
    """A long plate of plies at 30 degrees, held at its edges by stiff legs that are hinged."""
    carbon = Material("carbon", 140e9, 1600, 5e9, transverse_modulus=10e9, poisson=0.3)
    wall = wall_of((Ply("ply", carbon, 0.001, 30.0),))
    d = wall.stiffness[3:, 3:]
    s, weights = np.polynomial.legendre.leggauss(20)
    shapes = [
        np.polynomial.Polynomial([1, 0, -1]) * np.polynomial.Polynomial.basis(n) for n in range(10)
    ]
    w, slope, bend = (np.array([f.deriv(n)(s) for f in shapes]) * 20.0**n for n in range(3))

    def ritz(k):
        curvatures = np.array([k**2 * w, -bend, -2j * k * slope])
        stiffness = np.einsum("aip,ab,bjp,p->ij", curvatures.conj(), d, curvatures, weights)
        return np.linalg.eigvals(np.linalg.solve(k**2 * (w * weights) @ w.T, stiffness)).real.min()

    nodes = np.append(np.linspace(0, 0.1, 13), [0.1j, 0.1 + 0.1j])
    joins = np.array([*zip(range(12), range(1, 13), strict=True), (0, 13), (12, 14)])
    leg = np.diag([1e12, 1e12, 1e12, 1e-6, 1e-6, 1e-6])
    stiffness, no_cores = np.array([wall.stiffness] * 12 + [leg] * 2), np.full(14, np.inf)
    model = StripModel(
        Strips(nodes, joins, nodes[joins], stiffness, no_cores, np.zeros((14, 3, 3)))
    )
    forces = np.array([[-1.0, -1.0, 0.0]] * 12 + [[0.0, 0.0, 0.0]] * 2)
    found = model.least(0 * forces, forces, (0.02, 0.3), 1e9)
    assert found.factor == pytest.approx(
        min(map(ritz, np.pi / np.geomspace(0.05, 0.3, 40))), rel=0.003
    )


def test_a_sandwich_tube_buckles_as_the_plate_with_a_shearing_core(tmp_path):
    face, core = 0.00005, 0.002
    width, apart = 0.1 - core - 2 * face, core + face
    bending, shear = E * face * apart**2 / 2 / (1 - NU**2), 20e6 * apart**2 / core
    kirchhoff, softness = (
        4 * math.pi**2 * bending / width**2,
        math.pi**2 * bending / width**2 / shear,
    )
    layers = [skin(face), skin(core, FOAM), skin(face)]
    force, _ = critical_force(box_file(tmp_path), layers)
    assert force == pytest.approx(4 * width * kirchhoff / (1 + softness) ** 2, rel=0.035)


def test_a_web_parts_a_box_into_two_square_cells(tmp_path):
    layers = [skin(0.0005), skin(0.0005, name="web", web_at=0.5)]
    force, _ = critical_force(box_file(tmp_path, 0.5), layers)
    stress = 4 * math.pi**2 * E / (12 * (1 - NU**2)) * (0.0005 / 0.0497) ** 2
    assert force == pytest.approx(stress * 7 * 0.0497 * 0.0005, rel=0.02)


def test_a_thin_web_buckles_first_as_a_clamped_plate(tmp_path):
    layers = [skin(0.003), skin(0.0002, name="web", web_at=0.5)]
    force, check = critical_force(box_file(tmp_path), layers)
    stress = 6.97 * math.pi**2 * E / (12 * (1 - NU**2)) * (0.0002 / 0.097) ** 2
    assert check["part"] == "web"
    assert force == pytest.approx(stress * (4 * 0.097 * 0.003 + 0.094 * 0.0002), rel=0.01)


def test_a_stout_solid_has_no_local_buckling():
    solid = verdict(tube("naca0018", [{"material": GLASS, "fill": True}], lag_moment=5))
    assert {check["kind"] for check in solid["checks"]} == {"stress"}
    assert any("solid" in note for note in solid["notes"])


def test_the_hollow_part_of_a_partly_filled_section_is_checked():
    tail = {"material": FOAM, "fill": True, "chord_range": [0.4, 1]}
    layers = [skin(0.0003), skin(0.0003, web_at=0.4)]
    hollow, filled = (
        least(verdict(tube("naca0015", some, lag_moment=-5, flap_moment=5)), "buckling")
        for some in (layers, [*layers, tail])
    )
    assert filled["x"] < 0.04
    assert filled["factor"] >= 0.999 * hollow["factor"]


def test_tension_alone_buckles_nothing():
    assert [c["kind"] for c in verdict(tube("circle", [skin(0.001)], tension=1000))["checks"]] == [
        "stress"
    ]


@settings(max_examples=5)
@given(
    airfoil=st.sampled_from(["naca4415", "naca0012", "naca2424", "circle"]),
    thickness=st.floats(0.0003, 0.0012),
    thinning=st.floats(0.5, 0.9),
    direction=st.floats(0, 2 * math.pi),
)
def test_a_thinner_skin_buckles_sooner_and_twice_the_load_halves_the_factor(
    airfoil, thickness, thinning, direction
):
    def factor(wall, size):
        layers = [skin(wall, GLASS), skin(0.001, GLASS, web_at=0.3)]
        moments = {
            "flap_moment": size * math.cos(direction),
            "lag_moment": size * math.sin(direction),
        }
        return least(verdict(tube(airfoil, layers, **moments)), "buckling")["factor"]

    usual = factor(thickness, 1.0)
    assert factor(thinning * thickness, 1.0) < usual
    assert factor(thickness, 2.0) == pytest.approx(usual / 2, rel=1e-3)


def test_a_slight_load_barely_moves_the_factor_of_a_blade_that_the_spin_bends():
    """More compression lowers it, in the ratio of the stresses, and less raises it."""
    deck = tube("circle", [skin(0.0003)]) | {"rotor": {"rpm": 900, "precone": 10}}
    del deck["strength"]
    cases = {"more": {"flap_load": -5}, "spin": {"flap_load": 0}, "less": {"flap_load": 5}}
    found = verdict(deck | {"moments": {"load_cases": cases}})
    more, spin, less = (least(found, "buckling", load_case=name)["factor"] for name in cases)
    assert 0.97 * spin < more < spin < less < 1.03 * spin and spin > 1


def test_the_spins_relief_is_not_scaled_up_with_the_load():
    deck = tube("circle", [skin(0.0003)]) | {"rotor": {"rpm": 900, "precone": 10}}
    del deck["strength"]
    cases = {"once": {"flap_load": 600}, "twice": {"flap_load": 1200}}
    found = verdict(deck | {"moments": {"load_cases": cases}})
    once, twice = (least(found, "buckling", load_case=name)["factor"] for name in cases)
    assert twice == pytest.approx(once / 2, rel=0.01)


def test_a_skin_on_foam_with_no_inner_face_is_held_under_its_wrinkling_load(tmp_path):
    """A plate bonded to a half-space of stiffness b k wrinkles at 3 (D b^2 / 4)^(1/3)."""
    soft = {"modulus": 15e6, "poisson": 0.3, "density": 30, "strength": 1e6}
    face, layers = 0.0003, [skin(0.0003), skin(0.015, soft)]
    bending, foundation = E / (1 - NU**2) * face**3 / 12, 4 * 15e6 / 2.6 * 0.7 / 1.8
    wrinkling = 0.4 * 3 * (bending * foundation**2 / 4) ** (1 / 3)
    found = verdict(tube(box_file(tmp_path), layers, tension=-1000))
    assert 1000 * least(found, "wrinkling")["factor"] / KNOCK_DOWN == pytest.approx(wrinkling, 0.04)
    painted = [skin(0.00002, soft), skin(0.001)]
    found = verdict(tube(box_file(tmp_path), painted, tension=-1000))
    assert not any(check["kind"] == "wrinkling" for check in found["checks"])


def test_a_core_that_crimps_is_the_panel_that_is_named(tmp_path):
    soft = FOAM | {"modulus": 3e6, "shear_modulus": 1e6}
    core = skin(0.005, soft, name="core", chord_range=[0.3, 1])
    layers = [skin(0.0005), core, skin(0.0005), skin(0.002, web_at=0.3)]
    check = least(verdict(tube(box_file(tmp_path, 0.5), layers, flap_moment=100)), "buckling")
    assert check["part"] == "upper aft panel" and "core" in check["layers"]


def test_the_speed_is_held_while_the_load_is_scaled():
    deck = tube("naca4415", [skin(0.0005, GLASS)])
    del deck["strength"]
    cases = {
        "once": {"flap_load": 5},
        "twice": {"flap_load": 10},
        "thrice": {"flap_load": 15},
        "parked": {"flap_load": 5, "rpm": 0},
    }
    found = verdict(deck | {"rotor": {"rpm": 300}, "moments": {"load_cases": cases}})
    once, twice, thrice, parked = (least(found, "buckling", load_case=n)["factor"] for n in cases)
    # The spin's own bending is scaled too, and is the same in each.
    assert 2 / twice == pytest.approx(1 / once + 1 / thrice, rel=0.003)
    assert once > parked
