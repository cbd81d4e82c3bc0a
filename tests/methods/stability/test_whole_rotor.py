"""Towers, drive trains and real turbines; the report; and what `require` makes of it."""

import json

import numpy as np
import pytest
from classic_rotors import RIGID, flap_lag, on_the_ground, plate
from matplotlib.figure import Figure
from pytest import approx
from support import DECKS, TURBINES, needs_blades, refused, run_deck, solved

import bladecli
from bladecli.errors import InstabilityError
from bladecli.methods.stability.picture import draw
from bladecli.methods.stability.search import DampedSweep

TOWER = {"height": 10, "mass": 50, "ei_fore_aft": 2e9, "ei_side": 8e9}
LIGHT = {
    "units": "si",
    "rotor": {"blades": 3},
    "blade": {"radius": [0, 1], "mass": 1e-6, "ei_flap": 1e8, "ei_lag": 1e8},
}


def modes_of(deck, *settings):
    result = bladecli.stability(bladecli.load(deck, settings))
    return {mode.name: mode for mode in result.cases[0].modes}


def test_a_bare_tower_is_a_cantilever_with_its_own_damping():
    tower = TOWER | {"damping_ratio": [0.01, 0.03]}
    found = modes_of(
        LIGHT | {"support": {"tower": tower, "nacelle": {"mass": 1e-6, "overhang": 0}}}
    )
    omega = np.array([1.875104, 4.694091]) ** 2 * (2e9 / 50 / 10**4) ** 0.5
    names = "tower fore-aft 1", "tower fore-aft 2", "tower side 1"
    assert [abs(found[n].root) for n in names] == approx([*omega, 2 * omega[0]], rel=3e-5)
    assert [found[n].damping_ratio for n in names] == approx([0.01, 0.03, 0.01], rel=1e-4)


@pytest.mark.parametrize("share, stable", [(0.99, True), (1.01, False)])
def test_a_tower_buckles_under_eulers_load(share, stable):
    head = share * np.pi**2 * 2e9 / (4 * 10**2) / 9.80665
    deck = LIGHT | {"support": {"tower": TOWER, "nacelle": {"mass": head, "overhang": 0}}}
    done = run_deck("stability", deck)
    assert (done.exit_code == 0) == stable == ("THE TOWER BUCKLES" not in done.stdout)


STEEL = {"modulus": "210 GPa", "density": 7850}
HEAD = {"mass": 1e-6, "overhang": 0}


def on_tower(**tower):
    return LIGHT | {"support": {"tower": tower, "nacelle": HEAD}}


def test_a_wall_gives_a_pipes_tabled_mass_and_stiffness():
    """A circular hollow section of 168.3 by 5 mm has 20.1 kg/m and 856 cm^4."""
    deck = on_tower(height=12, diameter="168.3 mm", thickness="5 mm", material=STEEL)
    tower = bladecli.load(deck).support.tower
    assert tower.mass == approx(20.1, abs=0.05) and tower.ei_side / 210e9 == approx(
        856e-8, rel=1e-3
    )
    assert "1.7973E+06" in run_deck("check", deck).stdout


def test_a_tapered_wall_is_not_taken_as_linear_in_its_stiffness():
    height = np.linspace(0, 20, 401)
    outer, wall = 1 - 0.03 * height, 0.01 - 0.0002 * height
    mass = 7850 * np.pi / 4 * (outer**2 - (outer - 2 * wall) ** 2)
    stiffness = 210e9 * np.pi / 64 * (outer**4 - (outer - 2 * wall) ** 4)
    tabled = on_tower(height=height.tolist(), mass=mass.tolist(), ei_fore_aft=stiffness.tolist())
    walled = on_tower(height=20, diameter=[1, 0.4], thickness=[0.01, 0.006], material=STEEL)
    found, expected = (modes_of(deck)["tower side 2"].hz for deck in (walled, tabled))
    assert found == approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    "change, words",
    [
        ({"mass": 3}, "Keep one"),
        ({"thickness": 5}, "over half the diameter"),
        ({"material": None}, "needs it"),
        ({"diameter": None}, "goes with a wall"),
    ],
)
def test_a_wall_that_is_incomplete_or_contradicted_is_refused(change, words):
    tower = {"height": 12, "diameter": 0.2, "thickness": 0.005, "material": STEEL} | change
    with pytest.raises(bladecli.InputError, match=words):
        bladecli.load(on_tower(**{key: value for key, value in tower.items() if value}))


