"""Mode shapes and fan diagrams, for every command that finds modes."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import FigureBase

from bladecli.model import DIRECTIONS, HasModes, Mode, Shape, Units
from bladecli.numerics import Array

COLOURS = dict(zip(DIRECTIONS, ("#0072b2", "#d55e00", "#009e73", "#cc79a7"), strict=True))
_MOST_SHAPES = 12


def draw_shapes(figure: FigureBase, found: HasModes, units: Units) -> None:
    """A panel for each of the lowest modes of one case."""
    modes = found.modes[:_MOST_SHAPES]
    across = min(len(modes), 3 if len(modes) <= 9 else 4)
    panels = figure.subplots(math.ceil(len(modes) / across), across, squeeze=False).ravel()
    for axes, mode in zip(panels, modes, strict=False):
        for direction in DIRECTIONS:
            if np.abs(getattr(mode.shape, direction)).max() < 1e-3 and direction != mode.direction:
                continue
            label = "torsion (rad)" if direction == "torsion" else direction
            axes.plot(*_smooth(mode.shape, direction), color=COLOURS[direction], label=label)
            for path in mode.path_shapes:
                axes.plot(*_smooth(path, direction), color=COLOURS[direction], linewidth=0.7)
        axes.axhline(0, color="0.5", linewidth=0.6)
        axes.set_title(f"{mode.name}: {mode.hz:.5g} Hz")
    for axes in panels[len(modes) :]:
        axes.remove()
    case = f"{found.case.rpm:g} rpm, pitch {found.case.pitch:g} deg"
    drawn = (line for axes in panels for line in axes.get_legend_handles_labels()[0])
    lines = {line.get_label(): line for line in drawn}
    panels[0].legend(lines.values(), lines, fontsize=7)
    figure.supxlabel(f"Radius ({units.length.lower()}); {case}", fontsize=9)


def _smooth(shape: Shape, direction: str) -> tuple[Sequence[float], Sequence[float]]:
    from scipy.interpolate import CubicSpline

    kept = np.diff(shape.radius, prepend=-np.inf) > 0
    radius = np.linspace(shape.radius[0], shape.radius[-1], 200)
    curve = CubicSpline(shape.radius[kept], getattr(shape, direction)[kept])
    return radius.tolist(), curve(radius).tolist()


def draw_fan(
    axes: Axes, cases: Sequence[HasModes], per_rev: Sequence[float], crop: bool = False
) -> None:
    """Frequency against speed, at one pitch. `crop` leaves off modes far above every line."""
    cases = sorted(cases, key=lambda found: found.case.rpm)
    cases = [*cases[: -1 : 1 + len(cases) // 400], cases[-1]]
    fastest = cases[-1].case.rpm or 1.0
    top = 1.1 * max(mode.hz for found in cases for mode in found.modes) or 1.0
    if crop:
        top = min(top, max(1.5 * max(per_rev) * fastest / 60, 1.2 * cases[-1].modes[:2][-1].hz))
    _draw_per_rev(axes, per_rev, fastest, top)
    lines, colours = [], []
    for slower, faster in pairwise(cases):
        for old, new in _links(slower.modes, faster.modes):
            lines.append([(slower.case.rpm, old.hz), (faster.case.rpm, new.hz)])
            colours.append(COLOURS[new.direction])
    axes.add_collection(LineCollection(lines, colors=colours, linewidths=1.6, capstyle="round"))
    for found in cases if len(cases) < 12 else ():
        for mode in found.modes:
            axes.plot(found.case.rpm, mode.hz, ".", color=COLOURS[mode.direction])
    height = -math.inf
    shown = [mode for mode in cases[-1].modes if mode.hz < top]
    if above := cases[-1].modes[len(shown) :]:
        words = f"Off the top: {len(above)} more, from {above[0].hz:.4g} Hz"
        axes.text(0.01, 0.99, words, transform=axes.transAxes, va="top", color="0.4")
    for mode in shown[:30]:
        height = max(mode.hz, height + 0.028 * top)
        axes.text(1.01 * fastest, height, mode.name, color=COLOURS[mode.direction], va="center")
    axes.set(xlim=(0, fastest), ylim=(0, top), xlabel="Rotor speed (rpm)", ylabel="Frequency (Hz)")
    axes.grid(False)


def _links(slower: Sequence[Mode], faster: Sequence[Mode]) -> list[tuple[Mode, Mode]]:
    """Joined by name where curves cross; by rank where they veer apart and trade their shapes."""
    by_rank = list(zip(slower, faster, strict=False))
    named = {mode.name: mode for mode in faster}
    by_name = [(mode, named[mode.name]) for mode in slower if mode.name in named]
    return max(by_name, by_rank, key=lambda links: sum(_likeness(*link) for link in links))


def _likeness(old: Mode, new: Mode) -> float:
    def motion(mode: Mode) -> Array:
        """Each direction's shape, at the size of its share of the energy."""
        shapes = np.array(mode.shape[1:])
        sizes = np.maximum(np.linalg.norm(shapes, axis=1), 1e-30)
        return np.ravel(shapes * (np.sqrt(mode.shares) / sizes)[:, None])

    return float(motion(old) @ motion(new)) ** 2


def _draw_per_rev(axes: Axes, per_rev: Iterable[float], fastest: float, top: float) -> None:
    labelled = -math.inf
    for n in sorted(per_rev):
        axes.plot([0, fastest], [0, n * fastest / 60], color="0.7", linewidth=0.6, linestyle="--")
        rpm = 0.97 * min(fastest, 60 * top / n)
        if n * rpm / 60 > labelled + 0.025 * top or rpm < 0.96 * fastest:
            labelled = n * rpm / 60
            axes.text(rpm, labelled, f"{n:g}P", color="0.4", fontsize=7, ha="right", va="bottom")
