"""The exact beam against converged BeamDyn, on three blades."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from support import BLADES, needs_blades

import bladecli

HERE = Path(__file__).parent
REFERENCE = yaml.safe_load((HERE / "beamdyn.yaml").read_text())
blades = pytest.mark.parametrize(
    "name", ["swept", *(pytest.param(name, marks=needs_blades) for name in ("nrel5mw", "iea15mw"))]
)


def load(name, *settings):
    folder = HERE if name == "swept" else BLADES
    return bladecli.load(folder / REFERENCE[name]["file"], ["modes=8", *settings])


def turning(name):
    given = REFERENCE[name]["turning"]
    return load(
        name,
        f"rotor.rpm={given['rpm']}",
        f"rotor.precone={given['precone']}",
        f"import.hub_radius={given['hub_radius']}",
    )


def hertz(deck):
    return [mode.hz for mode in bladecli.modes(deck).cases[0].modes]


def check_tip(span, expected):
    tip = [*span.deflection[-1], span.axial[-1]]
    assert tip == pytest.approx(expected["tip"], abs=7e-4 * expected["tip"][0])
    assert np.degrees(span.torsion[-1]) == pytest.approx(expected["twist"], abs=0.06)


@blades
def test_at_rest(name):
    result, expected = bladecli.modes(load(name)), REFERENCE[name]["at_rest"]
    assert result.theory == "exact"
    assert [mode.name for mode in result.cases[0].modes] == expected["names"]
    assert [mode.hz for mode in result.cases[0].modes] == pytest.approx(expected["hz"], rel=1e-3)


@blades
def test_turning(name):
    deck, expected = turning(name), REFERENCE[name]["turning"]
    assert hertz(deck) == pytest.approx(expected["hz"], rel=1e-3)
    check_tip(bladecli.moments(deck).cases[0].span, expected)


@blades
def test_static_loads(name):
    tip = load(name).blade.tip
    for expected in REFERENCE[name]["static"].values():
        setting = f"moments.flap_load={expected.get('flap_load')}"
        if "tip_force" in expected:
            setting = f"moments.point_loads=[{{radius: {tip}, flap: {expected['tip_force']}}}]"
        span = bladecli.moments(load(name, setting)).cases[0].span
        check_tip(span, expected)
        if "root_torque" in expected:
            assert span.moment[0, 0] == pytest.approx(expected["root_flap_moment"], rel=5e-5)
            assert span.torque[0] == pytest.approx(expected["root_torque"], rel=4e-3)


@blades
def test_about_a_load(name):
    flap_load = REFERENCE[name]["static"]["uniform"]["flap_load"]
    deck = load(name, f"moments.flap_load={flap_load}", "preload=default")
    assert hertz(deck) == pytest.approx(REFERENCE[name]["about_the_uniform_load"]["hz"], rel=2.2e-3)


@blades
def test_the_slender_beam_names_what_it_leaves_out(name):
    result = bladecli.modes(load(name, "theory=slender"))
    assert result.theory == "slender"
    assert "shear deformation" in " ".join(result.notes)