def test_a_towers_mode_on_a_line_is_listed_and_fails_the_resonance_margin():
    hz = 1.875104**2 * (2e9 / 50 / 10**4) ** 0.5 / (2 * np.pi)
    deck = on_tower(**TOWER | {"ei_side": 9e12}) | {"rotor": {"blades": 3, "rpm": [500, 2200]}}
    found = json.loads(run_deck("stability", deck, "--format", "json").stdout)["crossings"]
    assert [(x["name"], x["per_rev"]) for x in found] == [("tower fore-aft 1", n) for n in (3, 1)]
    assert [x["rpm"] for x in found] == approx([20 * hz, 60 * hz], rel=1e-4)
    asked = f"rotor.rpm={60 * hz / 1.04}", "require.resonance_margin={min: 5, per_rev: [1, 2]}"
    (margin,) = bladecli.require(bladecli.load(deck, asked)).requirements
    assert margin.value == approx(4, abs=0.01) and margin.verdict == "failed"
    deck["rotor"] = {"blades": 3, "schedule": {"rpm": [50 * hz, 70 * hz], "flow": [4, 9]}}
    (margin,) = bladecli.require(bladecli.load(deck, asked[1:])).requirements
    assert margin.value == 0 and margin.case.startswith("tower fore-aft 1 crosses 1P")


@pytest.mark.parametrize("generator, flexibility", [("fixed", 1 / 27), ("free", 1 / 27 + 1 / 50)])
def test_a_drive_train_is_two_inertias_on_a_spring(generator, flexibility):
    train = {"generator": generator, "generator_inertia": 0.5, "ratio": 10, "spring": 4e3}
    blade = {"radius": [0, 2], "mass": 3, **RIGID}
    deck = LIGHT | {"blade": blade, "support": {"hub_inertia": 3}, "drive_train": train}
    found = modes_of(deck, "rotor.rpm=100", "drive_train.damper=5")
    assert list(found) == ["drive train"]
    assert abs(found["drive train"].root) == approx((4e3 * flexibility) ** 0.5, rel=1e-6)
    assert found["drive train"].growth_rate == approx(-5 * flexibility / 2, rel=1e-6)


def test_a_bearingless_blade_on_a_stiff_hub_has_the_frequencies_of_modes():
    deck = bladecli.load(DECKS / "bearingless.yaml")
    expected = {mode.name: mode.hz for mode in bladecli.modes(deck).cases[0].modes[:3]}
    hub = "support.modes=[{name: roll, mass: 1e5, hz: 2, hub: [0, 1, 0, 0, 0, 0]}]"
    found = modes_of(DECKS / "bearingless.yaml", "rotor.blades=3", hub)
    for name, hz in expected.items():
        whirls = [found[f"{name} {way}"].hz for way in ("backward", "collective", "forward")]
        assert whirls == approx([hz - 6, hz, hz + 6], rel=1e-3)


def test_the_wakes_roots_and_the_drift_of_the_speed_are_no_modes():
    point = "rotor.schedule=[[flow, rpm, pitch], [8, 110, 0]]"
    data = solved("stability", DECKS / "turbine-on-tower.yaml", "--set", point)
    names = [mode["name"] for mode in data["cases"][0]["modes"][:3]]
    assert data["stable"] and names == ["tower side 1", "tower fore-aft 1", "flap 1 backward"]


@needs_blades
def test_the_nrel_5_mw_against_openfast():
    """OpenFAST 5, linearised with a frozen wake. Its published tower shapes are 3 % stiff."""
    openfast = {
        "tower side 1": (0.32108, 0.00445),
        "tower fore-aft 1": (0.3361, 0.0693),
        "lag 1 backward": (0.90747, 0.0211),
        "lag 1 forward": (1.3081, 0.0158),
        "flap 2 backward": (1.6912, 0.2087),
        "flap 2 forward": (2.0777, 0.1672),
    }
    settings = "aero.flow=11", "rotor.rpm=11.89", "stability.aerodynamics=steady"
    result = bladecli.stability(bladecli.load(TURBINES / "nrel5mw/turbine.fst", settings))
    found = {mode.name: mode for mode in result.cases[0].modes}
    for name, (hz, ratio) in openfast.items():
        assert found[name].hz == approx(hz, rel=0.033)
        assert found[name].damping_ratio == approx(ratio, rel=0.1)
    assert result.left_out == ("the controller", "torsion, in which the blade is rigid")


