"""Commands on decks that were made for another command."""

import numpy as np
import pytest
import yaml
from support import DECKS, beam_u, refused, run, run_deck, solved

import bladecli


def test_check_reads_a_deck_of_air_data_alone():
    given = yaml.safe_load((DECKS / "propeller.yaml").read_text())
    planform = {key: given["layup"][key] for key in ("radius", "chord", "twist")}
    deck = {key: given[key] for key in ("units", "rotor", "data")}
    result = run_deck("check", deck | {"aero": given["aero"] | planform})
    assert result.exit_code == 0, result.stderr
    assert "5 TO 29 IN" in result.stdout
    assert "CENTRE OF GRAVITY" not in result.stdout


def test_verify_does_not_blame_a_schedule_for_the_polars_that_it_took_away():
    result = run("verify", DECKS / "turbine.yaml", "--modes", 2)
    assert result.exit_code == 0
    assert "no polars" not in result.stderr


def test_a_setting_of_flutter_reaches_the_block_under_gyro():
    short, long = (
        run("flutter", DECKS / "fan-flutter.yaml", "--set", f"{key}.tip_mach=0.5", "--modes", 2)
        for key in ("flutter", "gyro.flutter")
    )
    assert (short.exit_code, short.stdout) == (0, long.stdout)


def test_shear_in_lag_needs_bending_in_lag():
    assert "Give ei_lag" in refused("modes", beam_u(ei_lag=None, ga_lag=100))


def test_a_negative_inertia_in_a_decks_matrix_is_raised(tmp_path):
    terms = {"k44": 4, "k55": 1, "k66": 1, "m11": 1, "m16": -0.1, "m34": 0.1, "m66": 0.002}
    path = tmp_path / "blade.yaml"
    path.write_text(yaml.safe_dump({"units": "si", "blade": {"radius": [0, 1], **terms}}))
    deck = bladecli.load(path)
    assert "raised" in deck.warnings[0]
    assert np.linalg.eigvalsh(deck.blade.mass_matrix).min() == pytest.approx(0)


def test_bending_does_not_stiffen_the_torsion_of_an_open_wall():
    """It stretches an axis that is off the tension centre, but it is no tension."""
    resin = {"modulus": 9.5e9, "shear_modulus": 5e9, "density": 1600}
    layup = {"radius": [0, 10], "chord": 0.5, "airfoil": "naca0006", "pitch_axis": 0.9}
    layup["layers"] = [{"material": resin, "thickness": 0.004, "side": "lower"}]
    loads = {"point_loads": [{"radius": 10, "torque": 0.01}], "lag_load": 0.001}
    deck = bladecli.load({"units": "si", "layup": layup, "moments": loads})
    twist = bladecli.moments(deck).cases[0].span.torsion[-1]
    assert not deck.blade.column("trapeze_stiffness").any()
    assert twist == pytest.approx(0.01 * 10 / deck.blade.gj[0], rel=0.01)


def test_a_stack_without_quotes_gets_its_cure():
    assert "in quotes, or" in run("modes", "-", stdin="units: si\nlayup:\n  a: [45/0]s\n").stderr


def test_a_limit_on_a_frequency_follows_a_mode_that_changes_its_name():
    """At rest the lowest mode is 3.516 rad/s at any pitch, and past 45 degrees it is lag 1."""
    deck = beam_u(rotor={"schedule": {"rpm": [0.01, 0.001], "pitch": [0, 50]}})
    deck["rotor"].pop("rpm", None)
    deck["require"] = {"frequency": {"flap 1": {"min": 0.5}}}
    found = solved("require", deck)["requirements"][0]
    assert found["value"] == pytest.approx(3.51602 / (2 * np.pi), rel=1e-4)


def test_modes_names_the_flow_of_each_row():
    cases = solved("modes", DECKS / "turbine.yaml", "--modes", 1)["cases"]
    assert [case["flow"] for case in cases] == [4, 6, 8, 10, 13, 18]
