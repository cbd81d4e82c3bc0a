"""Each fault in the `moments` block is refused with its key and its cure."""

import pytest
from static_blades import loaded
from support import DECKS, refused, report, run_deck

WIND = {"speed": 50, "drag_coefficient": 1.5}
FAULTS = [
    ({"flap_lod": 1}, "flap_lod", "flap_load"),
    ({"flap_load": [1, 2, 3]}, "flap_load", "3 values for 2 stations"),
    ({"flap_force": [1, 2]}, "flap_force", "2 values for 1 segments"),
    ({"load_radius": [0, 1]}, "load_radius", "no load goes with"),
    ({"lag_load": 1, "load_radius": [0, 2]}, "load_radius", "from 0 to 1"),
    ({"lag_load": 1, "load_radius": [1, 0]}, "load_radius", "from root to tip"),
    ({"lag_load": 1, "load_radius": 0.5}, "load_radius", "use `point_loads`"),
    ({"point_loads": [[1, 5]]}, "point_loads[1]", "{radius: R, flap: F}"),
    ({"point_loads": [{"radius": 1}]}, "point_loads[1]", "{radius: R, flap: F}"),
    ({"point_loads": [{"radius": 3, "lag": 1}]}, "point_loads[1].radius", "on the blade"),
    ({"gravity": True}, "gravity", "{azimuth: 90}"),
    ({"gravity": {"shaft_elevation": 5}}, "gravity", "{azimuth: 90}"),
    ({"gravity": {"shaft_elevation": 95}}, "gravity.shaft_elevation", "-90 to 90"),
    ({"wind": 50}, "wind", "{speed: V, drag_coefficient: CD}"),
    ({"wind": WIND}, "wind", "Give `blade.chord`"),
    ({"yaw_rate": [1, 2]}, "yaw_rate", "expected a number"),
    (
        {"table": "radius flap_load\n0 1\n1 1", "lag_load": 1},
        "lag_load",
        "Set one of the two to null",
    ),
    ({"table": "flap_load lag_load\n2 1\n1 1"}, "table", "a column `radius`"),
    ({"table": "radius\n0.2\n1"}, "table", "a column such as `flap_load`"),
    ({"table": "radius flap_load\n0 1\n2 1"}, "table, column radius", "from 0 to 1"),
    ({"table": "radius,flap_load (N)\n0,1\n1,1"}, "table, column flap_load", "Give N/m"),
    ({"rpm": -1}, "rpm", "zero or more"),
    ({"bending_axis": 25}, "bending_axis", "fraction"),
    ({"load_cases": [{"flap_load": 1}]}, "load_cases", "under its name"),
    ({"load_cases": {"a": {"large_slope": True}}}, "load_cases.a.large_slope", "key"),
    ({"flap_load": 1, "load_cases": {"Default": {"lag_load": 1}}}, "load_cases.default", "another"),
]


@pytest.mark.parametrize(("block", "key", "words"), FAULTS)
def test_faults(block, key, words):
    message = refused("moments", loaded(block))
    assert f"moments.{key}:" in message
    assert words in message


def test_too_many_cases_are_refused_before_any_is_solved():
    def sweep(count):
        return loaded({"rpm": {"from": 0, "to": 1, "count": count}, "pitch": [0, 1, 2]})

    assert "limit of 100000" in refused("moments", sweep(50_000))
    assert "limit of" in refused("moments", sweep(5000))


def test_gravity_can_be_switched_off():
    assert "NO LOAD ACTS" in report("moments", loaded({"gravity": False}))


def test_a_storm_typed_in_miles_per_hour_gets_a_warning():
    deck = loaded({"wind": WIND | {"speed": 120}}, chord=1, mass=1e-6) | {"units": "ips"}
    assert "only 3 m/s. Its speed is read in in/s" in run_deck("moments", deck).stderr


def test_load_paths_are_sent_to_the_commands_that_take_them():
    assert "Use `multipath`" in refused("freq", DECKS / "two_path.cards")
    assert "the exact beam" in refused("moments", DECKS / "two_path.cards", "--theory", "slender")
