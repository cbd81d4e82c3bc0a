"""The reports, warnings and errors of `influence`."""

import csv

import pytest
from support import DECKS, beam_u, refused, report, run_deck, solved

from bladecli.historic.influence import problem as accuracy

TN4304, HELICOPTER = DECKS / "tn4304.yaml", DECKS / "helicopter.yaml"
HINGED = {"root": "hinged"}


def deck(speed=6, rotor=None, blade=None, **options):
    return beam_u(speed, rotor, **(blade or {})) | {"influence": options}


def loaded(**harmonic):
    return deck(harmonics=[{"n": 1} | harmonic])


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (TN4304, ["0.85 2144.988 -2144.988 0.000", "86.925 1.22550 0.57364", "NATURAL MODES"]),
        (HELICOPTER, ["HARMONIC 3, SINE PART", "AERODYNAMIC DAMPING LOADS", "135.56 68.65 187.46"]),
    ],
)
def test_the_shipped_decks(path, words):
    result = run_deck("influence", path)
    assert result.stderr == ""
    assert max(map(len, result.stdout.splitlines())) <= 100
    assert all(each in " ".join(result.stdout.split()) for each in words)


@pytest.mark.parametrize(
    ("source", "count", "column", "value"),
    [
        (HELICOPTER, 4 * 42, "moment_sin", 0),
        (TN4304, 10 * 12, "deflection", 1.32032),
        (beam_u(), 4, "omega", 120.902),
    ],
)
def test_csv_holds_what_the_deck_asks_for(source, count, column, value):
    rows = list(csv.DictReader(report("influence", source, "--format", "csv").splitlines()))
    assert (len(rows), float(rows[-1][column])) == (count, pytest.approx(value, rel=1e-5))


def test_a_harmonic_from_a_spreadsheet(tmp_path):
    (tmp_path / "load.csv").write_text("Radius;COS;Sin\r\n0;1,5;0\r\n1;2,5;-1\r\n", "utf-16")
    listed = loaded(radius=[0, 1], cos=[1.5, 2.5], sin=[0, -1])
    assert report("influence", loaded(table=str(tmp_path / "load.csv"))) == report(
        "influence", listed
    )


def test_pitch_does_not_enter_and_the_report_says_so():
    data = solved("influence", beam_u(3), "--pitch", "0,30")
    first, second = data["cases"]
    assert (first["modes"], second["pitch"]) == (second["modes"], 30)
    assert "lag bending, twist and pitch" in data["notes"][-1]


def test_measured_moments_are_printed_beside_the_aerodynamic_ones():
    gauges = [{"n": 2, "cos": [0, 0], "hinge_angle_cos": 1}]
    text = report("influence", deck(rotor=HINGED, measured_moments=gauges))
    # A rigid blade needs (1 - n^2) Omega^2 I beta about its hinge.
    assert "0.0000 0.0000 0.0000 -0.62832" in " ".join(text.split())


@pytest.mark.parametrize(
    ("source", "words"),
    [(HELICOPTER, "Azimuth (deg)"), (TN4304, "100 lb at radius"), (beam_u(), "flap 4: 19.242 Hz")],
)
def test_pictures(tmp_path, source, words):
    pytest.importorskip("matplotlib")
    report("influence", source, "--plot", tmp_path / "picture.svg")
    assert words in (tmp_path / "picture.svg").read_text()


def test_a_resonance_names_the_harmonic_and_the_mode():
    args = ("--set", "rotor.root=cantilever", "--modes", 1)
    warning = run_deck("influence", HELICOPTER, *args).stderr
    assert "harmonic 3 (16.5 Hz) is near flap 2 (2.997 per rev" in warning


def test_a_sweep_of_speed_gets_one_warning_for_each_resonance():
    (warning,) = run_deck("influence", HELICOPTER, "--rpm", "180:260:20").stderr.splitlines()
    assert "at 220 rpm, harmonic 3 (11 Hz) is near flap 2" in warning
    assert "from 200 to 240 rpm" in warning


def test_a_teetering_blade_resonates_only_with_the_right_family():
    harmonics = [{"n": n, "cos": 1} for n in (3, 4, 5)]
    warning = run_deck("influence", deck(5, {"root": "teetering"}, harmonics=harmonics)).stderr
    assert warning == ""  # hinged at 3.99 per rev, and clamped at 5.09
    assert "harmonic 4" in run_deck("influence", deck(5, HINGED, harmonics=harmonics)).stderr


def test_too_few_elements_are_reported():
    warning = run_deck("influence", deck(elements=10), "--modes", 12).stderr
    assert "12 modes were asked for, but 10 elements give only" in warning
    assert "the elements are coarse" in warning


def test_a_refinement_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(accuracy, "MOST_ELEMENTS", 100)
    warning = run_deck("influence", deck(100, harmonics=[{"n": 0, "cos": 1}])).stderr
    assert "did not converge" in warning
    assert "the moments of harmonic 0" in warning


@pytest.mark.parametrize("loads", [{"weight": True}, {"point_loads": 1}])
def test_a_hinged_blade_at_rest_has_no_static_solution(loads):
    assert "no static solution" in refused("influence", deck(0, HINGED, **loads), status=3)


AIR = {"blade": {"chord": 0.1}, "lift_slope": 6}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (loaded(radius=[0.2, 1], cos=1), "radius: the airloads do not cover the span"),
        (loaded(radius=[0, 0.9], cos=1), "from radius 0 to 0.9, but the blade from 0 to 1"),
        (loaded(radius=[0, 1000], cos=1), "check their units"),
        (loaded(radius=[0.5], cos=1), "found one radius"),
        (loaded(radius=[1, 0], cos=1), "from root to tip"),
        (loaded(cos=[1, 2, 3]), "found 3 values for 2 stations of the blade"),
        (loaded(), "has no values"),
        (loaded(n=0, sin=1), "has no sine part"),
        (loaded(cos=1, flapping_cos=1), "the root is clamped"),
        (deck(harmonics=[{"n": 2, "cos": 1}, {"n": 2, "sin": 1}]), "given twice"),
        (deck(rotor=HINGED, harmonics={"n": 1, "cos": 1, "flapping_sin": 1}), "rigid_total"),
        (
            deck(rotor=HINGED, airloads="rigid_total", harmonics={"n": 1, "cos": 1}, **AIR),
            "needs `flapping_cos` or `flapping_sin`",
        ),
        (deck(airloads="rigid_total"), "needs `lift_slope`"),
        (deck(lift_slope=6), "Give blade.chord"),
        (deck(**AIR | {"lift_slope": 0.1}), "per radian"),
        (deck(rotor=HINGED, measured_moments={"n": 1, "cos": 1}), "needs `hinge_angle_cos`"),
        (deck(measured_moments={"n": 1, "radius": [0.5, 1], "cos": 1}), "inner quarter"),
        (deck(measured_moments={"n": 1, "cos": 1}, harmonics={"n": 1, "cos": 1}), "Keep one"),
        (deck(print_matrices=True), "Give `elements`"),
        (deck(elements=300, point_loads=1), "200 elements or fewer"),
        (deck(elements=1), "from 2 to 1500"),
        (deck(structural_damping=3), "twice the damping ratio"),
    ],
)
def test_bad_input(options, words):
    message = refused("influence", options)
    assert "influence." in message
    assert words in message
