"""Airfoil files as people and programs write them. No point is dropped in silence."""

import os
from pathlib import Path

import numpy as np
import pytest
from drawn_blades import layup, loaded, root_of
from hypothesis import given
from hypothesis import strategies as st
from polygon_formulas import moments
from pytest import approx
from support import refused, report

from bladecli.errors import InputError

SAMPLES = Path(__file__).parent / "outlines"
TITLE, *POINTS = (SAMPLES / "plain.dat").read_text().splitlines()
PLAIN = "\n".join(POINTS) + "\n"
COUNT = "26 NumCoords ! with the reference point\n! x/c y/c\n0.25 0\n! the shape\n"
POLAR = "! AirfoilInfo\n1 NonDimArea\n{}1 NumTabs\n2 NumAlf\n0 0 0.01\n5 0.5 0.01\n"


def deck(path):
    return layup([{"fill": True}], str(path), {"metal": {"modulus": 1, "density": 1}})


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("airfoils")

    def save(text, name="foil.dat"):
        (folder / name).write_text(text, "utf-8")
        return deck(folder / name)

    return save


@pytest.fixture(scope="module")
def plain():
    return root_of(deck(SAMPLES / "plain.dat"))[:8]


@pytest.mark.parametrize(
    ("name", "mass"),
    [
        ("plain.dat", "0.368105"),
        ("remark.dat", "0.368105"),
        ("aerodyn.txt", "0.368105"),
        ("tagged.txt", "0.368105"),
        ("domain-line.dat", "0.258719"),
        ("tabs-and-spaces.dat", "0.369907"),
    ],
)
def test_the_mass_of_a_blade_from_each_sample(name, mass):
    setting = f"layup.airfoil={SAMPLES / name}"
    assert mass in report("check", SAMPLES / "blade.yaml", "--set", setting)


def each(form):
    return "".join(form.format(*line.split(), n=n) + "\n" for n, line in enumerate(POINTS, 1))


