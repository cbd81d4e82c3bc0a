"""Campbell diagrams on the exact beam, along a schedule, and in the fixed frame."""

import math

import numpy as np
import pytest
from air_rotors import published
from support import BLADES as PUBLISHED
from support import DECKS, RPM, beam_u, needs_blades, omegas, refused, report, run_deck, solved

import bladecli
from bladecli.methods.campbell.spectrum import BasisModes, Route, line_crossings
from bladecli.model.rotor import Rotor

CURVED = {"radius": [0.1, 0.7, 1], "sweep": [0, 0, 0.1], "prebend": [0, 0.02, 0.06], "gj": 0.6}
BLADES = {
    "curved": beam_u(0, {"precone": 4}, **CURVED, inertia_normal=1e-3, ea=2e4, ga_flap=500),
    "hinged": beam_u(0, {"root": "hinged", "lag_hinge": True}, **CURVED, inertia_normal=1e-3),
    "weightless": beam_u(mass=0, tip_mass=1, ea=1e3, ga_flap=100),
    "round": beam_u(ei_lag=1, ga_flap=1e3, ga_lag=1e3),
}
SCHEDULE = {"rpm": [20, 40, 60, 60, 60], "pitch": [0, 0, 5, 40, 85]}


def table(result):
    return np.array([[mode.omega for mode in found.modes] for found in result.cases])


def scheduled(deck):
    return deck | {"rotor": {"schedule": SCHEDULE, "blades": 3}, "modes": 4}


@pytest.mark.parametrize("name", BLADES)
def test_the_sweep_and_its_crossings_agree_with_modes(name):
    deck = BLADES[name] | {"modes": 3 if name == "weightless" else 4}
    sweep = bladecli.campbell(bladecli.load(deck, ["rotor.rpm=0:75:12.5"]))
    direct = bladecli.modes(bladecli.load(deck, ["rotor.rpm=0:75:12.5"]))
    assert sweep.theory == "exact"
    moving = slice(1, None) if name == "hinged" else slice(None)  # a free hinge rests anywhere
    assert table(sweep)[moving] == pytest.approx(table(direct)[moving], rel=1e-5)
    assert len({frozenset(mode.name for mode in found.modes) for found in sweep.cases}) == 1
    crossings = sweep.crossings[::4]
    at = bladecli.modes(bladecli.load(deck, [f"rotor.rpm={[c.rpm for c in crossings]}"]))
    for crossing, found in zip(crossings, at.cases, strict=True):
        assert min(abs(mode.hz / crossing.hz - 1) for mode in found.modes) < 1e-5
    assert crossings


def test_two_speeds_give_the_slender_beams_crossings():
    deck = beam_u(rotor={"rpm": [0, 12 * RPM], "root": "hinged"}) | {"modes": 5}
    exact, slender = (
        solved("campbell", deck, "--theory", t)["crossings"] for t in ("exact", "slender")
    )
    assert [(c["mode"], c["per_rev"]) for c in exact] == [
        (c["mode"], c["per_rev"]) for c in slender
    ]
    assert [c["rpm"] for c in exact] == pytest.approx([c["rpm"] for c in slender], rel=1e-5)


def test_a_curve_that_dips_under_a_line_between_two_speeds_crosses_it_twice():
    class Dipping:
        count = size = 1

        def __call__(self, rpm):
            omega = 2 * rpm / RPM + 0.01 * ((rpm - 43.3) ** 2 - 0.1**2)
            return BasisModes(omega[:, None], np.ones((len(rpm), 1, 1)), None)

    rpm, spectrum = np.linspace(10, 100, 25), Dipping()
    met = line_crossings(
        spectrum,
        Route(Rotor(), *[np.array([10, 100])] * 2, np.full(2, 0)),
        rpm,
        spectrum(rpm).omega,
        np.array([2]),
    )
    assert met.position == pytest.approx([43.2, 43.4], abs=1e-5)


