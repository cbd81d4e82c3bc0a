"""The picture of `freq`: the shapes of the last case."""

from matplotlib.figure import Figure

from bladecli.historic.freq.solver import FreqResult
from bladecli.model import Deck, ModalCase
from bladecli.output.pictures.modal import draw_shapes


def draw(figure: Figure, deck: Deck, result: FreqResult) -> None:
    last = result.cases[-1]
    draw_shapes(figure, ModalCase(last.case, last.modes), deck.units)
