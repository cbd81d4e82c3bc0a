"""Stresses, peaks and safety factors."""

import csv
import io
import math

import numpy as np
import pytest
from static_blades import AREA, DENSITY, I_FLAP, I_LAG, MODULUS, bar, off, tables
from support import DECKS, beam_u, report, run_deck, solved

TURBINE = DECKS / "small-turbine.yaml"


def test_a_flap_moment_stretches_the_pressure_side():
    result = solved("moments", bar({"point_loads": {"radius": 1, "flap": 100}}))
    found = result["cases"][0]
    assert off(found["stress_lower"][0][1:-1], 15e6) < 1e-3
    assert off(found["stress_upper"][0][1:-1], -15e6) < 1e-3
    (material,) = result["materials"]
    assert material["tension"]["y"] == pytest.approx(material["compression"]["y"] - 0.02)
    assert (material["tension"]["radius"], result["safety_factor"]) == (0, pytest.approx(20))


def test_a_lag_moment_compresses_the_trailing_edge():
    (part,) = solved("moments", bar({"point_loads": {"radius": 1, "lag": 100}}))["parts"]
    assert part["compression"]["stress"] == pytest.approx(-100 * 0.05 / I_LAG)
    assert (part["tension"]["x"], part["compression"]["x"]) == pytest.approx((0, 0.1))


def test_a_pitched_bar_bends_about_both_axes():
    deck = bar({"point_loads": {"radius": 1, "flap": 100}}, rotor={"pitch": 30})
    tension = solved("moments", deck)["parts"][0]["tension"]
    exact = 100 * (math.cos(math.pi / 6) * 0.01 / I_FLAP + 0.5 * 0.05 / I_LAG)
    assert tension["stress"] == pytest.approx(exact)
    assert tension["x"] == pytest.approx(0.1)  # nose-up, the trailing edge is the lowest corner


def test_a_spinning_bar():
    found = solved("moments", bar({}, 200, radius=[0.2, 1]))["cases"][0]
    exact = DENSITY * 200**2 * (1 - 0.2**2) / 2
    assert off(np.array([found["stress_upper"][0], found["stress_lower"][0]]) / exact, 1) < 1e-12
    assert found["root"]["tension"] == pytest.approx(exact * AREA, rel=1e-12)
    assert found["parts"][0]["compression"] is None


def test_a_peak_between_two_stations_is_found():
    """Equal and opposite loads leave the root and the tip, the only sections, unstressed."""
    pair = [{"radius": 60, "flap": -20}, {"radius": 120, "flap": 10}]
    sections = tables([0, 2, 4], [0.5] * 3, 0, [0, 120])
    result = solved(
        "moments",
        {"units": "ips", "sections": sections, "moments": {"point_loads": pair}},
        "--theory",
        "slender",
    )
    assert not np.any(result["cases"][0]["stress_upper"])
    peak = result["parts"][0]["compression"]
    assert (peak["stress"], peak["radius"]) == pytest.approx((-600 * 0.5 / (4 / 12), 60))


def test_a_part_that_runs_out_is_not_stressed_beyond_its_end():
    sections = tables([0, 2, 4], [0.5] * 3, 0, [0, 10, 20, 30])
    cap = {"name": "cap", "x": [[1, 2, 3]] * 4, "y": [[3e7, 0.283], [0, 1, 1, 1]] + [[0] * 4] * 3}
    sections["parts"].append(cap)
    pair = [{"radius": 20, "flap": -20}, {"radius": 30, "flap": 10}, {"radius": 10, "flap": 10}]
    result = solved(
        "moments",
        {"units": "ips", "sections": sections, "moments": {"point_loads": pair}},
        "--theory",
        "slender",
    )
    upper, _, cap = result["parts"]
    assert upper["compression"]["radius"] == 20
    assert cap["tension"] is cap["compression"] is None


def test_the_stresses_of_two_materials_follow_their_moduli():
    result = solved("moments", TURBINE, "--set", "moments.flap_load=0", "--theory", "slender")
    biax, uni = (material["tension"] for material in result["materials"])
    assert uni["stress"] / biax["stress"] == pytest.approx(38 / 12)
    found = result["cases"][0]
    strain = np.divide(found["tension"], result["sections"]["ea"])
    assert [row[3] for row in found["stress_upper"]] == pytest.approx(12e9 * strain)


