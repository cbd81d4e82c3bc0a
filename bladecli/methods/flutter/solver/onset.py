"""The lowest Mach number at which the blade becomes unstable."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from bladecli.methods.flutter.solver.flow import Flow, Inflow
from bladecli.methods.flutter.solver.point import FlutterPoint

_WIDTH = 1e-3  # of the last bracket, relative to the Mach number


class Onset(NamedTuple):
    """Where the least damping passes through zero."""

    flow: Flow
    beyond: FlutterPoint  # at the nearest unstable point that was solved


def onset(
    points: Sequence[FlutterPoint], inflow: Inflow, solve: Callable[[Flow], FlutterPoint]
) -> Onset | None:
    """The onset between the first unstable point and the one before it, if there are both."""
    first = next((i for i, one in enumerate(points) if one.unstable), 0)
    if not first:
        return None
    low, high = points[first - 1], points[first]
    before, last = low, high
    while _mach(high) - _mach(low) > (least := _WIDTH * _mach(high)):
        # A step past the estimate closes the bracket from its other side.
        mach = _estimate(before, last, low, high) + 0.4 * least * (-1 if last.unstable else 1)
        mach = min(max(mach, _mach(low) + least / 2), _mach(high) - least / 2)
        tried = solve(inflow.at_mach(mach))
        low, high = (low, tried) if tried.unstable else (tried, high)
        # Secant steps must shrink, or the next is a bisection.
        closing = abs(mach - _mach(last)) < 0.7 * abs(_mach(last) - _mach(before))
        before = last if closing or before is last else tried
        last = tried
    return Onset(inflow.at_mach(_estimate(low, high, low, high)), high)


def _estimate(
    one: FlutterPoint, other: FlutterPoint, low: FlutterPoint, high: FlutterPoint
) -> float:
    """The secant's zero for the modes that flutter at `high`; or else the bracket's middle."""
    names = {branch.mode.name for branch in high.branches if branch.flutters}
    first, second = (
        min((b.least.damping for b in point.branches if b.mode.name in names), default=0.0)
        for point in (one, other)
    )
    if first != second:
        mach = _mach(one) + (_mach(other) - _mach(one)) * first / (first - second)
        if _mach(low) < mach < _mach(high):
            return mach
    return (_mach(low) + _mach(high)) / 2


def _mach(point: FlutterPoint) -> float:
    return point.flow.tip_mach
