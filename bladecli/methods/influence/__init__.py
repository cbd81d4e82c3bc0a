"""Flap moments under harmonic airloads.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `cases`: for each speed, its `case`, its flap `modes`, and the moments and deflections
    that each harmonic of the airload causes.

Example:
    result = bladecli.influence(bladecli.load("blade.yaml"))
    result.cases[0].modes[0].hz
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import MODES, PITCH, RPM, Method, Options, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.influence.solver import InfluenceResult


def _options() -> Options:
    from bladecli.methods.influence import options

    return options


def _solver() -> Solver[InfluenceResult]:
    from bladecli.methods.influence import solver

    return solver


def _report() -> Report[InfluenceResult]:
    from bladecli.methods.influence import report

    return report


def _picture() -> Picture[InfluenceResult]:
    from bladecli.methods.influence import picture

    return picture


influence = Method(
    "influence",
    doc=__doc__,
    example="bladecli example helicopter | bladecli influence -",
    flags=(RPM, PITCH, MODES),
    options=_options,
    solver=_solver,
    report=_report,
    picture=_picture,
)
