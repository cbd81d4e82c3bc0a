"""The deck's own blade: its verdict, its margins, and the speeds at which it is unstable."""

import math

import pytest
from single_mode import bracket, example, floquet_growth, result, short_hub, tongue
from support import RPM, report

HELD = [
    {"precession_ratio": 0.2},
    {"precession_ratio": 0.3, "damping": 0.002},
    {"precession_rate": 40},
    {"precession_rate": 40, "damping": 0.002},
    {"precession_rate": 30, "precession_frequency_ratio": 0.5, "damping": 0.0005},
]


def growth_by_scipy(data, held, rpm):
    of, speed, nu = data["coefficients"], rpm / RPM, data["precession_frequency_ratio"]
    ratio = held.get("precession_ratio") or held["precession_rate"] / speed
    a0 = (of["frequency"] / speed) ** 2 + of["a0_limit"]
    return floquet_growth(a0, bracket(of, ratio, nu), (4 if nu else 2) * math.pi, data["damping"])


@pytest.mark.parametrize("held", HELD)
def test_a_band_is_where_direct_integration_grows(held):
    data = result(short_hub(**held))
    (band,) = (band for band in data["unstable"] if band["centre"] == 1)
    low, high = band["rpm"]
    step = 1e-4 * (high - low)
    speeds = [low - step, low + step, (low + high) / 2, high - step, high + step]
    expected = [growth_by_scipy(data, held, rpm) for rpm in speeds]
    assert [growth > 1e-9 for growth in expected] == [False, True, True, True, False]
    assert band["growth"] == pytest.approx(expected[2], rel=2e-3)
    verdicts = [case["verdicts"][0] for case in result(short_hub(speeds, **held))["cases"]]
    assert [verdict["growth"] for verdict in verdicts] == pytest.approx(expected, abs=1e-6)
    for verdict, growth in zip(verdicts, expected, strict=True):
        signs = verdict["stable"], verdict["margin"] > 0, verdict["speed_margin"] > 0
        assert signs == (growth <= 1e-9,) * 3


def test_margins_reach_the_nearest_edge():
    data = result(short_hub(1700, precession_ratio=0.1))
    (case,), band = data["cases"], data["unstable"][-1]
    (verdict,) = case["verdicts"]
    assert verdict["nearest_centre"] == 1
    assert verdict["margin"] == pytest.approx(tongue(data, 1, 0.1)["edges"][0] - case["a0"])
    assert verdict["speed_margin"] == pytest.approx(1 - band["rpm"][1] / 1700)


def test_the_reports_blade_is_unstable_at_no_speed():
    deck = example(precession_ratio=[0.01, 0.05, 0.1])
    assert result(deck)["unstable"] == []
    assert "BLADE IS UNSTABLE\n\nNONE." in report("gyro", deck)


def test_a_higher_tongue_is_found_when_it_is_strong():
    held = {"precession_ratio": 0.3}
    data = result(example(**held))
    (band,) = (band for band in data["unstable"] if band["centre"] == 4)
    assert band["growth"] == pytest.approx(growth_by_scipy(data, held, sum(band["rpm"]) / 2), 1e-4)


def test_a_tongue_too_weak_to_list_still_decides_the_verdict():
    strong = tongue(result(example(precession_ratio=0.05)), 2.25, 0.05)
    middle = 2.25 + (sum(strong["edges"]) / 2 - 2.25) * 0.6**2
    data = result(example(precession_ratio=0.03, coefficients={"a0": middle}))
    (verdict,) = data["cases"][0]["verdicts"]
    assert [each["centre"] for each in data["tongues"]] == [0.25, 1]
    assert (verdict["stable"], verdict["margin"]) == (False, 0)
    assert verdict["growth"] == pytest.approx(strong["growth"] * 0.6**3, rel=0.01)


def test_a_band_may_have_no_upper_end():
    deck = short_hub(precession_ratio=0.5, coefficients={"q1": 1})
    band = result(deck)["unstable"][-1]
    assert (band["centre"], band["rpm"][1]) == (0.25, None)
    assert "NO LIMIT" in report("gyro", deck)


def test_a_scan_keeps_only_its_own_bands():
    every = result(short_hub(precession_ratio=0.2))["unstable"]
    some = result(short_hub(precession_ratio=0.2, scan_rpm=[1200, 3000]))["unstable"]
    assert len(every) > 1
    assert some == every[-1:]


def test_the_coriolis_tongue_counts_in_the_verdict():
    def stable(**more):
        deck = example(precession_ratio=0.01, coefficients={"a0": 0.111}, **more)
        return result(deck)["cases"][0]["verdicts"][0]["stable"]

    assert stable()
    assert not stable(coriolis_amplitudes=[0, 2])


def test_a_negative_mean_stiffness_diverges():
    data = result(example(precession_ratio=0.5, coefficients={"a0": 0.05, "a1": -3, "q1": 0}))
    expected = floquet_growth(0.05, bracket(data["coefficients"], 0.5), 2 * math.pi)
    assert data["cases"][0]["verdicts"][0]["growth"] == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("a0", [0.25, 1, 2.25])
@pytest.mark.parametrize("held", ["precession_ratio", "precession_rate"])
def test_zero_precession_is_never_unstable(a0, held):
    data = result(example(coefficients={"a0": a0}, **{held: 0}))
    assert data["cases"][0]["verdicts"][0]["stable"]
    assert result(short_hub(**{held: 0}))["unstable"] == []


def test_a_rotor_at_rest_or_slower_than_its_precession_has_no_verdict():
    deck = example(rpm=[0, 10, 11, 4000], precession_rate=10.5 / RPM)
    assert [len(case["verdicts"]) for case in result(deck)["cases"]] == [0, 0, 1, 1]
    assert report("gyro", deck).count("TOO SLOW") == 2
