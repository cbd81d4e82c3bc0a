"""Converged frequencies and mode shapes of any blade.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `mass`; `theory`; `error`, the estimated relative error of the mesh; and
    `cases`: for each speed and pitch, its `case` and its `modes`.

Example:
    result = bladecli.modes(bladecli.load("blade.yaml"))
    [(mode.name, mode.hz) for mode in result.cases[0].modes]
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import MODES, PITCH, RPM, THEORY, Method, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.modes.solver import ModesResult


def _solver() -> Solver[ModesResult]:
    from bladecli.methods.modes import solver

    return solver


def _report() -> Report[ModesResult]:
    from bladecli.methods.modes import report

    return report


def _picture() -> Picture[ModesResult]:
    from bladecli.methods.modes import picture

    return picture


modes = Method(
    "modes",
    doc=__doc__,
    example="bladecli example small-turbine | bladecli modes - --rpm 0,240",
    flags=(RPM, PITCH, MODES, THEORY),
    solver=_solver,
    report=_report,
    picture=_picture,
)
