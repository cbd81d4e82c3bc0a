"""The rotor's modes along a line of operating points: followed by shape, with each onset solved.

An unstable band may lie between two stable cases. So points are added at even steps, at each tuning
for ground resonance, where a mode's damping dips, and where it is in doubt which mode is which.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import modal_assurance, one_to_one
from bladecli.errors import InstabilityError, SolutionError
from bladecli.model import OperatingPoint, Rotor
from bladecli.numerics import Array
from bladecli.numerics.roots import bracketed_roots, may_hide_roots
from bladecli.progress import Progress, counted
from .roots import NEUTRAL, DampedMode

_SETTLED = 2e-4  # of the step between two cases
_HALVINGS, _LIGHT = 3, 0.1  # of a step in which a damping ratio under this dips
_MOST_ONSETS = 3  # between two points
_IN_DOUBT, _FOLLOWED = 0.5, 12  # a likeness; and the lowest modes, for which a step is halved
_NOTHING = 0.02  # a mode with less likeness to every other starts a curve of its own


class DampedCase(NamedTuple):
    point: OperatingPoint
    modes: tuple[DampedMode, ...] = ()
    failure: SolutionError | None = None  # why it has none
    mistuning: tuple[float, ...] = ()  # as `WholeRotor` has it

    @property
    def diverges(self) -> bool:
        return isinstance(self.failure, InstabilityError)

    @property
    def verdict(self) -> str:
        if self.diverges or any(mode.grows for mode in self.modes):
            return "unstable"
        return "incomplete" if self.failure else "stable"

    def by_damping(self) -> list[DampedMode]:
        """From the least damped up."""
        return sorted(self.modes, key=lambda mode: round(mode.damping_ratio, 8))


class StabilityOnset(NamedTuple):
    point: OperatingPoint
    name: str
    hz: float
    kind: str  # flutter or divergence
    becomes: str  # unstable or stable, going on from the first case


class SupportCrossing(NamedTuple):
    name: str
    per_rev: float
    rpm: float
    hz: float
    damping_ratio: float


class DampedSweep(NamedTuple):
    """`positions` count along the cases from 0, with fractions for the points between them."""

    positions: list[float]
    cases: list[DampedCase]
    onsets: list[tuple[float, StabilityOnset]]

    def crossings(self, names: Sequence[str], lines: Sequence[float]) -> Iterator[SupportCrossing]:
        """Of the modes with these names, by interpolation from each point to the next."""
        for first, second in pairwise(self.cases):
            speeds, after = (first.point.case.rpm, second.point.case.rpm), second.modes
            for pair in ((a, b) for a in first.modes for b in after if a.curve == b.curve):
                ends = np.array(
                    [speeds, *zip(*((m.hz, m.damping_ratio) for m in pair), strict=True)]
                )
                for name, line in product([m.name for m in pair if m.name in names][:1], lines):
                    a, b = 60 * ends[1] - line * ends[0]
                    if (a > 0) != (b > 0) and ends[1].all():
                        yield SupportCrossing(name, line, *(ends @ [-b, a] / (a - b)).tolist())


class Search:
    def __init__(
        self,
        rotor: Rotor,
        points: Sequence[OperatingPoint],
        solve: Callable[[OperatingPoint], DampedCase],
    ) -> None:
        self._rotor, self._points, self._solve = rotor, points, solve
        self._known: dict[float, DampedCase] = {}

    def sweep(self, least_steps: int, progress: Progress) -> DampedSweep:
        last = len(self._points) - 1
        parts = -(-least_steps // last) if last else 1
        positions = (np.arange(last * parts + 1) / parts).tolist()
        for position in counted(positions, len(positions), progress):
            self._at(position)
        for pair in pairwise(positions):
            for position in (*self._tunings(*pair), *[sum(pair) / 2] * self._in_doubt(*pair)):
                self._at(position)
        for _ in range(_HALVINGS if last else 0):
            for position in self._dips():
                self._at(position)
        onsets = [found for pair in pairwise(sorted(self._known)) for found in self._edge(*pair)]
        positions = sorted(self._known)
        onsets += [found for pair in pairwise(positions) for found in self._onsets(*pair)]
        return DampedSweep(
            positions, list(_followed(map(self._at, positions))), sorted(onsets, key=lambda x: x[0])
        )

    def _point(self, position: float) -> OperatingPoint:
        if position.is_integer():
            return self._points[int(position)]
        ends = self._points[int(position) : int(position) + 2]
        return self._rotor.between(ends, position % 1)

    def _at(self, position: float) -> DampedCase:
        if position not in self._known:
            self._known[position] = self._solve(self._point(position))
        return self._known[position]

    def _tunings(self, start: float, end: float) -> list[float]:
        both = zip(self._at(start).mistuning, self._at(end).mistuning, strict=False)
        return [start + (end - start) * a / (a - b) for a, b in both if a * b < 0]

    def _dips(self) -> list[float]:
        """The middle of each step in which one of the lowest modes may lose its damping."""
        positions = np.array(sorted(self._known))
        cases = list(_followed(map(self._at, positions.tolist())))
        curves = {mode.curve for case in cases for mode in case.modes[:_FOLLOWED]}
        ratios = [{mode.curve: mode.damping_ratio for mode in case.modes} for case in cases]
        table = np.array([[own.get(curve, np.nan) for curve in curves] for own in ratios])
        steps = may_hide_roots(positions, table.clip(-_LIGHT, _LIGHT) + NEUTRAL)
        return list(((positions[steps] + positions[steps + 1]) / 2).tolist())

    def _in_doubt(self, start: float, end: float) -> bool:
        before, after = self._at(start).modes, self._at(end).modes
        light = [mode for mode in before[:_FOLLOWED] if mode.damping_ratio < 0.2]
        return bool(light and after and _likeness(light, after).max(axis=1).min() < _IN_DOUBT)

    def _edge(self, start: float, end: float) -> Iterator[tuple[float, StabilityOnset]]:
        """Where the steady shape is lost. The last point that has one is kept."""
        if bool(self._at(start).failure) == bool(self._at(end).failure):
            return
        solved, failed = (end, start) if self._at(start).failure else (start, end)
        first, lost = solved, self._at(failed)
        while abs(failed - solved) > 5 * _SETTLED:
            middle = (solved + failed) / 2
            found = self._solve(self._point(middle))
            if found.failure:
                failed, lost = middle, found
            else:
                self._known.pop(solved if solved != first else -1.0, None)
                solved, self._known[middle] = middle, found
        modes = self._at(solved).modes
        if lost.diverges and not any(mode.grows and not mode.hz for mode in modes):
            name = min(modes, key=lambda mode: abs(mode.root)).name if modes else "the blade"
            becomes = "unstable" if failed > solved else "stable"
            yield solved, StabilityOnset(self._point(solved), name, 0.0, "divergence", becomes)

    def _onsets(self, start: float, end: float) -> Iterator[tuple[float, StabilityOnset]]:
        """The k-th least damping is continuous, whichever mode has it."""
        ends = self._at(start), self._at(end)
        if any(case.failure for case in ends):
            return
        before, after = (sum(mode.grows for mode in case.modes) for case in ends)
        becomes = "unstable" if after > before else "stable"
        for rank in range(min(before, after), max(before, after))[:_MOST_ONSETS]:
            at, mode = self._crossing(np.array([start, end]), rank)
            kind = "flutter" if mode.hz else "divergence"
            yield at, StabilityOnset(self._point(at), mode.name, mode.hz, kind, becomes)

    def _crossing(self, bracket: Array, rank: int) -> tuple[float, DampedMode]:
        """Where the mode of this rank is neutral; and that mode, where it grows least."""
        growing: list[DampedMode] = []

        def excess(positions: Array, _: object = None) -> Array:
            ranked = (self._at(x).by_damping()[rank : rank + 1] for x in positions.tolist())
            found = [own[0] if own else None for own in ranked]
            growing.extend(mode for mode in found if mode and mode.grows)
            return np.array([m.growth_rate - NEUTRAL * abs(m.root) if m else -1.0 for m in found])

        values, tolerance = excess(bracket)[:, None], np.array([_SETTLED])
        at = float(bracketed_roots(excess, bracket[:, None], values, tolerance)[0])
        excess(np.array([at - _SETTLED, at + _SETTLED]).clip(*bracket))
        return at, min(growing, key=lambda mode: mode.growth_rate)


def _likeness(before: Sequence[DampedMode], after: Sequence[DampedMode]) -> Array:
    """The modal assurance criterion, times the nearness of the roots."""
    if len(before[0].shape) != len(after[0].shape):
        return np.zeros((len(before), len(after)))
    old, new = (np.array([mode.root for mode in modes]) for modes in (before, after))
    distance = np.abs(old[:, None] - new) / (np.abs(old[:, None]) + np.abs(new))
    shapes = (np.array([mode.shape for mode in modes]).T for modes in (before, after))
    return np.asarray((0.1 + 0.9 * modal_assurance(*shapes)) / (1 + (5 * distance) ** 2))


def _followed(cases: Iterator[DampedCase]) -> Iterator[DampedCase]:
    """With each mode's `curve`."""
    before, curves = list[DampedMode](), 0
    for case in cases:
        modes = list(case.modes)
        if before and modes:
            likeness = _likeness(before, modes)
            padded = np.pad(likeness, ((0, 0), (0, max(len(before) - len(modes), 0))))
            for i, j in enumerate(one_to_one(padded[None])[0].tolist()):
                if padded[i, j] > _NOTHING:
                    modes[j] = modes[j]._replace(curve=before[i].curve)
        for j, mode in enumerate(modes):
            if mode.curve < 0:
                modes[j], curves = mode._replace(curve=curves), curves + 1
        before = modes or before
        yield case._replace(modes=tuple(modes))
