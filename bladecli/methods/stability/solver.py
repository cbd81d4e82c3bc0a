"""The damped modes of every case, the onsets between the cases, and what they assume."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bladecli.beam.elements import ExactBeam
from bladecli.errors import SolutionError
from bladecli.model.deck import Deck
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Damping, LoadCase, OperatingPoint, Rotor
from bladecli.model.support import DriveTrain, Support
from bladecli.numerics import Array
from bladecli.progress import Progress, part_of
from bladecli.rotor.aeroelastic import Resolution, blade_equations
from bladecli.rotor.damping import structural_damping
from bladecli.rotor.loads import air_notes, operating_points, preloaded, unloaded_flow
from bladecli.rotor.notes import first_few, of_liquid, of_the_beam
from bladecli.rotor.state import Continuation
from bladecli.rotor.support import SupportEquations
from bladecli.rotor.whole import WholeRotor, is_periodic
from .options import StabilityOptions
from .plates import with_flat_plates
from .roots import DampedMode, damped_modes
from .search import DampedCase, DampedSweep, Search, StabilityOnset, SupportCrossing

MOST_CASES = 2000
_CONSTANT, _PERIODIC = Resolution(20, 5, 10), Resolution(12, 2, 6, per_rev=25)
_CONVERGED = 4  # of the blade's modes
_FINE, _COARSE, _SMALL = 24, 12, 40  # steps along a sweep, at least; the first up to so many states


class StabilityResult(NamedTuple):
    cases: tuple[DampedCase, ...]
    sweeps: tuple[DampedSweep, ...]  # with the points between the cases
    frame: str  # fixed or rotating
    aerodynamics: str
    method: str
    left_out: tuple[str, ...]
    undamped: tuple[str, ...]  # a sentence for each part without damping
    support: tuple[str, ...]  # the names of the modes that are not the blades'
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def onsets(self) -> list[StabilityOnset]:
        return [onset for sweep in self.sweeps for _, onset in sweep.onsets]

    @property
    def searched(self) -> list[DampedCase]:
        return [case for sweep in self.sweeps for case in sweep.cases]

    @property
    def verdict(self) -> str:
        """A band between two stable cases fails it too."""
        verdicts = {case.verdict for case in self.searched}
        if "unstable" in verdicts:
            return "failed"
        return "passed" if verdicts == {"stable"} else "incomplete"

    @property
    def stable(self) -> bool:
        return self.verdict == "passed"

    @property
    def passed(self) -> bool:
        return self.stable

    @property
    def least_damped(self) -> tuple[DampedMode, OperatingPoint] | None:
        """Over the cases and the points between them."""
        cases = *self.cases, *self.searched
        each = [(case.by_damping()[0], case.point) for case in cases if case.modes]
        return min(each, key=lambda pair: round(pair[0].damping_ratio, 8), default=None)

    def crossings(self, rotor: Rotor) -> Iterator[SupportCrossing]:
        """Where the support's modes meet the lines that drive them."""
        for sweep in self.sweeps:
            yield from sorted(
                sweep.crossings(self.support, driving_lines(rotor)), key=lambda x: x.rpm
            )


def driving_lines(rotor: Rotor, among: Sequence[float] = ()) -> list[float]:
    """Per rev: imbalance drives the hub at 1, and equal blades at multiples of their number."""
    blades = rotor.blades or 1
    return [line for line in among or (1, blades, 2 * blades) if line == 1 or line % blades == 0]


