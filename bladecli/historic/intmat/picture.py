"""The pictures of `intmat`: mode shapes, frequency against speed, and the error study."""

import numpy as np
from matplotlib.figure import Figure, FigureBase

from bladecli.model import Deck
from bladecli.output.pictures.modal import draw_fan, draw_shapes
from .solver import IntmatResult, Study

_PER_REV = range(1, 7)
_MOST_PITCHES = 3
_ROW_HEIGHT = 4.6  # inches


def draw(figure: Figure, deck: Deck, result: IntmatResult) -> None:
    has_fan = len(set(deck.rotor.rpm)) > 1
    count = [True, has_fan, result.study is not None].count(True)
    figure.set_figheight(max(figure.get_figheight(), _ROW_HEIGHT * count))
    rows = iter(figure.subfigures(count, 1, squeeze=False)[:, 0])
    draw_shapes(next(rows), result.cases[len(deck.rotor.by_pitch()[0]) - 1], deck.units)
    if has_fan:
        _draw_fans(next(rows), result)
    if result.study:
        _draw_study(next(rows), result.study)


def _draw_fans(figure: FigureBase, result: IntmatResult) -> None:
    """Figure 1: a panel for each of the first pitches, with its measurements."""
    pitches = list(dict.fromkeys(found.case.pitch for found in result.cases))[:_MOST_PITCHES]
    for i, pitch in enumerate(pitches, 1):
        axes = figure.add_subplot(1, len(pitches), i)
        draw_fan(axes, [found for found in result.cases if found.case.pitch == pitch], _PER_REV)
        axes.set_title(f"Pitch {pitch:g} deg")
        measured = [row.measured for row in result.comparisons if row.measured.pitch == pitch]
        if measured:
            rpm, hz = [row.rpm for row in measured], [row.hz for row in measured]
            axes.plot(rpm, hz, "ko", fillstyle="none", markersize=5, label="measured")
            axes.set_xlim(right=max(axes.get_xlim()[1], 1.02 * max(rpm)))
            axes.legend(loc="upper left")


def _draw_study(figure: FigureBase, study: Study) -> None:
    """Figures 3 to 9: a panel for each degree, and one for the legend."""
    panels = figure.subplots(2, 4, sharex=True, sharey=True, squeeze=False).ravel()
    for degree, axes in enumerate(panels[:-1], 1):
        rows = [row for row in study.rows if row.degree == degree]
        intervals = np.array([row.intervals for row in rows])
        for mode, percent in enumerate(np.array([row.percent for row in rows], dtype=float).T):
            colour, low = f"C{mode}", percent < 0
            axes.plot(
                intervals, np.abs(percent), ".-", color=colour, lw=0.8, label=f"mode {mode + 1}"
            )
            axes.plot(intervals[low], -percent[low], ".", color=colour, markerfacecolor="white")
        axes.set(yscale="log", ylim=(1e-3 if study.case else 1e-5, 100), title=f"Degree {degree}")
        axes.yaxis.set_major_formatter("{x:g}")
    panels[-1].axis("off")
    panels[-1].legend(*panels[0].get_legend_handles_labels(), loc="center", ncols=2, fontsize=7)
    subject = "this blade" if study.case else "a uniform beam"
    figure.supxlabel(f"Number of intervals, on {subject}; open marks are negative", fontsize=9)
    figure.supylabel("Error of the frequency (%)", fontsize=9)
