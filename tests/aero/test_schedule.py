"""`rotor.schedule`: its forms, and what flags and extending decks do to it."""

import pytest
from air_rotors import first_case, turbine
from support import as_text, refused, solved

import bladecli

ROWS = [(4, 50, 0), (8, 110, 0), (12, 120, 10)]
TABLE = "flow rpm pitch\n4 50 0\n8 110 0\n12 120 10\n"


def scheduled(schedule=TABLE, **aero):
    return turbine({"rpm": None, "schedule": schedule}, **{"flow": None} | aero)


def points(deck, *args):
    return [(c["flow"], c["rpm"], c["pitch"]) for c in solved("airloads", deck, *args)["cases"]]


@pytest.mark.parametrize(
    "schedule",
    [
        TABLE,
        "Pitch [deg];RPM (rpm);Flow (m/s)\n0;50;4,0\n0;110;8,0\n10;120;12,0\n",
        "flow rpm pitch\n(m/s) (1/min) (deg)\n4 50 0\n8 110 0\n12 120 10\n",
        [["flow", "rpm", "pitch"], *map(list, ROWS)],
        [{"flow": flow, "rpm": rpm, "pitch": pitch} for flow, rpm, pitch in ROWS],
        {"flow": "4:12:4", "rpm": [50, 110, 120], "pitch": [0, 0, 10]},
    ],
)
def test_forms(schedule):
    rotor = bladecli.load(scheduled(schedule)).rotor
    assert [(flow, case.rpm, case.pitch) for case, flow in rotor.schedule] == ROWS
    assert rotor.cases == ((50, 0, 0), (110, 0, 0), (120, 10, -10))
    assert rotor.by_pitch() == (rotor.cases[:2], rotor.cases[2:])


@pytest.mark.parametrize("schedule", ["wind rpm\n4 50\n8 90", {"flow": [4, 8], "rpm": [50, 90]}])
def test_a_fixed_pitch_rotor_needs_no_pitch(schedule):
    assert points(scheduled(schedule)) == [(4, 50, 0), (8, 90, 0)]


def test_another_name_for_the_flow_is_pointed_to_it():
    with pytest.raises(bladecli.InputError, match="Did you mean 'flow'"):
        bladecli.load(scheduled({"wind": 4, "rpm": 50}))


def test_its_rows_are_the_cases():
    alone = first_case(turbine({"rpm": 120, "pitch": 10}, flow=12))
    assert points(scheduled()) == ROWS
    assert solved("airloads", scheduled())["cases"][2]["power"] == pytest.approx(alone.power)


def test_flags():
    assert points(scheduled(), "--flow", "12,10") == [(12, 120, 10), (10, 115, 5)]
    assert points(scheduled(), "--flow", 9, "--rpm", 100, "--pitch", 1) == [(9, 100, 1)]
    assert points(scheduled("rpm pitch\n90 0\n99 2"), "--flow", "7,8")[1:3] == [
        (8, 90, 0),
        (7, 99, 2),
    ]
    found = solved("airloads", scheduled(), "--flow", 4, "--pitch", 3)
    assert "The speed is that of its first row, 50 rpm" in found["warnings"][0]
    assert "from 4 to 12" in refused("airloads", scheduled(), "--flow", 13)


def test_the_later_deck_wins(tmp_path):
    (tmp_path / "fixed.yaml").write_text(as_text(turbine()))
    (tmp_path / "rows.yaml").write_text(
        as_text({"extends": "fixed.yaml", "rotor": {"schedule": TABLE}})
    )
    (tmp_path / "one.yaml").write_text("extends: rows.yaml\naero: {flow: 6}")
    assert points(tmp_path / "rows.yaml") == ROWS
    assert points(tmp_path / "one.yaml") == [(6, 80, 0)]


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (turbine({"schedule": TABLE}, flow=None), "rotor.rpm: `schedule` is given too"),
        (scheduled(flow=8), "gives the flow too"),
        (scheduled("flow rpm theta\n4 50 0\n8 90 2"), "has no pitch"),
        (scheduled(TABLE.replace("flow", "flw")), "may be the flow"),
        (scheduled(TABLE.replace("rpm", "rpm (m/s)")), "m/s"),
        (scheduled(TABLE.replace("flow", "flow (km)")), "km"),
        (scheduled(TABLE.replace("110 ", "")), "has 2 values"),
        (scheduled(TABLE.replace("110", "-110")), "found -110"),
        (scheduled({"rpm": [1, 2, 3], "pitch": [0, 1]}), "2 values for 3 rows"),
        (scheduled([{"rpm": 1, "pitch": 0, "flow": 3}, {"rpm": 2, "pitch": 0}]), "[2].flow"),
    ],
)
def test_refusals(deck, words):
    assert words in refused("airloads", deck)
