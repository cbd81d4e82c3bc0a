"""The tongues' exact edges, their formulas, and the effect of damping."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from single_mode import ROUND, bracket, example, floquet_growth, result, tongue

from bladecli.historic.gyro.single import hill

RATIOS = [0.01, 0.05, 0.1]
# By ratio: the edges at 1/4, the edges at 1, and the peak growth of each.
STEADY = {
    0.01: (0.244887025, 0.254887963, 0.999841672, 0.999991665, 0.00500041, 3.74991e-05),
    0.05: (0.222125274, 0.272242406, 0.996044754, 0.99979059, 0.0250508, 0.000936981),
    0.1: (0.188223696, 0.289159402, 0.984215924, 0.999149418, 0.0504064, 0.00374176),
}
# By A and B, then by ratio: the edges at 1/9, 1/4 and 1.
CORIOLIS = {
    (0, 1): [
        (0.110145081, 0.111693998, 0.244891725, 0.254884588, 1.00061514, 1.00231207),
        (0.102467316, 0.110174061, 0.22224986, 0.272155921, 0.999916119, 1.01138833),
        (0.0844319984, 0.0994362048, 0.188756034, 0.288805409, 0.99198958, 1.02232373),
    ],
    (0.5, 1): [
        (0.110054478, 0.111783814, 0.244890893, 0.254885727, 1.00053114, 1.00239603),
        (0.102032578, 0.110589004, 0.222229748, 0.272182541, 0.99959916, 1.01170436),
        (0.0836266129, 0.100162118, 0.188679435, 0.288902453, 0.991506688, 1.02280296),
    ],
    (1, 5): [
        (0.106909264, 0.114851458, 0.245001116, 0.254808171, 1.0036323, 1.01166726),
        (0.0851546337, 0.125545897, 0.225112969, 0.27019299, 1.01501359, 1.05808915),
        (0.0476981027, 0.128548684, 0.200389312, 0.280796377, 1.02229474, 1.1155028),
    ],
}
# By nu and ratio: the edges at ((1 - nu)/2)^2, ((1 + nu)/2)^2, nu^2 and 1.
HARMONIC = {
    (0.2, 0.01): (
        0.1574291,
        0.162429899,
        0.357463872,
        0.36246305,
        0.0398754986,
        0.0399528626,
        0.999921626,
        0.999995582,
    ),
    (0.2, 0.05): (
        0.145698316,
        0.170786924,
        0.346641039,
        0.371539156,
        0.0368130528,
        0.0388816499,
        0.998041745,
        0.999889132,
    ),
    (0.3, 0.01): (
        0.119932874,
        0.124933581,
        0.419958804,
        0.424958337,
        0.0898058307,
        0.08988323,
        0.999922711,
        0.999995236,
    ),
    (0.3, 0.05): (
        0.108303709,
        0.133384655,
        0.408995363,
        0.433936468,
        0.0852127063,
        0.0871077512,
        0.998068973,
        0.999880454,
    ),
}
DAMPED = {
    (0.25, 0.01): (0.244988039, 0.254786949),
    (0.25, 0.05): (0.222145248, 0.272222433),
    (0.25, 0.1): (0.18823363, 0.289149471),
    (1, 0.1): (0.984487509, 0.998877814),
}


def tongues(ratios, coefficients=ROUND, **gyro):
    """With a0 given there is no search over speed, which these tests do not need."""
    return result(example(precession_ratio=ratios, coefficients=coefficients | {"a0": 2}, **gyro))


def edges(data, centres, ratio):
    return [edge for centre in centres for edge in tongue(data, centre, ratio)["edges"]]


def test_steady_precession():
    data = tongues(RATIOS)
    for ratio, row in STEADY.items():
        assert edges(data, (0.25, 1), ratio) == pytest.approx(row[:4], abs=2e-9)
        growth = [tongue(data, centre, ratio)["growth"] for centre in (0.25, 1)]
        assert growth == pytest.approx(row[4:], rel=5e-6)


@pytest.mark.parametrize("amplitudes", CORIOLIS)
def test_the_coriolis_term(amplitudes):
    data = tongues(RATIOS, ROUND | {"q3": 0.1547}, coriolis_amplitudes=list(amplitudes))
    for ratio, row in zip(RATIOS, CORIOLIS[amplitudes], strict=True):
        assert edges(data, (1 / 9, 0.25, 1), ratio) == pytest.approx(row, abs=1e-8)


@pytest.mark.parametrize(("nu", "ratio"), HARMONIC)
def test_harmonic_precession(nu, ratio):
    data = tongues(ratio, precession_frequency_ratio=nu)
    centres = ((1 - nu) / 2) ** 2, ((1 + nu) / 2) ** 2, nu**2, 1
    assert edges(data, centres, ratio) == pytest.approx(HARMONIC[nu, ratio], abs=2e-9)


def test_damping():
    data = tongues(RATIOS, damping=0.001)
    for (centre, ratio), row in DAMPED.items():
        assert edges(data, [centre], ratio) == pytest.approx(row, abs=5e-9)
        assert tongue(data, centre, ratio)["formula_edges"] == pytest.approx(row, abs=6e-4)
    closed = tongue(data, 1, 0.05)
    assert (closed["edges"], closed["formula_edges"]) == (None, None)
    assert closed["growth"] == pytest.approx(0.000936981 - 0.001, abs=1e-9)


def test_the_safe_precession():
    data = tongues(None, damping=0.001)
    exact = [safe["precession_ratio"] for safe in data["safe_ratios"]]
    formula = [safe["formula"] for safe in data["safe_ratios"]]
    assert exact == pytest.approx([0.002, 0.0516551], abs=1e-7)
    assert formula == pytest.approx([0.002, math.sqrt(0.008 / 3)])
    assert exact == pytest.approx([0.002, 0.051], abs=1e-3)  # as printed
    rate = data["cases"][0]["safe_precession_rate"]
    assert rate == pytest.approx(exact[0] * 4000 * math.pi / 30)


@pytest.mark.parametrize(
    "more", [{"precession_frequency_ratio": "1/3"}, {"coriolis_amplitudes": [5, 20]}]
)
def test_the_first_tongue_opens_at_the_safe_ratio(more):
    safe = tongues(None, damping=0.01, **more)["safe_ratios"]
    least = min(each["precession_ratio"] for each in safe if each["precession_ratio"])
    found = tongues([0.999 * least, 1.001 * least], damping=0.01, **more)["tongues"]
    assert {each["precession_ratio"] for each in found if each["edges"]} == {1.001 * least}


@pytest.mark.parametrize(
    ("q1", "more"),
    [
        (0.8, {}),
        (0.8, {"coriolis_amplitudes": [3, -2]}),
        (0, {"coriolis_amplitudes": [3, -2]}),
        (0.8, {"precession_frequency_ratio": 0.2}),
        (-0.8, {"precession_frequency_ratio": 0.75}),
        (0.8, {"precession_frequency_ratio": 2.5}),
    ],
)
def test_every_formula_is_right_to_the_second_order(q1, more):
    data = tongues([0.001, 0.002], {"a1": 1.7, "q1": q1, "q2": 2.7, "q3": 0.2}, **more)
    found = [each for each in data["tongues"] if each["formula_edges"]]
    assert len(found) >= 4
    for each in found:
        bound = 12 * each["precession_ratio"] ** 3
        assert each["formula_edges"] == pytest.approx(each["edges"], abs=bound, rel=0)


@pytest.mark.parametrize(("nu", "period"), [("1/3", 3), (0.5, 4), (1, 1), (2, 2), (3, 1)])
def test_where_centres_meet_the_edges_are_still_exact(nu, period):
    data = tongues(0.1, precession_frequency_ratio=nu, damping=1e-4)
    met = [each for each in data["tongues"] if each["edges"] and not each["formula_edges"]]
    periodic = bracket(ROUND, 0.1, data["precession_frequency_ratio"])
    for edge in met[0]["edges"]:
        assert floquet_growth(edge, periodic, period * math.pi, 1e-4) == pytest.approx(0, abs=1e-6)


def test_hills_matrix_gives_mathieus_characteristic_values():
    from scipy.special import mathieu_a, mathieu_b

    for q in (0.01, 1, 25):
        series = hill.Series(np.array([2.0]), np.array([-2 * q]), math.pi)
        count = hill.gap_count(series)
        found, n = hill.gaps(series, count), np.arange(1, count + 1)
        assert found[0, 1] == pytest.approx(mathieu_a(0, q), abs=1e-10)
        expected = np.column_stack([mathieu_b(n, q), mathieu_a(n, q)])
        assert found[1:] == pytest.approx(expected, abs=1e-9, rel=0)
        assert np.ptp(expected[-1]) < hill.NARROWEST


@given(q1=st.floats(-1, 1), q2=st.floats(0.5, 9), ratio=st.floats(0.01, 1))
def test_the_sign_of_q1_changes_no_edge(q1, q2, ratio):
    def found(q1):
        return edges(tongues(ratio, {"a1": q2 - 1, "q1": q1, "q2": q2}), (0.25, 1), ratio)

    assert found(q1) == pytest.approx(found(-q1), abs=1e-10)
