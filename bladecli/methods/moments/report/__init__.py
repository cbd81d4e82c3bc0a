"""The report of `moments`, after the terminal session of MOMENTS: Perkins and Cromack, App. C."""

from __future__ import annotations

from bladecli.methods.moments.report import case, echo, properties, summary
from bladecli.methods.moments.report.records import columns, data
from bladecli.methods.moments.solver.result import MomentsResult
from bladecli.model.deck import Deck
from bladecli.output.heading import Report

__all__ = ["columns", "data", "text"]

_AXES = (
    "In a section, x runs from the leading edge along the chord, and y toward the suction side. "
    "Flap is toward the suction side and lead-lag toward the trailing edge. A positive flap "
    "moment compresses the suction (upper) side. Tension is positive."
)


def text(deck: Deck, result: MomentsResult) -> Report:
    name = "MOMENTS: SECTION PROPERTIES, DEFLECTIONS AND STRESSES"
    lines = echo.text(deck, result) + properties.text(deck, result)
    for index in range(len(result.cases)):
        lines += case.text(deck, result, index)
    answer = summary.answer(result.cases, deck.units)
    lines += summary.text(deck, result) + (["", "END OF PROGRAM"] if deck.original else [])
    return Report(name, answer, lines, axes=_AXES)
