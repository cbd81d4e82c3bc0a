"""Airfoils by name and from files."""

import numpy as np
import pytest
from drawn_blades import METAL, layup, root_of
from pytest import approx
from support import BLADES, needs_blades, refused

from bladecli.section.geometry import airfoil

SOLID = [{"fill": True}]


def naca2412(points=41):
    """Upper and lower (point, 2) from the leading edge, written out apart from the program."""
    x = (1 - np.cos(np.linspace(0, np.pi, points))) / 2
    half = 0.6 * (0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4)
    scale = np.where(x < 0.4, 0.02 / 0.16, 0.02 / 0.36)
    mean, angle = np.c_[x, 0.02 - scale * (x - 0.4) ** 2], np.arctan(2 * scale * (0.4 - x))
    normal = np.c_[-np.sin(angle), np.cos(angle)] * half[:, None]
    return mean + normal, mean - normal


def lines(points, between=" "):
    return "".join(between.join(f"{value:.6f}" for value in point) + "\n" for point in points)


UPPER, LOWER = naca2412()
AROUND = np.vstack([UPPER[::-1], LOWER[1:]])
SELIG = "NACA 2412\n" + lines(AROUND)
LEDNICER = f"NACA 2412\n41. 41.\n\n{lines(UPPER)}\n{lines(LOWER)}"
EXPORT = (
    "Name,NACA 2412\nChord(mm),1\nRadius(mm),0\nThickness(%),100\nOrigin(%),0\nPitch(deg),0\n,\n"
    f"Airfoil surface,\nX(mm),Y(mm)\n{lines(AROUND, ',')},\n"
    f"Camber line,\nX(mm),Y(mm)\n{lines((UPPER + LOWER) / 2, ',')},\n"
    "Chord line,\nX(mm),Y(mm)\n0,0\n1,0\n"
)


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "foil.dat").write_bytes(text.encode(encoding))
        return str(tmp_path / "foil.dat")

    return save


@pytest.mark.parametrize("line", airfoil.FIVE_DIGIT_LINES)
def test_five_digit_mean_lines_do_what_their_names_say(line):
    """By thin-airfoil theory: a design lift of 0.3, and no pitching moment with reflex."""
    angle = (np.arange(4000) + 0.5) * np.pi / 4000
    x = (1 - np.cos(angle)) / 2
    height, slope = airfoil.mean_line(f"2{line}12", x)
    a1, a2 = (2 * np.mean(slope * np.cos(n * angle)) for n in (1, 2))
    assert x[height.argmax()] == approx(int(line[0]) / 20, abs=1e-3)
    assert np.pi * a1 == approx(0.3, abs=0.009)
    assert np.gradient(height, x)[1:-1] == approx(slope[1:-1], abs=1e-5)
    assert (abs(np.pi / 4 * (a2 - a1)) < 0.002) == (line[1] == "1")


def test_the_area_of_a_symmetric_airfoil():
    area = 1.2 * (0.2969 * 2 / 3 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1015 / 5)
    for name in ("naca0012", "NACA 0012", "Naca-0012"):
        assert root_of(layup(SOLID, name)).area == approx(area, rel=1e-4)


def test_a_thickness_ratio_keeps_the_camber():
    scaled = root_of(layup(SOLID, "naca23012", thickness_ratio=0.18))
    named = root_of(layup(SOLID, "naca23018"))
    assert [scaled.area, scaled.ei_flap] == approx([named.area, named.ei_flap], rel=3e-3)
    assert scaled.tension_centre == approx(named.tension_centre, abs=6e-4)


def test_a_file_gives_the_airfoil_of_its_name(saved):
    for layers in (SOLID, [{"thickness": 0.004}]):
        found, named = (root_of(layup(layers, name)) for name in (saved(SELIG), "naca2412"))
        assert [*found[:8], found.gj] == approx([*named[:8], named.gj], rel=5e-4)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (LEDNICER, "utf-8"),
        (lines(AROUND), "utf-8-sig"),
        ("2412\nx y\n" + lines(AROUND[::-1], "\t"), "utf-16"),
        ("Profil épais\r\n" + lines(AROUND, ";").replace(".", ",").replace("\n", "\r\n"), "cp1252"),
        ("x,y,z\n" + lines(np.c_[AROUND, np.zeros(81)], ","), "utf-8"),
        (SELIG.replace("-", "−"), "utf-8"),
        (EXPORT, "utf-8"),
    ],
    ids=["lednicer", "no title", "reversed", "decimal commas", "with z", "minus signs", "export"],
)
def test_every_form_of_a_file_gives_the_same_section(saved, text, encoding):
    clean = root_of(layup(SOLID, saved(SELIG)))
    assert root_of(layup(SOLID, saved(text, encoding)))[:8] == approx(clean[:8], rel=1e-9)


