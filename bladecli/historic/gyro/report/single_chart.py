"""The stability chart as a character plot."""

from __future__ import annotations

import numpy as np

from bladecli.historic.gyro.solver.single.chart import Chart
from bladecli.numerics.arrays import Array
from bladecli.output.blocks import Block
from bladecli.output.heading import plain, section
from bladecli.output.table import Column, cells

_COLUMNS, _ROWS = 80, 25
_LABELS_APART = 10  # columns


def chart_lines(chart: Chart) -> list[Block]:
    """Each character stands for a block of the grid, and each label for its block's first point."""
    rows, across = _starts(len(chart.ratio), _ROWS), _starts(len(chart.a0), _COLUMNS)
    some, every = (
        join.reduceat(join.reduceat(chart.growth > 0, rows, axis=0), across, axis=1)
        for join in (np.logical_or, np.logical_and)
    )
    marks = np.where(every, "#", np.where(some, "+", " "))
    labels = cells(Column("", chart.ratio[rows], 3))
    margin = max(3, *map(len, labels))
    plot = [f"{label:>{margin}} |{''.join(row)}" for label, row in zip(labels, marks, strict=True)]
    return [
        *section("STABILITY CHART OF THE LINEAR EQUATION, BY FLOQUET ANALYSIS"),
        f"A0 {_extent(chart.a0)}, EPS {_extent(chart.ratio)}: {chart.unstable_points} OF "
        f"{len(chart.a0)} BY {len(chart.ratio)} POINTS ARE UNSTABLE.",
        "# MARKS A BLOCK OF POINTS THAT ARE ALL UNSTABLE, AND + ONE IN WHICH SOME ARE.",
        "",
        f"{'EPS':>{margin}}",
        *plot[::-1],
        *(" " * (margin + 2) + line for line in _axis(chart.a0[across])),
    ]


def _starts(count: int, most: int) -> Array:
    blocks = min(count, most)
    return np.arange(blocks) * count // blocks


def _extent(values: Array) -> str:
    return f"FROM {plain(values[0])} TO {plain(values[-1])}"


def _axis(values: Array) -> list[str]:
    ticks = "".join("-" if i % _LABELS_APART else "+" for i in range(len(values)))
    labels = cells(Column("", values[::_LABELS_APART], 4))
    return [f"{ticks}  A0", "".join(f"{label} ".ljust(_LABELS_APART) for label in labels)]
