"""Whole commands on their shipped decks, against the import of numpy."""

from measure import DECKS, Row, against_numpy

COMMANDS = {
    "moments": "wf1",
    "freq": "wf1",
    "intmat": "wadc-s5",
    "influence": "helicopter",
    "modes": "wf1",
}


def rows(options):
    yield Row("--help", against_numpy("--help", repeats=15)[0], "x import numpy", at_most=1)
    for command, deck in COMMANDS.items():
        ratio, _ = against_numpy(command, DECKS / f"{deck}.yaml", repeats=15)
        yield Row(f"{command} {deck}.yaml", ratio, "x import numpy", at_most=2.6)
