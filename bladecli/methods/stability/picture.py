"""The damped Campbell diagram: frequency above and damping below, for the least damped sweeps."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from bladecli.model import Deck
from bladecli.output.pictures.curves import abscissa, draw_per_rev, name_curves
from .report import curve_names
from .search import DampedSweep
from .solver import StabilityResult

_MOST_SWEEPS = 3
_COLOURS = [
    to_hex(colormaps[name](i)) for name, n in (("tab10", 10), ("Dark2", 8)) for i in range(n)
]
_STYLES = {"backward": ":", "forward": "-."}


def draw(figure: Figure, deck: Deck, result: StabilityResult) -> None:
    least = {i: _least_damping(sweep) for i, sweep in enumerate(result.sweeps)}
    sweeps = [result.sweeps[i] for i in sorted(sorted(least, key=least.__getitem__)[:_MOST_SWEEPS])]
    if len(sweeps) < len(least):
        figure.supxlabel(f"These are the {len(sweeps)} least damped of {len(least)} sweeps.")
    figure.set_size_inches(2 + 8.5 * len(sweeps), 9.5)
    columns = figure.subplots(2, len(sweeps), sharex="col", squeeze=False).T
    for (above, below), sweep in zip(columns, sweeps, strict=True):
        _draw_sweep(above, below, deck, result, sweep)
        first, last = (sweep.cases[i].point for i in (0, -1))
        reach = f"From ({first}) to ({last})" if first != last else f"At {first}"
        above.set_title(f"{reach}; in the {result.frame} frame", fontsize=9)


def _least_damping(sweep: DampedSweep) -> float:
    if any(case.diverges for case in sweep.cases):  # such a case has no modes
        return -np.inf
    return min((mode.damping_ratio for case in sweep.cases for mode in case.modes), default=np.inf)


def _draw_sweep(
    above: Axes, below: Axes, deck: Deck, result: StabilityResult, sweep: DampedSweep
) -> None:
    x, along = abscissa([case.point for case in sweep.cases], deck.units)
    marked = [i for i, position in enumerate(sweep.positions) if position.is_integer()]
    ends: list[list[tuple[float, str, str]]] = [[], []]
    for i, (curve, name) in enumerate(curve_names(deck, result, sweep).items()):
        own = [next((m for m in case.modes if m.curve == curve), None) for case in sweep.cases]
        values = np.array([(m.hz, 100 * m.damping_ratio) if m else (np.nan, np.nan) for m in own]).T
        colour, whirl = _COLOURS[i % len(_COLOURS)], name.split(" +")[0].split()[-1]
        style = _STYLES.get(whirl, "-")
        for axes, y, names in zip((above, below), values, ends, strict=True):
            axes.plot(x, y, style, color=colour, marker=".", markevery=marked, linewidth=1.3)
            names.append((y[np.isfinite(y)][-1], name, colour))
    top = 1.08 * np.nanmax([1e-9, *(np.nanmax(line.get_ydata()) for line in above.lines)])
    blades, rpm = deck.rotor.blades or 1, np.array([case.point.case.rpm for case in sweep.cases])
    lines = (1, *range(blades, 4 * blades, blades)) if result.frame == "fixed" else range(1, 7)
    draw_per_rev(above, x, rpm, lines, top)
    above.set(ylabel="Frequency (Hz)", ylim=(0, top))
    above.grid(False)
    below.set_yscale("symlog", linthresh=1.0)
    below.yaxis.set_major_formatter("{x:g}")
    below.axhline(0, color="k", linewidth=1)
    below.set(xlabel=along, ylabel="Damping (% of critical; logarithmic beyond 1)")
    below.set_ylim(min(1.3 * below.dataLim.y0, -0.2), max(1.3 * below.dataLim.y1, 1))
    for position, onset in sweep.onsets:
        at = float(np.interp(position, sweep.positions, x))
        above.plot(at, onset.hz, "o", color="red", fillstyle="none", markersize=9)
        below.plot(at, 0, "o", color="red", fillstyle="none", markersize=9)
        words = f" {onset.name} {onset.becomes} at {at:.4g}"
        label = below.text(at, 0.99, words, color="red", rotation=90, va="top", ha="right", size=8)
        label.set_transform(below.get_xaxis_transform())
        below.axvline(at, color="red", linewidth=0.6)
    for axes, names in zip((above, below), ends, strict=True):
        name_curves(axes, names)
