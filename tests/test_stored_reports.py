"""Every shipped deck gives its stored reports, byte for byte, however the machine is set up."""

import os
import platform
import re
import shutil
import subprocess
import sys

import pytest
from support import DECKS, ROOT, run

STORED = ROOT / "tests" / "reports"
OLD_CORE = {"OPENBLAS_CORETYPE": "Nehalem"} if platform.machine() == "x86_64" else {}
SETUPS = {
    "one thread": {"OPENBLAS_NUM_THREADS": "1", "LC_ALL": "C.UTF-8", "PYTHONHASHSEED": "1"},
    "four threads, another core and locale": OLD_CORE
    | {"OPENBLAS_THREAD_TIMEOUT": "4"}  # idle threads sleep, and leave the cores to other tests
    | {"OPENBLAS_NUM_THREADS": "4", "LC_ALL": "POSIX", "PYTHONUTF8": "0", "PYTHONHASHSEED": "2"},
}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("setup", SETUPS)
def test_the_same_bytes(setup, tmp_path):
    folder = shutil.copytree(DECKS, tmp_path / setup)
    command = [sys.executable, "-m", "bladecli", "run", *os.listdir(folder), "--out", "../out"]
    subprocess.run(command, cwd=folder, env=os.environ | SETUPS[setup], check=True)
    fresh = tmp_path / "out"
    assert contents(fresh) == contents(STORED), run("diff", STORED, fresh, "--atol", 0).stdout


@pytest.mark.parametrize("path", sorted(STORED.iterdir()), ids=lambda path: path.name)
def test_a_report_has_no_residue(path):
    text = path.read_text()
    assert not re.search(r"(?m) $|-0\.0*(?![\d.])|E-1[2-9]|\b(NAN|INF)\b", text)
