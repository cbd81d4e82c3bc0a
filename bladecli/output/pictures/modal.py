"""Mode shapes and fan diagrams, for every command that finds modes."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from bladecli.model import DIRECTIONS, HasModes, Mode, Shape, Units
from bladecli.numerics import Array
from .curves import draw_per_rev, name_curves

COLOURS = dict(zip(DIRECTIONS, ("#0072b2", "#d55e00", "#009e73", "#cc79a7"), strict=True))
_MOST_SHAPES = 12
_SHOWN_SHARE = 1e-4  # of the kinetic energy
_WHIRLS = {-1: ("backward", ":"), 0: ("collective", "-"), 1: ("forward", "-.")}


def draw_shapes(figure: FigureBase, found: HasModes, units: Units) -> None:
    """A panel for each of the lowest modes of one case."""
    modes = found.modes[:_MOST_SHAPES]
    across = min(len(modes), 3 if len(modes) <= 9 else 4)
    panels = figure.subplots(math.ceil(len(modes) / across), across, squeeze=False).ravel()
    lines = {}
    for axes, mode in zip(panels, modes, strict=False):
        for direction, share in zip(DIRECTIONS, mode.shares, strict=True):
            if share < _SHOWN_SHARE and direction != mode.direction:
                continue
            own = _torsion_axis(axes, mode) if direction == "torsion" else axes
            (lines[direction],) = own.plot(
                *_smooth(mode.shape, direction), color=COLOURS[direction]
            )
            for path in mode.path_shapes:
                own.plot(*_smooth(path, direction), color=COLOURS[direction], linewidth=0.7)
        reach = 1.1 * np.abs([mode.shape.flap, mode.shape.lag, mode.shape.axial]).max() or 1.0
        axes.axhline(0, color="0.5", linewidth=0.6)
        axes.set(title=f"{mode.name}: {mode.hz:.5g} Hz", ylim=(-reach, reach))
    for axes in panels[len(modes) :]:
        axes.remove()
    case = f"{found.case.rpm:g} rpm, pitch {found.case.pitch:g} deg"
    figure.legend(lines.values(), lines, loc="outside right upper")
    figure.supxlabel(f"Radius ({units.length.lower()}); {case}", fontsize=9)
    figure.supylabel(f"Deflection ({units.length.lower()})", fontsize=9)


def _torsion_axis(axes: Axes, mode: Mode) -> Axes:
    """At the right, with its zero on the other's."""
    own, reach = axes.twinx(), 1.1 * np.abs(mode.shape.torsion).max() or 1.0
    own.set_ylim(-reach, reach)
    own.set_ylabel("Torsion (rad)", color=COLOURS["torsion"])
    own.tick_params(axis="y", colors=COLOURS["torsion"])
    own.grid(False)
    return own


def _smooth(shape: Shape, direction: str) -> tuple[Sequence[float], Sequence[float]]:
    from scipy.interpolate import CubicSpline

    kept = np.diff(shape.radius, prepend=-np.inf) > 0
    radius = np.linspace(shape.radius[0], shape.radius[-1], 200)
    curve = CubicSpline(shape.radius[kept], getattr(shape, direction)[kept])
    return radius.tolist(), curve(radius).tolist()


def draw_fan(axes: Axes, cases: Sequence[HasModes], per_rev: Sequence[float]) -> None:
    """Frequency against speed, at one pitch."""
    cases = sorted(cases, key=lambda found: found.case.rpm)
    cases = [*cases[: -1 : 1 + len(cases) // 400], cases[-1]]
    draw_diagram(axes, np.array([found.case.rpm for found in cases]), cases, per_rev, crop=False)
    axes.set(xlim=(0, cases[-1].case.rpm or 1.0), xlabel="Rotor speed (rpm)")


def draw_diagram(
    axes: Axes,
    x: Array,
    cases: Sequence[HasModes],
    per_rev: Sequence[float],
    crop: bool,
    whirls: bool = False,
) -> None:
    """Frequency along the cases. `crop` leaves off modes far above every line."""
    rpm = np.array([found.case.rpm for found in cases])
    top = 1.1 * (max(mode.hz for found in cases for mode in found.modes) + whirls * rpm.max() / 60)
    if crop:
        top = min(top, max(1.5 * max(per_rev) * rpm.max() / 60, 1.2 * cases[-1].modes[:2][-1].hz))
    axes.set(ylim=(0, top or 1.0), ylabel="Frequency (Hz)")
    axes.grid(False)
    draw_per_rev(axes, x, rpm, per_rev, top)
    names = []
    for curve in _curves(cases):
        last = next(mode for mode in reversed(curve) if mode)
        hz, colour = np.array([m.hz if m else np.nan for m in curve]), COLOURS[last.direction]
        for shift, (way, style) in _WHIRLS.items() if whirls else [(0, ("", "-"))]:
            y = np.abs(hz + shift * rpm / 60)
            axes.plot(x, y, style, color=colour, marker="." if len(x) < 12 else "")
            names += [(y[-1], f"{last.name} {way}", colour)] * (y[-1] < top).item()
    if above := [mode for mode in cases[-1].modes if mode.hz >= top]:
        words = f"Off the top: {len(above)} more, from {above[0].hz:.4g} Hz"
        axes.text(0.01, 0.99, words, transform=axes.transAxes, va="top", color="0.4")
    name_curves(axes, sorted(names)[:30])


def _curves(cases: Sequence[HasModes]) -> list[list[Mode | None]]:
    """Each one's mode in every case, where it has one."""
    curves: list[list[Mode | None]] = [[mode] for mode in cases[0].modes]
    for done, (before, after) in enumerate(pairwise(cases), 1):
        links = {id(old): new for old, new in _links(before.modes, after.modes)}
        for curve in curves:
            curve.append(links.get(id(curve[-1])))
        linked = set(map(id, links.values()))
        curves += [[*[None] * done, mode] for mode in after.modes if id(mode) not in linked]
    return curves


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
