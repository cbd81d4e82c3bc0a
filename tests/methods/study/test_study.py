"""Grids and searches, against closed forms and against single runs of `require`."""

import csv
import gc
import io
import json
import pickle

import pytest
import yaml
from drawn_blades import layup
from pytest import approx
from support import beam_u, refused, report, run, run_deck, solved

import bladecli
from bladecli.errors import Interrupted
from bladecli.methods import Method

STRONG = {"metal": {"modulus": 70e9, "poisson": 0.3, "density": 2700, "strength": 2e8}}
STRIP = {
    "units": "si",
    "solid": {
        "radius": [0, 1],
        "chord": 0.05,
        "thickness": 0.02,
        "setting_angle": 90,
        "material": {"modulus": 70e9, "poisson": 0.3, "density": 2700},
    },
    "moments": {"flap_load": 20},
    "require": {"tip_deflection": {"max": 0.005}},
}


def beam(vary, **objective):
    """Its tip deflects by load / (8 ei_flap), and its first mode lies at 0.5596 root(EI / m) Hz."""
    limits = {"tip_deflection": {"max": 0.01}, "frequency": {"flap 1": {"min": 0.5}}}
    study = {"vary": vary, **objective}
    return beam_u() | {"moments": {"flap_load": 0.1}, "require": limits, "study": study}


GRID = beam({"blade.mass": [2, "1000 g/m", -1], "blade.ei_flap": "1:2:1"})


def winner(deck):
    result = bladecli.study(bladecli.load(deck))
    return result.variants[result.best]


def test_a_search_finds_the_thinnest_strip():
    best = winner(STRIP | {"study": {"vary": {"solid.thickness": {"min": "5 mm", "max": 0.04}}}})
    thinnest = (12 * 20 / (8 * 70e9 * 0.05 * 0.005)) ** (1 / 3)
    assert best.settings["solid.thickness"] == approx(thinnest, rel=1e-3)


def test_a_search_in_two_keys_ends_where_two_limits_meet():
    bounds = {"blade": {"mass": {"min": 0.1, "max": 9}, "ei_flap": {"min": 0.2, "max": 9}}}
    deck = beam(bounds, maximise="tip deflection")
    deck["require"] |= {"frequency": {"flap 1": {"min": 0.4, "max": 0.4004}}}
    expected = {"blade.ei_flap": 1.25, "blade.mass": 1.25 * (0.55959 / 0.4002) ** 2}
    assert winner(deck).settings == approx(expected, rel=3e-3)


def test_an_objective_need_not_be_required():
    deck = beam({"blade.ei_lag": {"min": 2, "max": 9}}, minimise="frequency lag 1")
    deck["moments"]["lag_load"] = 0.2
    deck["blade"]["ei_flap"] = 1e3
    best = winner(deck)
    assert best.objective == approx(0.55959 * 2.5**0.5, rel=1e-3)
    assert [each.name for each in best.requirements] == ["frequency flap 1", "tip_deflection"]


def test_a_grids_rows_are_single_runs_and_a_refusal_is_a_row():
    found = solved("study", GRID)
    assert [each["passed"] for each in found["variants"]] == [0, 1, 0, 1, 0, 0]
    assert found["variants"][found["best"]]["settings"]["blade.mass"] == "1000 g/m"
    for variant in found["variants"]:
        flags = [
            x for pair in variant["settings"].items() for x in ("--set", "{}={}".format(*pair))
        ]
        single = run_deck("require", GRID, *flags, "--format", "json")
        if variant["error"]:
            assert single.exit_code == 2 and "blade.mass" in variant["error"]
        else:
            assert variant["requirements"] == json.loads(single.stdout)["requirements"]


def test_each_form_is_ranked_and_workers_change_no_byte(tmp_path):
    text = report("study", GRID, "--plot", tmp_path / "study.svg")
    assert report("study", GRID, "-j", 2) == text and "2 OF 6 VARIANTS PASS" in text
    rows = list(csv.DictReader(io.StringIO(report("study", GRID, "--format", "csv"))))
    assert [row["verdict"] for row in rows] == ["passed"] * 2 + ["failed"] * 2 + ["incomplete"] * 2
    assert [float(row["mass"]) for row in rows[:2]] == [1, 2]
    markdown = " ".join(report("study", GRID, "--format", "markdown").split())
    assert "| 1 | 1000 g/m | 2 | PASS |" in markdown
    assert "blade.ei_flap" in (tmp_path / "study.svg").read_text()


