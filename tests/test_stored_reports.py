"""The shipped decks give the same bytes however the machine is set up, and their stored numbers."""

import os
import platform
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from support import DECKS, ROOT, run

STORED = ROOT / "tests" / "reports"
# Quicker decks run the same methods.
SLOW = ("propeller.yaml", "swept-propeller.yaml", "turbine-on-tower.yaml", "lightest-blade.yaml")
SLOW += ("bend-twist.yaml",)
PRISMATIC = """extends: bend-twist.yaml
layup:
  chord: 0.17
  twist: 0
  layers:
    - {name: skin, material: glass, angle: (+-45/0)s, thickness: 0.002}
    - {name: spar cap, material: carbon, angle: 20, thickness: 0.003, chord_range: [0.15, 0.45]}
    - {name: web, material: glass, angle: (+-45)s, thickness: 0.002, web_at: 0.3}
"""
OLD_CORE = {"OPENBLAS_CORETYPE": "Nehalem"} if platform.machine() == "x86_64" else {}
SETUPS = {
    "one thread": {"OPENBLAS_NUM_THREADS": "1", "LC_ALL": "C.UTF-8", "PYTHONHASHSEED": "1"},
    "two threads, another core and locale": OLD_CORE
    | {"OPENBLAS_THREAD_TIMEOUT": "14"}  # idle threads soon leave the cores to other tests
    | {"OPENBLAS_NUM_THREADS": "2", "LC_ALL": "POSIX", "PYTHONUTF8": "0", "PYTHONHASHSEED": "2"},
}


def reports(tmp_path, setup):
    folder = shutil.copytree(DECKS, tmp_path / setup)
    (folder / "prismatic.yaml").write_text(PRISMATIC, "utf-8")
    decks = [name for name in os.listdir(folder) if name not in SLOW]
    command = [sys.executable, "-m", "bladecli", "run", *decks, "--out", "out"]
    subprocess.run(command, cwd=folder, env=os.environ | SETUPS[setup], check=True)
    return folder / "out"


def test_the_reports_repeat_have_no_residue_and_match_those_stored(tmp_path):
    with ThreadPoolExecutor() as pool:
        first, second = pool.map(lambda setup: reports(tmp_path, setup), SETUPS)
    for path in first.iterdir():
        same = path.read_bytes() == (second / path.name).read_bytes()
        assert same, run("diff", first, second, "--atol", 0).stdout
        assert not re.search(r"(?m) $|-0\.0*(?![\d.])|E-1[2-9]|\b(NAN|INF)\b", path.read_text())
    for stored in STORED.iterdir():
        compared = run("diff", stored, first / stored.name, "--rtol", 1e-4)
        assert compared.exit_code == 0, compared.stdout
