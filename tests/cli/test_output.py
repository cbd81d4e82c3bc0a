"""What is written, where, and what survives a failure."""

import csv
import io
import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DECKS, as_text, beam_u, refused, report, run, solved

from bladecli.cli.main import cli
from bladecli.output.tables import Column, cells, figure

COMMAND = [sys.executable, "-m", "bladecli"]


def test_a_report_goes_to_a_file_whole(tmp_path):
    assert report("modes", beam_u(), "-o", tmp_path / "r.txt") == ""
    assert (tmp_path / "r.txt").read_text() == report("modes", beam_u())
    assert os.listdir(tmp_path) == ["r.txt"]


def test_a_failed_run_leaves_the_old_file(tmp_path):
    (tmp_path / "r.txt").write_text("old")
    unstable = beam_u(9, {"pitch": 90}, gj=1, inertia_normal=1)
    refused("modes", unstable, "-o", tmp_path / "r.txt", "--plot", tmp_path / "p.png", status=3)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"r.txt": "old"}


@pytest.mark.parametrize("name", ["deck.yaml", "table.csv"])
def test_no_input_is_written_over(tmp_path, name):
    (tmp_path / "table.csv").write_text("radius,mass,ei_flap\n0,1,1\n1,1,1\n")
    (tmp_path / "deck.yaml").write_text("units: si\nblade: {table: table.csv}")
    assert "would be lost" in refused("modes", tmp_path / "deck.yaml", "-o", tmp_path / name)


def test_an_edited_example_is_not_written_over(tmp_path):
    (tmp_path / "mine.yaml").write_text("my work")
    assert run("example", "wf1", "-o", tmp_path / "mine.yaml").exit_code == 2
    assert (tmp_path / "mine.yaml").read_text() == "my work"


def test_bad_targets_and_files(tmp_path):
    assert "folder does not exist" in refused("modes", beam_u(), "-o", tmp_path / "no" / "r.txt")
    assert ".png, .svg or .pdf" in refused("modes", beam_u(), "--plot", tmp_path / "p.gif")
    assert "cannot read" in refused("modes", tmp_path / "absent.yaml")
    assert "Did you mean 'wf1'" in run("example", "wf-1").stderr


def test_plot_without_matplotlib_says_so_before_any_work(monkeypatch, tmp_path):
    monkeypatch.setattr("bladecli.cli.analysis.find_spec", lambda name: None)
    assert "pip install matplotlib" in refused("modes", tmp_path / "absent", "--plot", "p.png")


@pytest.mark.parametrize("title", ["=1+1", "@SUM(A1)", '+a, "b"; =c', "-2+3"])
def test_a_title_is_no_formula(title):
    text = report("modes", beam_u() | {"title": title}, "--format", "csv")
    assert {row["title"] for row in csv.DictReader(io.StringIO(text))} == {f"'{title}"}
    assert solved("modes", beam_u() | {"title": title})["title"] == title


def test_a_title_stays_text_in_a_picture(tmp_path):
    title = r"$x$ <b>&amp; $\bad$"
    report("campbell", beam_u(6) | {"title": title}, "--plot", tmp_path / "p.svg")
    assert title in ElementTree.parse(tmp_path / "p.svg").getroot().itertext()


@pytest.mark.parametrize(("form", "start"), [("png", b"\x89PNG"), ("PDF", b"%PDF")])
def test_kinds_of_picture(tmp_path, form, start):
    report("modes", beam_u(), "--modes", 1, "--plot", tmp_path / f"p.{form}")
    assert (tmp_path / f"p.{form}").read_bytes().startswith(start)


def test_check_goes_on_past_a_bad_file(tmp_path):
    result = run("check", tmp_path / "absent", DECKS / "helicopter.yaml")
    assert result.exit_code == 2
    assert "54.1500 KG" in result.stdout


@pytest.mark.parametrize(
    ("args", "status"), [(["modes", "-"], 0), (["diff", DECKS / "wf1.yaml", "-"], 1)]
)
def test_a_closed_pipe_ends_quietly_and_hides_no_verdict(args, status):
    read, write = os.pipe()
    os.close(read)
    deck, env = as_text(beam_u()).encode(), os.environ | {"PYTHONUNBUFFERED": ""}
    done = subprocess.run(
        [*COMMAND, *args], input=deck, stdout=write, stderr=subprocess.PIPE, env=env
    )
    os.close(write)
    assert (done.returncode, done.stderr) == (status, b"")


def test_the_name_of_the_output_sets_its_form(tmp_path):
    report("modes", beam_u(), "--rpm", 1, "--rpm", 2, "-o", tmp_path / "r.json")
    assert [case["rpm"] for case in json.loads((tmp_path / "r.json").read_text())["cases"]] == [
        1,
        2,
    ]


@pytest.mark.parametrize(
    ("args", "unwanted"),
    [(["--help"], "numpy"), (["run", DECKS / "wf1.yaml", "--out", "."], "scipy")],
)
def test_nothing_heavy_is_imported_without_need(args, unwanted, tmp_path):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *args]
    imports = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=True)
    assert "click" in imports.stderr
    assert unwanted not in imports.stderr
    assert "matplotlib" not in imports.stderr


@pytest.mark.parametrize("command", cli.commands)
def test_every_help_has_an_example(command):
    assert f"bladecli {command} " in run(command, "--help").stdout.partition("Example:")[2]


def test_round_off_is_not_printed():
    assert cells(Column("", [2.0, -1e-17, 1e-17])) == ["2.0000", "0.0000", "0.0000"]
    assert figure(0.125 + 1e-15, 2) == figure(0.125 - 1e-15, 2)
    assert figure(1000 - 1e-12) == figure(1000.0) == "1000.0"


@given(st.floats(1, 10), st.integers(-25, 25))
def test_a_figure_keeps_its_digits_at_any_size(mantissa, power):
    assert float(figure(mantissa * 10.0**power)) == pytest.approx(mantissa * 10.0**power, rel=6e-5)


def test_a_command_without_an_old_program_says_that_it_ignores_original():
    assert "USES CORRECT PHYSICS" in report("modes", beam_u() | {"original": True})