def test_points_in_millimetres_are_scaled_to_the_chord(saved):
    clean = root_of(layup(SOLID, saved(SELIG)))
    assert root_of(layup(SOLID, saved(lines(AROUND * 250))))[:8] == approx(clean[:8], rel=1e-3)


@pytest.mark.parametrize("bottom", [0.4, 0], ids=["cambered", "flat-bottomed"])
def test_a_table_of_upper_and_lower_ordinates(saved, bottom):
    x = np.linspace(0, 100, 21)
    upper = x * (100 - x) / 250
    area = 2 / 3 * 0.1 * (1 + bottom)  # between two parabolas
    for way in (1, -1):
        text = "x;upper;lower\n" + lines(np.c_[x, upper, -bottom * upper][::way], ";")
        assert root_of(layup(SOLID, saved(text))).area == approx(area, rel=3e-4)


def test_a_few_points_are_a_polygon(saved):
    box = saved("box\n1 0.1\n0 0.1\n0 -0.1\n1 -0.1\n1 0.1\n")
    found = root_of(layup([{"thickness": 0.002}], box))
    assert found.area == approx(0.2 - 0.996 * 0.196)
    assert found.ei_flap == approx(METAL["modulus"] * (0.2**3 - 0.996 * 0.196**3) / 12)
    bredt = 2 * (0.998 * 0.198) ** 2 * 0.002 / (0.998 + 0.198)
    assert found.gj == approx(METAL["shear_modulus"] * bredt, rel=5e-3)


@needs_blades
@pytest.mark.parametrize("name", ["naca4412_lednicer/naca4412", "naca4415_selig/naca4415"])
def test_published_files(name):
    found = root_of(layup(SOLID, f"{BLADES}/airfoil_{name}.dat"))
    named = root_of(layup(SOLID, name[:8]))
    assert [found.area, found.ei_flap] == approx([named.area, named.ei_flap], rel=5e-3)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("clarky", "layup.airfoil: unknown airfoil 'clarky'"),
        ("naca63415", "6-series"),
        ("naca4400", "no thickness"),
        ("naca4012", "second digit"),
        ("naca9140", "doubles back"),
        ("absent.dat", "cannot read"),
        (["circle", "circle", "circle"], "3 airfoils for 2 radii"),
        (None, "layup.airfoil: this is missing"),
    ],
)
def test_an_unknown_airfoil(name, words):
    assert words in refused("check", layup(SOLID, name))


def changed(index, point):
    return "title\n" + lines([*AROUND[:index], point, *AROUND[index + 1 :]])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (changed(10, (AROUND[10, 0], -0.1)), 12, "the outline crosses itself"),
        (changed(20, (0.9, 0.07)), 21, "doubles back"),
        (SELIG[: SELIG.index(lines(AROUND[70:]))], 71, "this surface ends at"),
        (LEDNICER.replace("41. 41.", "41. 42."), 2, "promise 41 and 42 points, but 82 follow"),
        (lines(UPPER) + lines(LOWER), 1, "starts at the leading edge"),
        (SELIG.replace("0.001257", "0.OO1257", 1), 2, "'0.OO1257'"),
        (SELIG + "1 2 3\n", 83, "3 values"),
        ("1 0\n0 0\n1 0\n", 3, "four points or more"),
        ("1 0\n0.5 0\n0 0\n0.5 0\n1 0\n", 1, "no thickness"),
        (lines(AROUND * [1, 100]), 25, "times its chord. Give x and y in one unit"),
        (lines(AROUND * [100, 1]), 25, "times its chord. Give x and y in one unit"),
        ("0 0 0\n0.6 0.1 -0.1\n0.3 0.1 -0.1\n1 0 0\n", 3, "x turns back"),
        ("0 0 0\n0.3 0.1\n0.6 0.1 -0.1\n1 0 0\n", 2, "the line has 2 values"),
    ],
    ids=range(13),
)
def test_a_faulty_file(saved, text, line, words):
    message = refused("check", layup(SOLID, saved(text)))
    assert f"foil.dat, line {line}: layup.airfoil:" in message
    assert words in message


def test_a_file_without_points(saved):
    assert "no coordinates" in refused("check", layup(SOLID, saved("<html>\n</html>\n")))
