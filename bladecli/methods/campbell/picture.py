"""The fan diagram of `campbell`: a panel for each of the first four pitches, or the schedule."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bladecli.model import Deck, ModalCase
from bladecli.numerics import Array
from bladecli.output.pictures.modal import COLOURS, draw_fan
from .solver import CampbellResult, whirl

_NEAR = 0.1  # of the operating speed


def draw(figure: Figure, deck: Deck, result: CampbellResult) -> None:
    pitches: list[float | None] = list(dict.fromkeys(deck.rotor.pitch))
    pitches = [None] if result.schedule else pitches[:4]
    across = 2 if result.frame == "fixed" else 1
    figure.set_size_inches(4 + 5 * across, 2 + 4.5 * len(pitches))
    half = "; the hinged modes of a teetering rotor" if deck.rotor.root == "teetering" else ""
    rows = figure.subplots(len(pitches), across, squeeze=False)
    for panels, pitch in zip(rows, pitches, strict=True):
        cases = [c for c in result.cases + result.between if pitch in (None, c.case.pitch)]
        if pitch is None:
            cases, (x, label) = list(result.cases), _abscissa(deck, result)
            _draw_schedule(panels[0], result, x, label)
        else:
            cases.sort(key=lambda found: found.case.rpm)
            x, label = np.array([found.case.rpm for found in cases]), "Rotor speed (rpm)"
            draw_fan(panels[0], cases, result.per_rev, crop=True)
            _mark(panels[0], result, pitch)
        where = "along the schedule" if pitch is None else f"pitch {pitch:g} deg"
        panels[0].set_title(f"Campbell diagram, {where}{half}")
        if result.frame == "fixed":
            _draw_whirl(panels[1], cases, x, deck.rotor.blades or 1)
            panels[1].set(xlabel=label, ylim=panels[0].get_ylim())


def _abscissa(deck: Deck, result: CampbellResult) -> tuple[Array, str]:
    """The first of flow, speed and pitch that runs one way along the schedule; or else the row."""
    rows = np.array([(p.flow or 0.0, p.case.rpm, p.case.pitch) for p in result.schedule])
    labels = (f"Flow ({deck.units.length.lower()}/s)", "Rotor speed (rpm)", "Pitch (deg)")
    for values, label in zip(rows.T, labels, strict=True):
        if abs(np.sign(np.diff(values)).sum()) == len(rows) - 1:
            return values, label
    return np.arange(1.0, len(rows) + 1), "Row of the schedule"


def _draw_schedule(axes: Axes, result: CampbellResult, x: Array, label: str) -> None:
    rpm = np.array([found.case.rpm for found in result.cases])
    top = 1.1 * max(mode.hz for found in result.cases for mode in found.modes)
    top = min(top, max(result.per_rev[-1] * rpm.max() / 40, 1.2 * result.cases[0].modes[0].hz))
    _draw_lines(axes, x, rpm, result.per_rev)
    for mode in result.cases[-1].modes:
        hz = [m.hz for found in result.cases for m in found.modes if m.name == mode.name]
        axes.plot(x, hz, ".-", color=COLOURS[mode.direction])
        axes.annotate(f" {mode.name}", (x[-1], mode.hz), color=COLOURS[mode.direction], va="center")
    rows = np.array([(p.flow or 0.0, p.case.rpm, p.case.pitch) for p in result.schedule])
    for crossing in result.crossings:
        at = _along(rows, x, np.array([crossing.flow or 0.0, crossing.rpm, crossing.pitch]))
        axes.plot(at, crossing.hz, "o", color="0.2", markerfacecolor="white", markersize=4.5)
    axes.set(xlabel=label, ylim=(0, top))


def _draw_lines(axes: Axes, x: Array, rpm: Array, per_rev: Iterable[float]) -> None:
    for n in per_rev:
        axes.plot(x, n * rpm / 60, color="0.7", linewidth=0.6, linestyle="--")
        axes.annotate(f"{n:g}P", (x[rpm.argmax()], n * rpm.max() / 60), color="0.4", fontsize=7)
    axes.set_ylabel("Frequency (Hz)")
    axes.grid(False)


def _along(rows: Array, x: Array, point: Array) -> float:
    """The abscissa of a point that lies on the line through the rows."""
    steps = np.diff(rows, axis=0)
    squares = (steps**2).sum(axis=1) + 1e-300
    fractions = (((point - rows[:-1]) * steps).sum(axis=1) / squares).clip(0, 1)
    i = np.linalg.norm(rows[:-1] + fractions[:, None] * steps - point, axis=1).argmin()
    return float(x[i] + fractions[i] * (x[i + 1] - x[i]))


def _draw_whirl(axes: Axes, cases: list[ModalCase], x: Array, blades: int) -> None:
    """The hub is driven at multiples of the number of blades."""
    _draw_lines(axes, x, np.array([c.case.rpm for c in cases]), range(blades, 5 * blades, blades))
    for mode in cases[-1].modes:
        hz = [whirl(c.case, m) for c in cases for m in c.modes if m.name == mode.name]
        for curve, style in zip(np.transpose(hz), (":", "-", "-."), strict=True):
            axes.plot(x, curve, style, color=COLOURS[mode.direction], linewidth=1.2)
    axes.set_title("Fixed frame: backward (dots), collective, forward (dash-dot)")


def _mark(axes: Axes, result: CampbellResult, pitch: float) -> None:
    operating = result.operating_rpm or 0.0
    crossings = [crossing for crossing in result.crossings if crossing.pitch == pitch]
    near = [c for c in crossings if abs(c.rpm - operating) <= _NEAR * operating]
    if operating:
        axes.axvline(operating, color="0.2", linewidth=1, label=f"operating, {operating:g} rpm")
        axes.axvspan((1 - _NEAR) * operating, (1 + _NEAR) * operating, color="0.95", zorder=0)
    close = "crossing within 10 % of the operating speed"
    for group, face, label in ((crossings, "white", "crossing"), (near, "red", close)):
        if group:
            rpm, hz = [c.rpm for c in group], [c.hz for c in group]
            axes.plot(rpm, hz, "o", color="0.2", markerfacecolor=face, markersize=4.5, label=label)
    if operating or crossings:
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.09), ncols=3)
