"""Flap-lag modes by Rayleigh iteration.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `mass`; `radius` and `line_mass` by station; and
    `cases`: for each speed and pitch, its `case` and its `modes`.

Example:
    result = bladecli.freq(bladecli.load("blade.yaml"))
    result.cases[0].modes[0].omega
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import MODES, ORIGINAL, PITCH, RPM, Method, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.freq.solver import FreqResult


def _solver() -> Solver[FreqResult]:
    from bladecli.methods.freq import solver

    return solver


def _report() -> Report[FreqResult]:
    from bladecli.methods.freq import report

    return report


def _picture() -> Picture[FreqResult]:
    from bladecli.methods.freq import picture

    return picture


freq = Method(
    "freq",
    doc=__doc__,
    example="bladecli example wf1 | bladecli freq - --pitch 4 --modes 3",
    flags=(RPM, PITCH, MODES, ORIGINAL),
    solver=_solver,
    report=_report,
    picture=_picture,
)
