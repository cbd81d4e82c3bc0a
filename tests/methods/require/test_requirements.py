"""Each kind of requirement passes and fails, on blades whose answers are known in closed form."""

import math
import re

import pytest
import yaml
from flutter_support import wing
from support import DECKS, RPM, beam_u, refused, run_deck

import bladecli
from bladecli.methods import Method

HZ = 1 / (2 * math.pi)
CANTILEVER = (3.5160153, 22.0344916)  # rad/s, of beam U in flap


def checked(deck, **require):
    return bladecli.require(bladecli.load(deck | {"require": require}))


def only(deck, **require):
    result = checked(deck, **require)
    (found,) = result.requirements
    assert result.passed == found.passed
    return found


def shipped(name, **more):
    return yaml.safe_load((DECKS / f"{name}.yaml").read_text()) | more


def scheduled(*rows):
    deck = beam_u()
    return deck | {"rotor": {"schedule": [["rpm", "pitch"], *map(list, rows)]}}


@pytest.fixture
def runs(monkeypatch):
    """The names of the analyses that `require` runs."""
    names, call = [], Method.__call__

    def counted(self, deck, *progress):
        names.extend([self.name] if self.name != "require" else [])
        return call(self, deck, *progress)

    monkeypatch.setattr(Method, "__call__", counted)
    return names


@pytest.mark.parametrize(
    ("limits", "margin"),
    [({"max": 2.5}, 0.5), ({"max": 1.9}, -0.1), ({"min": 2.1, "max": 9}, -0.1), ({"max": 2}, 0)],
)
def test_mass(limits, margin, runs):
    found = only(beam_u(mass=[3, 1]), mass=limits)
    assert (found.value, found.margin) == pytest.approx((2, margin))
    assert (found.passed, runs) == (margin >= 0, [])


def test_weight_is_in_pounds_and_a_mass_in_pounds_is_warned_of():
    deck = beam_u(radius=[0, 100], mass=1e-3, ei_flap=1e7, ei_lag=None) | {"units": "ips"}
    assert only(deck, weight={"max": 39}).value == pytest.approx(38.6089, abs=1e-4)
    assert [only(deck, weight={"max": most}).passed for most in (39, 38)] == [True, False]
    assert "require.weight" in checked(deck, mass={"max": 38}).warnings[0]
    assert checked(deck, mass={"max": 0.11}).warnings == ()


def test_the_mass_of_a_curved_blade_follows_the_theory():
    deck = beam_u(sweep=[0, 0.75])
    for theory in ({}, {"theory": "slender"}):
        expected = bladecli.modes(bladecli.load(deck | theory)).mass
        assert only(deck | theory, mass={"max": 9}).value == pytest.approx(expected)
    assert only(deck, mass={"max": 9}).value == pytest.approx(1.25)


@pytest.mark.parametrize(
    ("limits", "omega", "speed", "passed"),
    [
        ({"min": 0.5}, CANTILEVER[0], 0, True),
        ({"min": 0.6}, CANTILEVER[0], 0, False),
        ({"max": 1.2}, 7.3604, 6, True),
        ({"min": 0.5, "max": 1.1}, 7.3604, 6, False),
    ],
)
def test_a_frequency_holds_in_every_case(limits, omega, speed, passed):
    deck = beam_u(rotor={"rpm": [3 * RPM, 0, 6 * RPM]})
    found = only(deck, frequency={"Flap1": limits})
    assert (found.name, found.passed) == ("frequency flap 1", passed)
    assert found.value == pytest.approx(omega * HZ, rel=1e-5)
    assert found.case == f"{speed * RPM:g} rpm, pitch 0"


def test_a_named_mode_is_found_above_many_others():
    found = only(beam_u(ei_lag=1e6) | {"modes": 2}, frequency={"lag 1": {"min": 1}})
    assert found.value == pytest.approx(1000 * CANTILEVER[0] * HZ, rel=1e-6)


@pytest.mark.parametrize(("least", "passed"), [(22, True), (23, False)])
def test_resonance_margin(least, passed):
    found = only(beam_u(6, ei_lag=None), resonance_margin={"min": least, "per_rev": [2, 1]})
    assert (found.value, found.passed) == (pytest.approx(22.67, abs=0.005), passed)
    assert found.case.startswith("flap 1 and 1P")


def test_a_high_mode_near_a_high_line_is_not_missed():
    line = (9.5 * math.pi) ** 2 / 0.1  # flap 10, at a speed too low to stiffen it
    deck = beam_u(0.1, ei_lag=None) | {"modes": 2}
    found = only(deck, resonance_margin={"min": 1, "per_rev": [line]})
    assert (found.passed, found.case[:7]) == (False, "flap 10")
    assert found.value < 0.001


