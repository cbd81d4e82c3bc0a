"""The report of `diff`."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import groupby

from bladecli.output.blocks import Block
from bladecli.output.compare import Difference
from bladecli.output.heading import section, underlined
from bladecli.output.table import Column, table

_LONGEST_SUMMARY = 1000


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
    return [*lines, "", *_summary(found)] if lines else _summary(found)


def markdown(found: Mapping[str, Sequence[Difference]]) -> str:
    from bladecli.output.markdown import document

    lines = []
    for name, differences in found.items():
        lines += underlined(name) if differences else []
        for heading, group in groupby(differences, lambda difference: difference.heading):
            lines += (section(heading) if heading else []) + _table(list(group))
    return document("bladecli diff", [_clipped(line) for line in _summary(found)], (), lines)


def _clipped(line: str) -> str:
    """The summary may quote a line of any length."""
    line = " ".join(line.split())
    return line if len(line) <= _LONGEST_SUMMARY else f"{line[:_LONGEST_SUMMARY]} ..."


def _table(differences: Sequence[Difference]) -> list[Block]:
    return table(
        [
            Column("WHERE", [difference.where for difference in differences]),
            Column("OLD", [difference.old for difference in differences]),
            Column("NEW", [difference.new for difference in differences]),
            Column("CHANGE", [_change(difference) for difference in differences]),
        ]
    )


def _summary(found: Mapping[str, Sequence[Difference]]) -> list[str]:
    every = [(name, difference) for name, group in found.items() for difference in group]
    compared = f"{_counted(len(found), 'REPORT')} COMPARED"
    if not every:
        return [f"{compared}: NO DIFFERENCES"]
    differing = sum(map(bool, found.values()))
    count = _counted(len(every), "DIFFERENCE")
    name, worst = max(every, key=lambda named: _severity(named[1]))
    place = ", ".join(part for part in (name, worst.heading) if part)
    return [f"{compared}: {count} IN {differing}", f"WORST: {place}, {_line(worst)}"]


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}S"


def _severity(difference: Difference) -> tuple[bool, float, float]:
    """A number says more than a word that changed with it."""
    return difference.relative < math.inf, difference.excess, difference.relative


def _line(difference: Difference) -> str:
    line = f"{difference.where}: {difference.old} -> {difference.new}"
    return f"{line} ({change})" if (change := _change(difference)) else line


def _change(difference: Difference) -> str:
    if difference.relative == math.inf:
        return ""
    times = f", {difference.excess:.3g} times the tolerance" if difference.excess < math.inf else ""
    return f"{100 * difference.relative:.3g} %{times}"
