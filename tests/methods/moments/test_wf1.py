"""The WF-1 blade: as printed in 1978, and as a separate program computes it correctly."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
import yaml
from static_blades import off
from support import DECKS, report, run_deck, solved

from bladecli.model.units import IPS, SI

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
VALUES = yaml.load(Path(__file__).with_name("wf1_values.yaml").read_text(), LOADER)
PRINTED, COMPUTED = VALUES["printed"], VALUES["computed"]
OLD, NEW = DECKS / "wf1-1978.yaml", DECKS / "wf1.yaml"
answer = cache(solved)


def section_rows(result):
    """The JSON's sections in the report's own quantities."""
    found = result["sections"]
    rows = {name: np.array(found[name]) / 1e7 for name in ("ei_min", "ei_max")}
    rows |= {name: found[name] for name in ("principal_angle", "area")}
    for name in ("tension", "mass"):
        x, y = found[f"{name}_centre"].values()
        rows |= {f"{name}_x": x, f"{name}_y": y, f"{name}_fraction": np.divide(x, found["chord"])}
    return rows | {"weight": np.array(found["mass"]) * IPS.gravity}


def test_printed_sections():
    result = answer("moments", OLD)
    assert result["weight"] == pytest.approx(34.06, abs=0.006)
    assert result["rotor_inertia"] == pytest.approx(664.6, abs=0.05)
    tolerances = {"principal_angle": 0.02, "weight": 0.00012}
    tolerances |= {"tension_fraction": 0.0005, "mass_fraction": 0.0005}
    for name, row in section_rows(result).items():
        assert off(row, PRINTED["sections"][name]) < tolerances.get(name, 0.007), name


def test_printed_deflections_and_all_660_stresses():
    tolerances = {"flap": 0.001, "lag": 0.001, "stress_upper": 3, "stress_lower": 3}
    for found, printed in zip(answer("moments", OLD)["cases"], PRINTED["cases"], strict=True):
        assert np.size([printed["stress_upper"], printed["stress_lower"]]) == 220
        for name, row in printed.items():
            values = np.array(found[name]) / (1 if name in tolerances else 1e7)
            assert off(values, row) < tolerances.get(name, 0.007), name


def test_printed_frequencies_and_shapes():
    modes = answer("freq", OLD)["cases"][2]["modes"]
    assert off([mode["omega"] for mode in modes], [26.80, 63.07, 89.76]) < 0.02
    lines = report("freq", OLD, "--pitch", 4).splitlines()
    assert lines.count("NO CONVERGENCE OF ORTHOGONAL VECTORS") == 1
    for name in "UV":
        rows = [line.split()[1:] for line in lines if line.startswith(f"{name} ")]
        for row, printed in zip(rows, PRINTED["shapes"], strict=True):
            assert off(np.array(row, float), printed[name.lower()]) < 0.0056


def test_the_text_follows_the_terminal_session():
    text = report("moments", OLD, "--pitch", 0)
    place = 0
    for words in (
        "WITH ITS DEFECTS",
        "NUMBER OF DATA SETS 8",
        "MASS MOMENT OF INERTIA ABOUT THE ROTOR AXIS (LB IN SEC^2) 664.6",
        "BLADE WEIGHT, POUNDS 34.06",
        "INCLINATION OF SECTION PRINCIPAL AXES FROM CHORD (CCW=+)",
        "MODULUS WEIGHTED CENTROID LOCATION",
        "MASS X CENTROID AS CHORD FRACTION\n    0.234    0.264    0.270    0.268",
        "ABOUT THE MAJOR PRINCIPAL AXIS\n    4.088",
        "TOTAL AREA OF MASS",
        "WEIGHT OF UNIT SPAN, POUNDS PER INCH",
        "BETA NAUGHT 0",
        "IN THE FLAP DIRECTION",
        "3.339\n\nIN THE LEAD LAG DIRECTION",
        "STATION NUMBER 1 (RADIUS 19.5 IN)\n     -447     -444     -379     -220",
        "STATION NUMBER 10",
        "PEAK STRESS OF EACH PART",
        "END OF PROGRAM",
    ):
        place = text.index(words, place)


def test_correct_sections():
    result = answer("moments", NEW)
    assert result["weight"] == pytest.approx(36.12, abs=0.01)
    radius = 19.5 + 175.5 * (np.arange(9000) + 0.5) / 9000
    weight = np.interp(radius, result["sections"]["radius"], COMPUTED["sections"]["weight"])
    inertia = 175.5 * np.mean(weight * (radius * np.cos(np.radians(10))) ** 2) / IPS.gravity
    assert result["rotor_inertia"] == pytest.approx(inertia, rel=1e-4)
    for name, row in section_rows(result).items():
        tolerance = {"abs": 0.01} if name == "principal_angle" else {"rel": 1e-3}
        assert row == pytest.approx(COMPUTED["sections"][name], **tolerance), name


def test_correct_deflections_and_stresses():
    tolerances = {"flap": 0.002, "lag": 0.0004, "stress_upper": 1, "stress_lower": 1}
    for found, computed in zip(answer("moments", NEW)["cases"], COMPUTED["cases"], strict=True):
        for name, row in computed.items():
            values = np.array(found[name]) / (1 if name in tolerances else 1e7)
            assert off(values, row) < tolerances.get(name, 0.01), name


def test_correct_frequencies_do_not_depend_on_pitch():
    cases = answer("freq", NEW)["cases"]
    omega = np.array([[mode["omega"] for mode in case["modes"]] for case in cases])
    computed = np.array([32.08, 83.29, 125.33, 248.48]) * (IPS.gravity / 386.4) ** 0.5
    assert off(omega / computed, 1) < 2e-4
    assert off(omega / omega[0], 1) < 1e-10
    for mode, shape in zip(cases[0]["modes"], COMPUTED["shapes"], strict=False):
        motion = np.array([mode["shape"]["lag"], mode["shape"]["flap"]])
        assert off(motion / np.hypot(*motion).max(), [shape["u"], shape["v"]]) < 0.001


def in_si():
    deck = yaml.load(NEW.read_text(), LOADER)
    inch, psi = IPS.metres, IPS.factor(SI, 1, -2)
    for name, text in deck["data"].items():
        rows = [[float(cell) for cell in line.split()] for line in text.splitlines()]
        scaled = [[value * inch for value in row] for row in rows]
        if name[-1].isdigit():
            scaled[0] = [rows[0][0] * psi, rows[0][1] * 0.45359237 / inch**3]
        deck["data"][name] = text if name == "NEWPHI" else scaled
    deck["sections"]["radius"] = [19.5 * inch * n for n in range(1, 11)]
    forces = [force * IPS.newtons for force in deck["moments"]["flap_force"]]
    return yaml.safe_dump(deck | {"units": "si", "moments": {"flap_force": forces}})


@pytest.mark.parametrize("flags", [(), ("--original",)])
def test_si_gives_the_same_answers(flags):
    deck, args = in_si(), ("--pitch", 4, *flags)
    metric, inches = solved("moments", deck, *args), solved("moments", NEW, *args)
    assert metric["weight"] == pytest.approx(inches["weight"] * IPS.newtons, rel=1e-9)
    for name, size in (("flap", IPS.metres), ("stress_upper", IPS.factor(SI, 1, -2))):
        expected = np.array(inches["cases"][0][name])
        assert off(np.array(metric["cases"][0][name]) / size, expected) < 1e-8 * off(expected, 0)
    omega = [
        [m["omega"] for m in solved("freq", d, *args)["cases"][0]["modes"]] for d in (deck, NEW)
    ]
    assert omega[0] == pytest.approx(omega[1], rel=1e-9)


def test_original_says_what_it_leaves_out():
    settings = ("--pitch", 0, "--rpm", "100,200", "--set", "moments.gravity.azimuth=90")
    result = run_deck("moments", OLD, *settings, "--set", "sections.tip_mass=0.01")
    assert "left out: rotation, gravity, point masses" in result.stderr
    assert result.stdout.count("ROTOR SPEED") == result.stdout.count("SPEED 0 RPM") == 1
    assert "3.339" in result.stdout
    result = run_deck("moments", OLD, "--pitch", 0, "--set", "moments.large_slope=false")
    assert "left out: `large_slope: false`" in result.stderr
    result = run_deck("freq", OLD, "--pitch", 4, "--modes", 5, "--set", "rotor.root=hinged")
    assert "left out: hinges" in result.stderr
    assert "after 3 of the 5 modes" in result.stderr
