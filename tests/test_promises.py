"""What was released keeps working: flags, JSON keys, decks and functions."""

import json

import pytest
from support import ROOT, solved

import bladecli
from bladecli.cli.main import cli

RELEASED = ROOT / "tests" / "released"
PROMISED = json.loads((RELEASED / "interface.json").read_text())


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, f"{path}[]")}
    if isinstance(value, dict) and value:
        return {path[1:]}.union(*(key_paths(value[key], f"{path}.{key}") for key in value))
    return {path[1:]}


@pytest.mark.parametrize("command", PROMISED["flags"])
def test_flags(command):
    offered = {flag for option in cli.commands[command].params for flag in option.opts}
    assert set(PROMISED["flags"][command]) <= offered


@pytest.mark.parametrize("line", PROMISED["json"])
def test_json_keys(line):
    command, deck, *options = line.split()
    found = key_paths(solved(command, RELEASED / deck, *options) | {"warnings": [""]})
    assert set(PROMISED["json"][line]) <= found


@pytest.mark.parametrize("deck", PROMISED["mass"])
def test_decks(deck):
    """A layup's mass is integrated between sections whose spacing the program chooses."""
    mass = bladecli.load(RELEASED / deck).blade.mass_moment()
    assert mass == pytest.approx(PROMISED["mass"][deck], rel=2e-5)


def test_functions():
    assert set(PROMISED["functions"]) <= set(bladecli.__all__)
    with pytest.raises(TypeError, match=r"bladecli\.load"):
        bladecli.modes("blade.yaml")
    with pytest.raises(bladecli.InputError) as caught:
        bladecli.load(RELEASED / "helicopter.yaml", ["blade.mass=-1"])
    assert caught.value.place.key == "blade.mass"
