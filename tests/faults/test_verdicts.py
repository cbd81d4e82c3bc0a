"""Small blades that fail, and that an easy slip in the program would let pass."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strength_blades import at_tip, bar, history_table, least, verdict
from support import beam_u, refused, run_deck, solved

import bladecli

HERE = Path(__file__).parent


def required(deck, *args):
    """The first requirement, and the exit status."""
    result = run_deck(
        "require", HERE / deck if isinstance(deck, str) else deck, *args, "--format", "json"
    )
    found = json.loads(result.stdout)
    assert result.exit_code == (found["verdict"] != "passed")
    return found["requirements"][0]


@pytest.mark.parametrize("deck", ["base", "plus", "storm", "overspeed"])
def test_no_added_case_drops_the_schedule(deck):
    """The factor is 0.876 for a blade that its tension does not untwist."""
    strong = ("--set", "layup.layers.1.material.compressive_strength=10e6")
    found = required(f"schedule-dropped/{deck}.yaml", *strong)
    assert (found["verdict"], found["value"]) == ("failed", pytest.approx(0.8829, rel=2e-3))


def test_a_flow_loads_the_blade_as_a_schedules_does():
    deck = HERE / "flow-ignored/a.yaml"
    row = ["aero.flow=null", "rotor.rpm=null", "rotor.schedule={rpm: 120, pitch: 0, flow: 10}"]
    own, scheduled = (bladecli.moments(bladecli.load(deck, s)).cases[0] for s in ([], row))
    assert own.stations.moment == pytest.approx(scheduled.stations.moment)
    assert required(deck)["value"] < 0.9


def test_a_flow_without_polars_leaves_the_verdict_incomplete():
    deck = bar(rpm=100, moments=at_tip(flap=10), aero={"flow": 10})
    assert verdict(deck)["verdict"] == "incomplete"
    found = required(deck | {"require": {"tip_deflection": {"max": 1}}})
    assert found["verdict"] == "incomplete" and "aero.polar" in found["reason"]


def test_the_operating_speed_counts_beside_the_rotors():
    found = required("operating-rpm/a.yaml")
    assert (found["verdict"], found["value"]) == ("failed", pytest.approx(1.013, abs=1e-3))
    margins = solved("campbell", HERE / "operating-rpm/a.yaml", "--modes", 1)["margins"]
    assert abs(margins[0]["percent"]) == pytest.approx(1.013, abs=1e-3)
    spun = [verdict(bar(**keys)) for keys in ({"rpm": 900}, {"campbell": {"operating_rpm": 900}})]
    assert spun[1]["safety_factor"] == spun[0]["safety_factor"]


@pytest.mark.parametrize(("deck", "key"), [("fatigue", "fatigue_slope"), ("unrated", "strength")])
def test_a_missing_key_makes_the_verdict_incomplete(deck, key):
    found = required(f"unchecked/{deck}.yaml")
    assert found["verdict"] == "incomplete" and f"`{key}`" in found["reason"]
    assert verdict(HERE / f"unchecked/{deck}.yaml")["verdict"] == "incomplete"


def test_wood_is_half_as_strong_in_compression():
    found = required("unchecked/wood.yaml")
    assert (found["verdict"], found["value"]) == ("failed", pytest.approx(1.09, abs=0.005))
    assert "compressive_strength" in found["case"]


@pytest.mark.parametrize(
    ("material", "strength", "default"),
    [
        ({"shear_modulus": 1e9}, 5e6, "shear_strength"),
        ({"shear_modulus": 80e9}, 200e6 / 3**0.5, "shear_strength"),
        ({"shear_modulus": None, "poisson": 0.3}, 200e6 / 3**0.5, ""),
        ({"shear_strength": 7e6}, 7e6, ""),
    ],
)
def test_shear_is_always_checked(material, strength, default):
    """Saint-Venant's greatest stress in a rectangle of sides 2.5 to 1 is T / (0.258 a b^2)."""
    check = least(verdict(bar(material, moments=at_tip(torque=10))), "shear")
    assert check["factor"] == pytest.approx(strength * 0.258 * 0.05 * 0.02**2 / 10, rel=0.01)
    assert check["default_strength"] == default