@pytest.mark.parametrize(
    "deck",
    [
        beam_u(rotor={"rpm": [0, 30, 90], "pitch": [0, 40]}) | {"campbell": {"operating_rpm": 50}},
        scheduled((0, 0), (50, 0), (50, 30)),
        beam_u(5, ga_flap=100),
    ],
    ids=["lists", "rows", "exact"],
)
def test_the_margin_is_that_of_campbell(deck):
    margins = bladecli.campbell(bladecli.load(deck)).margins
    found = only(deck, resonance_margin={"min": 5})
    assert found.value == pytest.approx(min(abs(m.percent) for m in margins), abs=1e-3)


@pytest.mark.parametrize(
    ("flows", "crossed"), [([4, 9], True), ([9, 4], False), ([-4, -9], False), ([4, 4], False)]
)
def test_a_turbine_meets_the_resonance_between_its_rows(flows, crossed):
    """Flap 1 is at 3.68 rad/s at a speed of 1, and at 4.80 at 3. A propeller passes through."""
    rows = {"rpm": [30 / math.pi, 90 / math.pi], "flow": flows}
    deck = beam_u(ei_lag=None) | {"rotor": {"schedule": rows}}
    found = only(deck, resonance_margin={"min": 10, "per_rev": [2]})
    assert found.value == (0 if crossed else pytest.approx(20.05, abs=0.01))
    assert found.case.startswith("flap 1 crosses 2P between 9.5493 and 28.6479") == crossed


def test_a_teetering_rotor_has_its_cantilever_modes_held_against_even_lines():
    deck = beam_u(2, rotor={"root": "teetering"}, ei_lag=None)
    found = only(deck, resonance_margin={"min": 5, "per_rev": [2, 3]})
    assert (found.passed, found.case[:24]) == (False, "cantilever flap 1 and 2P")
    assert found.value == pytest.approx(100 * (4.1373 / 4 - 1), abs=0.002)


@pytest.mark.parametrize(("most", "passed"), [(0.005, True), (0.0049, False)])
def test_tip_deflection_is_the_greatest_of_flap_and_lag_together(most, passed):
    cases = {"light": {"flap_load": 0.01}, "gust": {"flap_load": -0.024, "lag_load": 0.128}}
    found = only(
        beam_u() | {"theory": "slender", "moments": {"load_cases": cases, "large_slope": False}},
        tip_deflection={"max": most},
    )
    assert (found.value, found.passed) == (pytest.approx(math.hypot(0.003, 0.004)), passed)
    assert "'gust'" in found.case


def test_the_old_programs_defects_play_no_part():
    decks = (DECKS / "wf1.yaml", ["original=true"]), (DECKS / "wf1.yaml", [])
    limit = "require.tip_deflection.max=9"
    old, new = (bladecli.require(bladecli.load(path, [*more, limit])) for path, more in decks)
    assert old.requirements == new.requirements


def bar(**more):
    """A metre of 0.1 by 0.02 m, with 100 N at its tip: 15 MPa, against a strength of 60."""
    material = {"modulus": 2e11, "poisson": 0.3, "density": 7850, "strength": 60e6}
    solid = {"radius": [0, 1], "chord": 0.1, "thickness": 0.02, "setting_angle": 90}
    loads = {"point_loads": [{"radius": 1, "flap": 100}]}
    return {"units": "si", "solid": solid | {"material": material}, "moments": loads} | more


@pytest.mark.parametrize(("least", "passed"), [(3.9, True), (4.1, False)])
def test_safety_factor_says_what_it_leaves_unchecked(least, passed, runs):
    deck = bar(require={"safety_factor": {"min": least}})
    (found,) = bladecli.require(bladecli.load(deck)).requirements
    assert (found.value, found.passed) == (pytest.approx(4, rel=1e-3), passed)
    assert (found.case[:6], runs) == ("stress", ["strength"])
    assert "fatigue" in found.unchecked
    top = run_deck("require", deck, "--format", "markdown").stdout.partition("<details>")[0]
    assert re.search("NOT CHECKED: .*FATIGUE", top)


def test_stable_under_precession_by_either_model():
    deck = shipped("precession-beam")
    del deck["gyro"]["scan_rpm"]
    assert only(deck, stable=True).passed
    scanned = only(deck | {"gyro": deck["gyro"] | {"scan_rpm": [7830, 7860]}}, stable=True)
    assert (scanned.passed, "scan_rpm" in scanned.case) == (False, True)
    found = only(deck | {"rotor": {"rpm": [0, 10000, 7846.7]}}, stable=True)
    assert (found.passed, found.value) == (False, False)
    for a0, passed in ((0.25, False), (0.6, True)):  # Mathieu's first tongue is at 1/4
        single = {"model": "single_mode", "precession_ratio": 0.05, "coefficients": {"a0": a0}}
        assert only(shipped("precession", gyro=single), stable=True).value is passed


