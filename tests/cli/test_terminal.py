"""What a shell and a terminal meet: closed pipes, completion, and control characters."""

import os
import re
import subprocess
import sys

import pytest
from click.shell_completion import ShellComplete
from support import DECKS, as_text, beam_u, report, run, run_deck

from bladecli.cli.main import cli

CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]")
HOSTILE = "a\x1b[31m\x07\x9b\x08\r\u202eb"


@pytest.mark.parametrize(
    ("args", "status"), [("modes --help", 0), ("--help", 0), ("--version", 0), ("modes --no", 2)]
)
def test_closed_pipes_leave_the_exit_status_alone(args, status):
    read, write = os.pipe()
    os.close(read)
    command = [sys.executable, "-m", "bladecli", *args.split()]
    done = subprocess.run(command, stdout=write, stderr=write if status else subprocess.PIPE)
    os.close(write)
    assert (done.returncode, done.stderr or b"") == (status, b"")


def completions(line, typed=""):
    found = ShellComplete(cli, {}, "bladecli", "").get_completions(line.split(), typed)
    return [item.value if item.type == "plain" else item.type for item in found]


@pytest.mark.parametrize(
    "line", ["modes", "check a", "run", "diff", "diff a", "modes a -o", "modes a --plot"]
)
def test_completion_offers_files(line):
    assert completions(line) == ["file"]


def test_completion_offers_folders_and_examples():
    assert completions("run a --out") == ["dir"]
    assert completions("example", "wf") == ["wf1", "wf1-1978"]


@pytest.mark.parametrize(
    "args",
    ["check", "moments", "moments --format json", "moments --format csv", "convert --to deck"],
)
def test_no_control_character_in_a_name_reaches_a_report(args):
    layers = [{"name": HOSTILE, "material": HOSTILE, "thickness": 0.004}]
    deck = {
        "title": HOSTILE,
        "units": "si",
        "materials": {HOSTILE: {"modulus": 2e10, "shear_modulus": 5e9, "density": 1800}},
        "layup": {"radius": [0, 1], "chord": 0.1, "airfoil": "circle", "layers": layers},
        "moments": {"load_cases": {f"{HOSTILE}\nFORGED": {"flap_load": 1}}},
    }
    command, *options = args.split()
    result = run_deck(command, deck, *options)
    assert result.exit_code == 0, result.stderr
    assert "[31m" in result.stdout
    assert not CONTROL.search(result.stdout + result.stderr)
    assert not re.search(r"(?m)^FORGED|\\u001b", result.stdout)


def test_nor_one_in_a_title_of_cards_or_a_picture(tmp_path):
    cards = "Rotor \x1b[2J\x07\n" + (DECKS / "single.cards").read_text()
    text = report("modes", cards, "--modes", 1, "--plot", tmp_path / "p.svg")
    assert "[2J" in text
    assert not CONTROL.search(text + (tmp_path / "p.svg").read_text("utf-8"))


@pytest.mark.parametrize("line", ["check @ @x", "run @ --out out", "diff @ @x", "modes @ @"])
def test_nor_one_in_a_name_of_a_file(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / HOSTILE).write_text(as_text(beam_u()))
    result = run(*(word.replace("@", HOSTILE) for word in line.split()))
    assert "[31m" in result.stdout + result.stderr
    assert not CONTROL.search(result.stdout + result.stderr)