FORMS = {
    "dates after": PLAIN + "\n28/12/2005 changed 1.0007 -> 1\n20 nov 2005\n0.0 0.001 -> 0.0 0.0\n",
    "a sentence that begins with a number": PLAIN + "0.038 camber in place of 0.05\n",
    "a rule after": PLAIN + "----------\n",
    "a title of numbers": "63-215 12.5\n" + PLAIN,
    "a count before": "My foil\n25\n" + PLAIN,
    "comments": "# one\n! two\n" + each("{} {} ! point {n}\n# 0.5 0.5"),
    "headings": "\n".join(
        ["Upper surface", *POINTS[:13], "Lower surface", "x/c y/c", *POINTS[13:]]
    ),
    "MSES": f"foil\n-2.0 3.0 -2.5 3.5\n{PLAIN}999.0 999.0\n",
    "NuMAD": f"<reference>Report\n1978 12\n</reference>\n<coords>{PLAIN.strip()}</coords>",
    "NuMAD's order": "<coords>\n" + "\n".join(POINTS[:0:-1]) + "\n</coords>",
    "AeroDyn's polar": POLAR.format(COUNT + PLAIN),
    "AeroDyn's count without the centre": COUNT.replace("26", "25") + PLAIN,
    "AeroDyn without the centre": "25 numcoords\n" + PLAIN,
    "exponents": each("  {}E+00  {}D+00"),
    "full columns": PLAIN.replace(" -", "-"),
    "pairs in brackets": each("({}, {}),"),
    "quoted decimal commas": each('"{}","{}"').replace(".", ","),
    "y before x": "y/c, x/c\n" + each("{1}, {0}"),
    "a column of notes": "x (mm),y (mm),note\n" + each("{},{},checked twice"),
    "a row of units": "x y\n- -\n" + PLAIN,
    "a figure after": PLAIN + "Thickness 0.12000\n",
    "numbered points": each("{n} {} {}"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_section(saved, plain, form):
    assert root_of(saved(FORMS[form]))[:8] == approx(plain, rel=1e-5)


def test_a_polar_that_names_its_coordinates(saved, plain):
    saved(COUNT + PLAIN, "my coords.txt")
    assert root_of(saved(POLAR.format('@"my coords.txt"  NumCoords\n')))[:8] == plain


@given(
    st.lists(st.sampled_from([" ", "\t", " \t ", ",", ", ", ";", "|"]), min_size=25, max_size=25)
)
def test_each_line_may_have_its_own_separator(saved, plain, separators):
    lines = (between.join(line.split()) for between, line in zip(separators, POINTS, strict=True))
    assert root_of(saved("\n".join([TITLE, *lines])))[:8] == plain


DAMAGE = ["{x}", "{x} O{y}", "{x} ......", "{x} ({y})", "{x} {y} mm", "{x} {y} 7", "{x} abc"]
DAMAGE += ["{x}x {y}", "{x} nan", "nan nan", "#REF!,#REF!", "{x},#DIV/0!", "***** {y}", "{x}:{y}"]
DAMAGE += ["n/a,{y}", "about {x},{y}"]


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_point_is_refused_at_its_line(saved, damage):
    for at in (0, 1, 12, 24):
        x, y = POINTS[at].split()
        lines = [TITLE, *POINTS[:at], damage.format(x=x, y=y), *POINTS[at + 1 :]]
        with pytest.raises(InputError) as error:
            loaded(saved("\n".join(lines)))
        assert error.value.place.line == at + 2


FAULTS = {
    "two elements": (f"foil\n-2 3 -2 3\n{PLAIN}999.0 999.0\n{PLAIN}", 28, "a second element"),
    "two airfoils": (f"one\n{PLAIN}two\n{PLAIN}", 27, "points come before and after it"),
    "two points on a line": ("foil\n" + PLAIN.replace("\n", " ", 1), 2, "4 values"),
    "one number with a decimal comma": ("100 0\n50,5 6,5\n20,5\n0 0\n50 -6\n100 0", 3, "one value"),
    "a count too small": (COUNT.replace("26", "20") + PLAIN, 1, "NumCoords is 20, but 26 rows"),
    "a count too large": (COUNT + "\n".join(POINTS[:-1]), 1, "NumCoords is 26, but 25 rows"),
    "a tower in a program's input": (
        "True Option\n" * 20 + "0 6 1\n40 5 1\n80 4 1\nEND\n",
        21,
        "another kind of file",
    ),
    "a polar alone": (POLAR.format("0 NumCoords\n"), 3, "holds a polar but no outline"),
    "a polar that names itself": (POLAR.format("@foil.dat NumCoords\n"), 3, "gives no count"),
    "absent coordinates": (POLAR.format('@"absent.txt" NumCoords\n'), 3, "cannot read"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_file_that_is_refused(saved, fault):
    text, line, words = FAULTS[fault]
    message = refused("check", saved(text))
    assert f"foil.dat, line {line}: layup.airfoil:" in message
    assert words in message


def test_the_limit_of_points(saved):
    assert "limit of 20000 points" in refused("check", saved("1 0\n" * 20_010))


def polygon_of(path):
    """Every line of exactly two numbers, by a parser that shares nothing with the program's."""
    points = []
    for line in path.read_text("latin-1").splitlines():
        try:
            x, y = map(float, line.split())
        except ValueError:
            continue
        points.append(complex(x, y))
    return np.array(points)


@pytest.mark.skipif(
    not os.environ.get("BLADECLI_AIRFOILS"),
    reason="set BLADECLI_AIRFOILS to the folder airfoil_database of the package aerosandbox",
)
def test_a_published_collection():
    paths = sorted(Path(os.environ["BLADECLI_AIRFOILS"]).resolve().glob("*.dat"))
    errors, refusals = {}, []
    for path in paths:
        try:
            errors[path.name] = root_of(deck(path)).area / moments(polygon_of(path))[0] - 1
        except InputError as error:
            refusals.append(str(error))
    worst = sorted(errors, key=lambda name: -abs(errors[name]))[:8]
    print(f"{len(errors)} of {len(paths)} read", *refusals, sep="\n")
    print(*(f"{name} {errors[name]:+.2%}" for name in worst), sep="\n")
    assert len(errors) >= 0.99 * len(paths) > 0
    assert abs(errors[worst[0]]) < 0.025
