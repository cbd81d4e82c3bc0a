"""`modes` and `campbell` beside pyBmodes, on the NREL 5 MW blade; and how their cost grows."""

import sys
import tempfile
from pathlib import Path

import numpy as np
from measure import BLADECLI, Row, in_process, side_by_side

import bladecli

SPEEDS, TOP, MODES = 50, 14.7, 5
PEER_MODEL = """
import warnings
warnings.simplefilter("ignore")
from pybmodes.models import RotatingBlade
def model():
    return RotatingBlade.from_elastodyn({path!r}, elastodyn_compatible=False)
"""
PEER_SWEEP = f"""
import numpy
from pybmodes.campbell import campbell_sweep
def sweep():
    return campbell_sweep(model(), numpy.linspace(0, {TOP}, {SPEEDS}), {MODES}, 0)
"""


def against_peer(path):
    model = PEER_MODEL.format(path=path)
    peer = {}
    exec(model + PEER_SWEEP, peer)
    keys = ["rotor.precone=0", "rotor.pitch=0", f"modes={MODES}"]
    swept = [*keys, f"rotor.rpm=0:{TOP}:{TOP / (SPEEDS - 1):.6f}"]

    def sweep():
        return bladecli.campbell(bladecli.load(path, swept))

    ours = [mode.hz for mode in sweep().cases[-1].modes]
    gap = np.abs(np.sort(peer["sweep"]().frequencies[-1]) / ours - 1).max()
    yield Row("pyBmodes's default mesh differs from our frequencies by", 100 * gap, "%")
    times = [(in_process(peer["sweep"], 1), in_process(sweep, 30)) for _ in range(3)]
    theirs, mine = np.min(times, axis=0)
    yield Row("50-speed sweep in process, files read too", theirs / mine, "x pyBmodes")
    for what, command, settings, code, target in (
        ("50-speed sweep", "campbell", swept, model + PEER_SWEEP + "sweep()", 12),
        ("one solve", "modes", keys, model + f"model().run({MODES})", 2),
    ):
        options = [word for key in settings for word in ("--set", key)]
        mine, theirs = side_by_side(
            [*BLADECLI, command, path, *options], [sys.executable, "-c", code], repeats=5
        )
        ratio = theirs.seconds / mine.seconds
        yield Row(f"{what}, whole process", ratio, "x pyBmodes", at_least=target)
        yield Row(f"{what}, peak memory", mine.megabytes, "MB", at_most=60)


def tapered(folder, stations):
    path = Path(folder) / f"{stations}.yaml"
    rows = "".join(
        f"    {1 + 9 * x:.6f} {20 - 15 * x:.6f} {1e6 * (1 - 0.9 * x) ** 3:.3f} 5e6 {20 * x:.6f}\n"
        for x in np.linspace(0, 1, stations)
    )
    path.write_text(f"units: si\nblade:\n  table: |\n    radius mass ei_flap ei_lag twist\n{rows}")
    return path


def growth():
    with tempfile.TemporaryDirectory() as folder:
        for what, *sizes in (
            ("stations", (1000, 50), (10_000, 50)),
            ("speeds", (50, 500), (50, 5000)),
        ):
            commands = [
                [*BLADECLI, "campbell", tapered(folder, stations), f"--rpm=0:100:{100 / speeds}"]
                for stations, speeds in sizes
            ]
            small, large = side_by_side(*commands, repeats=3)
            yield Row(f"ten times the {what}: time", large.seconds / small.seconds, "x", at_most=12)
            memory = large.megabytes / small.megabytes
            yield Row(f"ten times the {what}: memory", memory, "x", at_most=12)


def rows(options):
    if options.nrel5mw:
        yield from against_peer(options.nrel5mw)
    else:
        print("Give NREL5MW=<main ElastoDyn file> to compare with pyBmodes.")
    yield from growth()
