"""The layup: against sectionproperties, against closed forms, and along the span."""

import json
from pathlib import Path

import numpy as np
import pytest
from drawn_blades import METAL, area_of, layup, loaded, root_of
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import DECKS, refused

import bladecli
from bladecli.model.units import IPS, SI

PEER = json.loads(Path(__file__).with_name("peer_figures.json").read_text())
E, G, RHO = METAL.values()
SKIN, FILL = {"thickness": 0.01}, {"fill": True}
CAP = {"thickness": 0.02, "chord_range": [0.15, 0.45]}
WEB = {"thickness": 0.01, "web_at": 0.3}


@pytest.fixture(scope="module")
def turbine():
    return bladecli.load(DECKS / "small-turbine.yaml")


@pytest.mark.parametrize("title", PEER["cases"])
def test_against_sectionproperties(title):
    """The figures come from make_peer_figures.py. The chord is 1."""
    case = PEER["cases"][title]
    found = root_of(layup(case["layers"], case["airfoil"], PEER["materials"]))
    for name in ("mass", "ea", "ei_flap", "ei_lag"):
        assert getattr(found, name) == approx(case[name], rel=5e-4), name
    scale = (found.ei_flap * found.ei_lag) ** 0.5
    assert found.ei_cross == approx(case["ei_cross"], abs=3e-4 * scale)
    assert found.gj == approx(case["gj"], rel=0.03 if title == "open channel" else 0.006)
    assert found.tension_centre == approx(case["tension_centre"], abs=1e-4)
    assert found.shear_centre == approx(case["shear_centre"], abs=6e-4)


@pytest.mark.parametrize("wall", [1e-4, 0.01, 0.3, 0.7])
def test_tube(wall):
    inner = max(0.5 - wall, 0)
    area, inertia = np.pi * (0.25 - inner**2), np.pi * (0.5**4 - inner**4) / 4
    deck = loaded(layup([{"thickness": wall}], "circle"))
    found = deck.sections[0].properties
    exact = [area, RHO * area, E * area, E * inertia, E * inertia, 0, RHO * inertia, RHO * inertia]
    assert found[:8] == approx(exact, rel=3e-4)
    assert found.gj == approx(2 * G * inertia, rel=1.5e-3)
    assert found.shear_centre == approx((0.5, 0), abs=1e-5)
    assert deck.warnings == ()


@pytest.mark.parametrize("ratio", [0.02, 0.5, 2])
def test_solid_ellipse(ratio):
    a, b = 0.5, ratio / 2
    found = root_of(layup([FILL], "circle", thickness_ratio=ratio))
    exact = np.pi * a * b * np.array([1, E * b**2 / 4, E * a**2 / 4])
    assert [found.area, found.ei_flap, found.ei_lag] == approx(exact, rel=3e-4)
    assert found.gj == approx(G * np.pi * a**3 * b**3 / (a**2 + b**2), rel=1e-3)


def test_thin_elliptical_tube_is_bredts():
    t, angle = 0.001, np.linspace(0, 2 * np.pi, 200, endpoint=False)
    outer = 2 * np.pi * np.hypot(0.5 * np.sin(angle), 0.2 * np.cos(angle)).mean()
    length, enclosed = outer - np.pi * t, np.pi * 0.1 - outer * t / 2
    found = root_of(layup([{"thickness": t}], "circle", thickness_ratio=0.4))
    assert found.area == approx(length * t, rel=2e-4)
    assert found.gj == approx(4 * G * enclosed**2 * t / length, rel=1.5e-3)


def test_a_thin_skin_closes_a_blunt_trailing_edge():
    thin, thinner = (root_of(layup([{"thickness": t}], "naca0024")) for t in (2e-4, 1e-4))
    assert thin.gj / thinner.gj == approx(2, rel=3e-3)  # an open wall would give 8


def test_walls_that_meet_are_counted_once():
    solid = root_of(layup([FILL]))
    for layers in ([{"thickness": 0.2}], [SKIN, CAP, WEB, FILL], [FILL, WEB, SKIN, SKIN]):
        found = root_of(layup(layers))
        assert found[:8] == approx(solid[:8], rel=1e-9)
        assert found.gj == approx(solid.gj, rel=2e-3)