class _Rotor:
    """Solves one operating point after another."""

    def __init__(self, deck: Deck, aerodynamics: str) -> None:
        rotor, self._deck, self._aerodynamics = deck.rotor, deck, aerodynamics
        mass = deck.blade.mass_moment() * (rotor.blades or 0)
        self.support = SupportEquations(deck, mass, _CONSTANT.tower_modes)
        if self.support.names and (rotor.blades or 0) < 2:
            raise deck.place("rotor.blades").error("a support needs two blades or more. Give them.")
        if rotor.root == "teetering" and rotor.blades != 2:
            raise deck.place("rotor.blades").error("a teetering rotor has two blades. Give 2.")
        self.is_periodic = is_periodic(rotor, self.support)
        if self.is_periodic:
            self.support = SupportEquations(deck, mass, _PERIODIC.tower_modes)
        self.resolution = _PERIODIC if self.is_periodic else _CONSTANT
        if aerodynamics != "unsteady":
            self.resolution = self.resolution._replace(wake_terms=0)
        self._steady = Continuation(deck, _CONVERGED, self.resolution.blade_modes * 2 // 3)
        self._damping: tuple[ExactBeam, Array] | None = None
        self.warnings: list[str] = []
        self.states = 0

    def __call__(self, point: OperatingPoint) -> DampedCase:
        in_air = point if self._aerodynamics != "none" else point._replace(flow=None)
        loading = preloaded(self._deck, [in_air])[0]
        try:
            found = self._steady.solved(loading)
            self.warnings += found.air_warnings()
            beam, pitch = found.steady.balance.beam, found.steady.balance.forcing.pitch
            if not self._damping or self._damping[0] is not beam:
                self._damping = beam, structural_damping(beam, self._deck.rotor, pitch)
            blade = blade_equations(
                self._deck, found, self._damping[1], self.resolution, self.support.slowest
            )
            whole = WholeRotor(self._deck.rotor, point.case.speed, blade, self.support)
            return DampedCase(point, self._modes(whole), None, tuple(whole.mistuning.tolist()))
        except SolutionError as error:
            reason = str(error).removeprefix(f"in {loading}, ").removeprefix(f"at {in_air}, ")
            return DampedCase(point, failure=type(error)(reason))

    def _modes(self, whole: WholeRotor) -> tuple[DampedMode, ...]:
        """Beyond three equal blades, the further patterns have the lone blade's roots."""
        rotor, speed, blade = self._deck.rotor, whole.speed, whole.blade
        self.states, modes = len(whole.states), damped_modes(whole)
        if self.support.names and len(whole.patterns) < (rotor.blades or 0):
            rigid = SupportEquations(
                replace(self._deck, support=Support(), drive_train=DriveTrain()), 0.0, 0
            )
            for mode in damped_modes(WholeRotor(rotor, speed, blade, rigid)):
                name = f"{mode.name} reactionless"
                modes.append(mode._replace(name=name, whirl="reactionless", shares={name: 1.0}))
            size = max((len(mode.shape) for mode in modes), default=0)
            modes = [m._replace(shape=_apart(m.shape, size, len(blade.shapes))) for m in modes]
        return tuple(sorted(modes, key=lambda mode: round(mode.hz, 9)))


def _apart(shape: Array, whole: int, lone: int) -> Array:
    """The whole rotor's shapes and the lone blade's, each in rows of their own."""
    return np.pad(shape, (0, lone) if len(shape) == whole else (whole, 0))


def solve(deck: Deck, progress: Progress) -> StabilityResult:
    deck, of_plates = with_flat_plates(replace(deck, rigid_air=False, theory="exact"))
    points = operating_points(deck, LoadCase())
    deck.place("rotor").limit(len(points), MOST_CASES, "cases")
    of_fluid, aerodynamics = of_liquid(deck), deck.options(StabilityOptions).aerodynamics
    if not any(loading.in_air for loading in preloaded(deck, points)):
        aerodynamics = "none"
    rotor, (along, lines) = _Rotor(deck, aerodynamics), _lines(deck, points)
    unsearched: list[str] = []
    if rotor.is_periodic and along == "rpm":
        lines, unsearched = _clear_of_rest(deck.rotor, lines, rotor.support.slowest)
    first, sweeps = rotor(lines[0][0]), []
    steps = _FINE if rotor.states <= _SMALL else _COARSE
    for i, line in enumerate(lines):
        search = Search(
            deck.rotor, line, lambda point: first if point is first.point else rotor(point)
        )
        sweeps.append(search.sweep(steps, part_of(progress, i, len(lines))))
    by_point = {case.point: case for sweep in sweeps for case in sweep.cases}
    cases = tuple(by_point[point] for point in points)
    if all(case.verdict == "incomplete" for case in cases):
        raise SolutionError(f"at {cases[0].point}, {cases[0].failure}")
    supported = bool(rotor.support.names)
    result = StabilityResult(
        cases,
        tuple(sweeps),
        frame="fixed" if supported else "rotating",
        aerodynamics=aerodynamics,
        method="floquet" if rotor.is_periodic else "multi-blade" if supported else "one blade",
        left_out=tuple(_left_out(deck, aerodynamics != "none")),
        undamped=tuple(_undamped(deck)),
        support=tuple(rotor.support.names),
    )
    notes = *_assumptions(deck, result, rotor.resolution), *unsearched, *of_fluid, *of_plates
    notes += result.undamped
    warnings = *_warnings(deck, result), *first_few(rotor.warnings)
    return result._replace(notes=notes, warnings=warnings)


def _left_out(deck: Deck, in_air: bool) -> Iterator[str]:
    yield from deck.support.left_out
    if not in_air:
        yield "the air"
        return
    hinged = {"lag": deck.rotor.lag_hinge, "torsion": deck.rotor.pitch_spring is not None}
    for direction, is_hinged in hinged.items():
        if direction not in deck.blade.directions and not is_hinged:
            yield f"{direction}, in which the blade is rigid"


def _lines(deck: Deck, points: Sequence[OperatingPoint]) -> tuple[str, list[list[OperatingPoint]]]:
    """The schedule; or else lines along whichever of speed, flow and pitch has most values."""
    distinct = list(dict.fromkeys(points))
    if deck.rotor.schedule and len(distinct) <= len(deck.rotor.schedule):
        return "schedule", [distinct]
    values = {point: (point.case.rpm, point.flow or 0.0, point.case.pitch) for point in distinct}
    counts = [len(set(column)) for column in zip(*values.values(), strict=True)]
    along = 1 if deck.rotor.schedule else counts.index(max(counts))
    sign = -1 if along == 1 and max(flow for _, flow, _ in values.values()) <= 0 else 1

    def others(point: OperatingPoint) -> tuple[float, ...]:
        return values[point][:along] + values[point][along + 1 :]

    ordered = sorted(distinct, key=lambda point: (others(point), sign * values[point][along]))
    return ("rpm", "flow", "pitch")[along], [list(line) for _, line in groupby(ordered, others)]


def _clear_of_rest(
    rotor: Rotor, lines: list[list[OperatingPoint]], slowest: float
) -> tuple[list[list[OperatingPoint]], list[str]]:
    """Floquet's method takes ever longer toward rest, so rest becomes a line of its own.

    The others begin under half the support's lowest frequency, below which nothing is in tune.
    """
    if lines[0][0].case.rpm or len(lines[0]) == 1:
        return lines, []
    rpm = min(float(f"{slowest / 2 / RAD_PER_SEC_PER_RPM:.2g}"), lines[0][1].case.rpm)
    turning = [
        list(dict.fromkeys([rest._replace(case=rotor.case(rpm, rest.case.pitch)), *others]))
        for rest, *others in lines
    ]
    note = f"Speeds between rest and {rpm:g} rpm were not searched. To try one, list it."
    return [*turning, *(line[:1] for line in lines)], [note]


_OF_AIR = {
    "unsteady": "The air is unsteady, by strips, with two lags of the wake and apparent mass.",
    "steady": "The air is quasi-steady, by strips. That may give a false flutter in torsion.",
}


def _assumptions(deck: Deck, result: StabilityResult, resolution: Resolution) -> Iterator[str]:
    yield from of_the_beam(deck, rigid_hub=False)
    yield (
        f"Small vibrations about each case's steady shape, in up to {resolution.blade_modes} of "
        "the blade's modes. The weight of the blades does not bend them. None of this is validated "
        "against measurement."
    )
    if result.aerodynamics != "none":
        yield (
            f"{_OF_AIR[result.aerodynamics]} The induced velocity is frozen, and the slopes are "
            "the polars'. There is no dynamic stall, so a stalled or parked blade is only screened."
        )
        yield from air_notes(deck, preloaded(deck, [case.point for case in result.cases]))
    if result.frame == "rotating":
        yield "The hub is rigid, and turns at constant speed."
    elif deck.drive_train.generator == "free":
        yield (
            "The generator is free, under a constant torque. There is no controller, so the drift "
            "of the rotor's speed is not judged."
        )
    else:
        yield "The generator is fixed: it turns at constant speed."
    if result.method == "floquet":
        yield "By Floquet's method, a mode has many frequencies. That with most motion is given."
    if between := len(result.searched) - len({case.point for case in result.cases}):
        yield f"{between} points between the cases were searched. A narrower band may be missed."


def _undamped(deck: Deck) -> Iterator[str]:
    """The parts with no damping of their own, which the slightest feed of energy sets growing."""
    if deck.rotor.damping_ratio == Damping() and not deck.rotor.stiffness_damping:
        yield "The blade has no structural damping. Give it as rotor.damping_ratio."
    tower = deck.support.tower
    if tower.ei_fore_aft is not None and not any(map(any, tower.damping_ratio)):
        yield "The tower has no structural damping. Give it as support.tower.damping_ratio."


def _warnings(deck: Deck, result: StabilityResult) -> Iterator[str]:
    yield from unloaded_flow(deck)
    asked = deck.options(StabilityOptions).aerodynamics
    if deck.aero and result.aerodynamics == "none" != asked:
        yield "No case has a flow, so the rotor is in a vacuum. Give --flow, which is 0 in hover."
    for sweep in result.sweeps:
        solved = [case.point for case in sweep.cases if not case.failure]
        reach = f" The search had modes from {solved[0]} to {solved[-1]}." if solved else ""
        for case in [case for case in sweep.cases if case.failure][:1]:
            yield f"At {case.point}, {case.failure}{reach}"
