"""Sheets, cut pipes, plates and polygons keep their corners, and smooth airfoils are smoothed."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from drawn_blades import METAL, layup, loaded, root_of
from hypothesis import given, settings
from hypothesis import strategies as st
from polygon_formulas import inset, moments
from pytest import approx
from support import refused, report

SOLID = [{"fill": True}]
NO_TORSION = {"metal": {"modulus": 1, "density": 1}}
FAN = Path(__file__).parent / "outlines" / "fan.yaml"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outlines")

    def save(points, name="outline.dat"):
        (folder / name).write_text("".join(f"{z.real:.9f} {z.imag:.9f}\n" for z in points))
        return str(folder / name)

    return save


def closed(points):
    return np.append(points, points[0])


def pipe(degrees, thickness, fractions):
    """An arc of unit outer chord with radial edges, and the length of its middle line."""
    half = np.radians(degrees) / 2
    radius, arc = 0.5 / np.sin(half), 1j * np.exp(1j * half * (2 * fractions - 1))
    points = np.append(radius * arc, (radius - thickness) * arc[::-1])
    return points + 0.5 - 1j * radius * np.cos(half), 2 * half * (radius - thickness / 2)


@pytest.mark.parametrize("name", ["sheet11.dat", "sheet13.dat"])
def test_a_fan_blade_of_rolled_sheet(name):
    """200 by 1 mm of steel: rho b t, E t b^3 / 12 and G b t^3 / 3."""
    text = report("convert", FAN, "--to", "deck", "--set", f"layup.airfoil={FAN.parent / name}")
    blade = loaded(yaml.safe_load(text)).blade
    assert blade.mass == approx(1.570, rel=1e-4)
    assert blade.ei_lag == approx(133_333, rel=1e-4)
    assert blade.gj == approx(5.1, rel=0.01)
    assert "cg_offset" not in text


@st.composite
def spacings(draw, least=2):
    """Fractions from 0 to 1, symmetric about the middle: even, cosine or ragged."""
    count = draw(st.integers(least, 12) | st.integers(least, 150))
    even = np.linspace(0, 1, count)
    steps = np.random.default_rng(draw(st.integers(0, 99))).uniform(0.05, 1, count - 1)
    ragged = np.append(0, np.cumsum(steps + steps[::-1])) / (2 * steps.sum())
    return draw(st.sampled_from([even, (1 - np.cos(np.pi * even)) / 2, ragged]))


THICKNESS = st.floats(-2.7, -1.2).map(lambda power: 10**power)


@st.composite
def curved_sheets(draw):
    """Symmetric fore and aft: a cut pipe, or a parabolic sheet with square or slanted edges."""
    thickness, x = draw(THICKNESS), draw(spacings(least=4))
    if draw(st.booleans()):
        return pipe(draw(st.floats(20, 180)), thickness, x)[0]
    camber, setback = draw(st.floats(0, 0.1)), thickness * draw(st.sampled_from([0, 0.05, 0.5, 2]))
    under = setback + x * (1 - 2 * setback)
    upper, lower = (v + 4j * camber * x * (1 - x) for v in (x + 1j * thickness, under))
    return np.append(upper[::-1], lower)


@st.composite
def straight_sided(draw):
    """The corners of a shape, with any number of points along each side."""
    t, at, rise = draw(THICKNESS), draw(st.floats(0.2, 0.8)), draw(st.floats(0.02, 0.3))
    front, back = (t * draw(st.sampled_from([0, 0.05, 0.5, 2])) for _ in range(2))
    ridge = at + 1j * rise
    shapes = {
        "plate": [1 + 1j * t, front + 1j * t, 0, 1 - back],
        "box": [1, 1 - back + 1j * rise, front + 1j * rise, 0],
        "wedge": [1, ridge, 0],
        "diamond": [1, ridge, 0, ridge.conjugate()],
        "bent sheet": [1 + 1j * t, ridge + 1j * t, 1j * t, 0, ridge, 1],
        "step": [1 + 1j * t, at + 1j * t, ridge + 1j * t, 1j * (rise + t), 0, 1],
    }
    corners = np.array(shapes[draw(st.sampled_from(list(shapes)))], complex)
    sides = zip(corners, np.roll(corners, -1), strict=True)
    return np.concatenate([a + (b - a) * draw(spacings())[:-1] for a, b in sides])


@settings(max_examples=40)
@given(points=curved_sheets(), repeat_first=st.booleans())
def test_a_curved_sheet_stays_near_its_polygon_and_symmetric(saved, points, repeat_first):
    name = saved(closed(points) if repeat_first else points)
    found = root_of(layup(SOLID, name, NO_TORSION))
    area, _, xx, yy = moments(points)
    assert found.area == approx(area, rel=0.021)
    assert [found.ei_lag, found.ei_flap] == approx([xx, yy], rel=0.061)
    assert found.mass_centre[0] == approx(0.5, abs=1e-6)
    assert abs(found.ei_cross) < 1e-5 * np.sqrt(xx * yy)


@settings(max_examples=40)
@given(points=straight_sided())
def test_straight_sides_stay_straight(saved, points):
    found = root_of(layup(SOLID, saved(closed(points)), NO_TORSION))
    area, centroid, xx, yy = moments(points)
    assert found.area == approx(area, rel=3e-3)
    assert [found.ei_lag, found.ei_flap] == approx([xx, yy], rel=1e-2)
    assert complex(*found.mass_centre) == approx(centroid, abs=1e-3)


def naca00(thickness, x, open_tail):
    last = 0.1015 if open_tail else 0.1036
    powers = np.array([0.5, 1, 2, 3, 4])
    factors = 5 * thickness * np.array([0.2969, -0.126, -0.3516, 0.2843, -last])
    upper = x + 1j * (x[:, None] ** powers @ factors)
    return np.append(upper[::-1], upper[1:].conj()), 2 * factors @ (1 / (powers + 1))


@given(thickness=st.floats(0.04, 0.4), x=spacings(least=4), open_tail=st.booleans())
def test_a_symmetric_airfoil_stays_near_its_polygon_and_symmetric(saved, thickness, x, open_tail):
    points = naca00(thickness, x, open_tail)[0]
    found = root_of(layup(SOLID, saved(points), NO_TORSION))
    area, _, xx, yy = moments(points)
    assert found.area == approx(area, rel=0.05)
    assert [found.ei_lag, found.ei_flap] == approx([xx, yy], rel=0.15)
    assert (found.mass_centre[1], found.ei_cross) == approx((0, 0), abs=1e-10)


@pytest.mark.parametrize("count", [8, 10, 13])
@pytest.mark.parametrize("open_tail", [True, False])
def test_an_airfoil_of_few_points_is_smoothed(saved, count, open_tail):
    points, area = naca00(0.15, (1 - np.cos(np.linspace(0, np.pi, count))) / 2, open_tail)
    found = root_of(layup(SOLID, saved(points), NO_TORSION))
    assert abs(found.area - area) < abs(moments(points)[0] - area) / 5


@pytest.mark.parametrize("repeat_first", [True, False])
def test_a_circle_of_few_points_is_round_at_its_tail_too(saved, repeat_first):
    points = 0.5 + 0.5 * np.exp(2j * np.pi * np.arange(16 + repeat_first) / 16)
    found = root_of(layup(SOLID, saved(points), NO_TORSION))
    assert found.area == approx(np.pi / 4, rel=1e-3)
    assert found.mass_centre == approx((0.5, 0), abs=1e-9)


@pytest.mark.parametrize(("degrees", "error"), [(60, 0.01), (120, 0.012), (180, 0.03)])
def test_the_torsion_of_a_cut_pipe(saved, degrees, error):
    """A thin open section has the constant of the flat strip that it unrolls to."""
    points, length = pipe(degrees, 0.02, np.linspace(0, 1, 40))
    found = root_of(layup(SOLID, saved(points)))
    assert found.area == approx(length * 0.02, rel=3e-4)
    strip = length * 0.02**3 / 3 * (1 - 0.63 * 0.02 / length)
    assert found.gj == approx(METAL["shear_modulus"] * strip, rel=error)


@pytest.mark.parametrize("setback", [0.002, 0.02, 0.2])
def test_a_shell_follows_a_slanted_edge(saved, setback):
    corners = np.array([1, 1 - setback + 0.2j, setback + 0.2j, 0])
    found = root_of(layup([{"thickness": 0.002}, {"thickness": 0.003}], saved(closed(corners))))
    assert found.area == approx(moments(corners)[0] - moments(inset(corners, 0.005))[0], rel=5e-4)
    middle = inset(corners, 0.0025)
    bredt = 4 * moments(middle)[0] ** 2 * 0.005 / np.abs(middle - np.roll(middle, 1)).sum()
    assert found.gj == approx(METAL["shear_modulus"] * bredt, rel=0.015)


def test_a_rib_narrower_than_the_grid_is_kept_in_a_loft(saved):
    rib = np.array([1 + 0.01j, 0.404 + 0.01j, 0.404 + 0.1j, 0.4 + 0.1j, 0.4 + 0.01j, 0.01j, 0, 1])
    sections = loaded(layup(SOLID, ["naca0012", saved(rib)], NO_TORSION)).sections
    area, _, _, yy = moments(rib)
    assert (sections[-1].properties.area, sections[-1].properties.ei_flap) == approx(
        (area, yy), 1e-3
    )
    assert sections[0].properties.area == approx(root_of(layup(SOLID, "naca0012")).area, rel=1e-4)


def test_a_thin_plate_in_whole_millimetres(saved):
    plate = saved(np.array([600 + 2j, 2j, 0, 600]))
    assert root_of(layup(SOLID, plate)).area == approx(2 / 600)


def test_an_outline_may_start_anywhere_and_run_either_way(saved):
    points = naca00(0.15, (1 - np.cos(np.linspace(0, np.pi, 15))) / 2, open_tail=False)[0][:-1]
    usual = root_of(layup(SOLID, saved(closed(points)), NO_TORSION))
    for other in (closed(np.roll(points, 14)), closed(np.roll(points, 3)[::-1]), points):
        assert root_of(layup(SOLID, saved(other), NO_TORSION))[:8] == approx(usual[:8], rel=1e-5)


def comb(teeth):
    x = np.repeat(np.linspace(1, 0, 2 * teeth + 1), 2)[1:-1]
    return np.append(x + 1j * np.tile([0.1, 0.1, 0.01, 0.01], teeth), [0, 1])


CIRCLE = np.exp(1j * np.linspace(0, 2 * np.pi, 25))


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (pipe(240, 0.02, np.linspace(0, 1, 30))[0], "no overhang"),
        (np.append(CIRCLE, 0.9 * CIRCLE), "one piece"),
        (np.append(CIRCLE + 3, CIRCLE), "one piece"),
        (closed(np.array([1 + 0.1j, -0.1j, 0.1j, 1 - 0.1j])), "crosses itself"),
        (1 - naca00(0.15, np.linspace(0, 1, 20), True)[0], "starts at the leading edge"),
        (comb(400), "too many corners"),
    ],
    ids=["most of a pipe", "a tube", "two bodies", "a bow tie", "backwards", "a comb"],
)
def test_an_outline_that_no_section_can_hold(saved, points, words):
    assert words in refused("check", layup(SOLID, saved(points)))