@pytest.mark.parametrize("theory", ["slender", "exact"])
def test_a_schedule_pairs_speed_and_pitch(theory):
    deck = scheduled(beam_u(ei_lag=9)) | {"theory": theory}
    sweep, direct = bladecli.campbell(bladecli.load(deck)), bladecli.modes(bladecli.load(deck))
    assert [(c.case.rpm, c.case.pitch) for c in sweep.cases] == list(
        zip(*SCHEDULE.values(), strict=True)
    )
    assert table(sweep) == pytest.approx(table(direct), rel=1e-5)
    assert sweep.cases[-1].modes[0].name == "flap 1"  # the flatwise mode, though it is now in plane
    assert direct.cases[-1].modes[0].name == "lag 1"
    pitching = [crossing for crossing in sweep.crossings if crossing.pitch > 5]
    assert {crossing.rpm for crossing in pitching} == {60}
    for crossing in pitching:
        at = beam_u(ei_lag=9, rotor={"rpm": 60, "pitch": crossing.pitch})
        found = omegas(solved("modes", at)["cases"][0]).values()
        assert min(abs(omega / (2 * math.pi * crossing.per_rev) - 1) for omega in found) < 1e-5
    assert {margin.pitch for margin in sweep.margins} == {5, 40, 85}


@pytest.mark.parametrize(
    "command", ["modes", "freq", "intmat", "influence", "multipath", "moments", "gyro"]
)
def test_every_command_takes_the_schedules_rows(command):
    result = solved(command, scheduled(beam_u()))
    assert [(c["rpm"], c["pitch"]) for c in result["cases"]] == list(
        zip(*SCHEDULE.values(), strict=True)
    )
    assert "schedule" not in " ".join(result["warnings"])


def test_the_fixed_frame(tmp_path):
    deck = scheduled(beam_u()) | {"campbell": {"frame": "fixed"}}
    mode = solved("campbell", deck)["cases"][2]["modes"][1]
    assert mode["whirl"] == pytest.approx(
        {"backward": mode["hz"] - 1, "collective": mode["hz"], "forward": mode["hz"] + 1}
    )
    text = " ".join(report("campbell", deck, "--plot", tmp_path / "fan.svg").split())
    assert "THE HUB IS RIGID" in text
    assert "flap 1 backward" in (tmp_path / "fan.svg").read_text()
    assert "forward_hz" in report("campbell", deck, "--format", "csv")
    assert "three blades" in refused("campbell", deck, "--set", "rotor.blades=2")


def test_a_flow_without_polars_is_warned_of():
    result = run_deck("campbell", scheduled(beam_u()), "--set", "rotor.schedule.flow=[3,5,7,9,11]")
    assert "brings no load" in result.stderr
    assert "FLOW (M/SEC)" in result.stdout


def test_an_unstable_speed_ends_the_sweep():
    deck = beam_u(9, {"pitch": 90}, gj=1, inertia_normal=1, ei_lag=400, ei_flap=400)
    assert "unstable" in refused("campbell", deck, "--theory", "exact", status=3)


def test_the_pictures_show_the_curved_and_the_bent_blade(tmp_path):
    for command, words in (("modes", "The unloaded axis"), ("moments", "Axis, unloaded dashed")):
        report(command, DECKS / "swept-strip.yaml", "--rpm", 500, "--plot", tmp_path / "p.svg")
        assert words in (tmp_path / "p.svg").read_text()


@needs_blades
def test_torsion_keeps_its_name_as_the_wind_bends_the_blade_to_and_fro():
    """Bent, the blade swings in lag as it twists; at cut-out that swing has the other sign."""
    deck = {"units": "si", "import": PUBLISHED / "nrel5mw/NRELOffshrBsline5MW_BeamDyn.dat"}
    deck["import"] = {"file": deck["import"], "hub_radius": 1.5}
    deck["aero"] = published("nrel5mw")["aero"]
    schedule = {"flow": [11.4, 25], "rpm": [12.1, 12.1], "pitch": [0, 23.47]}
    deck = bladecli.load(deck | {"rotor": {"blades": 3, "schedule": schedule}})
    tracked, named = (
        method(deck).cases[1].modes[5] for method in (bladecli.campbell, bladecli.modes)
    )
    assert (tracked.name, named.name) == ("torsion 1", "torsion 1")
    assert tracked.hz == pytest.approx(named.hz, rel=1e-4)
