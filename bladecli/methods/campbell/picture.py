"""The fan diagram of `campbell`: a panel for each of the first four pitches."""

from __future__ import annotations

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bladecli.methods.campbell.solver import CampbellResult
from bladecli.model.deck import Deck
from bladecli.output.pictures.modal import draw_fan

_NEAR = 0.1  # of the operating speed


def draw(figure: Figure, deck: Deck, result: CampbellResult) -> None:
    pitches = list(dict.fromkeys(deck.rotor.pitch))[:4]
    figure.set_size_inches(9, 2 + 4.5 * len(pitches))
    for i, pitch in enumerate(pitches):
        axes = figure.add_subplot(len(pitches), 1, i + 1)
        cases = [found for found in result.cases + result.between if found.case.pitch == pitch]
        draw_fan(axes, cases, result.per_rev, crop=True)
        half = "; the hinged modes of a teetering rotor" * (deck.rotor.root == "teetering")
        axes.set_title(f"Campbell diagram, pitch {pitch:g} deg{half}")
        _mark(axes, result, pitch)


def _mark(axes: Axes, result: CampbellResult, pitch: float) -> None:
    operating = result.operating_rpm or 0.0
    crossings = [crossing for crossing in result.crossings if crossing.pitch == pitch]
    near = [c for c in crossings if abs(c.rpm - operating) <= _NEAR * operating]
    if operating:
        axes.axvline(operating, color="0.2", linewidth=1, label=f"operating, {operating:g} rpm")
        axes.axvspan((1 - _NEAR) * operating, (1 + _NEAR) * operating, color="0.95", zorder=0)
    for group, face, label in (
        (crossings, "white", "crossing"),
        (near, "red", "crossing within 10 % of the operating speed"),
    ):
        if group:
            rpm, hz = [c.rpm for c in group], [c.hz for c in group]
            axes.plot(rpm, hz, "o", color="0.2", markerfacecolor=face, markersize=4.5, label=label)
    if operating or crossings:
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.09), ncols=3)
