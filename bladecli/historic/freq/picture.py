"""The picture of `freq`: the shapes of the last case."""

from matplotlib.figure import Figure

from bladecli.model import Deck
from bladecli.output.pictures.modal import draw_shapes
from .solver import FreqResult


def draw(figure: Figure, deck: Deck, result: FreqResult) -> None:
    draw_shapes(figure, result.cases[-1], deck.units)
