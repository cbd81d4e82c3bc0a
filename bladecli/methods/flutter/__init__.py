"""Flutter of a blade row in a subsonic cascade.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `sweeps`, one for each pitch. Each has its `strips`, its `surveys` of the damping at each
    operating point, and the `onset` of flutter or None.

Example:
    result = bladecli.flutter(bladecli.load("blade.yaml"))
    [survey.verdict for survey in result.sweeps[0].surveys]
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import MODES, PITCH, RPM, Method, Options, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.flutter.solver import FlutterResult


def _options() -> Options:
    from bladecli.methods.flutter import options

    return options


def _solver() -> Solver[FlutterResult]:
    from bladecli.methods.flutter import solver

    return solver


def _report() -> Report[FlutterResult]:
    from bladecli.methods.flutter import report

    return report


def _picture() -> Picture[FlutterResult]:
    from bladecli.methods.flutter import picture

    return picture


flutter = Method(
    "flutter",
    doc=__doc__,
    example="bladecli example fan-flutter | bladecli flutter - --set gyro.flutter.tip_mach=0.75",
    flags=(RPM, PITCH, MODES),
    options=_options,
    solver=_solver,
    report=_report,
    picture=_picture,
)
