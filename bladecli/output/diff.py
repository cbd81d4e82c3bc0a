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
        lines += [name] if differences else []
        for heading, group in groupby(differences, lambda difference: difference.heading):
            lines += [f"  {heading}"] if heading else []
            lines += [f"    {_line(difference)}" for difference in group]
    every = [(name, difference) for name, group in found.items() for difference in group]
    compared = f"{len(found)} REPORT{'S' * (len(found) != 1)} COMPARED"
    if not every:
        return [f"{compared}: NO DIFFERENCES"]
    differing = sum(map(bool, found.values()))
    count = f"{len(every)} DIFFERENCE{'S' * (len(every) != 1)}"
    # A number says more than a word that changed with it.
    name, worst = max(every, key=lambda e: (e[1].relative < math.inf, e[1].excess, e[1].relative))
    place = ", ".join(part for part in (name, worst.heading) if part)
    return [*lines, "", f"{compared}: {count} IN {differing}", f"WORST: {place}, {_line(worst)}"]


def _line(difference: Difference) -> str:
    line = f"{difference.where}: {difference.old} -> {difference.new}"
    if difference.relative == math.inf:
        return line
    times = f", {difference.excess:.3g} times the tolerance" if difference.excess < math.inf else ""
    return f"{line} ({100 * difference.relative:.3g} %{times})"
