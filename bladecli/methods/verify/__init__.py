"""Frequencies by every method, side by side.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    passed: whether every method that applies found an answer, and all agree.
    spread, tolerance: the largest spread of any frequency, and the largest that passes, in percent.
    groups: one for each model of the blade, with its `name` and `assumptions`; the reasons, by
        method, why it was `skipped` or `failed`; and `comparisons`, one for each speed and pitch:
        its `case`, the modes' `names`, `omega` in rad/s by method, and each mode's `spread`.
    mass: of the blade.
    notes, warnings: the assumptions, and each method's warnings.

Raises:
    SolutionError: if no method can solve a model, as when the blade diverges.

Example:
    result = bladecli.verify(bladecli.load("blade.yaml"))
    print(result.passed, result.groups[-1].comparisons[0].omega["modes"])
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
