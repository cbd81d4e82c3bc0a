"""`verify`: the methods agree, and it fails when one does not."""

import json
from dataclasses import replace

import pytest
from support import DECKS, beam_u, omegas, refused, report, run_deck, solved

from bladecli.errors import SolutionError
from bladecli.methods.verify.solver import METHODS

AWKWARD = beam_u(
    5,
    {"root": "hinged", "lag_hinge": True, "flap_spring": 0.5, "pitch": 8, "precone": 3},
    radius=[0.1, 0.4, 0.4, 1],
    mass=[3, 2, 1, 0.5],
    ei_flap=[9, 5, 1, 0.1],
    ei_cross=0.2,
    twist=[20, 12, 10, 0],
    gj=2,
    cg_offset=0.02,
    inertia_normal=0.01,
    tip_mass=0.1,
    point_masses=[[0.7, 0.2]],
)


@pytest.mark.parametrize(
    ("name", "methods"),
    [("wf1", 5), ("wadc-s5", 5), ("helicopter", 4), ("bearingless", 2), ("small-turbine", 5)],
)
def test_the_methods_agree_on_the_shipped_blades(name, methods):
    one_case = {"wf1": ["--pitch", 4], "wadc-s5": ["--rpm", 6016]}.get(name, [])
    result = solved("verify", DECKS / f"{name}.yaml", *one_case)
    assert result["spread_percent"] < 0.002
    assert max(len(case["frequencies"][0]["omega"]) for case in result["cases"]) == methods


def test_hinges_steps_and_masses():
    result = solved("verify", AWKWARD)
    assert result["spread_percent"] < 0.002
    assert [(group["name"], list(group["skipped"])) for group in result["groups"]] == [
        ("coupled", ["influence", "intmat"]),
        ("flap only", ["intmat"]),
        ("all motions", ["freq", "intmat", "influence"]),
        ("exact beam, cut down", []),
    ]
    assert "not in this method" not in " ".join(result["notes"])


TORSION = {"gj": 0.5, "inertia_normal": 0.002}
PATH = {"radius": [0, 0.3], "mass": 1, "ei_flap": 1, "ei_lag": 4}
BEYOND_PLAIN_BENDING = {
    "precone": beam_u(5, {"precone": 20}),
    "coupling": beam_u(5, **TORSION, coupling_flap=0.4, coupling_lag=0.1),
    "axial coupling": beam_u(5, **TORSION, ea=300, coupling_axial=0.05),
    "tension radius": beam_u(5, **TORSION, tension_radius=0.1),
    "rotary inertia": beam_u(5, point_masses=[{"radius": 1, "mass": 0.2, "inertia_flap": 0.01}]),
    "offset mass": beam_u(5, point_masses=[{"radius": 1, "mass": 0.2, "cg_offset": 0.2}]),
    "stretch of the path alone": beam_u(5, radius=[0.3, 1], paths=[PATH | {"ea": 60}]),
    "precone on paths": beam_u(
        5,
        {"precone": 20},
        radius=[0.3, 1],
        paths=[PATH | {"ea": 1e4, "offset": [side, 0]} for side in (0.02, -0.02)],
    ),
}


@pytest.mark.parametrize("feature", BEYOND_PLAIN_BENDING)
def test_the_last_group_has_the_blades_real_frequencies(feature):
    deck = BEYOND_PLAIN_BENDING[feature]
    result = solved("verify", deck, "--modes", 4, "--theory", "slender")
    real = omegas(solved("modes", deck, "--modes", 4, "--theory", "slender")["cases"][0])
    checked = {row["name"]: row["omega"]["multipath"] for row in result["cases"][-1]["frequencies"]}
    assert checked == pytest.approx(real, rel=2e-5)
    assert result["spread_percent"] < 0.002


def test_freq_joins_the_last_group_where_it_can():
    last = solved("verify", BEYOND_PLAIN_BENDING["precone"], "--modes", 1, "--theory", "slender")[
        "groups"
    ][-1]
    assert (last["name"], list(last["skipped"])) == ("all motions", ["intmat", "influence"])


@pytest.mark.parametrize("method", METHODS)
def test_it_fails_when_one_method_is_wrong(method, monkeypatch):
    module = METHODS[method]
    solve = module.solve

    def too_heavy(deck, progress):
        return solve(
            replace(deck, blade=replace(deck.blade, mass=1.002 * deck.blade.mass)), progress
        )

    monkeypatch.setattr(module, "solve", too_heavy)
    result = run_deck("verify", beam_u(ei_lag=None), "--modes", 2, "--format", "json")
    assert result.exit_code == 1
    assert json.loads(result.stdout)["spread_percent"] == pytest.approx(0.1, abs=0.002)
    assert "PASSED" in report("verify", beam_u(ei_lag=None), "--modes", 2, "--tolerance", 0.2)


def test_it_fails_when_a_method_finds_no_answer(monkeypatch):
    def stalls(deck, progress):
        raise SolutionError("it stalled.")

    monkeypatch.setattr(METHODS["freq"], "solve", stalls)
    result = run_deck("verify", beam_u(ei_lag=None), "--modes", 2)
    assert result.exit_code == 1
    assert "NO ANSWER: FREQ: IT STALLED." in result.stdout


def test_an_unstable_blade_has_nothing_to_compare():
    deck = beam_u(9, {"pitch": 90}, gj=1, inertia_normal=1)
    assert "unstable" in refused("verify", deck, "--modes", 2, status=3)
