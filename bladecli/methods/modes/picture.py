"""The picture of `modes`: the shapes of the last case."""

from __future__ import annotations

from matplotlib.figure import Figure

from bladecli.methods.modes.solver import ModesResult
from bladecli.model.deck import Deck
from bladecli.output.pictures.modal import draw_shapes


def draw(figure: Figure, deck: Deck, result: ModesResult) -> None:
    draw_shapes(figure, result.cases[-1], deck.units)
