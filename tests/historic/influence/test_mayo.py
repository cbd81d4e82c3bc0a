"""`influence` against Tables VII to X of Mayo, NACA TN 4304, and against computed references.

The tables are as scanned, without their zeros, and run from the tip inward.
"""

from functools import cache

import numpy as np
import pytest
from support import DECKS, RPM, solved

TN4304, HELICOPTER = DECKS / "tn4304.yaml", DECKS / "helicopter.yaml"
# Each row of Table VII is the start of its last row, and then a negative sum.
VII_FORCES = "2144.988 1927.752 1700.937 1113.766 1253.056 789.338 832.589 647.621 1995.864"
VII_FORCES += " 1533.551"
VII_SUMS = "2144.988 4072.740 5773.677 6887.445 8140.499 8929.857 9762.426 10410.047 12405.911"
VII_SUMS += " 13939.462"
# A question mark is an entry that cannot be read.
VIII = """
.053038
.106077 .053274
.159116 .106549 .05327
.212155 .159824 .106549 .040251
.265194 .213099 .159824 .080503 .053519
.318233 .266375 .213099 .120755 .107038 .041205
.371272 .319649 .266375 .161007 .160557 .082410 .055882
.424311 .572924 .319649 .201258 .214077 .123615 .111765 .060854
.470718 .419538 .366263 .236478 .260869 .159669 .160661 .11410 .273497
.497258 .446176 .592901 .256603 ? .180271 .188602 ? .429787 .270199
.505869 .452837 .399562 .261636 .294355 .185423 .195589 ? .468867 .360292
"""
# By column: the hinge angle, then the moment stations from the root outward.
IX = """
86.925 77.775 68.625 59.475 50.325 41.175 32.025 22.875 13.725 5.718 4.575 1.144
7.619 6.817 6.015 5.213 ? 3.609 2.807 2.005 1.203 .501 ? ?
12.825 11.400 9.975 8.550 7.125 5.700 4.275 2.850 1.425 .178
38.712 33.873 29.034 24.195 19.356 14.517 9.678 4.839
93.009 79.722 66.435 53.148 39.861 26.574 13.287
93.030 77.525 62.020 46.515 31.010 15.505
116.245 95.996 69.747 46.498 23.249
104.652 78.489 52.326 26.163
78.489 52.326 26.163
52.326 26.163
26.163
"""
X = """
?
? 9.150
? 18.300 9.150
? 27.450 18.300 9.150
? 36.600 27.450 18.300 9.150
? 45.750 36.600 27.450 18.300 9.150
? 54.900 45.750 36.600 27.450 18.300 9.150
? 64.050 54.900 45.750 36.600 27.450 18.500 9.150
? 72.056 62.906 53.756 ? 35.456 26.306 17.156 8.006
? 76.631 ? 58.331 ? 40.031 ? 21.731 12.581 3.431
? 77.775 68.625 59.475 50.325 41.175 32.025 22.875 13.725 ?
"""
# Each breaks its own column's constant difference.
MISREAD = {".572924": ".372924", ".592901": ".392901", ".505869": ".503869"}
MISREAD |= {"95.996": "92.996", "18.500": "18.300"}


@cache
def tn4304(root="hinged"):
    return solved("influence", TN4304, "--set", f"rotor.root={root}")


def from_the_tip(name):
    return np.array(tn4304()["matrices"][name])[::-1, ::-1]


def assert_printed(rows, table):
    for row, line in zip(rows, table.strip().splitlines(), strict=True):
        for value, cell in zip(row[row != 0], line.split(), strict=True):
            if cell != "?":
                digit = 10.0 ** -len(cell.partition(".")[2])
                assert value == pytest.approx(float(MISREAD.get(cell, cell)), rel=2e-4, abs=digit)


def test_table_vii():
    forces, sums = VII_FORCES.split(), VII_SUMS.split()
    rows = [" ".join([*forces[: i + 1], f"-{total}"]) for i, total in enumerate(sums)]
    matrix = from_the_tip("centrifugal") * (tn4304()["cases"][0]["rpm"] / RPM) ** 2
    assert_printed(matrix, "\n".join([*rows, VII_FORCES]))
    assert np.argmin(matrix[:-1], axis=1).tolist() == [1, 2, 3, 4, 5, 6, 7, 8, 9, 11]


