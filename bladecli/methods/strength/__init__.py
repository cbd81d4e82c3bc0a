"""One safety factor, against stress, local buckling and fatigue.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `safety_factor`, or None if nothing could be checked; the `verdict`, which is passed, failed or
    incomplete; and `passed`. `checks`, from the least factor up, each with its `kind`, `factor`,
    `load_case`, `part` and `radius`. `peaks` of stress and strain, and `unchecked`, each with its
    `name` and `reason`.

Example:
    result = bladecli.strength(bladecli.load("blade.yaml"))
    result.safety_factor, result.checks[0].kind
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import PITCH, RPM, Method, Options, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.strength.solver import StrengthResult


def _options() -> Options:
    from bladecli.methods.strength import options

    return options


def _solver() -> Solver[StrengthResult]:
    from bladecli.methods.strength import solver

    return solver


def _report() -> Report[StrengthResult]:
    from bladecli.methods.strength import report

    return report


def _picture() -> Picture[StrengthResult]:
    from bladecli.methods.strength import picture

    return picture


strength = Method(
    "strength",
    doc=__doc__,
    example="bladecli example small-turbine | bladecli strength -",
    flags=(RPM, PITCH),
    options=_options,
    solver=_solver,
    report=_report,
    picture=_picture,
    passed=lambda result: result.passed,
)
