"""Against the paper's Tables 1 to 3, and against values computed by another program."""

from functools import cache

import numpy as np
import pytest
from bearingless import frequencies
from support import DECKS, run_deck, solved

# Table 1 reads 56.3803 for two paths, mode 2: a misprint, as its neighbour in NASTRAN is 56.6239.
PRINTED = {
    "single": "36.7738 48.1092 104.9309 138.2931 202.4001 280.5927 336.3352 402.5505 507.5868 "
    "669.1642",
    "two_path": "43.1129 56.5803 122.1807 152.4027 226.2707 307.8609 330.6756 431.3825 506.2530 "
    "669.4276",
    "three_path_0rpm": "11.4292 66.1632 70.1983 153.6332 181.4035 264.3820 405.9868 418.2305 "
    "445.6527",
    "three_path": "44.8480 72.8896 124.3887 158.0232 232.6334 326.3415 418.1878 447.2150 498.3820 "
    "669.7281",
}
RIGID = {
    "single": "36.7726 48.1063 104.9312 138.2936 202.4006 280.5634 336.3334 402.5507 507.5702 "
    "669.1619",
    "two_path": "43.1069 56.5589 122.3438 160.1846 226.3657 307.2453 330.7355 462.1776 506.2457 "
    "719.7421",
    "three_path_0rpm": "11.4295 66.1539 70.2001 160.1041 181.3929 264.4507 405.8985 418.1774 "
    "474.3112 667.4287",
    "three_path": "44.8467 72.8820 124.5060 164.2231 232.7183 326.4110 418.0953 475.7415 498.5277 "
    "737.8347",
}
KINDS = {
    "single": "flftflftft",
    "two_path": "flftflftft",
    "three_path_0rpm": "flftfflftf",
    "three_path": "flftffltft",
}
TENSIONS = {
    "single": [69173.8],
    "two_path": [51877.7, 17296.0],
    "three_path_0rpm": [0, 0, 0],
    "three_path": [19799.4, 39422.2, 9952.2],
}
# Mode 3 of two paths: path 1 and path 2 at x/R 0.1 and 0.16, then the blade at these.
ON_BLADE = [0.2, 0.312, 0.408, 0.504, 0.6, 0.712, 0.808, 0.904, 1.0]
TABLE_3 = {  # its chordwise 0.0132 has lost a minus sign
    "flap": "-.0743 -.1315 -.0744 -.1318 -.1468 -.2839 -.46 -.5732 -.5639 -.3533 .0008 .4747 1",
    "chord": ".021 .038 .0209 .0379 .0436 .0835 .1308 .159 .1524 .089 -.0132 -.1482 -.2972",
    "torsion": ".0015 .0023 .0015 .0023 .0029 .0061 .0086 .0109 .0126 .014 .0147 .015 .0151",
}
RIGID_SHAPE = {
    "flap": "-.07457 -.13193 -.07463 -.13228 -.14735 -.28503 -.46188 -.57585 -.5668 -.35589 "
    "-.00102 .47389 1",
    "chord": ".01979 .03582 .02246 .04068 .04257 .08274 .13048 .15919 .15295 .08989 -.01208 "
    "-.14688 -.29562",
    "torsion": ".00069 .00108 .00069 .00108 .00133 .00409 .00627 .00816 .00967 .01088 .01146 "
    ".01168 .01172",
}


def numbers(text):
    return [float(word) for word in text.split()]


@cache
def result(name, *args):
    return solved("multipath", DECKS / f"{name}.cards", *args)


def table_3(mode, column):
    motion, sign = ("lag", -1) if column == "chord" else (column, 1)
    beams = [*((path, [0.1, 0.16]) for path in mode["path_shapes"]), (mode["shape"], ON_BLADE)]
    return sign * np.hstack(
        [np.interp(np.multiply(x, 260), b["radius"], b[motion]) for b, x in beams]
    )


@pytest.mark.parametrize("name", PRINTED)
def test_original_meets_tables_1_and_2(name):
    found = frequencies(result(name, "--original"))
    assert found == pytest.approx(numbers(PRINTED[name]), rel=2e-4)


def test_original_meets_table_3():
    mode = result("two_path", "--original")["cases"][0]["modes"][2]
    for column, printed in TABLE_3.items():
        assert table_3(mode, column) == pytest.approx(numbers(printed), abs=3e-4)


def test_original_says_where_it_has_no_real_root():
    found = result("three_path_0rpm", "--original")
    (pair,) = found["cases"][0]["complex_omega"]
    assert (pair["real"], pair["imag"]) == pytest.approx((668.01, 2.31), abs=0.005)
    assert any("no real root near 668.01" in warning for warning in found["warnings"])


@pytest.mark.parametrize("name", RIGID)
def test_rigid_clevis_frequencies_names_and_tensions(name):
    case = result(name)["cases"][0]
    assert frequencies(result(name)) == pytest.approx(numbers(RIGID[name]), rel=1e-5)
    assert "".join(mode["name"][0] for mode in case["modes"]) == KINDS[name]
    assert case["path_tension"] == pytest.approx(TENSIONS[name], rel=1e-5)


def test_rigid_clevis_shape():
    mode = result("two_path")["cases"][0]["modes"][2]
    for column, computed in RIGID_SHAPE.items():
        assert table_3(mode, column) == pytest.approx(numbers(computed), abs=1e-5)


def test_yaml_cards_give_what_the_card_file_gives():
    assert solved("multipath", DECKS / "bearingless.yaml")["cases"] == result("two_path")["cases"]


def test_a_clean_card_file_draws_no_warning():
    assert run_deck("check", DECKS / "three_path.cards").stderr == ""
