"""Sections, deflections and stresses under static loads.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `mass`, `weight`, `rotor_inertia`; `sections`, by station; `theory`; and `cases`. Each has
    its `loading`, and at the `stations` its `deflection`, `shear`, `moment` and `tension`. Given
    the sections' geometry, it has `stresses` too.

Example:
    result = bladecli.moments(bladecli.load("blade.yaml"))
    result.cases[0].stations.deflection[-1]  # flap and lag at the tip
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from bladecli.methods import ORIGINAL, PITCH, RPM, THEORY, Method, Options, Picture, Report, Solver

if TYPE_CHECKING:
    from bladecli.methods.moments.solver import MomentsResult


def _options() -> Options:
    from bladecli.methods.moments import options

    return options


def _solver() -> Solver[MomentsResult]:
    from bladecli.methods.moments import solver

    return solver


def _report() -> Report[MomentsResult]:
    from bladecli.methods.moments import report

    return report


def _picture() -> Picture[MomentsResult]:
    from bladecli.methods.moments import picture

    return picture


moments = Method(
    "moments",
    doc=__doc__,
    example="bladecli example wf1 | bladecli moments - --pitch 0",
    flags=(RPM, PITCH, THEORY, ORIGINAL),
    options=_options,
    solver=_solver,
    report=_report,
    picture=_picture,
)
