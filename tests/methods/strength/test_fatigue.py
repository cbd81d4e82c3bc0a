"""Fatigue against worked examples, whose damages agree with fatpack, and against closed forms."""

import numpy as np
import pytest
import rainflow
from hypothesis import given, settings
from hypothesis import strategies as st
from strength_blades import (
    DEPTH,
    MODULUS,
    WIDTH,
    at_tip,
    bar,
    history_table,
    least,
    unchecked,
    verdict,
)
from support import refused

from bladecli.section.failure.fatigue import (
    Cycles,
    FatigueLine,
    LoadSeries,
    PointSearch,
    rainflow_pairs,
)

PER_MPA = 1e6 * WIDTH * DEPTH  # the bar's tension
SERIES = np.array([10.0, 40, 0, 80, 20, 60, -10, 70, 10])


def pulled(stress):
    return {"axes": "section", "radius": [0, 1], "tension": float(stress * PER_MPA)}


def recorded(**item):
    table = history_table(time=np.arange(9.0), tension=SERIES * PER_MPA)
    item = {"history": table, "radius": 0.33, "axes": "section"} | item
    return bar(strength={"fatigue": [item]})


def test_four_blocks_on_glass_give_the_worked_damage_life_and_reserve():
    blocks = [(40, 60, 1e8), (60, 80, 5e6), (50, -70, 2e6), (110, 100, 2e3)]
    loads, cycles = {}, []
    for i, (amplitude, mean, count) in enumerate(blocks):
        loads |= {f"low {i}": pulled(mean - amplitude), f"high {i}": pulled(mean + amplitude)}
        cycles.append({"between": [f"low {i}", f"high {i}"], "count": count})
    block = {"loads": loads, "fatigue": cycles, "years": 20}
    block["partial_factors"] = {"material": 1.88, "fatigue": 1.96}
    found = verdict(bar({"strength": 1002e6, "compressive_strength": 637e6}, strength=block))
    check = least(found, "fatigue")
    assert check["damage"] == pytest.approx(0.196924, rel=1e-5)
    assert check["life_years"] == pytest.approx(101.562, rel=1e-5)
    assert found["safety_factor"] == check["factor"] == pytest.approx(1.14463, rel=1e-5)
    to_failure = np.array([count for *_, count in blocks]) / check["damage_by_item"]
    assert to_failure == pytest.approx([6.40168e9, 1.81084e8, 1.33074e7, 588514], rel=1e-5)
    assert check["load_case"] == "low 2 to high 2"


@pytest.mark.parametrize(
    ("amount", "damage"),
    [({}, 1.90314e-6), ({"count": 1000}, 2.46198e-3), ({"hours": 2}, 900 * 2.46198e-6)],
)
def test_a_history_leaves_half_cycles_once_and_closes_them_when_it_repeats(amount, damage):
    found = verdict(recorded(**amount))
    assert least(found, "fatigue")["damage"] == pytest.approx(damage, rel=1e-5)
    assert least(found, "stress")["factor"] == pytest.approx(200 / 80)
    assert "the rest of the span" in unchecked(found)


def test_the_cycles_of_the_history_are_the_worked_ones():
    pairs = rainflow_pairs(SERIES, repeats=False)
    first, second = SERIES[pairs.first], SERIES[pairs.second]
    found = zip(abs(first - second), (first + second) / 2, pairs.number, strict=True)
    worked = [(30, 25, 0.5), (40, 20, 0.5), (40, 40, 1), (80, 40, 0.5), (90, 35, 0.5)]
    assert sorted(found) == sorted([*worked, (80, 30, 0.5), (60, 40, 0.5)])


def reversing(force, count, material=None):
    cases = {"up": at_tip(flap=force), "down": at_tip(flap=-force)}
    cycles = [{"between": ["up", "down"], "count": count}]
    return bar(material, moments={"load_cases": cases}, strength={"fatigue": cycles})


def test_a_bar_under_a_reversing_tip_load():
    stress = 100 / MODULUS
    found = verdict(reversing(100, 1e7))
    check = least(found, "fatigue")
    assert check["damage"] == pytest.approx(1e7 * (stress / 200e6) ** 10, rel=1e-3)
    assert check["factor"] == pytest.approx(200e6 / stress / 1e7**0.1, rel=1e-4)
    assert (check["radius"], found["passed"]) == (0, True)
    assert not verdict(reversing(100, 1e9))["passed"]


