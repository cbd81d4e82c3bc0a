"""The picture of `multipath`: the last case's shapes, or its frequency determinant."""

import numpy as np
from matplotlib.figure import Figure

from bladecli.model import Deck
from bladecli.output.pictures.modal import draw_shapes
from .solver import Determinants, MultipathResult


def draw(figure: Figure, deck: Deck, result: MultipathResult) -> None:
    found = result.cases[-1]
    if found.determinants:
        _draw_determinant(figure, found.determinants)
    elif found.modes:
        draw_shapes(figure, found, deck.units)
    else:
        figure.text(0.5, 0.5, "No mode lies within the range of frequencies.", ha="center")


def _draw_determinant(figure: Figure, found: Determinants) -> None:
    """Its size spans many powers of ten, so its sign is shown by colour."""
    axes = figure.add_subplot()
    for sign, colour, label in ((1, "#0072b2", "positive"), (-1, "#d55e00", "negative")):
        size = np.where(sign * found.determinant > 0, np.abs(found.determinant), np.nan)
        axes.plot(found.omega, np.log10(size), ".-", color=colour, label=label, markersize=3)
    axes.set(xlabel="Frequency (rad/s)", ylabel="log10 of the size of the frequency determinant")
    axes.legend()
