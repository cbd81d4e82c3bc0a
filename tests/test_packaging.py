"""The wheel holds all that the command needs, away from the checkout."""

import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder
from support import ROOT, report


def test_the_wheel_runs_the_example(tmp_path):
    wheel = next(WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"]))
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")

    def python(*args, text=None):
        env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        command = [sys.executable, *args]
        return subprocess.check_output(command, input=text, cwd=tmp_path, env=env, text=True)

    assert python("-c", "import bladecli; print(bladecli.__file__)").startswith(str(tmp_path))
    deck = python("-m", "bladecli", "example", "wf1")
    assert python("-m", "bladecli", "moments", "-", text=deck) == report("moments", deck)
