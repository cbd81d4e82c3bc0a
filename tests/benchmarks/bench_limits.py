"""How fast, and in how little memory, input past each limit is refused."""

import tempfile
from pathlib import Path

from measure import BLADECLI, Row, process
from oversized import OVERSIZED


def rows(options):
    with tempfile.TemporaryDirectory() as folder:
        commands = ([*BLADECLI, case.command, case.write(Path(folder))] for case in OVERSIZED)
        costs = [process(command, status=2) for command in commands]
    yield Row("the slowest refusal of a limit", max(c.seconds for c in costs), "s", at_most=2)
    yield Row("the largest refusal of a limit", max(c.megabytes for c in costs), "MB", at_most=300)
