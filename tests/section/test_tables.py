"""The NEWF tables by correct physics."""

import numpy as np
import pytest
import yaml
from drawn_blades import area_of, loaded, part, root_of, tables
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import DECKS

import bladecli
from bladecli.model.units import IPS, SI

# Computed by polygon clipping, apart from this program. EI is in 1e7 lb in^2.
WF1 = {
    "area": "10.72917 6.71869 5.27881 4.32255 3.65812 2.90894 2.72387 1.67692 1.33196 0.7815",
    "weight": "0.58334 0.36188 0.28354 0.23302 0.19791 0.15759 0.14496 0.09037 0.07092 0.041",
    "ei_flap": "13.7607 3.09501 1.75082 1.03547 0.66439 0.40142 0.24631 0.13913 0.07187 0.01045",
    "ei_lag": "34.54889 32.99001 20.51287 10.54287 6.33757 3.83513 2.59406 1.53413 0.93586 0.36048",
    "ei_cross": "1.98203 .44077 .19375 .13267 .05727 .02074 .01766 -.01226 -.02237 -.00797",
    "tension_x": "3.87324 4.73358 4.20466 3.29891 2.69429 2.32833 2.31843 1.89632 1.78747 1.66393",
    "tension_y": "0.96896 0.56922 0.49 0.42277 0.37082 0.32425 0.30153 0.24649 0.1981 0.10087",
    "mass_x": "4.13138 5.23165 4.68009 3.67231 3.03357 2.62882 2.53613 2.19234 2.10664 1.94737",
    "mass_y": "0.95527 0.55505 0.47617 0.41307 0.36252 0.31513 0.289 0.23481 0.18184 0.09101",
}
ACROSS = [0, 2, 4]


@pytest.fixture(scope="module")
def wf1():
    return bladecli.load(DECKS / "wf1.yaml")


def diamond(wall=0.25, **keys):
    x = np.arange(9)
    return [part(x, side * (4 - abs(x - 4)), wall, **keys) for side in (1, -1)]


def ellipse(a, b, wall, points=101, **keys):
    angle = np.linspace(0, np.pi, points)
    return [part(6 - a * np.cos(angle), side * b * np.sin(angle), wall, **keys) for side in (1, -1)]


def test_wf1_sections(wf1):
    found, blade = [section.properties for section in wf1.sections], wf1.blade
    values = {name: getattr(blade, name) / 1e7 for name in ("ei_flap", "ei_lag", "ei_cross")}
    values |= {"area": [p.area for p in found], "weight": blade.mass * IPS.gravity}
    values["tension_x"], values["tension_y"] = np.array([p.tension_centre for p in found]).T
    values["mass_x"], values["mass_y"] = np.array([p.mass_centre for p in found]).T
    for name, row in WF1.items():
        assert values[name] == approx(np.array(row.split(), float), rel=4e-4, abs=1e-5), name
    assert blade.mass_moment() * IPS.gravity == approx(36.12, abs=0.005)
    assert wf1.warnings == ()


def test_wf1_as_a_beam(wf1):
    blade, root = wf1.blade, wf1.sections[0]
    assert (blade.twist[0], blade.chord[6], blade.gj) == (-45, 7.559, None)
    assert blade.cg_offset[0] == approx(3.87324 - 4.13138, abs=1e-3)
    assert blade.stiffness(0)[0].ravel() / 1e7 == approx([26.1368, 10.3941, 10.3941, 22.1728], 3e-4)
    assert root.upper.points[4].tolist() == [4.86, 3.755]
    assert root.lower.points[4].tolist() == [4.86, -1.252]
    assert set(root.upper.modulus) == {2.2e6}


def test_the_polygons_are_the_area_that_was_integrated(wf1):
    for section in wf1.sections:
        assert sum(map(area_of, section.parts)) == approx(section.properties.area, rel=1e-7)


def test_wf1_in_si(wf1):
    deck = yaml.safe_load((DECKS / "wf1.yaml").read_text())
    for name in deck["data"].keys() - {"NEWPHI"}:
        rows = [np.array(line.split(), float) for line in deck["data"][name].splitlines()]
        first = 0.0254 if name.endswith("X") else [6894.757293168, 27679.90471020]
        deck["data"][name] = [(rows[0] * first).tolist(), *(np.array(rows[1:]) * 0.0254).tolist()]
    deck["sections"]["radius"] = (wf1.blade.radius * 0.0254).tolist()
    metric = loaded(deck | {"units": "si", "moments": None}).blade.columns()
    for name, values in wf1.blade.converted(IPS, SI).columns().items():
        assert metric[name] == approx(values, rel=1e-8), name


