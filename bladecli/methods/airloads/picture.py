"""The picture of `airloads`: the loads along the span, and thrust and power over the cases."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure, FigureBase

from bladecli.model import Deck, Units
from bladecli.output.pictures.modal import COLOURS
from .report import units_of
from .solver import AirCase, AirloadsResult

_MOST_SPANS = 12
_MOST_CURVES = 10


def draw(figure: Figure, deck: Deck, result: AirloadsResult) -> None:
    if len(result.cases) == 1:
        _draw_span(figure, result, deck.units)
        return
    figure.set_size_inches(12, 6)
    halves = figure.add_gridspec(1, 2)
    _draw_totals(figure.add_subfigure(halves[0]), deck, result.cases)
    _draw_span(figure.add_subfigure(halves[1]), result, deck.units)


def _draw_span(figure: FigureBase, result: AirloadsResult, units: Units) -> None:
    """The case of the greatest root moment is drawn in full, and the others faintly behind it."""
    loads, angles = figure.subplots(2, 1, sharex=True)
    cases, radius, length = result.cases, result.radius, units.length.lower()
    worst = max(cases, key=lambda found: abs(found.root_flap_moment))
    for found in (*cases[:: 1 + len(cases) // _MOST_SPANS], worst):
        alpha = 1.0 if found is worst else 0.25
        loads.plot(radius, found.flap_load, color=COLOURS["flap"], alpha=alpha)
        loads.plot(radius, found.lag_load, color=COLOURS["lag"], alpha=alpha)
        angles.plot(radius[1:-1], found.angle_of_attack[1:-1], color="0.2", alpha=alpha)
    loads.legend(loads.lines[-2:], ["flap", "lag"])
    point = f"{worst.flow:g} {length}/s, {worst.case.rpm:g} rpm, pitch {worst.case.pitch:g} deg"
    loads.set_title(f"{'Greatest root moment: flow' if len(cases) > 1 else 'Flow'} {point}")
    loads.set_ylabel(f"Load on one blade ({'N/m' if units.name == 'si' else 'lb/in'})")
    angles.set(xlabel=f"Radius ({length})", ylabel="Angle of attack (deg)")


def _draw_totals(figure: FigureBase, deck: Deck, cases: Sequence[AirCase]) -> None:
    units = deck.units
    thrust, power = figure.subplots(2, 1, sharex=True)
    delivers = any(found.flow > 0 for found in cases)
    force, _, (unit, size) = units_of(cases, units)
    label, curves = _curves(deck, cases)
    for name, points in curves.items():
        x = [value for value, _ in points]
        style: dict[str, Any] = {"marker": "o" * (len(x) <= 25), "markersize": 3, "label": name}
        thrust.plot(x, [found.thrust / force.size for _, found in points], **style)
        power.plot(x, [found.power / (-size if delivers else size) for _, found in points], **style)
    if len(curves) > 1:
        thrust.legend(fontsize=7)
    thrust.set_ylabel(f"Thrust ({force.name})")
    power.set(xlabel=label, ylabel=f"Power {'delivered' if delivers else 'absorbed'} ({unit})")


def _curves(
    deck: Deck, cases: Sequence[AirCase]
) -> tuple[str, dict[str, list[tuple[float, AirCase]]]]:
    """Against whichever of flow, speed and pitch has most values, with a curve for the others."""
    speed = f"{deck.units.length.lower()}/s"
    labels = (f"Flow ({speed})", "Rotor speed (rpm)", "Pitch (deg)")
    forms = (f"{{:g}} {speed}", "{:g} rpm", "{:g} deg")
    table = np.array([(found.flow, found.case.rpm, found.case.pitch) for found in cases])
    counts = [len(set(column)) for column in table.T.tolist()]
    along = counts.index(max(counts))
    others = [i for i in range(3) if i != along and counts[i] > 1]
    if deck.rotor.schedule:  # speed and pitch go together, and perhaps the flow with them
        others = [] if len(cases) <= len(deck.rotor.schedule) else ([0] if along else [1, 2])
    curves: dict[str, list[tuple[float, AirCase]]] = {}
    for i in np.argsort(table[:, along], kind="stable"):
        name = ", ".join(forms[j].format(table[i, j]) for j in others)
        curves.setdefault(name, []).append((float(table[i, along]), cases[i]))
    names = list(curves)[:: 1 + (len(curves) - 1) // _MOST_CURVES]
    return labels[along], {name: curves[name] for name in names}
