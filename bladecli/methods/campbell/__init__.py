"""Frequencies against speed, and the resonances.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `cases`: for each speed and pitch, its `case` and its `modes`, tracked by shape;
    `crossings` with the `per_rev` lines; `margins` at `operating_rpm`; `theory`; and `error`.

Example:
    result = bladecli.campbell(bladecli.load("blade.yaml"))
    [(crossing.mode, crossing.per_rev, crossing.rpm) for crossing in result.crossings]
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import MODES, PITCH, RPM, THEORY, Method, Options, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.campbell.solver import CampbellResult


def _options() -> Options:
    from bladecli.methods.campbell import options

    return options


def _solver() -> Solver[CampbellResult]:
    from bladecli.methods.campbell import solver

    return solver


def _report() -> Report[CampbellResult]:
    from bladecli.methods.campbell import report

    return report


def _picture() -> Picture[CampbellResult]:
    from bladecli.methods.campbell import picture

    return picture


campbell = Method(
    "campbell",
    doc=__doc__,
    example="bladecli example small-turbine | bladecli campbell - --rpm 0:300:10",
    flags=(RPM, PITCH, MODES, THEORY),
    options=_options,
    solver=_solver,
    report=_report,
    picture=_picture,
)
