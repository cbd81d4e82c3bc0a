"""Timing side by side. Each `bench_*.py` here has `rows(options)`, which yields `Row`s."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

DECKS = Path(__file__).resolve().parents[2] / "decks"
BLADECLI = [str(Path(sys.executable).with_name("bladecli"))]
IMPORT_NUMPY = [sys.executable, "-c", "import numpy"]

# A child's peak memory starts from its parent's, so a bare interpreter stands between.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(time.perf_counter() - start, usage.ru_maxrss)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Row(NamedTuple):
    what: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def process(command, status=0):
    """The wall time and peak memory of one whole process."""
    launch = [sys.executable, "-S", "-c", _LAUNCHER, *map(os.fspath, command)]
    done = subprocess.run(launch, capture_output=True, text=True)
    if done.returncode != status:
        raise RuntimeError(f"{command} failed:\n{done.stderr}")
    seconds, peak = map(float, done.stdout.split())
    return Cost(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def side_by_side(*commands, repeats=7):
    """Each command's least cost, with the commands taken in turn."""
    rounds = [[process(command) for command in commands] for _ in range(repeats)]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def against_numpy(*args, repeats=7):
    """A bladecli command's wall time over that of importing numpy, and its peak memory."""
    ours, numpy = side_by_side([*BLADECLI, *args], IMPORT_NUMPY, repeats=repeats)
    return ours.seconds / numpy.seconds, ours.megabytes


def in_process(function, repeats=5):
    """The least wall time of a call."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        function()
        times.append(time.perf_counter() - start)
    return min(times)