def test_a_layer_of_no_thickness_is_absent():
    for layers in ([SKIN, CAP | {"thickness": 0}, WEB], [SKIN | {"thickness": 0}, SKIN, WEB]):
        deck = loaded(layup(layers))
        assert deck.sections[0].properties[:8] == approx(root_of(layup([SKIN, WEB]))[:8], rel=1e-5)
        assert "has no area" in deck.warnings[0]


def test_a_fill_yields_to_every_other_layer():
    first, last = (loaded(layup(ls)).sections[0].parts for ls in ([FILL, WEB], [WEB, FILL]))
    assert area_of(first[1]) == approx(area_of(last[0]))
    assert area_of(first[1]) == approx(0.01 * 0.1502, rel=2e-3)


def test_the_small_turbine(turbine):
    blade, given = turbine.blade, [section for section in turbine.sections if section.given]
    assert turbine.stations == (0.25, 0.7, 1.3, 1.9, 2.5) == tuple(s.radius for s in given)
    assert [section.radius for section in turbine.sections] == blade.radius.tolist()
    assert blade.twist == approx(np.interp(blade.radius, turbine.stations, [-20, -12, -5, -2, 0]))
    assert (blade.cg_offset < 0).all()  # the mass centre is behind the shear centre
    assert (given[0].pitch_axis, turbine.warnings) == (approx(0.078), ())
    for section in turbine.sections:
        assert sum(map(area_of, section.parts)) == approx(section.properties.area, rel=1e-7)


def test_the_stress_points_lie_on_the_outermost_layer():
    materials = {"metal": METAL, "soft": METAL | {"modulus": 10e9}}
    layers = [CAP | {"side": "upper"}, SKIN | {"material": "soft"}]
    section = loaded(layup(layers, "circle", materials, chord=2)).sections[0]
    assert section.upper.modulus.tolist() == [10e9] * 3 + [E] * 3 + [10e9] * 5
    assert set(section.lower.modulus) == {10e9}
    x, y = section.lower.points.T
    assert x[[0, 4, -1]] == approx([0, 0.6, 2])
    assert y == approx(-np.sqrt(x * (2 - x)), abs=3e-4)


@pytest.mark.parametrize("tip", [0.8, 0.05])
def test_a_cone_is_converged_between_its_stations(tip):
    """Stiffness goes as the fourth power of the diameter, which is linear along the span."""
    blade = loaded(layup([FILL], "circle", chord=[1, tip])).blade
    radius = np.linspace(0, 10, 4001)
    exact = E * np.pi / 64 * (1 + (tip - 1) * radius / 10) ** 4
    error = blade.interpolate(blade.ei_flap, radius) / exact - 1
    assert abs(error.mean()) < 1e-3
    assert np.abs(error).max() < 2e-3
    assert blade.mass_moment() == approx(RHO * np.pi / 12 * 10 * (1 + tip + tip**2), rel=3e-4)


def test_a_uniform_blade_needs_no_more_sections_and_a_step_stays_sharp():
    deck = loaded(layup([{"thickness": [0.02, 0.02, 0.01, 0.01]}], radius=[0, 4, 4, 10]))
    assert deck.blade.radius.tolist() == [0, 4, 4, 10]
    assert deck.blade.mass[2] == approx(root_of(layup([SKIN])).mass, rel=1e-9)


