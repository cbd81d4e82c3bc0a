"""Polars as users have them, and their extension."""

import numpy as np
import pytest
from air_references import VITERNA
from air_rotors import POLAR, ROTORS, needs_rotors, rows, turbine
from hypothesis import example, given
from hypothesis import strategies as st

import bladecli
from bladecli.aero.polars import extended
from bladecli.model.aero import Polar

WITH_CDP = np.insert(POLAR, 3, POLAR[:, 2] / 2, axis=1)
RADIANS = POLAR * [np.pi / 180, 1, 1, 1]
XFOIL = """
       XFOIL         Version 6.99
 Calculated polar for: 2412
 1 1 Reynolds number fixed          Mach number fixed
 Mach =   0.000     Re =     0.500 e 6     Ncrit =   9.000
   alpha    CL        CD       CDp       CM     Top_Xtr
  ------ -------- --------- --------- -------- --------
"""
AERODYN = """! An airfoil; made up, for a test
"default" InterpOrd ! linear
2 NumCoords
0.25 0
1 0
{} NumTabs
0.75 Re
6 NumAlf ! rows
! Alpha Cl Cd Cm
"""
LAYOUTS = {
    "plain": rows(),
    "backward, with a repeat": rows(POLAR[[5, 4, 3, 3, 2, 1, 0]]),
    "semicolons": "Alpha;Cl;Cd;Cm\n" + rows(separator=";").replace(".", ","),
    "another order": "cd,AoA (deg),C_m,C_L\n" + rows(POLAR[:, [2, 0, 3, 1]], ","),
    "reversed": "Xtr,Cpmin,Cm,Cdp,Cd,Cl,Alpha\n"
    + rows(np.pad(WITH_CDP, ((0, 0), (0, 2)))[:, ::-1], ","),
    "headings in a comment": "# alpha cd cl cm\n" + rows(POLAR[:, [0, 2, 1, 3]]),
    "headings of several words": "Angle of attack  Lift coefficient  Drag coefficient  Cm\n"
    + rows(),
    "numbered rows": ",alpha,cl,cd,cm\n" + rows(np.insert(POLAR, 0, range(6), axis=1), ","),
    "radians, so headed": "alpha (rad) cl cd cm\n" + rows(RADIANS),
    "0 to 360": rows(POLAR + [[360, 0, 0, 0]] * (POLAR[:, :1] < 0)),
    "bare numbers above": "A wing\n50000\n0\n" + rows() + "EOT\n",
    "xfoil": XFOIL + rows(np.insert(WITH_CDP, 5, 0.5, axis=1)),
    "xflr5": XFOIL.replace("Top_Xtr", "Top Xtr") + rows(np.hstack([WITH_CDP, 0 * WITH_CDP])),
    "plotter": "Max Cl/Cd,67\nMax Cl/Cd alpha,10\n\nAlpha,Cl,Cd,Cdp,Cm\n" + rows(WITH_CDP, ","),
    "qblade": "12.0 THICKNESS\nREYNOLDS 1.0E+06 - list\n--Polar Data--\nAOA CL CD CM\n" + rows(),
    "aerodyn": AERODYN.format(1) + rows() + "2 Re\n2 NumAlf\n0 0 1 0\n9 0 1 0\n",
}


def read(path):
    blade = bladecli.load(turbine(polar=str(path))).aero.blade
    return blade.polars[0], " ".join(blade.warnings)


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "foil.txt").write_text(text, encoding)
        return tmp_path / "foil.txt"

    return save


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, saved):
    polar, warnings = read(saved(LAYOUTS[layout], "utf-16"))
    assert (np.array(polar[1:5]).T, warnings) == (pytest.approx(POLAR), "")


@needs_rotors
@pytest.mark.parametrize("name", ["airfoiltools.csv", "qblade.plr", "xflr5.txt", "xfoil.pol"])
def test_the_programs_layouts(name):
    polar, warnings = read(ROTORS / "polars" / "layouts" / name)
    expected = np.loadtxt(ROTORS / "polars" / "naca4412_xfoil_re1e6.csv", delimiter=",", skiprows=1)
    assert (np.array(polar[1:4]).T.tolist(), warnings) == (expected.tolist(), "")
    assert polar.cm[0] == -0.0871


