"""What many tests need: the command as a user runs it, the shipped decks, and beam U."""

import json
import math
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner

from bladecli.cli.main import cli

ROOT = Path(__file__).resolve().parents[2]
DECKS = ROOT / "decks"
BLADES = ROOT.parent / "shared" / "blades"
TURBINES = BLADES.parent / "turbines"
needs_blades = pytest.mark.skipif(
    not BLADES.is_dir(), reason="other tools' sample files are not part of this project"
)
RPM = 30 / math.pi  # in one rad/s


def run(*args, stdin=None):
    """The command's result, with `exit_code`, `stdout` and `stderr`. A crash is raised."""
    runner = CliRunner(env={"BLADECLI_TRACEBACK": "1"})
    return runner.invoke(cli, [str(arg) for arg in args], input=stdin, catch_exceptions=False)


def as_text(deck):
    return deck if isinstance(deck, str) else yaml.safe_dump(deck, sort_keys=False)


def run_deck(command, deck, *args):
    """Run a command on a path, on YAML text, or on a deck given as a dictionary."""
    if isinstance(deck, Path):
        return run(command, deck, *args)
    return run(command, "-", *args, stdin=as_text(deck))


def report(command, deck, *args):
    """The text of a run that must succeed."""
    result = run_deck(command, deck, *args)
    assert result.exit_code == 0, result.stderr
    return result.stdout


def solved(command, deck, *args):
    """The JSON of a run that must succeed."""
    return json.loads(report(command, deck, *args, "--format", "json"))


def refused(command, deck, *args, status=2):
    """The message of a run that must fail, and print nothing else."""
    result = run_deck(command, deck, *args)
    assert (result.exit_code, result.stdout) == (status, ""), result.stderr
    return result.stderr


def omegas(case):
    """A JSON case's frequencies in rad/s, by name."""
    return {mode["name"]: mode["omega"] for mode in case["modes"]}


def beam_u(speed=0.0, rotor=None, **blade):
    """The uniform cantilever of unit length, mass and flap stiffness. None removes a key."""
    blade = {"radius": [0, 1], "mass": 1, "ei_flap": 1, "ei_lag": 4} | blade
    return {
        "units": "si",
        "rotor": {"rpm": speed * RPM} | (rotor or {}),
        "blade": {key: value for key, value in blade.items() if value is not None},
    }
