"""The reports, warnings and errors of `intmat`."""

import csv

import pytest
from support import DECKS, beam_u, refused, report, run_deck, solved

from bladecli.historic.intmat import matrices as stations

WADC = DECKS / "wadc-s5.yaml"
STEPPED = {"radius": [0, 0.5, 0.5, 1], "mass": [2, 2, 1, 1]}


def deck(blade=None, rotor=None, **options):
    return beam_u(rotor=rotor, **(blade or {})) | {"intmat": options}


def test_the_shipped_deck_reads_like_the_report():
    result = run_deck("intmat", WADC)
    assert result.stderr == ""
    assert result.stdout.count("MODAL DISPLACEMENTS") == 5
    assert max(map(len, result.stdout.splitlines())) <= 100


def test_csv_has_a_row_for_each_mode_of_each_case():
    args = ("--rpm", "0,1568", "--pitch", "0,20", "--modes", 2, "--format", "csv")
    rows = list(csv.DictReader(report("intmat", WADC, *args).splitlines()))
    assert len(rows) == 8
    assert float(rows[6]["hz"]) == pytest.approx(38.21, abs=0.005)


def test_the_matrix_is_printed_in_whole_numbers():
    text = report("intmat", deck(degree=3, intervals=4, print_matrix=True))
    assert "H/24, WITH H = 0.25 M" in text
    assert "0.5000 -1 13 13 -1 0" in " ".join(text.split())


@pytest.mark.parametrize("degree", [6, 7])
def test_whole_numbers_sum_to_their_denominator(degree):
    lines = report("intmat", deck(degree=degree, intervals=7, print_matrix=True)).splitlines()
    at = next(i for i, line in enumerate(lines) if "IN UNITS OF H/" in line)
    matrix = solved("intmat", deck(degree=degree, intervals=7, print_matrix=True))["matrix"]
    denominator = int(lines[at].split("/")[1].split(",")[0])
    printed = [int(cell) / denominator / 7 for cell in lines[at + 5].split()[1:]]
    assert printed == pytest.approx(matrix["by_interval"][1], abs=1e-13)


def test_the_study_of_a_stepped_blade_converges():
    options = deck(STEPPED | {"ei_lag": None}, study="blade")
    last = solved("intmat", options)["study"]["rows"][-1]
    assert (last["degree"], last["intervals"]) == (7, 100)
    assert max(map(abs, last["error_percent"])) < 1e-3


def test_every_picture_is_drawn(tmp_path):
    pytest.importorskip("matplotlib")
    measured = "intmat.measured=[[rpm, mode, hz], [1568, 1, 37.66]]"
    args = ("--modes", 1, "--set", "intmat.study=uniform", "--set", measured)
    text = report("intmat", WADC, *args, "--plot", tmp_path / "all.svg")
    assert "INTEGRATING MATRIX OF DEGREE 7" in text
    picture = (tmp_path / "all.svg").read_text()
    assert all(words in picture for words in ("109.5 Hz", "2P", "measured", "Degree 7"))
    assert "mathdefault" not in picture


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (deck({"ei_lag": None}, degree=2, intervals=3), "4 modes were asked for, but 3 intervals"),
        (deck(degree=1, intervals=6), "the stations are coarse: with 6 intervals, mode 3"),
        (deck({"ei_lag": None}, degree=5, intervals=5), "are not orthogonal"),
    ],
)
def test_warnings(options, words):
    result = run_deck("intmat", options)
    assert (result.exit_code, words in result.stderr) == (0, True)


def test_the_drift_of_sweeping_is_reported():
    warning = run_deck("intmat", WADC, "--set", "intmat.solver=sweep", "--modes", 6).stderr
    assert "Sweeping drifts" in warning


def test_a_refinement_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(stations, "MOST_INTERVALS", 60)
    assert "did not converge" in run_deck("intmat", deck(degree=1)).stderr


def test_what_is_left_out_is_named():
    assert "precone" in solved("intmat", beam_u(rotor={"precone": 3}))["warnings"][-1]


@pytest.mark.parametrize(
    ("options", "key", "words"),
    [
        (deck(degree=5, intervals=4), "intmat.intervals", "needs at least 5 intervals"),
        (deck(STEPPED, intervals=9), "intmat.intervals", "Give 10 or more"),
        (deck(intervals="stations"), "intmat.intervals", "stations give 1 from radius 0 to 1"),
        (
            deck({"radius": "0:1:0.0005"}, intervals="stations"),
            "intmat.intervals",
            "more than 1000",
        ),
        (deck(intervals=5000), "intmat.intervals", "from 1 to 1000"),
        (deck(degree=8), "intmat.degree", "from 1 to 7"),
        (deck(solver="qz"), "intmat.solver", "qr"),
        (deck(solver="sweep") | {"modes": 13}, "intmat.solver", "12 modes or fewer"),
        (deck(study="all"), "intmat.study", "uniform"),
        (deck(print_matrix=True), "intmat.print_matrix", "Give `intervals`"),
        (deck(rotor={"root": "hinged"}), "rotor.root", "takes a clamped root"),
        (deck(rotor={"root": "teetering"}), "rotor.root", "takes a clamped root"),
        (deck(measured=[["rpm", "hz"], [0, 1]]), "intmat.measured", "no column mode"),
        (
            deck(rotor={"pitch": [0, 5]}, measured=[["rpm", "mode", "hz"], [0, 1, 1]]),
            "intmat.measured",
            "no column pitch",
        ),
        (deck(measured=[["rpm", "mode", "hz"], [0, 1.5, 1]]), "column mode", "a whole number"),
        (
            deck(intervals=5, measured=[["rpm", "mode", "hz"], [0, 30, 1]]),
            "intmat.measured",
            "mode 30 is measured",
        ),
    ],
)
def test_bad_input(options, key, words):
    message = refused("intmat", options)
    assert key in message
    assert words in message
