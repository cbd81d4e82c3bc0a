"""Damping against frequency with the phase as parameter: Sisto and Chang's figures 4-1 to 4-3."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from bladecli.model import Deck
from bladecli.numerics import Array
from bladecli.output.pictures.modal import COLOURS
from .point import Branch, FlutterPoint
from .solver import FlutterResult

_MOST_ROWS, _MOST_COLUMNS = 4, 4
_TURN = 30.0  # degrees of phase that count as far as the whole size of a contour
_JUMP = 0.35  # of a contour's size: a longer step is a change of branch, and is left open


def draw(figure: FigureBase, deck: Deck, result: FlutterResult) -> None:
    """A row for each operating point, and a column for each mode."""
    solved = [point for sweep in result.sweeps for point in sweep.surveys]
    shown = np.linspace(0, len(solved) - 1, min(len(solved), _MOST_ROWS)).round().astype(int)
    across = min(max(len(point.branches) for point in solved), _MOST_COLUMNS)
    for row, point in enumerate(solved[i] for i in shown):
        for column, branch in enumerate(_least_damped(point)):
            axes = figure.add_subplot(len(shown), across, row * across + column + 1)
            _draw_contour(axes, branch, result)
            if not column:
                pitch = f"\npitch {point.flow.case.pitch:g} deg" if len(result.sweeps) > 1 else ""
                axes.set_ylabel(f"Tip Mach {point.flow.tip_mach:.3g}{pitch}\n{point.verdict}")
    figure.supylabel("Damping (1/s); flutter is below zero", fontsize=9)
    caption = "Frequency (rad/s).  +: in a vacuum.  Circle: the least damping, with its phase."
    figure.supxlabel(caption, fontsize=9)


def _least_damped(point: FlutterPoint) -> list[Branch]:
    """As many modes as fit, in ascending frequency; torsion and flutter come first."""
    ranked = sorted(
        point.branches,
        key=lambda b: (not b.flutters, b.mode.name != "torsion 1", b.least.damping_ratio),
    )
    return sorted(ranked[:_MOST_COLUMNS], key=lambda branch: branch.mode.omega)


def _draw_contour(axes: Axes, branch: Branch, result: FlutterResult) -> None:
    colour, least = COLOURS[branch.mode.direction], branch.least
    roots = [root for root in branch.roots if root.converged]
    points = np.array([(root.omega, root.damping) for root in roots]).reshape(-1, 2)
    swept = points[[root.swept for root in roots]]
    if result.phases.continuous and len(points):
        contour = _contour(points, np.array([root.phase for root in roots]))
        marker = "." if np.isnan(contour).any() else ""  # a root between two gaps is still seen
        axes.plot(*contour.T, color=colour, linewidth=0.9, marker=marker, markersize=2)
    if len(swept) <= 60:
        axes.plot(*swept.T, ".", color=colour)
    axes.axhline(0, color="0.3", linewidth=0.7)
    axes.plot(branch.mode.omega, 0, "k+")
    axes.plot(least.omega, least.damping, "o", color="red" if branch.flutters else "k", mfc="none")
    axes.set_title(f"{branch.mode.name}: least at {least.phase:.0f} deg", fontsize=9)
    axes.ticklabel_format(useOffset=False)
    axes.locator_params("x", nbins=3)


def _contour(points: Array, phase: Array) -> Array:
    """The points in their order along the curve, which may fold back in phase; NaN is a gap."""
    place = np.column_stack([points / np.maximum(np.ptp(points, axis=0), 1e-30), phase / _TURN])
    left, chain = np.ones(len(points), bool), [0]
    for _ in range(len(points) - 1):
        left[chain[-1]] = False
        distance = np.linalg.norm(place - place[chain[-1]], axis=1)
        chain.append(int(np.where(left, distance, np.inf).argmin()))
    steps = np.linalg.norm(np.diff(place[chain, :2], axis=0), axis=1)
    return np.insert(points[chain], np.flatnonzero(steps > _JUMP) + 1, np.nan, axis=0)
