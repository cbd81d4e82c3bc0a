"""Stability and loads under precession.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `single` or `beam`, for the model that the deck names; and `flutter`, if the deck has that
    block. A part that was not solved is None.

Example:
    result = bladecli.gyro(bladecli.load("blade.yaml"))
    result.beam.pitches[0].cases[0].modes
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import MODES, PITCH, RPM, Method, Options, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.gyro.solver import GyroResult


def _options() -> Options:
    from bladecli.methods.gyro import options

    return options


def _solver() -> Solver[GyroResult]:
    from bladecli.methods.gyro import solver

    return solver


def _report() -> Report[GyroResult]:
    from bladecli.methods.gyro import report

    return report


def _picture() -> Picture[GyroResult]:
    from bladecli.methods.gyro import picture

    return picture


gyro = Method(
    "gyro",
    doc=__doc__,
    example="bladecli example precession | bladecli gyro -",
    flags=(RPM, PITCH, MODES),
    options=_options,
    solver=_solver,
    report=_report,
    picture=_picture,
)
