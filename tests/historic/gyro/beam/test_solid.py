"""The `solid` description: its properties, its torsion, and its faults."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from solid_decks import GRAVITY, RECTANGLE, STEEL, solid_deck
from support import as_text, omegas, refused, report, run_deck, solved

import bladecli
from bladecli.section.geometry.solid_map import rectangles, torsion
from bladecli.section.warping.torsion import rectangle_constant

SHEAR = 30e6 / 2.6
HEIGHT = 3**0.5 / 2
TRIANGLE = [[0, 0], [0.5, 0], [1, 0], [0.75, HEIGHT / 2], *[[0.5, HEIGHT]] * 3, [0.25, HEIGHT / 2]]
WEDGE = [[0, -0.04], [0.5, -0.02], *[[1, 0]] * 3, [0.5, 0.02], [0, 0.04], [0, 0]]


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    path = tmp_path_factory.mktemp("solid") / "deck.yaml"

    def load(**solid):
        path.write_text(as_text(solid_deck(**solid)))
        return bladecli.load(path)

    return load


def test_a_straight_rectangle_has_the_handbook_properties(loaded):
    blade = loaded(
        chord=3, thickness=0.09, setting_angle=25, rotor={"twist_sense": "feather"}
    ).blade
    expected = {
        "mass": 0.000735 * 0.27,
        "ea": 30e6 * 0.27,
        "ei_flap": 30e6 * 3 * 0.09**3 / 12,
        "ei_lag": 30e6 * 0.09 * 3**3 / 12,
        "gj": SHEAR * 0.000715216457,
        "inertia_normal": 0.000735 * 0.09 * 3**3 / 12,
        "tension_radius": ((3**2 + 0.09**2) / 12) ** 0.5,
        "twist": 65,
        "chord": 3,
    }
    for name, value in expected.items():
        assert getattr(blade, name) == approx(value, rel=1e-9), name
    assert not any(v.any() for v in (blade.ei_cross, blade.cg_offset, blade.coupling_axial))


def test_pretwist_stiffens_a_thin_strip_as_chu_found(loaded):
    blade = loaded(chord=1, thickness=0.001, setting_angle=[0, 3]).blade
    rate = np.radians(3) / 6
    plain = SHEAR * rectangle_constant(np.ones(1), np.full(1, 0.001))[0]
    assert blade.gj - plain == approx(30e6 * rate**2 * 0.001 / 180, rel=5e-5)
    assert blade.coupling_axial == approx(-rate / 12, rel=1e-5)


def test_stations_follow_a_taper_closely(loaded):
    blade = loaded(chord=[2, 1], thickness=[0.2, 0.04]).blade
    radius = np.linspace(0, 6, 5001)
    exact = 30e6 * (2 - radius / 6) * (0.2 - 0.16 * radius / 6) ** 3 / 12
    error = blade.at(radius).ei_flap / exact - 1
    assert error.max() < 2.5e-5
    assert error.mean() < 1.3e-5


def test_values_may_be_given_at_each_radius_or_at_the_ends(loaded):
    deck = loaded(radius=[0, 1, 6], chord=[2, 1], setting_angle=[0, 20, 30])
    assert deck.solid.chord == approx([2, 11 / 6, 1])
    assert deck.stations == (0, 1, 6)
    assert deck.blade.steps.tolist() == [1]  # the rate of twist changes there
    assert [section.radius for section in deck.sections] == deck.blade.radius.tolist()


@pytest.mark.parametrize(
    ("aspect", "tolerance"), [(1, 2e-7), (33, 5e-6), (100, 2e-4), (0.01, 2e-4)]
)
def test_warping_gives_saint_venants_rectangle(aspect, tolerance):
    chord, thickness = np.array([float(aspect)]), np.ones(1)
    gj, *centre = torsion(rectangles(chord, thickness)[0])[:3]
    assert gj == approx(rectangle_constant(chord, thickness)[0], rel=tolerance)
    assert centre == approx([aspect / 2, 0], abs=1e-7)


def test_an_equilateral_triangle_has_its_closed_forms(loaded):
    blade = loaded(nodes=TRIANGLE).blade
    assert blade.gj == approx(SHEAR * 3**0.5 / 80, rel=1e-10)
    assert blade.ei_flap == approx(30e6 * 3**0.5 / 96, rel=1e-12)
    assert blade.ei_lag == approx(blade.ei_flap, rel=1e-12)
    assert not blade.cg_offset.any()


def test_a_thin_wedge_has_its_shear_centre_a_fifth_of_the_way_back(loaded):
    thin = [[x, y / 20] for x, y in WEDGE]
    deck = loaded(nodes=thin)
    assert deck.sections[0].properties.shear_centre == approx((0.2, 0), abs=2e-4)
    assert deck.blade.cg_offset == approx(0.2 - 1 / 3, abs=2e-4)


def test_a_tapered_rectangle_is_the_same_as_nodes(loaded):
    twist = {"setting_angle": [10, 30]}
    tip = [[x / 2 + 7, y / 5] for x, y in RECTANGLE]
    nodes = loaded(nodes=RECTANGLE, tip_nodes=tip, **twist).blade
    plain = loaded(chord=[4, 2], thickness=[2, 0.4], **twist).blade
    for name, values in plain.columns().items():
        assert getattr(nodes, name) == approx(values, rel=3e-5 if name == "gj" else 1e-10), name


@pytest.mark.parametrize(
    "order",
    [
        [2, 3, 4, 5, 6, 7, 0, 1],
        [0, 7, 6, 5, 4, 3, 2, 1],
        [0, 2, 4, 6, 1, 3, 5, 7],
        [6, 5, 4, 7, 3, 0, 1, 2],
    ],
)
def test_the_usual_orders_of_the_nodes_give_one_section(loaded, order):
    cambered = [[0, 0], [2, 0.2], [4, 0], [4, 0.1], [4, 0.2], [2, 0.6], [0, 0.3], [-0.1, 0.15]]
    first = loaded(nodes=cambered, setting_angle=[0, 20]).blade
    other = loaded(nodes=[cambered[i] for i in order], setting_angle=[0, 20]).blade
    for name, values in first.columns().items():
        assert getattr(other, name) == approx(values, rel=1e-7), name


def test_a_turned_section_is_the_same_blade_as_a_turned_setting_angle():
    c, s = np.cos(0.3).item(), np.sin(0.3).item()
    turned = [[(c * x - s * y) / 4, (s * x + c * y) / 4] for x, y in RECTANGLE]
    angle = np.degrees(0.3).item()
    first = solid_deck(nodes=turned, setting_angle=[0, 40])
    second = solid_deck(chord=1, thickness=0.5, setting_angle=[angle, angle + 40])
    one, other = (solved("gyro", deck) for deck in (first, second))
    assert one["static"][0] == approx(other["static"][0], rel=1e-9)
    assert omegas(one["cases"][0]) == approx(omegas(other["cases"][0]), rel=1e-6)


def test_a_given_torsion_constant_is_used_and_follows_the_taper(loaded):
    assert loaded(nodes=TRIANGLE, torsion_constant=0.02).blade.gj == approx(SHEAR * 0.02)
    gj = loaded(chord=[2, 1], thickness=[0.2, 0.1], torsion_constant=0.004).blade.gj
    assert gj[[0, -1]] == approx([SHEAR * 0.004, SHEAR * 0.004 / 16])
    gj = loaded(thickness=[0.2, 0.1], torsion_constant=[0.004, 0.001]).blade.gj
    assert gj[[0, -1]] == approx([SHEAR * 0.004, SHEAR * 0.001])


def test_surfaces_run_from_the_leading_edge_and_hold_the_corners(loaded):
    section = loaded(nodes=[[x + 5, y] for x, y in TRIANGLE]).sections[0]
    assert section.upper.points[[0, -1]] == approx(np.array([[0, 0], [1, 0]]))
    assert section.upper.points[:, 1].max() == approx(HEIGHT)
    assert section.lower.points[:, 1] == approx(0)
    upper = loaded().sections[0].upper.points
    assert upper == approx(np.column_stack([np.linspace(0, 1, 11), np.full(11, 0.03125)]))


def test_without_a_shear_modulus_torsion_is_rigid_and_the_report_says_so():
    text = report("check", solid_deck(material={"modulus": 30e6, "density": 0.28}))
    assert "TORSION AND SHEAR ARE RIGID" in " ".join(text.split())
    assert "FLAP, LAG, AXIAL" in text


@settings(max_examples=8)
@given(st.floats(0.1, 10), st.floats(-60, 60))
def test_frequencies_scale_inversely_with_size_in_either_system(size, twist):
    def scaled(factor):
        lengths = {"radius": [factor, 7 * factor], "chord": factor, "thickness": 0.1 * factor}
        return solid_deck(setting_angle=[20, 20 + twist], **lengths)

    pascal = 0.45359237 * 9.80665 / 0.0254**2
    metric = scaled(0.0254 * size) | {"units": "si"}
    density = STEEL["density"] / GRAVITY * pascal / 0.0254**2
    metric["solid"]["material"] = {"modulus": 30e6 * pascal, "poisson": 0.3, "density": density}
    one, other = (omegas(solved("modes", d, "--modes", 3)["cases"][0]) for d in (scaled(1), metric))
    assert {name: omega * size for name, omega in other.items()} == approx(one, rel=1e-8)


def _swapped(nodes, i, j):
    return [nodes[{i: j, j: i}.get(k, k)] for k in range(8)]


@pytest.mark.parametrize(
    ("solid", "words"),
    [
        ({"nodes": _swapped(RECTANGLE, 1, 5)}, "solid.nodes: the section is folded"),
        ({"nodes": [[3.5, -1] if n == [2, -1] else n for n in RECTANGLE]}, "middle half"),
        ({"nodes": [[x, 0] for x, _ in RECTANGLE]}, "has no area"),
        ({"nodes": RECTANGLE, "tip_nodes": RECTANGLE[4:] + RECTANGLE[:4]}, "solid.tip_nodes"),
        ({"nodes": RECTANGLE[:7]}, "found 7 nodes; give eight"),
        ({"nodes": [[*node, 0] for node in RECTANGLE]}, "found 3 values for a node"),
        ({"tip_nodes": RECTANGLE}, "goes with `nodes`"),
        ({"thickness": None}, "solid.thickness: this is missing"),
        ({"thickness": [0.1, 0]}, "above zero"),
        ({"chord": [1, 1, 1]}, "found 3 values for 2 radii"),
        ({"setting_angle": None}, "from the spin axis"),
        ({"setting_angle": [0, 200], "chord": 5}, "beyond beam theory"),
        ({"radius": {"from": 0, "to": 6, "count": 1001}}, "limit of 1000"),
        ({"material": {"modulus": 1e7, "density": 0}}, "no mass"),
        ({"material": {"modulus": 1e7, "density": 0.1}, "torsion_constant": 1}, "`poisson`"),
    ],
)
def test_a_faulty_solid_is_refused(solid, words):
    assert words in refused("check", solid_deck(**solid))


def test_nodes_beside_a_chord_are_refused():
    message = refused("modes", solid_deck(nodes=RECTANGLE), "--set", "solid.chord=1")
    assert "`nodes` give the section too" in message


def test_a_steep_helix_gets_a_warning():
    assert "are rough" in run_deck("check", solid_deck(chord=3, setting_angle=[0, 120])).stderr
