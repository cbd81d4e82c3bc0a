"""The report of `diff`."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import groupby

from bladecli.output.compare import Difference


def text(found: Mapping[str, Sequence[Difference]]) -> list[str]:
    """`found` holds the differences of each pair of reports, by name."""
    lines = []
    for name, differences in found.items():
        if differences:
            lines.append(name)
        for heading, group in groupby(differences, lambda difference: difference.heading):
            if heading:
                lines.append(f"  {heading}")
            lines += [f"    {_line(difference)}" for difference in group]
    every = [(name, difference) for name, group in found.items() for difference in group]
    compared = f"{_counted(len(found), 'REPORT')} COMPARED"
    if not every:
        return [f"{compared}: NO DIFFERENCES"]
    differing = sum(map(bool, found.values()))
    count = _counted(len(every), "DIFFERENCE")
    name, worst = max(every, key=lambda named: _severity(named[1]))
    place = ", ".join(part for part in (name, worst.heading) if part)
    return [*lines, "", f"{compared}: {count} IN {differing}", f"WORST: {place}, {_line(worst)}"]


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}S"


def _severity(difference: Difference) -> tuple[bool, float, float]:
    """A number says more than a word that changed with it."""
    return difference.relative < math.inf, difference.excess, difference.relative


def _line(difference: Difference) -> str:
    line = f"{difference.where}: {difference.old} -> {difference.new}"
    if difference.relative == math.inf:
        return line
    times = f", {difference.excess:.3g} times the tolerance" if difference.excess < math.inf else ""
    return f"{line} ({100 * difference.relative:.3g} %{times})"