def test_diamond():
    """The report's table 5.1 claims 78.75, 78.75 and 5.37, and its program gave 78.98 and 81.20."""
    outer, inner = 32**0.5, 32**0.5 - 0.5
    found = root_of(tables(*diamond()))
    assert found.area == approx(outer**2 - inner**2, rel=1e-12)
    assert [found.ei_flap, found.ei_lag] == approx([3e7 * (outer**4 - inner**4) / 12] * 2, 1e-12)
    assert (found.ei_cross, found.tension_centre) == (0, approx((4, 0)))


def test_ellipse_of_the_report():
    """Table 5.2 takes an 11.5 by 7.5 ellipse from one of 12 by 8: 190.4, 357 and 7.66."""
    hole = ellipse(5.75, 3.75, 0, modulus=1e-3, density=0)
    section = loaded(tables(*hole, *ellipse(6, 4, 0))).sections[0]
    assert sum(map(area_of, section.parts[2:])) == approx(7.658, rel=2e-4)
    found = section.properties
    assert [found.ei_flap / 1e7, found.ei_lag / 1e7] == approx([190.33, 356.0], rel=2e-4)


def test_ellipse_with_a_true_wall():
    """Steiner: a wall inside a convex curve has the area t (perimeter - pi t)."""
    angle = np.linspace(0, 2 * np.pi, 200, endpoint=False)
    perimeter = 2 * np.pi * np.hypot(6 * np.sin(angle), 4 * np.cos(angle)).mean()
    found = root_of(tables(*ellipse(6, 4, 0.25)))
    assert found.area == approx(0.25 * (perimeter - np.pi / 4), rel=3e-4)


def test_a_wall_thicker_than_the_section_fills_it():
    assert root_of(tables(*diamond(wall=5))).area == approx(32, rel=1e-12)


def test_the_earlier_part_counts_where_two_overlap():
    one, other = part(ACROSS, [1] * 3, modulus=1e7), part([3, 4, 5], [2] * 3, modulus=2e7)
    assert root_of(tables(one, other)).ea == approx(4e7 + 3 * 2e7)
    assert root_of(tables(other, one)).ea == approx(3e7 + 4 * 2e7)


@pytest.mark.parametrize("wall", [0, 0.05])
def test_a_lower_surface_above_the_chord_line(wall):
    """The section is the same when it is lifted off the chord line, as a flat-bottomed one is."""
    found = [
        root_of(tables(*(part(ACROSS, np.add(y, lift), wall) for y in ([0, 0.6, 0], [0, -0.2, 0]))))
        for lift in (0, 1)
    ]
    assert found[1][:8] == approx(found[0][:8], rel=3e-4)
    assert found[1].tension_centre[1] - found[0].tension_centre[1] == approx(1, abs=1e-4)


def test_the_skins_are_found_in_any_order():
    upper, lower = diamond()
    thicker = diamond(wall=0.5)
    for parts in ([upper, thicker[0], lower, thicker[1]], [lower, upper, *thicker]):
        assert root_of(tables(*parts)).area == approx(32 - (32**0.5 - 1) ** 2)


@pytest.mark.parametrize(
    ("x", "y", "wall"),
    [
        ([1, 2, 3], [1.3, 1.6, 1.3], 0),
        ([1, 2, 3], [1.3, 1.6, 1.3], 0.2),
        (ACROSS, [0, 1.5, 0], 0.2),
    ],
    ids=["a solid", "a spar cap", "a ply of the whole chord"],
)
def test_a_row_of_zeros_leaves_a_part_out_of_a_cambered_section(x, y, wall):
    skins = [part(ACROSS, [0, height, 0], 0.1) for height in (2, 0.8)]
    dropped = part(x, y, wall)
    dropped["y"][-1] = [0] * 4
    root, tip = loaded(tables(*skins, dropped)).sections
    assert root.properties[:8] == approx(root_of(tables(*skins, part(x, y, wall)))[:8], rel=1e-9)
    assert tip.properties[:8] == approx(root_of(tables(*skins))[:8], rel=1e-9)


def test_a_skin_that_is_left_out_has_no_stress():
    skins = diamond()
    for skin in skins:
        skin["y"][1] = [0] * 10
    root, tip = loaded(tables(*skins, *(part([3, 4, 5], [y] * 3) for y in (1, -1)))).sections
    assert (set(root.upper.modulus), set(tip.upper.modulus)) == ({0}, {3e7})


def plate(y, x=ACROSS, **keys):
    return part(x, np.full(3, y), 0.1, **keys)


