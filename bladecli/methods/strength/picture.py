"""The safety factors along the span; and the governing buckle, with its place on the planform."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from bladecli.formats.histories import LOADS
from bladecli.model import Deck
from .report import failure, shown
from .result import KINDS, Check, StrengthResult

_RANGE = 50  # the greatest factor that is drawn, over the least
_AMPLITUDE = 0.04  # of the section's width


def draw(figure: Figure, deck: Deck, result: StrengthResult) -> None:
    buckled = next((check for check in result.checks if check.buckle), None)
    grid = figure.add_gridspec(2 if buckled else 1, 2, height_ratios=[3, 2] if buckled else None)
    curves = _factors if result.checks or not result.equivalent_loads else _equivalent_loads
    curves(figure.add_subplot(grid[0, :]), deck, result)
    if buckled:
        _buckle(figure.add_subplot(grid[1, 0]), deck, buckled)
        _planform(figure.add_subplot(grid[1, 1]), deck, buckled)
    missing = "; ".join(one.name for one in result.unchecked)
    figure.supxlabel(textwrap.fill(f"Not checked: {missing}.", 160), fontsize=7)


def _factors(axes: Axes, deck: Deck, result: StrengthResult) -> None:
    axes.set(xlabel=f"radius, {deck.units.length.lower()}", ylabel="safety factor", yscale="log")
    if not result.checks:
        axes.set_title("Nothing could be checked, so the blade does not pass")
        return
    for kind, factors in result.along_span.items():
        known = np.where(np.isfinite(factors), factors, np.nan)
        axes.plot(result.radius, known, ".-", ms=3, color=f"C{KINDS.index(kind)}", label=kind)
    least = result.checks[0]
    axes.plot(least.radius, least.factor, "o", color="k", fillstyle="none", ms=9)
    axes.axhline(1, color="k", lw=0.8)
    axes.set_ylim(0.7 * min(least.factor, 1), _RANGE * max(least.factor, 0.1))
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if 0.01 < least.factor < 100 else (1,)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.set_title(f"Least factor {shown(least.factor)}: {failure(least)}, in {least.load_case}")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _equivalent_loads(axes: Axes, deck: Deck, result: StrengthResult) -> None:
    curves: dict[str, list[tuple[float, float]]] = {}
    for one in result.equivalent_loads:
        name = f"{one.load.replace('_', ' ')}, slope {one.slope:g}"
        if one.load not in LOADS[:3]:
            curves.setdefault(name, []).append((one.radius, one.range))
    for name, points in curves.items():
        axes.plot(*zip(*points, strict=True), ".-", label=name)
    units = deck.units
    axes.set(
        xlabel=f"radius, {units.length.lower()}", ylabel=f"range at 1 Hz, {units.moment}", ylim=0
    )
    axes.set_title("Damage-equivalent moments. No stress is checked, so the blade does not pass")
    axes.legend()


def _buckle(axes: Axes, deck: Deck, check: Check) -> None:
    assert check.buckle is not None
    ends, length = check.buckle.ends, deck.units.length.lower()
    moved = ends + _AMPLITUDE * np.ptp(ends.real) * check.buckle.motion
    for points, colour in ((ends, "0.7"), (moved, f"C{KINDS.index(check.kind)}")):
        segments = list(np.stack([points.real, points.imag], axis=-1))
        axes.add_collection(LineCollection(segments, color=colour))
    axes.autoscale()
    axes.set(aspect="equal", xlabel=f"x, {length}", ylabel=f"y, {length}")
    wave = f", half-wave {check.buckle.half_wave:.2g} {length}" if check.buckle.half_wave else ""
    axes.set_title(f"{failure(check).capitalize()}:\nfactor {shown(check.factor)}{wave}")


def _planform(axes: Axes, deck: Deck, check: Check) -> None:
    """Laid flat, with the leading edge on top."""
    blade, length = deck.blade, deck.units.length.lower()
    nose = blade.column("sweep") - [section.reference_point[0] for section in deck.sections]
    axes.fill_between(blade.radius, nose, nose + blade.column("chord"), color="0.85", lw=0)
    aft, colour = np.interp(check.radius, blade.radius, nose) + check.x, KINDS.index(check.kind)
    axes.plot(check.radius, aft, "o", color=f"C{colour}")
    axes.set(aspect="equal", adjustable="datalim", xlabel=f"radius, {length}")
    axes.set(
        ylabel=f"aft, {length}",
        title=f"At radius {check.radius:.4g} {length}, in {check.load_case}",
    )
    axes.invert_yaxis()
