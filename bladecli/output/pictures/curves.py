"""What diagrams against an operating point share: the abscissa, per-rev lines and curves' names."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes

from bladecli.model import OperatingPoint, Units
from bladecli.numerics import Array

_LINE = 0.036  # of an axes' height: the room that a name takes


def abscissa(points: Sequence[OperatingPoint], units: Units) -> tuple[Array, str]:
    """The first of flow, speed and pitch that runs one way along them, or else their count."""
    rows = np.array([(point.flow or 0.0, *point.case[:2]) for point in points])
    labels = (f"Flow ({units.length.lower()}/s)", "Rotor speed (rpm)", "Pitch (deg)")
    for values, label in zip(rows.T, labels, strict=True):
        if len(rows) > 1 and abs(np.sign(np.diff(values)).sum()) == len(rows) - 1:
            return values, label
    return np.arange(1.0, len(rows) + 1), "Case"


def draw_per_rev(axes: Axes, x: Array, rpm: Array, per_rev: Iterable[float], top: float) -> None:
    """Each line is named where it is highest within the picture."""
    named = -np.inf
    for n in sorted(per_rev) if rpm.any() else ():
        hz = n * rpm / 60
        axes.plot(x, hz, color="0.7", linewidth=0.6, linestyle="--", zorder=1)
        fine = np.linspace(0, len(x) - 1, 200)[4:-4]
        along, heights = (np.interp(fine, range(len(x)), values) for values in (x, hz))
        i = int(np.where(heights < 0.96 * top, heights, -1.0).round(9).argmax())
        if heights[i] < 0.96 * top and (heights[i] > named + 0.03 * top or hz.max() > top):
            named = heights[i]
            axes.text(along[i], named, f"{n:g}P", color="0.4", fontsize=7, ha="right", va="bottom")


def name_curves(axes: Axes, ends: Iterable[tuple[float, str, str]]) -> None:
    """At the right of the axes, spread so that none overlap: each height, name and colour."""
    to_axes = axes.transData + axes.transAxes.inverted()
    axes.get_ylim()  # settles the limits, on which the transform rests
    named = sorted((float(to_axes.transform((0, y))[1]), name, colour) for y, name, colour in ends)
    named = [one for one in named if -0.01 <= one[0] <= 1.01]
    steps = min(_LINE, 1 / max(len(named), 1)) * np.arange(len(named))
    rising = np.maximum.accumulate(np.array([height for height, _, _ in named]) - steps) + steps
    for (_, name, colour), height in zip(named, np.minimum(rising, 1 - steps[::-1]), strict=True):
        axes.text(
            1.01, height, name, color=colour, fontsize=8, va="center", transform=axes.transAxes
        )