@pytest.mark.parametrize(
    ("parts", "area"),
    [
        ([plate(1, side="lower")], 0.4),
        ([plate(0)], 0.4),
        ([plate([-0.3, 0.1, 0.5])], 0.4 * 1.04**0.5),
        ([plate([1, 2, 3]), plate(2, [3, 3.5, 4], side="lower")], 0.4 * 1.25**0.5 + 0.1),
        ([plate(1), plate(-1), plate(2, [1, 2, 3], side="lower")], 1.0),
    ],
    ids=["lifted", "on the chord line", "across it", "a short skin opposite", "outside the skin"],
)
def test_a_wall_with_no_skin_in_its_way_keeps_its_thickness(parts, area):
    assert root_of(tables(*parts)).area == approx(area, rel=1e-9)


def test_a_wall_keeps_its_thickness_where_the_opposite_skin_is_left_out():
    upper, lower = plate(1.05, shear_modulus=1e7), plate(1, shear_modulus=1e7)
    upper["y"][-1] = [0] * 4
    root, tip = (section.properties for section in loaded(tables(upper, lower)).sections)
    assert [root.area, tip.area, tip.tension_centre[1]] == approx([0.2, 0.4, 1.05])
    assert tip.gj == approx(1e7 * (4 - 0.063) * 0.1**3 / 3, rel=5e-3)


def test_side_sets_the_way_a_wall_grows():
    plates = [part(ACROSS, [y] * 3, 0.1) for y in (2, -2)]
    for side, middle in ((None, 0.95), ("lower", 1.05)):
        shelf = part([1, 2, 3], [1] * 3, 0.1, side=side)
        assert root_of(tables(*plates, shelf)).tension_centre[1] == approx(0.2 * middle)


@pytest.mark.parametrize("depth", [4, 1, 0.2])
def test_torsion_of_a_rectangle(depth):
    n = np.arange(1, 99, 2.0)
    series = 1 - 48 * depth / np.pi**5 * (np.tanh(2 * np.pi * n / depth) / n**5).sum()
    halves = [part(ACROSS, [y] * 3, shear_modulus=1e7) for y in (depth / 2, -depth / 2)]
    blade = loaded(tables(*halves)).blade
    assert blade.gj[0] == approx(1e7 * 4 * depth**3 / 3 * series, rel=4e-3)
    assert blade.cg_offset[0] == 0
    assert blade.tension_radius[0] ** 2 == approx((16 + depth**2) / 12)


def test_torsion_of_a_thin_diamond_is_bredts():
    found = root_of(tables(*diamond(wall=0.01, shear_modulus=1e7)))
    assert found.gj == approx(1e7 * 0.01 * (32**0.5 - 0.01) ** 3, rel=0.01)  # the corners are stiff


def test_shear_centre_of_a_channel():
    """Thin-wall theory: e = 3 b^2 / (6 b + h) ahead of the web, and J = the sum of b t^3 / 3."""
    t, b, h = 0.02, 3.99, 5.98
    flanges = [part(ACROSS, [y] * 3, t, shear_modulus=1e7) for y in (3, -3)]
    web = [part([0, t / 2, t], [y] * 3, shear_modulus=1e7) for y in (3, -3)]
    deck = loaded(tables(*flanges, *web))
    found = deck.sections[0].properties
    assert found.shear_centre == approx((t / 2 - 3 * b**2 / (6 * b + h), 0), abs=2e-3)
    assert found.gj == approx(1e7 * (2 * b + h) * t**3 / 3, rel=0.02)
    assert deck.blade.cg_offset[0] == approx(found.shear_centre[0] - found.mass_centre[0])
    assert "very little torsional stiffness" in deck.warnings[0]


def test_filler_titles_and_point_masses():
    plain, printed = diamond(), diamond()
    for one in printed:
        one["y"][0] += [1] * 8
        one["y"] = "NEWF1\n" + "".join("\t".join(map(str, row)) + "\n" for row in one["y"])
    deck = loaded(tables(*printed, tip_mass=0.1, point_masses=[[60, 0.2]]))
    assert deck.sections[0].properties == root_of(tables(*plain))
    assert [mass[:2] for mass in deck.blade.point_masses] == [(60, 0.2), (120, 0.1)]


@given(st.floats(1e-3, 1e3), st.floats(0.02, 0.4), st.floats(0.1, 1), st.floats(-3, 3))
def test_scaling_moving_and_mirroring(size, wall, height, shift):
    def found(size, shift, up):
        x, rows = np.array([0, 1, 2, 3.5, 6]), ([0, height, 1, 0.7, 0], [0, -0.3, -0.4, -0.2, 0])
        return root_of(
            tables(
                *(part((x + shift) * size, np.multiply(y, up * size), wall * size) for y in rows),
                radius=[0, 120 * size],
            )
        )

    one, other = found(1, 0, 1), found(size, shift, -1)
    expected = [
        one.area * size**2,
        one.ei_flap * size**4,
        one.ei_lag * size**4,
        -one.ei_cross * size**4,
    ]
    assert [other.area, other.ei_flap, other.ei_lag, other.ei_cross] == approx(expected, 1e-5, 0)
