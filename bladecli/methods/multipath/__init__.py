"""Modes of a bearingless rotor by transfer matrices.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `cases`: for each speed and pitch, its `case` and its `modes`, with the `tensions`
    of the load paths.

Example:
    result = bladecli.multipath(bladecli.load("blade.yaml"))
    result.cases[0].modes[0].omega
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import (
    MODES,
    ORIGINAL,
    PITCH,
    RPM,
    Flag,
    Method,
    Options,
    Picture,
    Report,
    Solver,
)

if TYPE_CHECKING:
    from bladecli.methods.multipath.solver import MultipathResult

_BRIEF = Flag(
    "brief", "multipath.brief", "Leave out the input echo and the interpolated properties."
)


def _options() -> Options:
    from bladecli.methods.multipath import options

    return options


def _solver() -> Solver[MultipathResult]:
    from bladecli.methods.multipath import solver

    return solver


def _report() -> Report[MultipathResult]:
    from bladecli.methods.multipath import report

    return report


def _picture() -> Picture[MultipathResult]:
    from bladecli.methods.multipath import picture

    return picture


multipath = Method(
    "multipath",
    doc=__doc__,
    example="bladecli example bearingless | bladecli multipath - --brief --modes 4",
    flags=(RPM, PITCH, MODES, ORIGINAL, _BRIEF),
    options=_options,
    solver=_solver,
    report=_report,
    picture=_picture,
)
