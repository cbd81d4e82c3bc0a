"""Blades that a slender beam gets wrong, with the values that they must give by default."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from support import DECKS, run, solved

import bladecli

HERE = Path(__file__).parent
FEW_STRIPS = ("--set", "flutter.strips=6")


def hertz(deck, *settings):
    modes = bladecli.modes(bladecli.load(deck, settings)).cases[0].modes
    return {mode.name: mode.hz for mode in modes}


def least_damping_ratio(deck):
    (point,) = solved("flutter", HERE / deck, *FEW_STRIPS * ("pitch-link" in deck))["flutter"]
    assert point["verdict"] == "flutter"
    return min(root["damping_ratio"] for root in point["least"])


def test_precone_couples_the_hinges():
    """A rigid blade's closed form gives 1.171 Hz."""
    assert hertz(HERE / "coned-hinge/deck.yaml")["lag 1"] == pytest.approx(1.168, abs=5e-4)


def test_a_blade_flutters_on_its_pitch_link_as_on_a_flexure():
    spring, flexure = (least_damping_ratio(f"pitch-link/{n}.yaml") for n in ("spring", "flexure"))
    assert spring == pytest.approx(flexure, rel=0.05)
    assert spring == pytest.approx(-0.10, abs=0.005)
    required = run("require", HERE / "pitch-link/spring.yaml", *FEW_STRIPS, "--format", "json")
    assert (required.exit_code, json.loads(required.stdout)["verdict"]) == (1, "failed")


def test_a_swept_tip_flutters():
    assert least_damping_ratio("swept-flutter/deck.yaml") == pytest.approx(-0.0095, abs=5e-4)


def test_yawing_is_amplified_in_every_command():
    deck = bladecli.load(HERE / "yaw/a.yaml")
    (tip,) = bladecli.require(deck).requirements
    assert (tip.verdict, tip.value) == ("failed", pytest.approx(0.153, abs=5e-4))
    for command in ("moments", "strength"):
        factor = solved(command, HERE / "yaw/a.yaml")["safety_factor"]
        assert factor == pytest.approx(3.89, abs=0.015)


def test_spin_bends_a_blade_whose_mass_is_off_its_axis():
    (case,) = solved("moments", DECKS / "single.cards")["cases"]
    assert max(abs(case[key][0]) for key in ("flap_moment", "lag_moment")) == pytest.approx(
        1308, abs=1
    )


def test_the_torsion_that_beamdyn_cannot_hold_is_measured(tmp_path):
    deck, written = HERE / "beamdyn-torsion/a.yaml", tmp_path / "beamdyn.dat"
    said = run("convert", deck, "--to", "beamdyn", "-o", written).stderr
    sizes = re.search(
        r"warning: .*torsion 1 is ([\d.]+) Hz in the written file, and ([\d.]+)", said
    )
    read_back = hertz(written, "import.hub_radius=0.1778", "rotor.rpm=6000")
    both = [read_back["torsion 1"], hertz(deck)["torsion 1"]]
    assert both == pytest.approx([279.4, 246], abs=0.6)
    assert list(map(float, sizes.groups())) == pytest.approx(both, rel=1e-3)
    at_rest = run("convert", deck, "--to", "beamdyn", "-o", written, "--rpm", 0)
    assert "stiffens torsion" not in at_rest.stderr


def test_a_prebend_that_only_the_air_data_have_is_no_lever(tmp_path):
    folder = shutil.copytree(HERE / "prebend-arm", tmp_path / "blade")
    twists, shape = [], folder / "straight_blade.dat"
    for prebend in (0, -2.5):
        lines = shape.read_text().splitlines()
        table = np.loadtxt(lines[6:])
        table[:, 1] = prebend * (table[:, 0] / 60) ** 2
        np.savetxt(shape, table, "%g", header="\n".join(lines[:6]), comments="")
        case = solved("moments", folder / "storm.yaml", "--set", "moments={wind: null, flow: 11}")
        twists.append(case["cases"][0]["torsion"][-1])
    assert twists[1] == pytest.approx(twists[0], rel=1e-3) and twists[0] < -0.01
