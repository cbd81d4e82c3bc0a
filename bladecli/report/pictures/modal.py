"""Mode shapes and fan diagrams, for every command that finds modes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from bladecli.model.mode import DIRECTIONS, ModalCase, Mode, Shape
from bladecli.model.units import Units

COLOURS = dict(zip(DIRECTIONS, ("#0072b2", "#d55e00", "#009e73", "#cc79a7"), strict=True))
_MOST_SHAPES = 12


def draw_shapes(figure: FigureBase, found: ModalCase, units: Units) -> None:
    """A panel for each of the lowest modes of one case."""
    modes = found.modes[:_MOST_SHAPES]
    across = min(len(modes), 3 if len(modes) <= 9 else 4)
    for i, mode in enumerate(modes):
        axes = figure.add_subplot(math.ceil(len(modes) / across), across, i + 1)
        _draw_mode(axes, mode)
    case = f"{found.case.rpm:g} rpm, pitch {found.case.pitch:g} deg"
    figure.supxlabel(f"Radius ({units.length.lower()}); {case}", fontsize=9)


def _draw_mode(axes: Axes, mode: Mode) -> None:
    for direction in DIRECTIONS:
        if np.abs(getattr(mode.shape, direction)).max() < 1e-3 and direction != mode.direction:
            continue
        label = "torsion (rad)" if direction == "torsion" else direction
        axes.plot(*_smooth(mode.shape, direction), color=COLOURS[direction], label=label)
        for path in mode.path_shapes:
            axes.plot(*_smooth(path, direction), color=COLOURS[direction], linewidth=0.7)
    axes.axhline(0, color="0.5", linewidth=0.6)
    axes.set_title(f"{mode.name}: {mode.hz:.5g} Hz")
    axes.legend(fontsize=7)


def _smooth(shape: Shape, direction: str) -> tuple[Sequence[float], Sequence[float]]:
    from scipy.interpolate import CubicSpline

    kept = np.diff(shape.radius, prepend=-np.inf) > 0
    radius = np.linspace(shape.radius[0], shape.radius[-1], 200)
    curve = CubicSpline(shape.radius[kept], getattr(shape, direction)[kept])
    return radius.tolist(), curve(radius).tolist()


def draw_fan(axes: Axes, cases: Sequence[ModalCase], per_rev: Iterable[float]) -> None:
    """Frequency against speed, at one pitch, with the per-rev lines."""
    curves: dict[tuple[str, str], list[tuple[float, float]]] = {}
    for found in sorted(cases, key=lambda found: found.case.rpm):
        for mode in found.modes:
            curves.setdefault((mode.direction, mode.name), []).append((found.case.rpm, mode.hz))
    fastest = max(found.case.rpm for found in cases) or 1.0
    top = 1.1 * max(hz for curve in curves.values() for _, hz in curve) or 1.0
    _draw_per_rev(axes, per_rev, fastest, top)
    height = -math.inf
    for (direction, name), curve in sorted(curves.items(), key=lambda item: item[1][-1][1]):
        rpm, hz = zip(*curve, strict=True)
        axes.plot(rpm, hz, color=COLOURS[direction], marker="." if len(rpm) < 12 else "")
        height = max(hz[-1], height + 0.028 * top)
        axes.text(1.01 * fastest, height, name, color=COLOURS[direction], va="center")
    axes.set(xlim=(0, fastest), ylim=(0, top), xlabel="Rotor speed (rpm)", ylabel="Frequency (Hz)")
    axes.grid(False)


def _draw_per_rev(axes: Axes, per_rev: Iterable[float], fastest: float, top: float) -> None:
    labelled = -math.inf
    for n in sorted(per_rev):
        axes.plot([0, fastest], [0, n * fastest / 60], color="0.7", linewidth=0.6, linestyle="--")
        rpm = 0.97 * min(fastest, 60 * top / n)
        if n * rpm / 60 > labelled + 0.025 * top or rpm < 0.96 * fastest:
            labelled = n * rpm / 60
            axes.text(rpm, labelled, f"{n:g}P", color="0.4", fontsize=7, ha="right", va="bottom")
