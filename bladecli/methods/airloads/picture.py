"""The picture of `airloads`: the loads along the span, and thrust and power over the cases."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure, FigureBase

from bladecli.model import Deck, Units
from .report import units_of
from .solver import AirCase, AirloadsResult

_MOST_SPANS = 5
_MOST_CURVES = 10


def draw(figure: Figure, deck: Deck, result: AirloadsResult) -> None:
    if len(result.cases) == 1:
        _draw_span(figure, result, deck.units)
        return
    propels = any(found.propeller and found.propeller.efficiency for found in result.cases)
    figure.set_size_inches(12, 8 if propels else 6)
    halves = figure.add_gridspec(1, 2)
    _draw_totals(figure.add_subfigure(halves[0]), deck, result.cases, propels)
    _draw_span(figure.add_subfigure(halves[1]), result, deck.units)


def _draw_span(figure: FigureBase, result: AirloadsResult, units: Units) -> None:
    """A few cases from the first to the last, with that of the greatest root moment."""
    flap, lag, angles = figure.subplots(3, 1, sharex=True)
    cases, radius, length = result.cases, result.radius, units.length.lower()
    worst = int(np.argmax([abs(found.root_flap_moment) for found in cases]))
    shown = {worst, *np.linspace(0, len(cases) - 1, _MOST_SPANS).round().astype(int).tolist()}
    for found in (cases[i] for i in sorted(shown)):
        point = f"{found.flow:g} {length}/s, {found.case.rpm:g} rpm, pitch {found.case.pitch:g} deg"
        flap.plot(radius, found.flap_load, label=point)
        lag.plot(radius, found.lag_load)
        angles.plot(radius[1:-1], found.angle_of_attack[1:-1])
    flap.legend(fontsize=7, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
    for axes, name in ((flap, "Flap"), (lag, "Lag")):
        axes.set_ylabel(f"{name} load on a blade ({'N/m' if units.name == 'si' else 'lb/in'})")
    angles.set(xlabel=f"Radius ({length})", ylabel="Angle of attack (deg)")


def _draw_totals(figure: FigureBase, deck: Deck, cases: Sequence[AirCase], propels: bool) -> None:
    thrust, power, *efficiency = figure.subplots(2 + propels, 1)
    delivers = any(found.flow > 0 for found in cases)
    force, _, (unit, size) = units_of(cases, deck.units)
    label, curves = _curves(deck, cases)
    for name, points in curves.items():
        x = [value for value, _ in points]
        style: dict[str, Any] = {"marker": "o" * (len(x) <= 25), "markersize": 3, "label": name}
        thrust.plot(x, [found.thrust / force.size for _, found in points], **style)
        power.plot(x, [found.power / (-size if delivers else size) for _, found in points], **style)
        own = [(c[0], c.efficiency) for _, found in points if (c := found.propeller)]
        for axes in efficiency:
            axes.plot(*np.array(own, float).reshape(-1, 2).T, **style)
            axes.set(xlabel="Advance ratio", ylabel="Efficiency", ylim=(0, 1))
    thrust.legend(fontsize=7, ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1))
    thrust.set(xlabel=label, ylabel=f"Thrust ({force.name})")
    power.set(xlabel=label, ylabel=f"Power {'delivered' if delivers else 'absorbed'} ({unit})")


def _curves(
    deck: Deck, cases: Sequence[AirCase]
) -> tuple[str, dict[str, list[tuple[float, AirCase]]]]:
    """Against whichever of flow, speed and pitch has most values, with a curve for the others."""
    speed = f"{deck.units.length.lower()}/s"
    sign = 1 if any(found.flow > 0 for found in cases) else -1  # a propeller's flow is negative
    labels = (f"{'Flow' if sign > 0 else 'Airspeed'} ({speed})", "Rotor speed (rpm)", "Pitch (deg)")
    forms = (f"{{:g}} {speed}", "{:g} rpm", "pitch {:g} deg")
    table = np.array(
        [(0.0 + sign * found.flow, found.case.rpm, found.case.pitch) for found in cases]
    )
    counts = [len(set(column)) for column in table.T.tolist()]
    along = counts.index(max(counts))
    others = [i for i in range(3) if i != along]
    if deck.rotor.schedule:  # speed and pitch go together, and perhaps the flow with them
        others = [] if len(cases) <= len(deck.rotor.schedule) else ([0] if along else [1, 2])
    curves: dict[str, list[tuple[float, AirCase]]] = {}
    for i in np.argsort(table[:, along], kind="stable"):
        name = ", ".join(forms[j].format(table[i, j]) for j in others) or "along the schedule"
        curves.setdefault(name, []).append((float(table[i, along]), cases[i]))
    names = list(curves)[:: 1 + (len(curves) - 1) // _MOST_CURVES]
    return labels[along], {name: curves[name] for name in names}