def test_table_viii():
    assert_printed(from_the_tip("inertia"), VIII)


def test_table_ix():
    columns = from_the_tip("deflection").T[::-1]
    assert_printed([columns[0], *(1e6 * columns[1:])], IX)


def test_table_x():
    assert_printed(from_the_tip("arms"), X)
    assert not from_the_tip("arms")[:, [9, 11]].any()


def test_table_vi():
    args = ("--set", "influence.elements=10", "--set", "influence.print_matrices=true")
    diagonal = solved("influence", HELICOPTER, *args)["matrices"]["damping"]
    assert diagonal[-1] == pytest.approx(-0.5 * 1.225 * 5.73 * 0.57 * 0.4 * 5.715)
    assert diagonal[0] == diagonal[2] == 0


TEN_ELEMENTS = {
    "cantilever": (
        "3751.376 3321.608 2605.023 1901.842 1432.178 1122.83 972.45 879.605 786.681 535.396",
        (0.838654, 0.0),
        [1.432727, 5.035206, 11.018728, 17.027293],
    ),
    "hinged": (
        "45.31 209.446 406.882 469.513 532.227 585.247 663.463 708.349 705.012 508.221",
        (1.225495, 0.010012),
        [1.0, 3.069103, 7.272713, 14.273964],
    ),
}


@pytest.mark.parametrize("root", TEN_ELEMENTS)
def test_ten_elements(root):
    moments, (deflection, angle), per_rev = TEN_ELEMENTS[root]
    case = tn4304(root)["cases"][0]
    (curves,) = case["point_loads"]
    assert curves["moment"][-1][1:-1] == pytest.approx([*map(float, moments.split())], rel=5e-6)
    assert curves["deflection_under_load"][-1] == pytest.approx(deflection, abs=1e-6)
    assert np.radians(curves["hinge_angle"][-1]) == pytest.approx(angle, abs=1e-6)
    assert [mode["per_rev"] for mode in case["modes"]] == pytest.approx(per_rev, abs=1e-6)


# By a 30-term Legendre-Ritz solution: cos and sin at the quarters of the span, by harmonic.
RITZ = {
    "cantilever": [
        ([775.396, 202.015, 94.6735], [0, 0, 0]),
        ([153.624, 3.46158, -13.5866], [143.341, 52.5686, 29.2737]),
        ([23.6458, 17.032, 9.92969], [-43.2728, 12.7798, 17.5497]),
        ([-11.5121, -11.4947, -6.0649], [6.01818, 3.19011, -0.903474]),
    ],
    "hinged": [
        ([119.747, 134.376, 88.2254], [0, 0, 0]),
        ([-22.0677, -36.1234, -27.1151], [3.76845, 12.3464, 9.8032]),
        ([-15.6422, -17.0398, -11.3183], [25.9703, 36.4164, 24.0628]),
        ([-13.9839, -18.6122, -10.7969], [9.28785, 1.34314, -3.74401]),
    ],
}
RITZ["teetering"] = [RITZ["hinged" if n % 2 else "cantilever"][n] for n in range(4)]


def helicopter_errors(root, elements):
    settings = ("--set", f"rotor.root={root}", "--set", f"influence.elements={elements}")
    harmonics = solved("influence", HELICOPTER, *settings)["cases"][0]["harmonics"]
    for found, (cos, sin) in zip(harmonics, RITZ[root], strict=True):
        moment = np.array(found["moment_cos"]) + 1j * np.array(found["moment_sin"])
        quarters = np.interp([1.725, 3.15, 4.575], found["radius"], moment)
        yield np.abs(quarters - cos - 1j * np.array(sin)).max() / np.abs(moment).max()


@pytest.mark.parametrize("root", RITZ)
@pytest.mark.parametrize(("elements", "tolerance"), [(160, 5e-4), ("null", 2e-5)])
def test_helicopter(root, elements, tolerance):
    assert max(helicopter_errors(root, elements)) < tolerance


@pytest.mark.parametrize("root", ["cantilever", "hinged"])
def test_moments_converge_at_second_order(root):
    coarse, fine = (np.array([*helicopter_errors(root, n)]) for n in (40, 80))
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.1)
