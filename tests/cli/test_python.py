"""The public functions: decks from mappings, the docstrings' examples, and the version."""

import inspect
import json
import pickle
import re
import textwrap
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import yaml
from hatchling.builders.wheel import WheelBuilder
from support import DECKS, ROOT, beam_u, run

import bladecli
from bladecli.methods.table import METHODS


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_mapping_keeps_every_digit_of_every_kind_of_number():
    mass = np.random.default_rng(1).uniform(1, 2, 3)
    deck = beam_u(
        rotor={"rpm": range(0, 20, 10), "blades": np.int64(3), "lag_hinge": np.True_},
        radius=(0, 1 / 3, np.float64(1.125)),
        mass=mass,
        ei_flap=np.float32(0.1),
        ei_lag=np.array(4.0),
    )
    found = bladecli.load(path=deck | {"title": None}, settings=["rotor.pitch=2"])
    assert found.blade.radius.tolist() == [0, 1 / 3, 1.125]
    assert found.blade.mass.tolist() == mass.tolist()
    assert found.blade.ei_flap[0] == float(np.float32(0.1))
    rotor = found.rotor
    assert (rotor.rpm, rotor.pitch, rotor.blades, rotor.lag_hinge) == ((0, 10), (2,), 3, True)


@pytest.mark.parametrize("name", ["helicopter", "small-turbine", "wf1", "bearingless"])
def test_a_mapping_reads_as_its_file_does(name):
    path = DECKS / f"{name}.yaml"
    first, second = (bladecli.load(given) for given in (path, yaml.safe_load(path.read_text())))
    assert first.rotor == second.rotor
    for key, values in first.blade.columns().items():
        assert second.blade.columns()[key].tolist() == values.tolist()


def test_arrays_as_tables():
    values = np.array([[0, 2, 9], [1, 1.125, 7]])
    named = np.rec.fromarrays(values.T, names="radius,mass,ei_flap")
    for table in (named, [("radius", "mass", "ei_flap"), *values]):
        deck = bladecli.load({"units": "si", "blade": {"table": table}})
        assert deck.blade.mass.tolist() == [2, 1.125]
    nodes = np.array([[0, 0], [1, 0], [2, 0], [2, 1], [2, 2], [1, 2], [0, 2], [0, 1]]) / 100
    material = {"modulus": 7e10, "poisson": 0.3, "density": 2500}
    solid = {"radius": [0, 1], "setting_angle": 90, "nodes": nodes, "material": material}
    assert bladecli.load({"units": "si", "solid": solid}).blade.mass == pytest.approx(1)


def test_a_mapping_finds_files_from_the_working_folder():
    Path("base.yaml").write_text("units: si\nrotor: {rpm: 5, pitch: 3}")
    Path("t.csv").write_text("radius,mass,ei_flap\n0,1,1\n2,1,1\n")
    deck = bladecli.load(
        {"extends": "base.yaml", "rotor": {"pitch": None}, "blade": {"table": Path("t.csv")}}
    )
    assert (deck.rotor.cases[0][:2], deck.blade.tip) == ((5, 0), 2)
    assert deck.files == ("base.yaml", "t.csv")


def endless():
    items = []
    items.append(items)
    return items


@pytest.mark.parametrize(
    ("mass", "key", "words"),
    [
        (np.array([1, np.nan]), "blade.mass[2]", "found nan"),
        (np.inf, "blade.mass", "found inf"),
        (10**400, "blade.mass", "finite"),
        (np.array([1j, 1]), "blade.mass[1]", "type complex"),
        ({1, 2}, "blade.mass", "type set"),
        (True, "blade.mass", "found 'true'"),
        (np.ma.array([1, 2], mask=[0, 1]), "blade.mass[2]", "missing"),
        (np.ones((2, 2)), "blade.mass[1]", "found a list"),
        (np.ones(3), "blade.mass", "3 values for 2 radii"),
        (np.broadcast_to(1.0, 10**9), "blade.mass", "limit"),
        (endless(), "blade.mass[1]", "nesting"),
        ({"from": 1, "FROM": 2}, "blade.mass.FROM", "Keep one"),
    ],
    ids=range(12),
)
def test_an_error_in_a_mapping_names_its_key(mass, key, words):
    with pytest.raises(bladecli.InputError, match=words) as caught:
        bladecli.load(beam_u(mass=mass))
    assert caught.value.place.key.startswith(key)


def run_example(function):
    """The names that a docstring's example leaves."""
    names = {"bladecli": bladecli}
    exec(textwrap.dedent(inspect.getdoc(function).partition("\nExample:\n")[2]), names)
    return names


def test_the_examples_of_load_and_cascade_run():
    run("example", "helicopter", "-o", "blade.yaml")
    assert run_example(bladecli.load)["deck"].rotor.rpm == (0, 240)
    assert run_example(bladecli.cascade)["cl_alpha"].imag != 0


@pytest.mark.parametrize("name", METHODS)
def test_a_methods_example_runs_and_its_json_has_the_warnings(name, monkeypatch):
    """Its file is the deck of the command's own example, or for `gyro` a beam."""
    method, load, solved = METHODS[name], bladecli.load, []
    example = re.search(r"example ([\w-]+)", method.example)[1]
    run("example", "precession-beam" if name == "gyro" else example, "-o", "deck")
    changes = re.findall(r"--set '?([^\s']+)", method.example)

    def recorded(deck, **options):
        solved.append((deck, method(deck, **options)))
        return solved[-1][1]

    monkeypatch.setattr(bladecli, "load", lambda path, more=(): load("deck", [*changes, *more]))
    monkeypatch.setattr(bladecli, name, recorded)
    run_example(method)
    deck, result = solved[0]
    deck = replace(deck, warnings=("of the deck",))
    result = result._replace(warnings=(*result.warnings, "of the result"))
    warnings = json.loads(method.render(deck, result, "json"))["warnings"]
    assert (warnings[0], warnings[-1]) == ("of the deck", "of the result")


@pytest.mark.parametrize("command", ["influence", "intmat"])
def test_json_has_the_warnings_of_standard_error(command):
    deck = yaml.safe_dump(beam_u(3, twist=[0.3, 0]))
    result = run(command, "-", "--format", "json", stdin=deck)
    said = re.findall("warning: (.*)", result.stderr)
    assert json.loads(result.stdout)["warnings"] == said != []


def test_the_version_is_that_of_the_command_and_the_wheel():
    assert run("--version").stdout == f"bladecli {bladecli.__version__}\n"
    assert WheelBuilder(str(ROOT)).metadata.version == bladecli.__version__


def test_a_pool_of_processes_can_map_a_method():
    assert all(pickle.loads(pickle.dumps(method)) is method for method in METHODS.values())
    deck = pickle.loads(pickle.dumps(bladecli.load(beam_u())))
    result = pickle.loads(pickle.dumps(bladecli.modes(deck)))
    assert result.cases[0].modes[0].omega == pytest.approx(3.5160153)
