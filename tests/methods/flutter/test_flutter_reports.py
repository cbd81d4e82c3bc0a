"""What a flutter run prints, warns of and refuses."""

import csv
import json

import pytest
from flutter_support import FAN, fan, wing
from support import DECKS, refused, report, run_deck

import bladecli
from bladecli.methods.flutter import pk


def quick(density=1.225, **flutter):
    return fan(density, **{"tip_mach": 0.85, "phase": 100} | flutter)


def words(text):
    return " ".join(text.split())


def test_text_gives_each_modes_least_damping_and_the_verdict():
    text = words(report("gyro", quick()))
    assert "TIP MACH 0.85: ROTOR SPEED 7244.5 RPM, AXIAL FLOW 144.63 M/SEC" in text
    assert "3 TORSION 1 3402.0 3282.1 79.26" in text
    assert "2.414 100.0 9.7" in text  # per cent of critical, phase and nodal diameter
    assert "1 LAG 1 -5.2 -6.9 11.1 54.0" in text
    assert "VERDICT: STABLE" in text
    assert text.endswith("ONSET: NONE AT THESE MACH NUMBERS.")


def test_text_says_when_the_onset_is_below_the_range():
    text = report("gyro", quick(6, phase=116))
    assert "VERDICT: FLUTTER IN TORSION 1" in text
    assert "ONSET: BELOW TIP MACH 0.85" in text


def test_csv_has_a_row_for_each_root():
    rows = list(csv.DictReader(report("gyro", quick(), "--format", "csv").splitlines()))
    assert [row["name"] for row in rows] == ["lag 1", "flap 1", "torsion 1"]
    assert [float(row["damping"]) for row in rows] == pytest.approx([53.23, 27.4, 79.26], abs=0.01)


def test_progress_rises_through_the_run():
    fractions = []
    deck = bladecli.load(FAN, ["gyro.flutter.phase=100"])
    bladecli.gyro(deck, lambda done, total: fractions.append(done / total))
    assert fractions == sorted(fractions)
    assert 0 == fractions[0] < 0.8 < fractions[-1] <= 1


def test_root_that_does_not_converge_is_reported(monkeypatch):
    monkeypatch.setattr(pk, "_MOST_STEPS", 1)
    result = run_deck("gyro", quick(), "--format", "json")
    point = json.loads(result.stdout)["flutter"][0]
    assert [root["converged"] for root in point["roots"]] == [False] * 3
    assert (point["stable"], point["verdict"]) == (False, "undecided")
    assert "3 of the roots did not converge" in result.stderr
    assert "ROOTS THAT DID NOT CONVERGE" in report("gyro", quick())


@pytest.mark.parametrize(
    ("flutter", "args", "expected"),
    [
        ({}, (), "do not span the circle"),
        ({"blades": 2, "strips": 2}, (), "not used: pitch_chord, phase"),
        ({}, ("--rpm", 3000), "tip_mach sets the rotor speed"),
        ({"tip_flow_angle": 30}, (), "where a blade stalls"),
        ({}, ("--modes", 1), "No torsion mode"),
        ({"tip_mach": 0.3}, ("--modes", 7, "--set", "gyro.elements=1"), "Only 6 of the 7 modes"),
    ],
)
def test_suspect_input_is_warned_of(flutter, args, expected):
    result = run_deck("gyro", quick(**flutter), *args)
    assert result.exit_code == 0, result.stderr
    assert expected in result.stderr


@pytest.mark.parametrize(
    ("flutter", "args", "expected"),
    [
        ({"tip_mach": [0.8, 1.1]}, (), "tip_mach: at tip Mach 1.1, the strip at radius 0.2889"),
        ({"tip_mach": None}, ("--rpm", 9000), "rotor.rpm: at tip Mach 1.056"),
        ({"tip_mach": None}, (), "at 0 rpm no air flows"),
        ({"tip_mach": None, "tip_flow_angle": 0}, ("--rpm", 10), "does not follow from a rotor"),
        ({"tip_mach": 0}, (), "tip_mach: found 0"),
        ({"tip_mach": "0.1:0.9:0.001"}, (), "801 values exceed the limit"),
        ({"axial_speed": 100}, (), "Keep one of the two"),
        ({"axial_speed": 300, "tip_flow_angle": None}, (), "the whole relative speed is 289"),
        ({"tip_flow_angle": 91}, (), "from 0 to 90"),
        ({"pitch_chord": None}, (), "Give `blades` or `pitch_chord`"),
        ({"blades": 30}, ("--set", "rotor.blades=3"), "the rotor has 3"),
        ({"elastic_axis": 35}, (), "a fraction from 0 to 1"),
        ({"elastic_axis": [0.3, 0.3, 0.3]}, (), "3 values for 2 stations"),
        ({"damping_ratio": 2}, (), "0.01 for 1 %"),
        ({"pitch_cord": 1}, (), "pitch_chord"),
        ({}, ("--modes", 21), "21 modes in flutter exc"),
        ({"phase": "0:360:0.1", "strips": 200}, (), "are too many"),
        ({"phase": "0:360:0.1", "tip_mach": 0.97}, ("--modes", 12), "takes too much work"),
    ],
)
def test_bad_options_are_refused(flutter, args, expected):
    assert expected in refused("gyro", quick(**flutter), *args)


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("blade.chord=null", "flutter needs a chord"),
        ("blade.chord=0", "at radius 1003 it is 0"),
        ("blade.gj=null", "rigid in torsion. Give `gj`"),
        ("blade.inertia_normal=0", "inertia in torsion"),
        ("gyro.flutter.elastic_axis=null", "elastic_axis: this is missing"),
        ("rotor.root=hinged", "has no stiffness at 0 rpm"),
    ],
)
def test_blades_that_lack_something_are_refused(setting, expected):
    assert expected in refused("gyro", wing(tip_mach=1e-3), "--set", setting)


def test_cards_are_told_how_to_get_a_chord():
    message = refused("gyro", DECKS / "bearingless.yaml", "--set", "gyro.flutter.blades=4")
    assert "cards.chord: flutter needs a chord" in message


def test_unresolved_strip_is_named():
    message = refused("gyro", quick(pitch_chord=0.01), status=3)
    assert "radius 0.1789, the blades are too close together" in message
