"""The picture of `gyro`: each part that was solved, one above the other."""

from __future__ import annotations

from importlib import import_module

from matplotlib.figure import Figure, FigureBase

from bladecli.methods.gyro.solver import GyroResult
from bladecli.model.deck import Deck


def draw(figure: Figure, deck: Deck, result: GyroResult) -> None:
    parts = result.parts()
    panels: list[FigureBase] = [figure]
    if len(parts) > 1:
        figure.set_figheight(len(parts) * figure.get_figheight())
        grid = figure.add_gridspec(len(parts), 1)
        panels = [figure.add_subfigure(grid[row]) for row in range(len(parts))]
    for panel, (name, part) in zip(panels, parts, strict=True):
        import_module(
            "bladecli.methods.flutter.picture" if name == "flutter" else f"{__name__}.{name}"
        ).draw(panel, deck, part)
