"""The rotor's air loads, totals and coefficients, at every flow, speed and pitch."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.aero.bem import BladeElements, SpanLoads
from bladecli.aero.polars import data_range
from bladecli.aero.rigid import rigid_loads
from bladecli.aero.validity import Validity
from bladecli.errors import SolutionError
from bladecli.model import AeroBlade, Case, Deck, LoadCase, Loading, OperatingPoint, limits
from bladecli.numerics import Array
from bladecli.progress import Progress, counted
from bladecli.rotor.air import air_notes, blade_elements, is_flexible, undeflected_inflow
from bladecli.rotor.loads import operating_points
from bladecli.rotor.notes import of_the_beam
from bladecli.rotor.response import deflected
from bladecli.rotor.state import Continuation

_METHOD = (
    "The flow is steady. Blade-element momentum has Prandtl's tip and hub losses, swirl, and "
    "Buhl's thrust at high induction. The polars are linear between their rows, with no correction "
    "for Mach number or rotation."
)
_BATCH = 10_000  # sections that are solved at once
_AT_REST = "With no flow and no rotor speed there is no load. Give --rpm, or a flow."


class TurbineCoefficients(NamedTuple):
    """On the wind's dynamic pressure and the disc's area. `cp` is of the power delivered."""

    tip_speed_ratio: float
    ct: float
    cp: float


class PropellerCoefficients(NamedTuple):
    """On the diameter and the revolutions per second."""

    advance_ratio: float
    ct: float
    cp: float
    efficiency: float | None  # where it is driven, and thrusts


class HoverCoefficients(NamedTuple):
    """On the tip speed and the disc's area. `cp` is the torque's coefficient too."""

    ct: float
    cp: float
    figure_of_merit: float | None


class AirCase(NamedTuple):
    """One operating point. The signs are those of `aero.bem`."""

    case: Case
    flow: float
    thrust: float
    torque: float
    root_flap_moment: float
    root_lag_moment: float
    flap_load: Array
    lag_load: Array
    pitching_moment: Array
    angle_of_attack: Array
    induction: Array
    flap: Array
    torsion: Array  # radians nose-up
    tip_mach: float
    beyond_data: float
    stalled: float
    density: float
    tip_radius: float

    @property
    def power(self) -> float:
        return self.torque * self.case.speed + 0.0

    @property
    def turbine(self) -> TurbineCoefficients | None:
        force = 0.5 * self.density * self.flow**2 * math.pi * self.tip_radius**2
        if self.flow <= 0 or not force:
            return None
        ratio = self.case.speed * self.tip_radius / self.flow
        cp = 0.0 - self.power / (force * self.flow)
        return TurbineCoefficients(ratio, self.thrust / force, cp)

    @property
    def propeller(self) -> PropellerCoefficients | None:
        diameter = 2 * self.tip_radius
        speed = self.case.rpm / 60 * diameter
        force = self.density * (speed * diameter) ** 2
        if self.flow > 0 or not force:
            return None
        ratio, ct, cp = abs(self.flow) / speed, self.thrust / force, self.power / (force * speed)
        return PropellerCoefficients(ratio, ct, cp, ratio * ct / cp if cp > 0 and ct >= 0 else None)

    @property
    def hover(self) -> HoverCoefficients | None:
        speed = self.case.speed * self.tip_radius
        force = self.density * math.pi * (self.tip_radius * speed) ** 2
        if self.flow or not force:
            return None
        ct, cp = self.thrust / force, self.power / (force * speed)
        return HoverCoefficients(ct, cp, abs(ct) ** 1.5 / (math.sqrt(2) * cp) if cp > 0 else None)


class RefusedPoint(NamedTuple):
    case: Case
    flow: float
    reason: str


class AirloadsResult(NamedTuple):
    blade: AeroBlade
    radius: Array
    cases: tuple[AirCase, ...]
    refused: tuple[RefusedPoint, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def assumptions(deck: Deck, elements: BladeElements) -> Iterator[str]:
    yield _METHOD
    tables = (table for polar in elements.blade.polars for table in polar.tables)
    if short := [ends for ends in map(data_range, tables) if ends != (-180, 180)]:
        low, high = max(low for low, _ in short), min(high for _, high in short)
        yield (
            f"The polars' data cover {low:.4g} to {high:.4g} deg. Beyond them, they are extended "
            f"by Viterna's method for an aspect ratio of {elements.polars.aspect_ratio:.3g}."
        )
    yield from air_notes(deck)
    yield from of_the_beam(deck) if is_flexible(deck) else ()


def refusal_warnings(refused: Sequence[RefusedPoint]) -> tuple[str, ...]:
    """One for each reason."""
    by_reason: dict[str, list[RefusedPoint]] = {}
    for point in refused:
        by_reason.setdefault(point.reason, []).append(point)
    return tuple(
        f"{len(points)} {'case is' if len(points) == 1 else 'cases are'} left out. At "
        f"{OperatingPoint(*points[0][:2])}, {reason}"
        for reason, points in by_reason.items()
    )


class _Found(NamedTuple):
    """By case."""

    loads: SpanLoads
    totals: Array  # (case, 4), as in `Totals`
    deflection: Array  # (case, 2, radius): flap and torsion
    failures: dict[int, str]  # why a case has no steady shape


def solve(deck: Deck, progress: Progress) -> AirloadsResult:
    elements = blade_elements(deck)
    cases, flows = _points(deck, len(elements.radius))
    found = (_flexible if is_flexible(deck) else _rigid)(deck, cases, flows, progress)
    validity = Validity(elements, cases, flows, found.loads, found.failures)
    reasons = validity.refusals()
    refused = tuple(RefusedPoint(cases[i], float(flows[i]), why) for i, why in reasons.items())
    if len(refused) == len(cases):
        raise SolutionError(f"at {OperatingPoint(*refused[0][:2])}, {refused[0].reason}")
    warnings = (*elements.blade.warnings, *refusal_warnings(refused), *validity.warnings())
    warnings += () if validity.tip_mach.any() else (_AT_REST,)
    kept = tuple(x for i, x in enumerate(_cases(validity, found)) if i not in reasons)
    notes = tuple(assumptions(deck, elements))
    return AirloadsResult(elements.blade, elements.radius, kept, refused, notes, warnings)


def _points(deck: Deck, radii: int) -> tuple[list[Case], Array]:
    """The schedule's rows if they have flows; or else each case at each flow, flow fastest."""
    has_flows = any(row.flow is not None for row in deck.rotor.schedule)
    count = len(deck.rotor.cases) * (1 if has_flows else len(deck.flow))
    most = min(limits.CASES, limits.AIR_SECTIONS // radii)
    deck.place("aero.flow").limit(count, most, "cases of this blade")
    cases, flows = zip(*operating_points(deck, LoadCase()), strict=True)
    if None in flows:
        raise deck.place("aero.flow").error(
            "this is missing. Give the air's speed, as in --flow 8: positive for a turbine, "
            "negative for a propeller, and 0 for hover."
        )
    return list(cases), np.array(flows)


def _rigid(deck: Deck, cases: Sequence[Case], flows: Array, progress: Progress) -> _Found:
    """In batches. The cases of one pitch are neighbours, and have most of their work in common."""
    points = np.array([[case.speed for case in cases], [case.nose_up for case in cases], flows])
    elements, found = blade_elements(deck), []
    size = _BATCH // len(elements.radius) + 1
    for start in range(0, len(cases), size):
        found.append(rigid_loads(elements, *points[:, start : start + size]))
        progress(min(start + size, len(cases)), len(cases))
    loads, integrals = zip(*found, strict=True)
    joined = SpanLoads._make(np.concatenate(field) for field in zip(*loads, strict=True))
    totals = np.hstack(integrals).T * [elements.count, elements.count, 1, 1]
    return _Found(joined, totals, np.broadcast_to(0.0, (len(cases), 2, len(elements.radius))), {})


def _flexible(deck: Deck, cases: Sequence[Case], flows: Array, progress: Progress) -> _Found:
    """A case without a steady shape keeps the undeflected blade's loads, which may show why."""
    solver, radius, loads, failures = Continuation(deck), blade_elements(deck).radius, [], {}
    places, unloaded = deck.blade.locate(radius.clip(deck.blade.root, deck.blade.tip)), LoadCase("")
    totals, deflection = np.zeros((len(cases), 4)), np.zeros((len(cases), 2, len(radius)))
    for i in counted(range(len(cases)), len(cases), progress):
        loading = Loading(cases[i], unloaded, flow=float(flows[i]))
        try:
            found = solver.solved(loading)
        except SolutionError as error:
            failures[i] = str(error).removeprefix(f"in {loading}, ")
            loads.append(undeflected_inflow(deck, loading, radius).loads)
            continue
        assert found.air is not None
        loads.append(found.air.along_span.loads)
        motion, _, torsion = deflected(found.steady.balance, 0, places)
        totals[i], deflection[i] = found.air.totals(), (motion[:, 0], torsion)
    joined = SpanLoads._make(map(np.array, zip(*loads, strict=True)))
    return _Found(joined, totals, deflection, failures)


def _cases(validity: Validity, found: _Found) -> Iterator[AirCase]:
    blade, loads = validity.elements.blade, found.loads
    totals = np.column_stack([validity.flows, found.totals]).tolist()
    spans = zip(loads.flap, loads.lag, *loads[1:4], *found.deflection.swapaxes(0, 1), strict=True)
    states = np.column_stack([validity.tip_mach, validity.beyond_data, validity.stalled]).tolist()
    for case, total, span, state in zip(validity.cases, totals, spans, states, strict=True):
        yield AirCase._make((case, *total, *span, *state, blade.air.density, blade.tip))