@needs_rotors
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("polars/layouts/xfoil_failed_run.pol", "no rows"),
        ("apc10x5/naca4412_radians.dat", "radians"),
    ],
)
def test_the_programs_files_that_are_refused(name, words):
    with pytest.raises(bladecli.InputError, match=words):
        read(ROTORS / name)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (XFOIL, "no rows"),
        ("", "no rows"),
        (rows(RADIANS), "seem to be in radians"),
        ("-3.1416 0 0.5\n3.1416 0 0.5\n", "seem to be in radians"),
        (rows(POLAR[:, [0, 2, 1]]), "columns as alpha, cl, cd"),
        ("NACA 0012\n1 0\n0 0\n1 0\n", "outline"),
        ("alpha cl cdp\n" + rows(POLAR[:, :3]), "no column cd"),
        (rows() + rows(POLAR * [1, 0.9, 1, 1]), "line 7.* one polar in a file"),
        (rows().replace("0.4 ", ""), "line 3.* has 3 values"),
        (rows().replace("0.4 ", "nan "), "line 3.* 'nan'"),
        (rows().replace("-14 ", "-l4 "), "line 1.* '-l4'"),
        (rows(POLAR[:1]), "one angle"),
        (rows(POLAR[:2]), "between 0 and 90"),
        (AERODYN.format(1) + rows(POLAR[:4]), "ends inside the table"),
    ],
)
def test_refusals(text, words, saved):
    with pytest.raises(bladecli.InputError, match=words):
        read(saved(text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (rows(POLAR[:4]), "still rising at the last angle, 10"),
        (rows() + "180 0 -0.02 0\n", "negative at 180"),
        (rows() + "180 0 0.1 0\n-180 0.1 0.1 0\n", "-180 and 180 deg differ"),
        (rows() + "14 1.2 0.1 -0.06\n", "14 is given again"),
        (rows(WITH_CDP), "only the first three"),
        (rows(WITH_CDP[:, :4]), "only the first three"),
        (rows(POLAR[2:, [0, 2, 1]]), "order of the columns"),
        (
            "AOA CL CD CM CL CD CM\n" + rows(np.hstack([POLAR, POLAR[:, 1:]])),
            "2 polars stand side by",
        ),
        (AERODYN.format(2) + rows() + "6 NumAlf\n" + rows(), "first of these 2 tables"),
    ],
)
def test_warnings(text, words, saved):
    assert words in read(saved(text))[1]


@needs_rotors
def test_viterna():
    polar, _ = read(ROTORS / "polars" / "naca4412_xfoil_re1e6.csv")
    short = Polar("", *(column[polar.alpha <= 12] for column in polar[1:4]))
    alpha, *expected = np.array(VITERNA).T
    whole = [extended(each, 10) for each in (polar, short)]
    found = [np.interp(alpha, each.alpha, column) for each in whole for column in each[2:4]]
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-5)


@example(-175, 175)
@example(0, 152)
@given(st.floats(-175, 4), st.floats(8, 175))
def test_an_extension_keeps_the_data_and_has_no_jump(low, high):
    alpha = np.linspace(low, high, 400)
    angle = np.radians(alpha)
    cl = 0.9 * np.sin(2 * angle) + 5 * angle * np.exp(-((alpha / 16) ** 2))
    data = Polar("", alpha, cl, 0.01 + 1.2 * np.sin(angle) ** 2, -0.1 * np.abs(np.sin(angle)))
    whole = extended(data, 10)
    circle = np.arange(-180, 181, 0.5)
    for given_values, values in zip(data[2:5], whole[2:5], strict=True):
        assert np.allclose(np.interp(alpha, whole.alpha, values), given_values)
        assert np.abs(np.diff(np.interp(circle, whole.alpha, values, period=360))).max() < 0.1
    assert (whole.alpha[0], whole.alpha[-1]) == (-180, 180) and whole.cd.min() > 0