def test_the_least_safety_factor_is_that_of_the_worst_case():
    storm = ("--set", "moments.load_cases.storm.wind={speed: 40, drag_coefficient: 1.5}")
    storm += ("--set", "materials.uni.compressive_strength=450e6")
    result = solved("moments", TURBINE, *storm)
    running, parked = (found["safety_factor"] for found in result["cases"])
    assert result["safety_factor"] == parked < running
    assert parked == pytest.approx(120e6 / result["materials"][0]["tension"]["stress"])
    text = report("moments", TURBINE, *storm)
    assert f"LEAST STRESS RATIO {parked:.3g}: BIAX IN TENSION AT RADIUS 0.2500 M, CASE 2" in text
    assert "CASE 2 (STORM)\n" in text
    assert "SAFETY" not in text


def test_a_stress_over_the_strength_gets_a_warning():
    material = {"modulus": MODULUS, "density": DENSITY, "strength": 12e6}
    deck = bar({"point_loads": {"radius": 1, "flap": 100}}, material=material)
    assert "exceeds its strength: the stress ratio is 0.8" in run_deck("moments", deck).stderr


def test_a_weaker_compression_governs_although_it_is_the_smaller_stress():
    strengths = {"strength": 300e6, "compressive_strength": 100e6}
    material = {"modulus": MODULUS, "density": DENSITY} | strengths
    deck = bar({"point_loads": {"radius": 1, "flap": 100}}, 20, material=material)
    result = solved("moments", deck)
    (found,) = result["materials"]
    crushing = -found["compression"]["stress"]
    assert crushing < found["tension"]["stress"]
    assert result["safety_factor"] == pytest.approx(found["compressive_strength"] / crushing)
    text = report("moments", deck)
    assert "IN COMPRESSION AT RADIUS" in text
    assert f"100.0 {100e6 / crushing:.3g} " in " ".join(text.split())
    root = next(csv.DictReader(io.StringIO(report("moments", deck, "--format", "csv"))))
    assert float(root["safety_factor"]) == pytest.approx(100e6 / crushing)


def test_a_stressed_material_without_a_strength_is_named_with_the_verdict():
    unset = ("--set", "materials.biax.strength=null")
    result = run_deck("moments", TURBINE, *unset)
    assert "CASE 1 (DEFAULT); NOT COUNTING BIAX (NO STRENGTH GIVEN)\n" in result.stdout
    assert "leave out biax" in result.stderr
    assert solved("moments", TURBINE, *unset)["unrated_materials"] == ["biax"]


def test_the_report_ends_with_a_row_for_each_case():
    pull = {"point_loads": {"radius": 1, "flap": 100}}
    weight = {"gravity": {"azimuth": 90}, "pitch": 90}
    deck = bar({"large_slope": False, "load_cases": {"pull": pull, "own": weight}})
    rows = report("moments", deck).partition("SUMMARY OF EACH CASE")[2].splitlines()[4:6]
    assert [" ".join(row.split()) for row in rows] == [
        "1 PULL 0 0 0.007143 0.000000 100.0 0.0 20.0",
        "2 OWN 0 90 90 0.000000 -0.001418 0.0 -26.5 75.5",
    ]


@pytest.mark.parametrize(("speed", "words"), [(0, "No load acts"), (9, "No load bends")])
def test_a_picture_of_no_load_says_so(speed, words, tmp_path):
    report("moments", beam_u(speed), "--plot", tmp_path / "flat.svg")
    assert words in (tmp_path / "flat.svg").read_text()


def test_csv_has_a_row_for_each_station_and_case():
    deck = bar({"point_loads": {"radius": 1, "flap": 100}}, radius=[0, 0.5, 1])
    text = report("moments", deck, "--pitch", "0,90", "--format", "csv")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert [row["safety_factor"] for row in rows[:3]] == ["20.00000", "40.00000", ""]
    assert [float(row["stress_tension"]) for row in rows[3:]] == pytest.approx([3e6, 1.5e6, 0])


@pytest.mark.parametrize("command", ["moments", "freq"])
def test_pictures(command, tmp_path):
    report(command, bar({"flap_load": 10}), "--plot", tmp_path / "bar.svg")
    words = "Peak stress (MPa)" if command == "moments" else "lag 1"
    assert words in (tmp_path / "bar.svg").read_text()
