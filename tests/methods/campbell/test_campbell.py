"""`campbell`: names through crossings, the crossings themselves, and margins."""

import numpy as np
import pytest
from support import RPM, beam_u, omegas, refused, report, run_deck, solved

TWISTED = {"radius": [0.1, 1], "twist": [25, 0], "gj": 3, "inertia_normal": 0.01, "cg_offset": 0.02}


TOLERANCES = {"slender": 1e-6, "exact": 1e-5}  # the exact beam's sweep is interpolated


def sweep(speeds, deck=None, *args):
    rpm = ",".join(repr(float(speed * RPM)) for speed in speeds)
    return solved("campbell", deck or beam_u(), "--rpm", rpm, *args)


def crossings(result):
    return {(c["mode"], c["per_rev"]): c["rpm"] / RPM for c in result["crossings"]}


def test_flap_and_lag_cross_and_keep_their_names():
    before, at, after = (omegas(case) for case in sweep([0, 6.1607, 12])["cases"])
    assert before["flap 1"] == pytest.approx(3.5160, abs=5e-5)
    assert at["flap 1"] == pytest.approx(at["lag 1"], abs=1e-4)
    assert after["flap 1"] == pytest.approx(13.1702, abs=5e-5)
    assert after["lag 1"] ** 2 == pytest.approx((2 * 7.3604) ** 2 - 144, abs=4e-3)
    assert list(after)[:2] == ["lag 1", "flap 1"]


@pytest.mark.parametrize("speeds", [[0, 12], [12, 5, 0], np.linspace(0, 12, 61)], ids=len)
def test_crossings_do_not_depend_on_the_sweep(speeds):
    found = crossings(sweep(speeds))
    assert found["flap 1", 3] == pytest.approx(1.2582, abs=5e-5)
    assert found["flap 1", 2] == pytest.approx(2.0969, abs=5e-5)
    assert ("flap 1", 1) not in found
    assert found == pytest.approx(crossings(sweep([0, 6, 12])), rel=TOLERANCES["exact"])


@pytest.mark.parametrize("theory", TOLERANCES)
def test_each_crossing_lies_on_its_line(theory):
    result = solved("campbell", beam_u(10, **TWISTED), "--theory", theory)
    rpm = ",".join(repr(crossing["rpm"]) for crossing in result["crossings"])
    cases = solved("modes", beam_u(**TWISTED), "--rpm", rpm, "--modes", 8, "--theory", theory)[
        "cases"
    ]
    assert len(cases) > 30
    for crossing, case in zip(result["crossings"], cases, strict=True):
        assert (
            min(abs(mode["per_rev"] / crossing["per_rev"] - 1) for mode in case["modes"])
            < TOLERANCES[theory]
        )


@pytest.mark.parametrize(
    "deck",
    [
        beam_u(10, **TWISTED),
        beam_u(10, ei_lag=1),
        beam_u(1, ei_flap=1e-3, ei_lag=1e-2, radius=[0.1, 1]),
        beam_u(5, {"root": "hinged", "lag_hinge": True}, radius=[0.1, 1], twist=[10, 0]),
        beam_u(5, {"root": "hinged", "lag_hinge": True}, ei_flap=1e10, ei_lag=1e12),
        beam_u(
            6,
            radius=[0.3, 1],
            ea=1e4,
            paths=[
                {"radius": [0, 0.3], "mass": 1, "ei_flap": 1, "ei_lag": 4, "ea": ea, "offset": at}
                for ea, at in ((1e3, [0.02, 0.01]), (3e3, [-0.03, -0.02]))
            ],
        ),
    ],
    ids=["twisted", "equal", "soft", "articulated", "rigid", "two paths"],
)
@pytest.mark.parametrize("theory", TOLERANCES)
def test_the_sweep_agrees_with_modes(deck, theory):
    deck = deck | {"theory": theory}
    cases = solved("campbell", deck, "--modes", 4)["cases"]
    rpm = ",".join(repr(case["rpm"]) for case in cases)
    exact = solved("modes", deck, "--rpm", rpm, "--modes", 9)["cases"]
    for tracked, whole in zip(cases, exact, strict=True):
        assert omegas(tracked).keys() == omegas(cases[0]).keys()
        for omega in omegas(tracked).values():
            nearest = min(abs(omega - mode["omega"]) for mode in whole["modes"])
            assert nearest <= 2 * TOLERANCES[theory] * omega


def test_a_hinged_blade_rides_one_per_rev_without_crossing_it():
    result = solved("campbell", beam_u(6, {"root": "hinged"}, ei_lag=None))
    assert not [c for c in result["crossings"] if c["mode"] == "flap 1"]
    assert result["margins"][0]["percent"] == pytest.approx(0, abs=1e-6)


def test_the_default_sweep_and_the_margins():
    result = solved("campbell", beam_u(6))
    assert [result["cases"][i]["rpm"] / RPM for i in (0, -1)] == pytest.approx([0, 7.2])
    margin = result["margins"][0]
    assert (margin["mode"], margin["nearest"]) == ("flap 1", 1)
    assert margin["percent"] == pytest.approx(22.673, abs=1e-3)


def test_the_operating_speed_of_a_list():
    assert sweep([0, 12], beam_u(6))["operating_rpm"] == pytest.approx(6 * RPM)
    assert sweep([0, 12], beam_u(6), "--set", "campbell.operating_rpm=50")["operating_rpm"] == 50
    assert "NO MARGINS" in report("campbell", beam_u(), "--rpm", "0,100")


def test_lines_can_be_chosen_and_each_pitch_has_its_own():
    result = sweep([0, 12], None, "--set", "campbell.per_rev=[1.5, 3]", "--pitch", "0,20")
    assert {(c["pitch"], c["per_rev"]) for c in result["crossings"]} == {
        (pitch, line) for pitch in (0, 20) for line in (1.5, 3)
    }


def test_untracked_modes_below_the_lines_are_noted():
    assert "not listed" in " ".join(solved("campbell", beam_u(6), "--modes", 2)["notes"])
    assert "not listed" not in " ".join(solved("campbell", beam_u(6))["notes"])


def test_a_rotor_at_rest_has_no_diagram():
    assert "rotor.rpm: a Campbell diagram needs a speed" in refused("campbell", beam_u())


def test_half_of_a_teetering_rotor_is_not_taken_for_the_whole():
    assert "odd harmonics" in run_deck("campbell", beam_u(6, {"root": "teetering"})).stderr


def test_modes_says_when_its_names_move():
    assert "AFRESH" in report("modes", beam_u(), "--rpm", "0,100")
    assert "AFRESH" not in report("modes", beam_u(), "--rpm", "0,10")
