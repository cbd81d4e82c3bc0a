"""The picture of `gyro`: each part that was solved, one above the other."""

from matplotlib.figure import Figure, FigureBase

from bladecli.methods.gyro.solver import GyroResult
from bladecli.model import Deck


def draw(figure: Figure, deck: Deck, result: GyroResult) -> None:
    panels = iter(_panels(figure, len(result.parts())))
    if result.single:
        from bladecli.historic.gyro.single import picture as single

        single.draw(next(panels), deck, result.single)
    if result.beam:
        from bladecli.historic.gyro.beam import picture as beam

        beam.draw(next(panels), deck, result.beam)
    if result.flutter:
        from bladecli.methods.flutter import picture as flutter

        flutter.draw(next(panels), deck, result.flutter)


def _panels(figure: Figure, count: int) -> list[FigureBase]:
    if count == 1:
        return [figure]
    figure.set_figheight(count * figure.get_figheight())
    grid = figure.add_gridspec(count, 1)
    return [figure.add_subfigure(grid[row]) for row in range(count)]
