"""The pictures of `influence`: moments along the span and round the azimuth, or the modes."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase

from bladecli.model import Deck, Units
from bladecli.numerics import Array
from bladecli.output.pictures.modal import draw_shapes
from .solver import Envelope, InfluenceCase, InfluenceResult, history

_MOST_HARMONICS = 12
_MOST_LOADS = 10
_SPAN_FRACTIONS = (0.0, 0.25, 0.5, 0.75)


def draw(figure: Figure, deck: Deck, result: InfluenceResult) -> None:
    """The case at the last speed."""
    found = result.cases[len(deck.rotor.by_pitch()[0]) - 1]
    if found.envelope:
        harmonic_rows = math.ceil(min(len(found.harmonics), _MOST_HARMONICS) / 4)
        figure.set_figheight(4.2 + 2.6 * harmonic_rows)
        panels = figure.subfigures(2, 1, squeeze=False, height_ratios=[harmonic_rows, 1.3])
        upper, lower = panels[:, 0]
        _draw_harmonics(upper, result, found, deck.units)
        _draw_envelope(lower.add_subplot(1, 2, 1), result.radius, found.envelope, deck.units)
        _draw_history(lower.add_subplot(1, 2, 2), result.radius, found, deck.units)
    elif result.options.point_loads:
        _draw_curves(figure, result, found, deck.units)
    else:
        draw_shapes(figure, found, deck.units)


def _labels(units: Units) -> tuple[str, str]:
    moment = "N m" if units.name == "si" else "lb in"
    return f"Radius ({units.length.lower()})", f"Structural moment ({moment})"


def _draw_harmonics(
    figure: FigureBase, result: InfluenceResult, found: InfluenceCase, units: Units
) -> None:
    harmonics = found.harmonics[:_MOST_HARMONICS]
    across, (radius, moment) = min(len(harmonics), 4), _labels(units)
    for i, harmonic in enumerate(harmonics, 1):
        at, response = harmonic.conditions, harmonic.response
        axes = figure.add_subplot(math.ceil(len(harmonics) / across), across, i)
        values = response.terms[0] if result.options.from_moments else response.moment
        axes.plot(result.radius, values.real, label="cos")
        if at.n:
            axes.plot(result.radius, -values.imag, "--", label="sin")
            axes.legend(fontsize=7)
        axes.set_title(f"Harmonic {at.n}")
    if result.options.from_moments:
        moment = moment.replace("Structural", "Aerodynamic")
    figure.supxlabel(f"{radius}; {found.case.rpm:g} rpm", fontsize=9)
    figure.supylabel(moment, fontsize=9)


def _draw_envelope(axes: Axes, radius: Array, summed: Envelope, units: Units) -> None:
    axes.fill_between(radius, summed.minimum, summed.maximum, alpha=0.25, label="range")
    axes.plot(radius, summed.mean, label="mean")
    axes.plot(radius, summed.alternating, "--", label="alternating")
    xlabel, ylabel = _labels(units)
    axes.set(xlabel=xlabel, ylabel=ylabel, title="All harmonics, along the span")
    axes.legend(fontsize=7)


def _draw_history(axes: Axes, radius: Array, found: InfluenceCase, units: Units) -> None:
    orders = [harmonic.conditions.n for harmonic in found.harmonics]
    moments = np.array([harmonic.response.moment for harmonic in found.harmonics])
    azimuth = np.linspace(0, 360, max(361, 16 * max(orders)))
    for fraction in _SPAN_FRACTIONS:
        station = int(np.argmin(np.abs(radius - radius[0] - fraction * np.ptp(radius))))
        if moments[:, station].any() or fraction:
            values = history(orders, moments[:, [station]], np.radians(azimuth))[0]
            axes.plot(azimuth, values, label=f"{radius[station]:.4g} {units.length.lower()}")
    axes.set(xlabel="Azimuth (deg)", xlim=(0, 360), xticks=range(0, 361, 90))
    axes.set(ylabel=_labels(units)[1], title="All harmonics, round the azimuth")
    axes.legend(fontsize=7, title="Radius", title_fontsize=7)


def _draw_curves(
    figure: Figure, result: InfluenceResult, found: InfluenceCase, units: Units
) -> None:
    """Figures 7 and 8."""
    loads, (xlabel, ylabel) = result.point_load_radius, _labels(units)
    drawn = [(family.root.title(), family.curves) for family in found.families if family.curves]
    for panel, (root, curves) in enumerate(drawn, 1):
        axes = figure.add_subplot(1, len(drawn), panel)
        for i in range(len(loads) - 1, -1, -math.ceil(len(loads) / _MOST_LOADS)):
            colour = colormaps["viridis"](0.9 * i / len(loads))
            axes.plot(result.radius, curves.moment[:, i], color=colour, label=f"{loads[i]:.4g}")
        load = f"{result.options.point_loads:g} {'N' if units.name == 'si' else 'lb'}"
        axes.set(xlabel=xlabel, ylabel=ylabel, title=f"{root} blade at {found.case.rpm:g} rpm")
        axes.legend(fontsize=7, title=f"{load} at radius", title_fontsize=7)
