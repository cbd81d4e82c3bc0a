"""Commands on decks that were made for another command."""

import numpy as np
import pytest
import yaml
from support import DECKS, beam_u, refused, run, run_deck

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
    assert np.linalg.eigvalsh(deck.under("exact").blade.mass_matrix).min() == pytest.approx(0)
