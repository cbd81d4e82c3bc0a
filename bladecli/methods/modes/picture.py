"""The picture of `modes`: the shapes of the last case, and the axis of a curved blade."""

from matplotlib.figure import Figure, FigureBase

from bladecli.model import Deck
from bladecli.output.pictures.modal import COLOURS, draw_shapes
from .solver import ModesResult


def draw(figure: Figure, deck: Deck, result: ModesResult) -> None:
    shapes: FigureBase = figure
    figure.set_figwidth(12)
    if deck.blade.axis()[:, :2].any():
        figure.set_figheight(8)
        rows = figure.add_gridspec(2, 1, height_ratios=[1, 3])
        _draw_axis(figure.add_subfigure(rows[0]), deck)
        shapes = figure.add_subfigure(rows[1])
    draw_shapes(shapes, result.cases[-1], deck.units)


def _draw_axis(figure: FigureBase, deck: Deck) -> None:
    axes, (prebend, sweep, radius) = figure.add_subplot(), deck.blade.axis().T
    axes.plot(radius, prebend, color=COLOURS["flap"], label="prebend")
    axes.plot(radius, sweep, color=COLOURS["lag"], label="sweep")
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_title(f"The unloaded axis, to scale ({deck.units.length.lower()})")
    axes.legend(fontsize=7)