def test_a_metals_line_passes_through_its_stated_point():
    detail = {"fatigue_slope": 7, "fatigue_range": 71e6, "fatigue_cycles": 2e6}
    check = least(verdict(reversing(35.5e6 * MODULUS, 2e6, detail)), "fatigue")
    assert (check["damage"], check["factor"]) == pytest.approx((1, 1), rel=1e-3)
    bare = verdict(reversing(10, 1, {"shear_modulus": None, "poisson": 0.3}))
    assert any("seems to be a metal" in warning for warning in bare["warnings"])


def test_a_mean_beyond_the_strength_fails_whatever_the_slope():
    loads = {"low": pulled(399), "high": pulled(401)}
    found = verdict(
        bar(strength={"loads": loads, "fatigue": [{"between": list(loads), "count": 1}]})
    )
    assert least(found, "fatigue")["damage"] == 1e30
    assert least(found, "fatigue")["factor"] == pytest.approx(200 / 401)


def test_cycles_that_cannot_be_checked_are_named():
    assert "fatigue of material" in unchecked(verdict(reversing(10, 1, {"fatigue_slope": None})))
    idle = reversing(10, 1)
    idle["strength"]["fatigue"][0]["between"] = ["up", "up"]
    assert "fatigue" in unchecked(verdict(idle))


@settings(max_examples=5)
@given(
    seed=st.integers(0, 1000), rows=st.sampled_from([40, 1000]), slope=st.sampled_from([4, 10, 16])
)
def test_the_search_finds_the_point_that_counting_them_all_does(seed, rows, slope):
    random = np.random.default_rng(seed)
    loads = np.zeros((rows, 6))
    loads[:, :3] = random.normal(size=(rows, 3)) @ random.normal(size=(3, 3)) + random.normal(
        size=3
    )
    loads[random.integers(rows), random.integers(3)] += 6
    angles = np.linspace(0, 2 * np.pi, 30, endpoint=False)
    points = np.pad(
        np.column_stack([np.cos(angles), 2 * np.sin(angles), 0.3 + 0 * angles]), ((0, 0), (0, 3))
    )
    line, series = FatigueLine(90.0, 60.0, slope), LoadSeries(loads)
    counted = [
        np.array(list(rainflow.extract_cycles((loads @ point).tolist()))).T for point in points
    ]
    cycles = [Cycles(each[0] / 2, each[1], each[2]) for each in counted]
    wear = PointSearch(points, line, [series]).worst()
    assert wear.severity == pytest.approx(max(map(line.severity, cycles)), rel=1e-3)
    assert wear.reserve == pytest.approx(min(map(line.reserve, cycles)), rel=1e-3)
    assert (
        series.peak(points[:, None], lambda stress: stress[:, 0])
        == (loads @ points.T).max(axis=1).argmax()
    )


@pytest.mark.parametrize(
    ("item", "words"),
    [
        ({"between": ["up", "dwon"], "count": 1}, "down"),
        ({"between": ["up"], "count": 1}, "two load cases"),
        ({"between": ["up", "down"]}, "count"),
        ({"between": ["up", "down"], "count": -1}, "above zero"),
        ({"count": 1}, "give one of"),
        ({"revolving": "up"}, "for how long"),
        ({"revolving": "up", "hours": 1}, "one speed above zero"),
        ({"history": "tension\n1\n2\n", "radius": 0}, "which axes"),
        ({"history": "tension\n1\n2\n", "axes": "section", "radius": 2}, "on the blade"),
        ({"history": "tension\n1\n2\n", "axes": "section", "radius": 0, "hours": 1}, "`time`"),
        ({"history": "time tension\n1 1\n1 2\n", "axes": "blade", "radius": 0}, "in order"),
        ({"history": "flap_moment (kN)\n1\n2\n", "axes": "blade", "radius": 0}, "dimension"),
        ({"history": "run.outb"}, "cannot read"),
    ],
)
def test_a_faulty_item_is_refused(item, words):
    assert words in refused("strength", reversing(1, 1) | {"strength": {"fatigue": [item]}})


@pytest.mark.parametrize("digits", [0, 6])
def test_a_long_history_has_the_cycles_that_the_rainflow_package_counts(digits):
    history = np.random.default_rng(1).normal(size=5000).cumsum().round(digits)
    pairs = rainflow_pairs(history, repeats=False)
    ranges = np.abs(history[pairs.first] - history[pairs.second])
    for slope in (0, 1, 10):
        total = sum(count * size**slope for size, count in rainflow.count_cycles(history))
        assert pairs.number @ ranges**slope == pytest.approx(total, rel=1e-12)