@pytest.mark.parametrize(("mach", "passed"), [(1.2e-3, True), (1.5e-3, False)])
def test_stable_against_flutter(mach, passed, runs):
    deck = wing(tip_mach=mach) | {"modes": 2}  # on either side of its onset
    found = only(deck, stable=True)
    assert (found.passed, found.value, runs) == (passed, passed, ["flutter"])


@pytest.mark.parametrize(("tolerance", "passed"), [(0.05, True), (1e-12, False)])
def test_methods_agree(tolerance, passed):
    deck = beam_u(3, ei_lag=None) | {"modes": 2, "verify": {"tolerance": tolerance}}
    assert only(deck, methods_agree=True).passed == passed


def test_each_analysis_runs_once_and_its_warnings_are_kept(runs):
    deck = beam_u(3, sweep=[0, 0.1]) | {"theory": "slender", "moments": {"flap_load": 0.01}}
    result = checked(
        deck,
        frequency={"flap 1": {"min": 0.1}, "lag 1": {"min": 0.1}},
        resonance_margin={"min": 1, "per_rev": [1, 2]},
        tip_deflection={"max": 1},
    )
    assert (result.passed, runs) == (True, ["modes", "moments"])
    assert result.warnings[0].startswith("modes, moments: This method leaves out prebend")


DIVERGING = beam_u(9, {"pitch": 90}, gj=1, inertia_normal=1)
LUMPED = beam_u(mass=0, ei_lag=None, tip_mass=1)
MARGIN = {"resonance_margin": {"min": 1}}


@pytest.mark.parametrize(
    ("deck", "require", "reason"),
    [
        (beam_u(), {"frequency": {"torsion 1": {"min": 1}}}, "rigid in torsion"),
        (LUMPED, {"frequency": {"flap 2": {"min": 1}}}, "has no more"),
        (DIVERGING, {"frequency": {"flap 1": {"max": 99}}}, "no solution"),
        (DIVERGING, MARGIN, "no solution"),
        (beam_u(), MARGIN, "at rest"),
        (beam_u(rotor={"rpm": [10, 20]}), MARGIN, "operating_rpm"),
        (scheduled((20, 0), (30, 0)) | {"campbell": {"operating_rpm": 50}}, MARGIN, "never runs"),
        (beam_u(3), {"tip_deflection": {"max": 1}}, "no load case"),
        (beam_u() | {"moments": {"flap_load": 0}}, {"tip_deflection": {"max": 1}}, "no load case"),
        (beam_u(3), {"safety_factor": {"min": 1}}, "geometry"),
        (beam_u(3), {"stable": True}, "a precession above zero"),
        (beam_u(3) | {"gyro": {"precession_rate": 0}}, {"stable": True}, "a precession above zero"),
        (beam_u() | {"gyro": {"precession_rate": 1}}, {"stable": True}, "at rest"),
        (beam_u(1) | {"gyro": {"precession_rate": 2}}, {"stable": True}, "faster than the spin"),
        (beam_u(1) | {"flutter": {"blades": 3}}, {"stable": True}, "flutter cannot run"),
        (wing(tip_mach=1.2e-3) | {"modes": 1}, {"stable": True}, "no torsion mode"),
        (DIVERGING, {"methods_agree": True}, "no solution"),
    ],
)
def test_what_cannot_be_evaluated_never_passes(deck, require, reason):
    mass, found = checked(deck, mass={"max": 999}, **require).requirements
    assert (mass.passed, found.verdict, found.value) == (True, "incomplete", None)
    assert reason in found.reason


@pytest.mark.parametrize(
    ("block", "words"),
    [
        (None, "requires nothing"),
        ({}, "requires nothing"),
        ({"stable": False}, "requires nothing"),
        ({"mass": 5}, "{max: NUMBER}"),
        ({"mass": {}}, "{max: NUMBER}"),
        ({"mass": {"min": 3, "max": 2}}, "nothing can pass"),
        ({"mass": {"max": -1}}, "above zero"),
        ({"mas": {"max": 1}}, "Did you mean 'mass'"),
        ({"tip_deflection": {"min": 1}}, "unknown key"),
        ({"frequency": {}}, "names no mode"),
        ({"frequency": {"edge 1": {"min": 1}}}, "no mode's name"),
        ({"frequency": {"flap 1": {"min": 1}, "flap1": {"max": 2}}}, "named twice"),
        ({"resonance_margin": {"per_rev": 3}}, "resonance_margin.min"),
    ],
)
def test_a_bad_block_is_refused(block, words):
    assert words in refused("require", beam_u() | {"require": block})


def test_the_spin_alone_is_not_enough_for_a_safety_factor():
    found = only(bar(moments=None, rotor={"rpm": 100}), safety_factor={"min": 1})
    assert found.verdict == "incomplete" and "no load case" in found.reason
