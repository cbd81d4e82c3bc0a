"""The fan diagram of `campbell`: a panel for each of the first four pitches, or the schedule."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bladecli.model import Deck, OperatingPoint
from bladecli.numerics import Array
from bladecli.output.pictures.curves import abscissa
from bladecli.output.pictures.modal import draw_diagram
from .solver import CampbellResult, Crossing, positions_at

_NEAR = 0.1  # of the operating speed


def draw(figure: Figure, deck: Deck, result: CampbellResult) -> None:
    pitches: list[float | None] = list(dict.fromkeys(deck.rotor.pitch))
    pitches = [None] if result.schedule else pitches[:4]
    across = 2 if result.frame == "fixed" else 1
    figure.set_size_inches(3 + 6.5 * across, 2 + 5 * len(pitches))
    half = "; the hinged modes of a teetering rotor" if deck.rotor.root == "teetering" else ""
    rows = figure.subplots(len(pitches), across, squeeze=False)
    for panels, pitch in zip(rows, pitches, strict=True):
        cases, points = list(result.cases), list(result.schedule)
        if pitch is not None:
            cases = [found for found in result.cases + result.between if found.case.pitch == pitch]
            cases = sorted({found.case: found for found in cases}.values(), key=lambda c: c.case)
            points = [OperatingPoint(found.case) for found in cases]
        x, label = abscissa(points, deck.units)
        where = "along the schedule" if pitch is None else f"pitch {pitch:g} deg"
        titles = f"Campbell diagram, {where}{half}", "In the fixed frame"
        for axes, lines, title in zip(panels, result.lines, titles, strict=False):
            whirls = axes is not panels[0]
            draw_diagram(axes, x, cases, lines, crop=True, whirls=whirls)
            axes.set(title=title, xlabel=label, xlim=(x.min(), x.max()))
            own = [c for c in result.crossings if pitch in (None, c.pitch)]
            own = [
                c for c in own if bool(c.whirl) == whirls or (not c.whirl and c.per_rev in lines)
            ]
            _mark_operating(axes, result, x)
            _mark(axes, result, own, [_along(points, x, crossing) for crossing in own])


def _along(points: list[OperatingPoint], x: Array, crossing: Crossing) -> float:
    """Its abscissa, on the line through the points."""
    rows = np.array([(point.flow or 0.0, *point.case[:2]) for point in points])
    point, steps = (crossing.flow or 0.0, crossing.rpm, crossing.pitch), np.diff(rows, axis=0)
    squares = (steps**2).sum(axis=1) + 1e-300
    fractions = (((point - rows[:-1]) * steps).sum(axis=1) / squares).clip(0, 1)
    i = np.linalg.norm(rows[:-1] + fractions[:, None] * steps - point, axis=1).argmin()
    return float(x[i] + fractions[i] * (x[i + 1] - x[i]))


def _mark_operating(axes: Axes, result: CampbellResult, x: Array) -> None:
    """On a schedule, where the rotor first reaches that speed, and each step that holds it."""
    if not (rpm := result.operating_rpm):
        return
    at, spans = rpm, [((1 - _NEAR) * rpm, (1 + _NEAR) * rpm)]
    if result.schedule:
        rows = positions_at(np.array([point.case.rpm for point in result.schedule]), rpm)
        at = float(np.interp(rows[0], range(len(x)), x))
        spans = [(x[i], x[i + 1]) for i in range(len(x) - 1) if i in rows and i + 1 in rows]
    axes.axvline(at, color="0.2", linewidth=1, label=f"operating, {rpm:g} rpm")
    for span in spans:
        axes.axvspan(*span, color="0.95", linewidth=0, zorder=0)


def _mark(axes: Axes, result: CampbellResult, crossings: list[Crossing], x: list[float]) -> None:
    operating = result.operating_rpm or 0.0
    axes.plot([], "--", color="0.7", linewidth=0.6, label="per-rev lines")
    marks = np.array([(at, c.hz, c.rpm) for at, c in zip(x, crossings, strict=True)]).reshape(-1, 3)
    near = marks[np.abs(marks[:, 2] - operating) <= _NEAR * operating]
    close = "within 10 % of the operating speed"
    for group, face, label in ((marks, "white", "crossing"), (near, "red", close)):
        if len(group):
            axes.plot(*group.T[:2], "o", color="0.2", mfc=face, markersize=4.5, label=label)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.09), ncols=4, fontsize=8)
