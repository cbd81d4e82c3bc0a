"""The rigid rotor's air loads, totals and coefficients, at every flow, speed and pitch."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.aero.bem import BladeElements, SpanIntegrals, SpanLoads, span_integrals
from bladecli.aero.polars import data_range
from bladecli.aero.validity import Validity, flat_rotor
from bladecli.errors import SolutionError
from bladecli.model import AeroBlade, Case, Deck, OperatingPoint, limits
from bladecli.numerics import Array
from bladecli.progress import Progress

_METHOD = (
    "The blade is rigid and the flow steady and along the shaft. Blade-element momentum has "
    "Prandtl's tip and hub losses, swirl, and Buhl's thrust at high induction. The polars are "
    "linear between their rows, with no correction for Reynolds number, Mach number or rotation."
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


def assumptions(elements: BladeElements) -> tuple[str, ...]:
    blade = elements.blade
    short = {p.name: data_range(p) for p in blade.polars if data_range(p) != (-180, 180)}
    if not short:
        return (_METHOD, *blade.notes)
    low, high = max(low for low, _ in short.values()), min(high for _, high in short.values())
    extension = (
        f"The polars' data cover {low:.4g} to {high:.4g} deg. Beyond them, they are extended by "
        f"Viterna's method for an aspect ratio of {elements.polars.aspect_ratio:.3g}."
    )
    return (_METHOD, extension, *blade.notes)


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


def solve(deck: Deck, progress: Progress) -> AirloadsResult:
    elements = BladeElements(deck)
    cases, flows = _points(deck, len(elements.radius))
    loads, integrals = _loads(elements, cases, flows, progress)
    validity = Validity(elements, cases, flows, loads)
    reasons = validity.refusals()
    refused = tuple(RefusedPoint(cases[i], float(flows[i]), why) for i, why in reasons.items())
    if len(refused) == len(cases):
        raise SolutionError(f"at {OperatingPoint(*refused[0][:2])}, {refused[0].reason}")
    found = _totals(validity, integrals)
    warnings = (*elements.blade.warnings, *flat_rotor(deck, elements.blade))
    warnings += (*refusal_warnings(refused), *validity.warnings())
    warnings += () if validity.tip_mach.any() else (_AT_REST,)
    kept, notes = tuple(x for i, x in enumerate(found) if i not in reasons), assumptions(elements)
    return AirloadsResult(elements.blade, elements.radius, kept, refused, notes, warnings)


def _points(deck: Deck, radii: int) -> tuple[list[Case], Array]:
    """The schedule's rows if they have flows; or else each case at each flow, flow fastest."""
    rows, wanted = deck.rotor.schedule, deck.flow
    has_flows = bool(rows) and rows[0].flow is not None
    if not (has_flows or wanted):
        raise deck.place("aero.flow").error(
            "this is missing. Give the air's speed, as in --flow 8: positive for a turbine, "
            "negative for a propeller, and 0 for hover."
        )
    cases = deck.rotor.cases
    count = len(cases) if has_flows else len(cases) * len(wanted)
    most = min(limits.CASES, limits.AIR_SECTIONS // radii)
    deck.place("aero.flow").limit(count, most, "cases of this blade")
    if has_flows:
        return list(cases), np.array([row.flow for row in rows])
    return [case for case in cases for _ in wanted], np.tile(wanted, len(cases))


def _loads(
    elements: BladeElements, cases: Sequence[Case], flows: Array, progress: Progress
) -> tuple[SpanLoads, SpanIntegrals]:
    """In batches. The cases of one pitch are neighbours, and have most of their work in common."""
    points = np.array([[case.speed for case in cases], [case.nose_up for case in cases], flows])
    size = _BATCH // len(elements.radius) + 1
    loads, integrals = [], []
    for start in range(0, len(cases), size):
        speed, nose_up, flow = points[:, start : start + size]
        found = elements.loads(speed[:, None], nose_up[:, None], flow[:, None], elements.radius)
        loads.append(found)
        integrals.append(span_integrals(elements, speed, nose_up, flow, found))
        progress(start + len(speed), len(cases))
    joined = SpanLoads._make(np.concatenate(field) for field in zip(*loads, strict=True))
    return joined, SpanIntegrals._make(np.hstack(integrals))


def _totals(validity: Validity, integrals: SpanIntegrals) -> Iterator[AirCase]:
    elements, loads = validity.elements, validity.loads
    cases, flows = validity.cases, validity.flows
    blade, root = elements.blade, elements.radius[0]
    thrust, torque = elements.count * integrals.flap, elements.count * integrals.lag_moment
    flap_moment = integrals.flap_moment - root * integrals.flap
    lag_moment = integrals.lag_moment - root * integrals.lag
    totals = np.column_stack([flows, thrust, torque, flap_moment, lag_moment]).tolist()
    spans = zip(loads.flap, loads.lag, loads.moment, loads.alpha, loads.induction, strict=True)
    states = np.column_stack([validity.tip_mach, validity.beyond_data, validity.stalled]).tolist()
    for case, total, span, state in zip(cases, totals, spans, states, strict=True):
        yield AirCase._make((case, *total, *span, *state, blade.air.density, blade.tip))
