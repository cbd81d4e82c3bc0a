"""`intmat` against the printed tables of Hunter, NASA TN D-6064."""

from functools import cache

import numpy as np
import pytest
import yaml
from hunter_tables import DISPLACEMENTS, TABLE_2, UNIFORM_BEAM
from support import DECKS, beam_u, report, solved

WADC = DECKS / "wadc-s5.yaml"
MISPRINTS = {(1, 0.8, 10, 2): 1.45096}  # printed as 1.45099


def with_measurements():
    deck = yaml.safe_load(WADC.read_text())
    deck["rotor"] = {"rpm": 0, "pitch": 0}
    rows = [[pitch, mode, rpm, hz] for pitch, mode, rpm, hz, _ in TABLE_2 if hz]
    deck["intmat"]["measured"] = [["pitch", "mode", "rpm", "hz"], *rows]
    return deck


@pytest.mark.parametrize("solver", ["qr", "sweep"])
def test_table_2(solver):
    data = solved("intmat", with_measurements(), "--set", f"intmat.solver={solver}")
    computed = [row["hz"] for row in data["measured"]]
    computed += [mode["hz"] for mode in data["cases"][0]["modes"][:2]]
    for hz, (_, mode, _, _, printed) in zip(computed, TABLE_2, strict=True):
        assert hz == pytest.approx(printed, rel=5e-4 if mode == 1 else 3e-3)


def test_errors_against_the_measurements():
    assert "MEAN 1.85 %, LARGEST 3.64 %" in report("intmat", with_measurements())


@cache
def uniform_modes(degree, intervals, count=4):
    deck = beam_u(ei_lag=None) | {"intmat": {"degree": degree, "intervals": intervals}}
    return solved("intmat", deck, "--modes", count)["cases"][0]["modes"]


@pytest.mark.parametrize("degree", range(1, 8))
def test_tables_3_to_6(degree):
    for mode, x, intervals, row in DISPLACEMENTS:
        flap = uniform_modes(degree, intervals)[mode - 1]["shape"]["flap"]
        tip = 2 if mode % 2 else -2  # Tables 4 and 6 print +2 at the tip, against their own signs
        printed = MISPRINTS.get((mode, x, intervals, degree), row[7 - degree])
        assert tip * flap[round(x * intervals)] / flap[-1] == pytest.approx(printed, abs=1e-5)


@cache
def study():
    data = solved("intmat", beam_u() | {"intmat": {"study": True}})["study"]
    rows = {(row["degree"], row["intervals"]): row["error_percent"] for row in data["rows"]}
    return data["omega"], rows


def test_the_study_gives_the_errors_quoted_in_the_text():
    exact, errors = study()
    assert exact == pytest.approx(UNIFORM_BEAM, rel=5e-8)
    assert abs(errors[7, 10][3]) == pytest.approx(0.52, abs=0.005)
    # Printed as 0.000014, from a frequency whose last digit is one too high.
    from_printed = errors[7, 7][0] + 100 * (exact[0] / UNIFORM_BEAM[0] - 1)
    assert abs(from_printed) == pytest.approx(0.000014, abs=5e-7)


@pytest.mark.parametrize(
    ("degree", "order"), [(1, 2), (2, 4), (3, 4), (4, 6), (5, 6), (6, 8), (7, 8)]
)
def test_order_of_convergence(degree, order):
    """The order is the degree plus one, rounded up to an even number."""
    mode = {6: 8, 7: 8}.get(degree, 4)  # high enough for the error to stand clear of round-off
    exact = study()[0][mode - 1]
    found = (uniform_modes(degree, n, mode)[-1]["omega"] for n in (100, 200))
    coarse, fine = (omega / exact - 1 for omega in found)
    assert np.log2(coarse / fine) == pytest.approx(order, abs=0.4)


def test_72_intervals_reach_the_linear_properties():
    expected = [61.3943, 152.6612, 337.9308, 589.3332]
    for intervals, tolerance in (("72", 5e-5), ("null", 1e-6)):
        data = solved("intmat", WADC, "--rpm", 3000, "--set", f"intmat.intervals={intervals}")
        hz = [mode["hz"] for mode in data["cases"][0]["modes"]]
        assert hz == pytest.approx(expected, rel=tolerance)
