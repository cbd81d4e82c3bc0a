"""Frequencies by every method, side by side.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `groups` of methods that share their assumptions, each with its `comparisons`; the largest
    `spread` in percent; the `tolerance`; and whether it `passed`.

Example:
    result = bladecli.verify(bladecli.load("blade.yaml"))
    result.passed
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import MODES, PITCH, RPM, THEORY, Flag, Method, Options, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.verify.solver import VerifyResult

_TOLERANCE = Flag(
    "tolerance", "verify.tolerance", "The largest spread that passes.  [default: 0.05]", "PERCENT"
)


def _options() -> Options:
    from bladecli.methods.verify import options

    return options


def _solver() -> Solver[VerifyResult]:
    from bladecli.methods.verify import solver

    return solver


def _report() -> Report[VerifyResult]:
    from bladecli.methods.verify import report

    return report


verify = Method(
    "verify",
    doc=__doc__,
    example="bladecli example wadc-s5 | bladecli verify - --rpm 6016",
    flags=(RPM, PITCH, MODES, THEORY, _TOLERANCE),
    options=_options,
    solver=_solver,
    report=_report,
    passed=lambda result: result.passed,
)
