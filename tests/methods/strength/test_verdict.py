"""Stresses against closed forms and `moments`; and the verdict, with all that it leaves out."""

import csv
import io
import math

import pytest
from strength_blades import (
    DEPTH,
    GLASS,
    METAL,
    MODULUS,
    WIDTH,
    at_tip,
    bar,
    least,
    tube,
    unchecked,
    verdict,
)
from support import DECKS, beam_u, refused, report, run_deck, solved

import bladecli


def test_a_bar_has_the_stress_and_strain_of_beam_theory_on_the_stated_faces():
    found = verdict(bar({"compressive_strength": 100e6}, moments=at_tip(flap=30)))
    check = found["checks"][0]
    assert found["safety_factor"] == pytest.approx(100e6 * MODULUS / 30, rel=1e-4)
    assert check["strain"] == pytest.approx(-30 / MODULUS / 200e9, rel=1e-4)
    assert (check["kind"], check["radius"], check["load_case"]) == ("stress", 0, "default")
    assert check["y"] == pytest.approx(DEPTH / 2)


def test_a_round_tube_has_the_shear_of_torque_and_of_shear_force():
    layers = [{"material": METAL | {"shear_strength": 100e6}, "thickness": 0.002}]
    polar, area = math.pi / 2 * (0.05**4 - 0.048**4), math.pi * (0.05**2 - 0.048**2)
    twisted = least(verdict(tube("circle", layers, torque=100)), "shear")
    sheared = least(verdict(tube("circle", layers, flap_shear=100)), "shear")
    assert twisted["factor"] == pytest.approx(100e6 * polar / (100 * 0.05), rel=0.01)
    assert sheared["stress"] == pytest.approx(2 * 100 / area, rel=0.04)


def angled_blade():
    ply = GLASS | {"transverse_modulus": 8e9, "poisson": 0.3, "transverse_strength": 40e6}
    deck = tube("naca0018", [{"material": ply, "thickness": 0.02, "angle": 20}])
    return deck | {"strength": None, "moments": {"flap_load": 50, "torque_load": 5}}


@pytest.mark.parametrize("given", [DECKS / "wf1.yaml", angled_blade()], ids=["wf1", "angled"])
def test_the_stresses_are_those_of_moments(given):
    deck = bladecli.load(given, ["theory=exact", "rotor.pitch=0"])
    peaks = bladecli.strength(deck).peaks
    for index, case in enumerate(bladecli.moments(deck).cases):
        for theirs in (peak for part in case.stresses.parts for peak in part.found):
            same = [
                p.stress
                for p in peaks
                if (p.case, p.part, p.direction) == (index, theirs.part, theirs.kind)
            ]
            assert pytest.approx(theirs.stress, rel=0.005) in same


@pytest.mark.parametrize("axes", ["section", "blade", "rotor"])
def test_given_loads_turn_from_their_axes_to_the_sections(axes):
    deck = bar(
        strength={
            "loads": {"test": {"axes": axes, "radius": 0.4, "flap_moment": 10, "lag_moment": 20}}
        }
    )
    deck["solid"]["setting_angle"], deck["rotor"]["pitch"] = 20, 30
    twist = bladecli.load(deck).blade.twist[0]
    turn = math.radians({"section": 0, "blade": twist, "rotor": twist + 30}[axes])
    flap, lag = 10 * math.cos(turn) + 20 * math.sin(turn), 20 * math.cos(turn) - 10 * math.sin(turn)
    (pulled,) = (peak for peak in verdict(deck)["peaks"] if peak["stress"] > 0)
    assert pulled["stress"] == pytest.approx((abs(flap) + abs(lag) * DEPTH / WIDTH) / MODULUS)
    assert pulled["y"] * flap < 0 and (pulled["x"] - WIDTH / 2) * lag < 0


def test_the_loads_that_moments_prints_give_its_stress_again():
    deck = tube("naca4415", [{"material": GLASS, "thickness": 0.003}])
    deck["layup"] |= {"twist": 15, "pitch_axis": 0.25}
    deck |= {"rotor": {"rpm": 300, "pitch": 5}, "moments": {"flap_load": 20, "lag_load": 30}}
    (case,) = solved("moments", deck, "--set", "strength=null")["cases"]
    root = {key: case[key][0] for key in ("flap_moment", "lag_moment", "tension")}
    deck["strength"]["loads"]["test"] = {"axes": "rotor", "radius": 0} | root
    found = verdict(deck)
    own, given = (least(found, "stress", load_case=name)["factor"] for name in ("default", "test"))
    assert given == pytest.approx(own, rel=1e-6)


def test_a_step_in_the_wall_is_checked_on_its_thin_side():
    deck = tube("circle", [{"material": METAL, "thickness": [0.004, 0.004, 0.001, 0.001]}])
    deck["layup"]["radius"] = [0, 0.33, 0.33, 1]
    found = verdict(deck | {"strength": None, "moments": at_tip(flap=100)})
    inertia = math.pi / 4 * (0.05**4 - 0.049**4)
    assert least(found, "stress")["stress"] ** 2 == pytest.approx(
        (67 * 0.05 / inertia) ** 2, rel=2e-3
    )
    assert least(found, "stress")["radius"] == least(found, "buckling")["radius"] == 0.33


