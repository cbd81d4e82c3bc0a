"""Input that would mislead a verdict, and the words that tell its cases apart."""

import numpy as np
import pytest
from drawn_blades import loaded
from solid_decks import solid_deck
from strength_blades import at_tip, bar, history_table, verdict
from support import report, solved


def warned(deck, words):
    return [warning for warning in verdict(deck)["warnings"] if words in warning]


def logged(time, **amount):
    table = history_table(time=time, flap_moment=100 * (np.arange(len(time)) % 2))
    item = {"history": table, "radius": 0, "axes": "section"} | amount
    return bar(strength={"fatigue": [item]})


def test_a_gap_in_a_history_is_warned_of_where_its_time_counts():
    even = np.arange(21.0)
    gap = even + 981 * (even > 10) - (even > 10)
    assert "52.6 times too low" in warned(logged(gap, hours=10), "gap")[0]
    assert not warned(logged(gap, count=10), "gap") + warned(logged(even, hours=10), "gap")
    assert "LASTS 20 SECONDS" in " ".join(report("strength", logged(even, hours=1)).split())


@pytest.mark.parametrize(("hours", "slip"), [(175_320, False), (1e7, True)])
def test_more_hours_than_the_years_have_are_warned_of(hours, slip):
    block = {"years": 20, "fatigue": [{"revolving": "default", "hours": hours}]}
    assert bool(warned(bar(rpm=100, strength=block), "`years` is 20")) == slip


@pytest.mark.parametrize("key", ["strength", "compressive_strength", "shear_strength"])
def test_a_strength_near_the_modulus_is_warned_of(key):
    assert warned(bar({key: 200e9}, moments=at_tip(flap=1)), f"the {key} of material is 1 times")


def test_the_conditions_of_a_storm_give_its_speed():
    storms = {
        name: {"wind": {"speed": v, "drag_coefficient": 1}} for name, v in (("a", 50), ("b", -50))
    }
    cases = verdict(bar(moments={"load_cases": storms}))["cases"]
    assert [case["conditions"].split(", ")[-1] for case in cases] == ["wind 50", "wind -50"]


def test_a_change_in_a_solids_pretwist_is_one_station_of_its_air_loads():
    deck = solid_deck(100, radius=[1, 3, 6], setting_angle=[40, 60, 70])
    polar = "alpha cl cd\n-20 -1 0.1\n0 0 0.01\n20 1 0.1\n"
    deck |= {"aero": {"flow": -100, "polar": "flat"}, "data": {"flat": polar}}
    deck["rotor"]["blades"] = 2
    radius = np.array(loaded(deck).aero.blade.radius)
    assert np.diff(radius).min() > 0.1
    assert any("listed twice" in n for n in solved("moments", deck, "--theory", "exact")["notes"])
