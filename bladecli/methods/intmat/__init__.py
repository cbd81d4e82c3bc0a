"""Rotating flap-lag modes by integrating matrices.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `cases`: for each speed and pitch, its `case` and its `modes`, with their estimated errors;
    and the error study, if the deck asks for one.

Example:
    result = bladecli.intmat(bladecli.load("blade.yaml"))
    result.cases[0].modes[0].hz
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import MODES, PITCH, RPM, Method, Options, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.intmat.solver import IntmatResult


def _options() -> Options:
    from bladecli.methods.intmat import options

    return options


def _solver() -> Solver[IntmatResult]:
    from bladecli.methods.intmat import solver

    return solver


def _report() -> Report[IntmatResult]:
    from bladecli.methods.intmat import report

    return report


def _picture() -> Picture[IntmatResult]:
    from bladecli.methods.intmat import picture

    return picture


intmat = Method(
    "intmat",
    doc=__doc__,
    example="bladecli example wadc-s5 | bladecli intmat - --rpm 0:6000:2000",
    flags=(RPM, PITCH, MODES),
    options=_options,
    solver=_solver,
    report=_report,
    picture=_picture,
)
