"""The exact beam on a large prebent blade, against the import of numpy."""

import tempfile
from pathlib import Path

import numpy as np
from measure import BLADECLI, DECKS, Row, against_numpy, in_process, process

import bladecli

_OWN = Path(__file__).parents[1] / "beam" / "beamdyn.dat"
_RUNS = {
    "moments": (["--set", "moments.flap_load={load}", "--rpm", "{rpm}"], 2.5),
    "modes": (["--rpm", "{rpm}"], 3.5),
    "campbell": (["--set", "rotor.rpm={{from: 0, to: {top}, count: 50}}"], 8),
}


def rows(options):
    """On the IEA 15 MW if its file is given, and else on the tests' invented blade."""
    name, file, given = "swept blade", _OWN, {"load": 1500, "rpm": 75, "top": 90, "hub": 0.6}
    if options.iea15mw:
        name, file = "IEA 15 MW", options.iea15mw
        given = {"load": 8000, "rpm": 7.56, "top": 9, "hub": 3.97}
    mounting = ["--set", f"import.hub_radius={given['hub']}", "--set", "rotor.precone=-4"]
    for command, (arguments, target) in _RUNS.items():
        arguments = [argument.format(**given) for argument in arguments]
        ratio, memory = against_numpy(command, file, *mounting, *arguments, repeats=11)
        yield Row(f"exact {command}, {name}", ratio, "x import numpy", at_most=target)
        yield Row("  its memory", memory, "MB", at_most=120)
    seconds = process([*BLADECLI, "campbell", DECKS / "swept-strip.yaml"]).seconds
    yield Row("campbell swept-strip.yaml", seconds, "s", at_most=1)
    with tempfile.TemporaryDirectory() as folder:
        few, many = (_time(Path(folder), stations) for stations in (1000, 10_000))
    yield Row("exact modes, 10 000 stations against 1000", many / few, "x the time", at_most=12)


def _time(folder, stations):
    x = np.linspace(0, 1, stations)
    table = np.column_stack([1 + 9 * x, 30 - 25 * x, 4e6 * (1.05 - x) ** 3, -0.5 * x**2])
    np.savetxt(folder / "table.txt", table, header="radius mass ei_flap prebend", comments="")
    blade = {"table": folder / "table.txt", "ei_lag": 8e6, "ga_flap": 1e7}
    deck = {"units": "si", "rotor": {"rpm": 60}, "blade": blade}
    return in_process(lambda: bladecli.modes(bladecli.load(deck)), repeats=3)