def test_between_stations_the_outline_and_the_layers_are_blended():
    def layers(thickness, reach):
        return [{"thickness": thickness}, CAP | {"chord_range": reach}]

    tapered = layers([0.02, 0.01], [[0.1, 0.5], [0.2, 0.4]])
    sections = loaded(layup(tapered, ["naca0024", "naca0016"])).sections
    section = sections[len(sections) // 2]
    s = section.radius / 10
    there = layers(0.02 - 0.01 * s, [0.1 + 0.1 * s, 0.5 - 0.1 * s])
    expected = root_of(layup(there, "naca0024", thickness_ratio=(0.24 - 0.08 * s) * 1.000288))
    assert not section.given
    assert section.properties[:8] == approx(expected[:8], rel=3e-4)


def test_a_loft_has_straight_lines_from_a_round_root():
    layers = [WEB | {"web_at": [0.5, 0.3]}, FILL]
    keys = {"chord": [0.5, 1.8], "thickness_ratio": [1, 0.15], "pitch_axis": [0.5, 0.25]}
    sections = loaded(layup(layers, ["circle", "naca0015"], **keys)).sections
    share = np.array([section.radius / 10 for section in sections])
    web = [np.vstack(section.parts[0].polygons)[:, 0].min() for section in sections]
    points = np.array([section.upper.points for section in sections])
    assert len(sections) > 4
    assert points == approx(points[0] + share[:, None, None] * (points[-1] - points[0]), abs=1e-9)
    assert web == approx(0.245 + 0.29 * share)
    assert [section.pitch_axis for section in sections] == approx(0.25 + 0.2 * share)


def test_the_same_blade_in_inches():
    inches = {"modulus": E / 6894.757293168, "poisson": 0.25, "density": RHO / 27679.90471020}
    layers = [layer | {"thickness": layer["thickness"] / 0.0254} for layer in (SKIN, CAP, WEB)]
    deck = layup(layers, materials={"metal": inches}, radius=[0, 10 / 0.0254], chord=1 / 0.0254)
    found = loaded(deck | {"units": "ips"}).blade.converted(IPS, SI).columns()
    for name, values in loaded(layup([SKIN, CAP, WEB])).blade.columns().items():
        assert found[name] == approx(values, rel=1e-6), name


@given(st.floats(0.002, 0.05), st.floats(0, 0.5), st.floats(0.05, 0.95), st.floats(0.01, 100))
def test_scaling_and_mirroring(wall, start, web, size):
    def found(side, size):
        cap = {"thickness": 2 * wall * size, "chord_range": [start, start + 0.4], "side": side}
        layers = [{"thickness": wall * size}, cap, {"thickness": 0.01 * size, "web_at": web}]
        return root_of(layup(layers, "naca0018", chord=size, radius=[0, 10 * size]))

    one, other = found("upper", 1), found("lower", size)
    fourth = np.array([other.ei_flap, other.ei_lag, -other.ei_cross, other.gj]) / size**4
    assert fourth == approx([one.ei_flap, one.ei_lag, one.ei_cross, one.gj], rel=1e-5, abs=1)
    assert np.divide(other.shear_centre, [size, -size]) == approx(one.shear_centre, abs=1e-5)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (layup([SKIN | {"material": "metl"}]), "unknown material 'metl'. Did you mean 'metal'?"),
        (layup([SKIN, WEB | {"web_at": 1.2}]), "layers[2].web_at: found 1.2; give a place inside"),
        (layup([SKIN, WEB | {"web_at": [0.3, 0]}]), "found 0 as value 2"),
        (layup([WEB | CAP]), "has no `chord_range`"),
        (layup([FILL | SKIN]), "has no `thickness`"),
        (layup([{}]), "Give the layer's thickness, or `fill: true`"),
        (layup([{"thickness": -0.01}]), "give zero or more"),
        (layup([{"thickness": 3}]), "exceeds the chord of 1. Give metres."),
        (layup([{"thickness": 1e-9}]), "under 1e-5 of the chord"),
        (layup([{"thickness": [0.01, 0]}]), "no material at radius 10"),
        (layup([{"thickness": 0}]), "no material at radius 0"),
        (layup([SKIN | {"material": METAL | {"poisson": 0.3}}]), "Keep one of the two"),
        (layup([SKIN | {"material": {"modulus": 1e9}}]), "material.density: this is missing"),
        (layup([CAP | {"chord_range": [0.5, 0.2]}]), "the smaller first"),
        (layup([CAP | {"chord_range": [15, 45]}]), "a fraction from 0 to 1"),
        (layup([CAP | {"chord_range": [[0.1, 0.2]] * 3}]), "3 ranges for 2 radii"),
        (layup([SKIN], thickness_ratio=15), "as a fraction, such as 0.15"),
        (layup([SKIN], chord=[0, 1]), "layup.chord: found 0"),
        (layup([]), "layup.layers: this is missing"),
        (layup([{"thickness": 0.001}] * 39 + [FILL]), "too intricate"),
    ],
)
def test_a_faulty_layup(deck, words):
    assert words in refused("check", deck)


def test_twist_in_radians_is_doubted():
    deck = loaded(layup([SKIN], radius=[0, 1, 2, 3], twist=[0.3, 0.2, 0.1, 0]))
    assert "not radians" in deck.warnings[0]