def test_partial_factors_divide_their_own_checks():
    deck = tube("circle", [{"material": METAL, "thickness": 0.001}], flap_moment=100)
    plain = verdict(deck)
    for factors, stress, buckling in (
        ({"load": 1.5, "material": 2}, 3, 3),
        ({"buckling": 4}, 1, 4),
    ):
        deck["strength"]["partial_factors"] = factors
        for kind, divisor in (("stress", stress), ("buckling", buckling)):
            assert least(verdict(deck), kind)["factor"] == pytest.approx(
                least(plain, kind)["factor"] / divisor
            )
    assert "from 1 to" in refused(
        "strength", deck, "--set", "strength.partial_factors.material=0.8"
    )


def test_a_thin_skin_fails_by_buckling_though_its_stress_is_low(tmp_path):
    wall = {"material": GLASS, "thickness": 0.0002}
    deck = tube("naca4415", [wall, wall | {"web_at": 0.3}])
    deck |= {"strength": None, "moments": {"wind": {"speed": 12, "drag_coefficient": 1.5}}}
    result = run_deck("strength", deck, "--plot", tmp_path / "blade.svg")
    lines = [line for line in result.stdout.splitlines() if line]
    assert result.exit_code == 1
    assert lines[1].startswith("LEAST SAFETY FACTOR 0.") and "BUCKLING OF THE" in lines[1]
    assert "THE BLADE FAILS" in lines[2] and lines[3].startswith(
        "NOT CHECKED: THE STORM FROM THE OTHER"
    )
    assert "wind speed of -12" in result.stderr
    assert "half-wave" in (tmp_path / "blade.svg").read_text()
    moments = solved("moments", deck)
    assert any("bladecli strength" in warning for warning in moments["warnings"])
    assert not any("bladecli strength" in note for note in moments["notes"])


def test_moments_does_not_warn_of_buckling_in_a_solid_layup():
    deck = tube("naca4415", [{"material": GLASS, "fill": True}], tension=1)
    assert solved("moments", deck)["warnings"] == []


def test_a_failure_is_never_rounded_up_to_one():
    deck = bar(strength={"loads": {"test": {"axes": "section", "radius": 0, "tension": 200_010}}})
    assert "LEAST SAFETY FACTOR 0.999:" in run_deck("strength", deck).stdout


@pytest.mark.parametrize(
    ("deck", "name"),
    [
        (beam_u(), "stress, buckling and fatigue"),
        (bar(), "any load but the spin"),
        (bar({"strength": None}, moments=at_tip(flap=1)), "stress in material"),
    ],
)
def test_with_nothing_to_check_there_is_no_pass(deck, name, tmp_path):
    found = verdict(deck, "--plot", tmp_path / "blade.svg")
    assert (found["safety_factor"], found["passed"], found["checks"]) == (None, False, [])
    assert {name, "bonds", "the root joint"} <= set(unchecked(found))
    assert "NOTHING COULD BE CHECKED" in run_deck("strength", deck).stdout


def test_hollow_tables_of_ordinates_say_that_buckling_is_not_checked():
    assert "local buckling" in unchecked(verdict(DECKS / "wf1.yaml", "--pitch", "0"))


def test_the_csv_has_each_check_and_all_that_was_not_checked():
    deck = bar(moments=at_tip(flap=30))
    rows, found = (
        list(csv.DictReader(io.StringIO(report("strength", deck, "--format", "csv")))),
        verdict(deck),
    )
    assert float(rows[0]["factor"]) == pytest.approx(found["safety_factor"], rel=1e-6)
    assert [row["part"] for row in rows if row["kind"] == "unchecked"] == unchecked(found)


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ({"radius": 0.5, "flap_moment": 1}, "which axes"),
        ({"axes": "blade", "radius": 0.5}, "no loads"),
        ({"axes": "blade", "radius": [0.5, 0.2], "torque": 1}, "root to tip"),
        ({"axes": "blade", "radius": [0, 1, 1], "torque": [1, 1, 9]}, "for a jump"),
        ({"axes": "blade", "radius": 0.5, "torque": 1, "pitch": 5}, "turn with the pitch"),
    ],
)
def test_ambiguous_given_loads_are_refused(loads, words):
    assert words in refused("strength", bar(strength={"loads": {"test": loads}}))


def test_both_sides_of_a_jump_in_given_loads_are_checked():
    table = "radius, flap_moment\n0, 1\n0.51, 1\n0.51, 100\n1, 0\n"
    found = verdict(bar(strength={"loads": {"test": {"axes": "section", "table": table}}}))
    assert found["safety_factor"] == pytest.approx(200e6 * MODULUS / 100)
