"""`run`: many decks, any number of workers, and only whole files."""

import signal
import subprocess
import sys
import time

import pytest
from support import as_text, beam_u, report, run

from bladecli.cli.output import progress_bar

COMMAND = [sys.executable, "-m", "bladecli", "run"]


def decks(folder, count, commands=("modes", "campbell")):
    paths = [folder / f"d{n}.yaml" for n in range(count)]
    for n, path in enumerate(paths):
        path.write_text(as_text(beam_u(1 + n / count) | {"run": list(commands)}))
    return paths


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_a_bad_deck_stops_nothing_and_workers_change_nothing(tmp_path):
    paths = decks(tmp_path, 5)
    paths[1].write_text("units: si\nblade: 3")
    paths[3].write_text(as_text(beam_u() | {"run": ["campbell", "modes"]}))
    serial = run("run", *paths, "--out", tmp_path / "one")
    parallel = subprocess.run(
        [*COMMAND, *paths, "--out", tmp_path / "two", "-j", "3"], capture_output=True, text=True
    )
    assert (serial.exit_code, serial.stdout, serial.stderr) == (2, parallel.stdout, parallel.stderr)
    assert parallel.returncode == 2
    assert serial.stdout.endswith("DECKS: 5; REPORTS: 7; FAILED: 2\n")
    assert contents(tmp_path / "one") == contents(tmp_path / "two")
    assert contents(tmp_path / "one")["d4.modes.txt"] == report("modes", paths[4])


def test_two_decks_of_one_name_are_refused_before_any_work(tmp_path):
    result = run("run", *decks(tmp_path, 1), tmp_path / "other" / "D0.yml", "--out", tmp_path / "o")
    assert result.exit_code == 2
    assert "the same name" in result.stderr
    assert not (tmp_path / "o").exists()


def test_a_deck_needs_a_run_list(tmp_path):
    paths = decks(tmp_path, 1, ())
    assert "run: [modes]" in run("run", *paths, "--out", tmp_path).stderr
    assert run("run", *paths, "--out", tmp_path, "--set", "run=modes").exit_code == 0


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_only_whole_files(tmp_path, stop):
    paths, out = decks(tmp_path, 300, ["campbell"]), tmp_path / "out"
    with subprocess.Popen(
        [*COMMAND, *paths, "--out", out, "-j", "2"],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not any(out.glob("*.txt")) and process.poll() is None:
            time.sleep(0.005)
        process.send_signal(stop)
        assert process.communicate()[1] == b"interrupted\n"
    assert process.returncode == 130
    for name, text in contents(out).items():
        assert text == report("campbell", tmp_path / name.replace("campbell.txt", "yaml"))


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_is_shown_only_on_a_terminal(terminal, monkeypatch, capsys):
    monkeypatch.setattr("bladecli.cli.output._PAUSE", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with progress_bar("run") as advance:
        advance(1, 2)
    assert ("run [###############               ]  50%" in capsys.readouterr().err) == terminal
