"""The rigid rotor's air loads and their totals, at every flow, speed and pitch."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from bladecli.aero.bem import BladeElements, SpanLoads
from bladecli.aero.flatness import flat_rotor
from bladecli.aero.integrals import SpanIntegrals, span_integrals
from bladecli.aero.validity import Validity, point_words
from bladecli.errors import SolutionError
from bladecli.methods.airloads.solver.notes import (
    assumptions,
    refusal_warnings,
)
from bladecli.methods.airloads.solver.result import AirCase, RefusedPoint
from bladecli.methods.airloads.solver.result import AirloadsResult as AirloadsResult
from bladecli.model import limits
from bladecli.model.deck import Deck
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array
from bladecli.progress import Progress

_BATCH = 10_000  # sections that are solved at once
_AT_REST = "With no flow and no rotor speed there is no load. Give --rpm, or a flow."


def solve(deck: Deck, progress: Progress) -> AirloadsResult:
    elements = BladeElements(deck)
    cases, flows = _points(deck, len(elements.radius))
    loads, integrals = _loads(elements, cases, flows, progress)
    validity = Validity(elements, cases, flows, loads)
    reasons = validity.refusals()
    refused = tuple(RefusedPoint(cases[i], float(flows[i]), why) for i, why in reasons.items())
    if len(refused) == len(cases):
        first = refused[0]
        raise SolutionError(f"at {point_words(first.case, first.flow)}, {first.reason}")
    found = _totals(elements, cases, flows, loads, integrals, validity)
    flat_notes, flat_warnings = flat_rotor(deck, elements.blade)
    warnings = (*refusal_warnings(refused), *validity.warnings())
    warnings += () if validity.tip_mach.any() else (_AT_REST,)
    return AirloadsResult(
        blade=elements.blade,
        radius=elements.radius,
        cases=tuple(one for i, one in enumerate(found) if i not in reasons),
        refused=refused,
        notes=(*assumptions(elements), *flat_notes, *warnings),
        warnings=(
            *elements.blade.warnings,
            *flat_warnings,
            *warnings,
        ),
    )


def _points(deck: Deck, radii: int) -> tuple[list[Case], Array]:
    """The schedule's rows if they have flows; or else each case at each flow, flow fastest."""
    rows, wanted = deck.rotor.schedule, deck.flow
    has_flows = bool(rows) and rows[0].flow is not None
    if not (has_flows or wanted):
        message = (
            "this is missing. Give the air's speed, as in --flow 8: positive for a turbine, "
            "negative for a propeller, and 0 for hover."
        )
        raise deck.error("aero.flow", message)
    cases = deck.rotor.cases
    count = len(cases) if has_flows else len(cases) * len(wanted)
    most = min(limits.CASES, limits.AIR_SECTIONS // radii)
    if count > most:
        message = f"{count} cases exceed the limit of {most} for this blade. Use fewer."
        raise deck.error("aero.flow", message)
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
    return (
        SpanLoads._make(np.concatenate(field) for field in zip(*loads, strict=True)),
        SpanIntegrals._make(np.hstack(integrals)),
    )


def _totals(
    elements: BladeElements,
    cases: Sequence[Case],
    flows: Array,
    loads: SpanLoads,
    integrals: SpanIntegrals,
    validity: Validity,
) -> Iterator[AirCase]:
    blade, root = elements.blade, elements.radius[0]
    thrust, torque = elements.count * integrals.flap, elements.count * integrals.lag_moment
    flap_moment = integrals.flap_moment - root * integrals.flap
    lag_moment = integrals.lag_moment - root * integrals.lag
    for i, case in enumerate(cases):
        yield AirCase(
            case=case,
            flow=float(flows[i]),
            thrust=float(thrust[i]),
            torque=float(torque[i]),
            root_flap_moment=float(flap_moment[i]),
            root_lag_moment=float(lag_moment[i]),
            flap_load=loads.flap[i],
            lag_load=loads.lag[i],
            pitching_moment=loads.moment[i],
            angle_of_attack=loads.alpha[i],
            induction=loads.induction[i],
            tip_mach=float(validity.tip_mach[i]),
            beyond_data=float(validity.beyond_data[i]),
            stalled=float(validity.stalled[i]),
            density=blade.air.density,
            tip_radius=blade.tip,
        )