def test_without_a_shear_modulus_the_verdict_is_incomplete():
    found = verdict(bar({"shear_modulus": None}, moments=at_tip(flap=10)))
    assert found["verdict"] == "incomplete" and "`shear_modulus`" in " ".join(found["unchecked"])


def test_the_flap_lag_instability_fails():
    assert required("flap-lag/deck.yaml")["verdict"] == "failed"


def test_openfasts_loads_need_the_sense_of_the_twist():
    deck = HERE / "twist-sense/a.yaml"
    assert "rotor.twist_sense" in refused("strength", deck)
    found = verdict(deck, "--set", "rotor.twist_sense=feather")
    assert found["safety_factor"] == pytest.approx(0.753, abs=1e-3)


def test_a_lag_load_on_the_flat_side_needs_ei_lag():
    deck = HERE / "lag-load/a.yaml"
    assert "blade.ei_lag" in refused("moments", deck)
    assert required(deck)["verdict"] == "incomplete"
    assert required(deck, "--set", "blade.ei_lag=1e9")["value"] == pytest.approx(0.198, abs=3e-3)


def test_a_history_stands_for_all_the_years():
    assert verdict(HERE / "years/deck.yaml")["safety_factor"] == pytest.approx(4.24, abs=0.005)
    item = {"history": history_table(time=[0, 1], flap_moment=[0, 9]), "radius": 0, "axes": "blade"}
    assert "hours" in refused("strength", bar(strength={"years": 1, "fatigue": [item, item]}))


def test_a_schedules_every_speed_keeps_its_resonance_margin():
    """Beam U's flap 1 meets 3 per rev at 1.2582 rad/s, which is 12.015 rpm."""
    deck = beam_u(rotor={"rpm": None, "schedule": {"rpm": [12.015, 16], "pitch": 0}})
    found = required(deck | {"require": {"resonance_margin": {"min": 5, "per_rev": 3}}})
    assert found["value"] < 0.01


SIZES = st.integers(-40, 40).map(float)
CASES = st.fixed_dictionaries(
    {"flap_load": SIZES}, optional={"rpm": st.sampled_from([0, 700]), "lag_load": SIZES}
)
ADDITIONS = st.one_of(
    CASES.map(lambda case: f"moments.load_cases.added={case}"),
    SIZES.map(lambda m: f"strength.loads.added={{axes: blade, radius: 0.31, flap_moment: {m}}}"),
    SIZES.map(
        lambda m: (
            f"strength.fatigue=[{{radius: 0.6, axes: blade, history: [[flap_moment], [0], [{m}]]}}]"
        )
    ),
    st.sampled_from(["require.mass.max=9", "require.frequency={flap 1: {min: 1}}"]),
)


@settings(max_examples=8)
@given(st.none() | CASES, ADDITIONS, st.sampled_from([1, 5, 40]))
def test_nothing_added_raises_a_factor_or_mends_a_failure(case, addition, wanted):
    rotor = {"schedule": {"rpm": [300, 900], "pitch": [0, 30]}, "precone": 2}
    limits = {"safety_factor": {"min": wanted}, "tip_deflection": {"max": 0.1 / wanted}}
    deck = bar(rotor=rotor, require=limits, moments={"load_cases": {"own": case or {"rpm": 0}}})
    before, after = (
        {each.name: each for each in bladecli.require(bladecli.load(deck, more)).requirements}
        for more in ([], [addition])
    )
    assert after["safety_factor"].value <= before["safety_factor"].value * (1 + 1e-9)
    assert all(
        after[name].verdict == "failed" for name in before if before[name].verdict == "failed"
    )