def test_a_variant_solves_again_only_what_it_changes(monkeypatch):
    runs, call = [], Method.__call__
    monkeypatch.setattr(
        Method, "__call__", lambda m, *a, **k: runs.append(m.name) or call(m, *a, **k)
    )
    vary = {"moments.flap_load": [0.011, 0.022], "require.tip_deflection.max": [1e-3, 2e-3, 3e-3]}
    deck = beam(vary) | {"rotor": {"rpm": 7.7}}
    result = bladecli.study(pickle.loads(pickle.dumps(bladecli.load(deck))))
    assert (runs.count("modes"), runs.count("moments")) == (1, 2)
    assert [each.passed for each in result.variants] == [0, 1, 1, 0, 0, 1]


def test_the_winner_is_a_deck_that_holds_the_settings_and_finds_its_files(tmp_path):
    (tmp_path / "out").mkdir()
    for name, stiffness in (("soft", 1), ("stiff", 2)):
        (tmp_path / f"{name}.csv").write_text(f"ei_flap\n{stiffness}\n{stiffness}\n")
    deck = beam({"blade.table": ["soft.csv", "stiff.csv"], "blade.mass.2": [3, 0.5]})
    deck["blade"] |= {"ei_flap": None, "table": "soft.csv", "mass": [1, 1]}
    (tmp_path / "deck.yaml").write_text(yaml.safe_dump(deck))
    best = tmp_path / "out/best.yaml"
    found = solved("study", tmp_path / "deck.yaml", "--set", "rotor.rpm=3", "--best", best)
    assert (
        solved("require", best)["requirements"] == found["variants"][found["best"]]["requirements"]
    )
    assert bladecli.load(best).blade.mass.tolist() == [1, 0.5]
    assert "is an input" in refused("study", best, "--best", tmp_path / "deck.yaml")


def test_with_no_winner_the_status_is_1_and_no_deck_is_written(tmp_path):
    (tmp_path / "deck.yaml").write_text(yaml.safe_dump(beam({"blade.mass": [1, 2]})))
    result = run("study", tmp_path / "deck.yaml", "--best", tmp_path / "best.yaml")
    assert result.exit_code == 1 and "THE NEAREST TO PASSING" in result.stdout
    assert not (tmp_path / "best.yaml").exists()


def test_an_interruption_keeps_what_was_finished():
    def progress(done, total):
        if done == 2:
            raise KeyboardInterrupt

    deck = bladecli.load(GRID)
    with pytest.raises(Interrupted) as stopped:
        bladecli.study(deck, progress)
    assert "INTERRUPTED: 1 OF 2" in bladecli.study.render(deck, stopped.value.result)


@pytest.mark.parametrize(
    "deck, words",
    [
        (beam({"blade.mass": "1:400:1", "rotor.rpm": "1:300:1"}), "120000 variants exceed"),
        (beam({"blade.masss": [1, 2]}), "Did you mean 'mass'?"),
        (beam({"blade.mass": {"min": 2, "max": 1}}), "a min below the max"),
        (beam({"blade.mass": {"min": 2}}), "max: this is missing"),
        (beam({"units": ["si", "ips"]}), "cannot vary this"),
        (beam({"blade.mass": [1, 2]}, minimise="cost"), "unknown quantity 'cost'"),
        (beam({"blade.mass": [1, 2]}, minimise="mass", maximise="power"), "Keep one"),
        (GRID | {"require": None}, "a study needs requirements"),
        (GRID | {"study": None}, "study: this is missing"),
    ],
)
def test_bad_input(deck, words):
    assert words in refused("study", deck)


def test_a_variant_frees_its_stresses_without_the_garbage_collector():
    """The collector counts objects, not bytes, so arrays held in a circle would pile up."""
    deck = layup([{"name": "skin", "thickness": 0.01}], materials=STRONG)
    deck |= {"rotor": {"rpm": 60}, "require": {"safety_factor": {"min": 1}}}
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        assert bladecli.require(bladecli.load(deck)).requirements[0].value
        gc.collect()
        assert not [x for x in gc.garbage if type(x).__module__.startswith("bladecli.section")]
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
