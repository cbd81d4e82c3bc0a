"""Each mode's damping against the phase between blades, and its least against the Mach number."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from bladecli.model import Deck
from .point import FlutterPoint
from .solver import FlutterResult

_MOST_PITCHES, _MOST_MODES = 3, 8
_JUMP = 0.2  # of a curve's height: a longer step is a change of branch, and is left open


def draw(figure: FigureBase, deck: Deck, result: FlutterResult) -> None:
    """A row for each pitch. The phases are those of its least damped point."""
    sweeps = result.sweeps[:_MOST_PITCHES]
    across = 1 + any(len(sweep.surveys) > 1 for sweep in sweeps)
    rows = figure.subplots(len(sweeps), across, squeeze=False)
    for panels, sweep in zip(rows, sweeps, strict=True):
        worst = min(sweep.surveys, key=lambda point: point.worst.least.damping_ratio)
        ranked = sorted(worst.branches, key=lambda branch: branch.least.damping_ratio)
        shown = sorted(ranked[:_MOST_MODES], key=lambda branch: branch.mode.omega)
        names = [branch.mode.name for branch in shown]
        _draw_phases(panels[0], worst, names, result.phases.continuous)
        if across > 1:
            _draw_least(panels[1], sweep.surveys, names)
            if sweep.onset:
                mach = sweep.onset.flow.tip_mach
                panels[1].axvline(mach, color="red", linewidth=0.8)
                panels[1].set_title(f"Least over all phases; onset at Mach {mach:.3f}", fontsize=9)
        for axes in panels:
            axes.axhline(0, color="k", linewidth=1)
            axes.set_ylabel("Damping (% of critical); flutter is below zero")
    handles, labels = rows[0, 0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=4)


def _draw_phases(axes: Axes, point: FlutterPoint, names: list[str], continuous: bool) -> None:
    for branch in (branch for branch in point.branches if branch.mode.name in names):
        roots = [(r.phase, 100 * r.damping_ratio) for r in branch.roots if r.converged]
        curve, colour = np.reshape(roots, (-1, 2)), f"C{names.index(branch.mode.name)}"
        if continuous and len(curve) > 60:
            jumps = np.abs(np.diff(curve[:, 1])) > _JUMP * np.ptp(curve[:, 1])
            curve = np.insert(curve, np.flatnonzero(jumps) + 1, np.nan, axis=0)
        style = "-" if continuous else ""
        axes.plot(*curve.T, f".{style}", color=colour, markersize=2.5, label=branch.mode.name)
    least, (case, mach) = point.worst.least, (point.flow.case, point.flow.tip_mach)
    axes.plot(least.phase, 100 * least.damping_ratio, "o", color="k", mfc="none")
    axes.set_title(f"Tip Mach {mach:.3g}, pitch {case.pitch:g} deg: {point.verdict}", fontsize=9)
    axes.set_xlabel("Interblade phase (deg)")


def _draw_least(axes: Axes, points: tuple[FlutterPoint, ...], names: list[str]) -> None:
    least = [{b.mode.name: 100 * b.least.damping_ratio for b in p.branches} for p in points]
    for i, name in enumerate(names):
        y = [own.get(name, np.nan) for own in least]
        axes.plot([point.flow.tip_mach for point in points], y, ".-", color=f"C{i}")
    axes.set_title("Least over all phases", fontsize=9)
    axes.set_xlabel("Tip Mach number")