def test_an_unstable_rotor_is_reported_with_its_onsets(tmp_path):
    deck, picture = on_the_ground(rpm=[150, 250, 350], lag_damper=2000), tmp_path / "a.svg"
    result = run_deck("stability", deck, "--plot", picture)
    assert result.exit_code == 1
    assert "UNSTABLE: LAG 1 BACKWARD" in result.stdout and "309.6" in result.stdout
    assert "LEFT OUT: THE AIR" in result.stdout
    assert "lag 1 backward stable at 309.6" in picture.read_text()
    data = json.loads(run_deck("stability", deck, "--format", "json").stdout)
    assert [case["verdict"] for case in data["cases"]] == ["stable", "unstable", "stable"]
    rows = run_deck("stability", deck, "--format", "csv").stdout.splitlines()
    assert len(rows) - 1 == sum(len(case["modes"]) for case in data["cases"])


def judged(deck, **require):
    return bladecli.require(bladecli.load(deck | {"require": require})).requirements[0]


def test_require_holds_the_whole_rotor():
    assert judged(on_the_ground(), stable=True).verdict == "passed"
    assert judged(on_the_ground(lag_damper=2000), stable=True).verdict == "failed"
    assert judged(flap_lag(8), stable=True).unchecked == ("torsion, in which the blade is rigid",)
    assert judged(flap_lag(14), stable=True).verdict == "failed"
    margin = judged(on_the_ground(), damping_ratio={"min": 0.02})
    assert (margin.verdict, margin.value) == ("failed", approx(0.01777, rel=1e-3))


def test_air_data_without_a_flow_never_pass():
    deck = flap_lag(14) | {"aero": {"polar": plate()}}
    assert judged(deck, stable=True).verdict == "incomplete"
    assert judged(deck, damping_ratio={"min": 0}).verdict == "incomplete"


@pytest.mark.parametrize(
    "setting, words",
    [
        ("support={tower: {height: 9, mass: 9, ei_fore_aft: 1e7}}", "nacelle"),
        ("rotor.flap_damper=5", "hinge"),
        ("rotor.lag_damper=[1, 2]", "blade"),
        ("support.modes.1.mass=-3", "support.modes[1].mass"),
        ("support.modes.1.hub=[0, 1]", "give 6"),
        ("rotor.blades=1", "two blades or more"),
        ("stability.aerodynamics=some", "unsteady"),
    ],
)
def test_bad_input(setting, words):
    clear = ["--set", "support=null"] * setting.startswith("support=")
    assert words in refused("stability", on_the_ground(), *clear, "--set", setting)


@pytest.mark.parametrize("blades", [2, 4])
def test_free_hinges_at_rest_do_not_diverge(blades):
    deck = bladecli.load(DECKS / "ground-resonance.yaml", ["rotor.rpm=0", f"rotor.blades={blades}"])
    assert bladecli.stability(deck).stable


def test_the_picture_keeps_the_least_damped_sweep_and_says_what_it_drops(tmp_path):
    deck, picture = flap_lag([2, 4, 6, 14]), tmp_path / "a.svg"
    deck["rotor"]["rpm"] = [340, 350, 360, 370, 380]
    assert "PITCH 14" in run_deck("stability", deck, "--plot", picture).stdout.split("HZ")[1]
    assert "pitch 14" in picture.read_text()
    assert "the 3 least damped of 4 sweeps" in picture.read_text()


def test_the_picture_keeps_a_sweep_that_only_diverges():
    deck = bladecli.load(flap_lag([2, 4, 6, 8]))
    result = bladecli.stability(deck)
    (sweep,) = result.sweeps
    lost = [case._replace(modes=(), failure=InstabilityError("")) for case in sweep.cases[:1]]
    result = result._replace(sweeps=(sweep, sweep, sweep, DampedSweep([0.0], lost, [])))
    draw(figure := Figure(), deck, result)
    assert any(axes.get_title().startswith(f"At {lost[0].point}") for axes in figure.axes)


def test_an_unstable_verdict_names_a_tower_that_has_no_damping():
    deck = flap_lag([14]) | {"support": {"tower": TOWER, "nacelle": {"mass": 1e3, "overhang": 0}}}
    deck["rotor"]["blades"] = 3
    assert "THE TOWER HAS NO STRUCTURAL" in run_deck("stability", deck).stdout.split("NOTE")[0]
    damped = bladecli.load(deck, ["support.tower.damping_ratio=0.01"])
    assert not any("tower has no" in note for note in bladecli.stability(damped).notes)
