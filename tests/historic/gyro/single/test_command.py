"""The `gyro` block's errors, the frame round its parts, and the single mode's outputs."""

import csv
import io

import pytest
from single_mode import example, result, short_hub
from support import DECKS, refused, report

SHIPPED = DECKS / "precession.yaml"
NU = "precession_frequency_ratio"
WIDE = {"from": 0, "to": 1, "count": 3000}


@pytest.mark.parametrize(
    ("gyro", "key", "words"),
    [
        ({"model": "single"}, "model", "single_mode"),
        ({"shape": "cubic"}, "shape", "cosine"),
        ({"dampng": 0}, "dampng", "damping"),
        ({"precession_ratio": 1.5}, "precession_ratio", "from 0 to 1"),
        ({"precession_ratio": WIDE}, "precession_ratio", "limit of 100"),
        ({"precession_ratio": 0.1, "precession_rate": 1}, "precession_rate", "Keep one"),
        ({"damping": -0.1}, "damping", "c/omega"),
        ({NU: "1/0"}, NU, "'1/0'"),
        ({NU: [0.1, 0.2]}, NU, "found a list; expected the precession's frequency"),
        ({NU: 0.70710678}, NU, "no common period within 100 revolutions"),
        ({NU: 0.333}, NU, "the nearest is 1/3"),
        ({NU: 1e-9}, NU, "the nearest is 1/100"),
        ({"scan_rpm": [1, 2]}, "scan_rpm", "needs a precession"),
        ({"scan_rpm": [2, 1], "precession_rate": 1}, "scan_rpm", "[lowest, highest]"),
        ({"coefficients": {"q5": 1}}, "coefficients.q5", "q5"),
        ({"coefficients": {"a0": 0}}, "coefficients.a0", "above zero"),
        ({"coriolis_amplitudes": 1}, "coriolis_amplitudes", "[A, B]"),
        ({"coriolis_amplitudes": [1, 1], NU: 0.2}, "coriolis_amplitudes", "steady precession"),
        ({"coriolis_amplitudes": [1e9, 1]}, "coriolis_amplitudes", "q3"),
        ({"chart": {"a0": WIDE, "precession_ratio": WIDE}}, "chart", "limit of 4000000"),
        ({"chart": {"precession_ratio": WIDE}, NU: 0.37}, "chart", "fewer points"),
        ({"response": True}, "response", "needs a precession"),
        ({"response": {"a0": 9e5}, "precession_ratio": 0.1}, "response", "fewer revolutions"),
    ],
)
def test_bad_options_are_refused_at_their_key(gyro, key, words):
    message = refused("gyro", example(**gyro))
    assert f"gyro.{key}:" in message
    assert words in message


def test_a_hinged_root_and_load_paths_are_refused():
    assert "gyro.model: beam" in refused("gyro", SHIPPED, "--set", "rotor.root=hinged")
    paths = refused("gyro", DECKS / "bearingless.yaml", "--set", "gyro.model=single_mode")
    assert "load paths" in paths


def test_too_much_work_is_refused():
    assert "too many" in refused("gyro", example(rpm="1:50000:1", precession_rate=1))
    strong = example(precession_ratio=1, coefficients={"q2": 1000}, **{NU: 0.37})
    assert "harmonics" in refused("gyro", strong, status=3)


def test_a_frequency_ratio_may_be_a_fraction_or_its_decimals():
    texts = {report("gyro", example(precession_ratio=0.1, **{NU: nu})) for nu in ("2/6", 0.333333)}
    (text,) = texts
    assert "1/3 PER REV" in text


def test_the_report_holds_the_parts_that_the_deck_asks_for():
    parts = "TRANSITION CURVES", "STABILITY CHART", "FORCED VIBRATION", "BLADE IS UNSTABLE"
    whole, bare = report("gyro", SHIPPED), report("gyro", example())
    assert [(part in whole, part in bare) for part in parts] == [(True, False)] * 4
    assert max(map(len, whole.splitlines())) <= 100
    assert "STABILITY CHART" not in report("gyro", SHIPPED, "--set", "gyro.chart=false")


def test_the_csv_has_a_row_for_each_tongue_of_each_case():
    deck = short_hub([0, 1560], precession_ratio=0.01, damping=0.001)
    rows = list(csv.DictReader(io.StringIO(report("gyro", deck, "--format", "csv"))))
    assert [(float(row["rpm"]), row["verdict"], float(row["centre"])) for row in rows] == [
        (0, "", 0.25),
        (0, "", 1),
        (1560, "stable", 0.25),
        (1560, "stable", 1),
    ]
    lower = result(deck)["tongues"][0]["edges"][0]
    assert (float(rows[2]["lower"]), rows[3]["lower"]) == (pytest.approx(lower, abs=1e-7), "")


def test_every_entry_carries_its_pitch():
    data = result(short_hub(precession_ratio=0.01), "--pitch", "0,-60")
    assert [each["pitch"] for each in data["tongues"]] == [0, 0, -60, -60]
    assert [each["pitch"] for each in data["unstable"]] == [0, -60]


def test_the_beam_model_names_the_keys_that_it_does_not_use():
    notes = result(example(model="beam", elements=2, chart=True, shape="shrouded"))["notes"]
    assert "Under gyro, but not used by this model: shape, chart." in notes


def test_flutter_runs_alone_or_after_a_precession():
    small = "gyro.elements=2", "gyro.flutter.tip_mach=0.5", "gyro.flutter.phase=90", "modes=1"
    args = [DECKS / "fan-flutter.yaml", *(f"--set={setting}" for setting in small)]
    alone = result(*args, "--set=gyro.damping=0.1")
    assert "Under gyro, but not used by this model: damping." in alone["notes"]
    args += ["--set=gyro.model=single_mode", "--set=gyro.precession_ratio=0.01"]
    rows = list(csv.DictReader(io.StringIO(report("gyro", *args, "--format", "csv"))))
    assert {(row["part"], bool(row["centre"]), bool(row["phase"])) for row in rows} == {
        ("single", True, False),
        ("flutter", False, True),
    }


def test_the_picture_shows_the_chart_and_the_motion(tmp_path):
    deck = short_hub(precession_ratio=0.01, chart=True, response={"revolutions": 1})
    report("gyro", deck, "--plot", tmp_path / "chart.svg")
    picture = (tmp_path / "chart.svg").read_text()
    assert all(words in picture for words in ("Growth per radian", "this blade", "closed form"))
