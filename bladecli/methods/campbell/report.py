"""The report of `campbell`."""

from collections.abc import Sequence

from bladecli.model import Deck, ModalCase
from bladecli.output import Block, Report, labelled, modal, section, underlined
from bladecli.output.stations import blade_summary
from bladecli.output.tables import Column, Record, fixed, listed, picked, plain, table
from .lines import Margin, Whirl, whirl
from .solver import CampbellResult

_ACROSS = 8


def text(deck: Deck, result: CampbellResult) -> Report:
    anchor = result.operating_rpm or max(found.case.rpm for found in result.cases)
    where = " on the schedule, where it first reaches that speed" if result.schedule else ""
    naming = f"Modes are named at {plain(anchor)} rpm{where}, and tracked by their shapes."
    answer = _least_margin(result) + modal.frequency_summary(result.cases)
    body = blade_summary(deck) + _diagrams(deck, result)
    notes = (naming, modal.convergence(result.error))
    return Report("CAMPBELL: FREQUENCIES AGAINST ROTOR SPEED", answer, body, notes)


def _least_margin(result: CampbellResult) -> list[Block]:
    if not result.margins:
        return []
    least = min(result.margins, key=lambda margin: round(abs(margin.percent), 6))
    distance = f"{fixed(abs(least.percent), 1)} % {'below' if least.percent < 0 else 'above'}"
    words = f"{least.mode} lies {distance} {plain(least.nearest)}P at the operating speed."
    return [*labelled("LEAST MARGIN", words), ""]


def _diagrams(deck: Deck, result: CampbellResult) -> list[Block]:
    if result.schedule:
        return underlined("ALONG THE SCHEDULE") + _diagram(deck, result)
    lines: list[Block] = []
    speeds = len(result.cases) // len(deck.rotor.pitch)
    for i, pitch in enumerate(deck.rotor.pitch):
        at_pitch = result._replace(
            cases=result.cases[i * speeds : (i + 1) * speeds],
            crossings=tuple(c for c in result.crossings if c.pitch == pitch),
            margins=tuple(m for m in result.margins if m.pitch == pitch),
        )
        lines += underlined(f"PITCH {plain(pitch)} DEG") + _diagram(deck, at_pitch)
    return lines


def _diagram(deck: Deck, result: CampbellResult) -> list[Block]:
    cases = result.cases
    first = [Column("RPM", [found.case.rpm for found in cases], 6)]
    first += _place(deck, result, [found.case.pitch for found in cases], _flows(result))
    hz = [{mode.name: mode.hz for mode in found.modes} for found in cases]
    lines: list[Block] = ["", "FREQUENCIES (HZ)", *_curves(first, hz)]
    if result.frame == "fixed":
        whirls = [{m.name: whirl(found.case, m) for m in found.modes} for found in cases]
        for way in ("backward", "forward"):
            hz = [{name: getattr(each, way) for name, each in row.items()} for row in whirls]
            lines += ["", f"{way.upper()} WHIRL IN THE FIXED FRAME (HZ)", *_curves(first, hz)]
    own, of_whirls = result.lines
    others = f"; FOR WHIRLS, {listed(of_whirls)}" if of_whirls and of_whirls != own else ""
    lines += section(f"CROSSINGS WITH THE PER-REV LINES: {listed(own)}{others}")
    return lines + _crossings(deck, result) + _margins(deck, result)


def _flows(result: CampbellResult) -> list[float | None]:
    return [point.flow for point in result.schedule]


def _place(
    deck: Deck, result: CampbellResult, pitch: Sequence[float], flow: Sequence[float | None]
) -> list[Column]:
    """The columns that place some rows on the schedule."""
    if not result.schedule:
        return []
    with_flow = result.schedule[0].flow is not None
    flows = [Column(f"FLOW ({deck.units.length}/SEC)", flow, 4)] if with_flow else []
    return [Column("PITCH (DEG)", pitch, decimals=2), *flows]


def _curves(first: list[Column], hz: Sequence[dict[str, float]]) -> list[Block]:
    names, across, lines = list(hz[0]), _ACROSS + 1 - len(first), []
    for start in range(0, len(names), across):
        shown = names[start : start + across]
        curves = [Column(name.upper(), [row[name] for row in hz], each=True) for name in shown]
        lines += ["", *table(*first, *curves)]
    return lines


def _crossings(deck: Deck, result: CampbellResult) -> list[Block]:
    crossings, operating = result.crossings, result.operating_rpm
    if not crossings:
        return ["NONE WITHIN THE SWEEP"]
    columns = [
        Column("MODE", [c.mode.upper() for c in crossings]),
        Column("LINE", [f"{plain(c.per_rev)}P" for c in crossings]),
        Column("RPM", [c.rpm for c in crossings], each=True),
        *_place(deck, result, [c.pitch for c in crossings], [c.flow for c in crossings]),
        Column("HZ", [c.hz for c in crossings], each=True),
    ]
    if operating:
        percent = [100 * c.rpm / operating for c in crossings]
        columns.append(Column("% OF OPERATING SPEED", percent, decimals=1))
    return table(*columns)


def _margins(deck: Deck, result: CampbellResult) -> list[Block]:
    operating, (own, of_whirls), margins = result.operating_rpm, result.lines, result.margins
    if not operating:
        return ["", "NO MARGINS: GIVE THE OPERATING SPEED AS CAMPBELL.OPERATING_RPM"]
    title = f"MARGINS AT THE OPERATING SPEED, {plain(operating)} RPM"
    if result.schedule:
        title, margins = f"LEAST {title}", _least(margins)
    above = {m for m in margins if m.per_rev >= (of_whirls if m.whirl else own)[-1] + 0.5}
    percent = [None if m in above else m.percent for m in margins]
    columns = [
        Column("MODE", [m.mode.upper() for m in margins]),
        *_place(deck, result, [m.pitch for m in margins], [m.flow for m in margins]),
        Column("HZ", [m.hz for m in margins], each=True),
        Column("PER REV", [m.per_rev for m in margins], each=True),
        Column("NEAREST LINE", [f"{'ABOVE ' * (m in above)}{plain(m.nearest)}P" for m in margins]),
        Column("MARGIN (% OF THE LINE)", percent, decimals=1),
    ]
    return [*section(title), *table(*columns)]


def _least(margins: Sequence[Margin]) -> tuple[Margin, ...]:
    """Each mode's, among the rows at the operating speed."""
    by_mode = {m.mode: [other for other in margins if other.mode == m.mode] for m in margins}
    return tuple(min(own, key=lambda m: round(abs(m.percent), 6)) for own in by_mode.values())


def data(deck: Deck, result: CampbellResult) -> Record:
    flows = _flows(result) or [None] * len(result.cases)
    return {
        **picked(result, "theory frame mass operating_rpm"),
        "error_estimate": modal.error_bound(result.error),
        "crossings": [crossing._asdict() | {"hz": crossing.hz} for crossing in result.crossings],
        "margins": [margin._asdict() for margin in result.margins],
        "cases": [
            {"flow": flow} | _case_data(found, result.frame)
            for found, flow in zip(result.cases, flows, strict=True)
        ],
    }


def _case_data(found: ModalCase, frame: str) -> Record:
    record = modal.modal_data(found.case, found.modes)
    if frame == "fixed":
        for own, mode in zip(record["modes"], found.modes, strict=True):
            own["whirl"] = whirl(found.case, mode)._asdict()
    return record


def columns(deck: Deck, result: CampbellResult) -> list[Column]:
    found = modal.modal_table(result.cases)
    if any(flow is not None for flow in _flows(result)):
        rows = zip(result.cases, _flows(result), strict=True)
        found.append(Column("flow", [flow for case, flow in rows for _ in case.modes]))
    if result.frame == "fixed":
        whirls = [whirl(each.case, mode) for each in result.cases for mode in each.modes]
        by_kind = zip(Whirl._fields, zip(*whirls, strict=True), strict=True)
        found += [Column(f"{kind}_hz", hz, each=True) for kind, hz in by_kind]
    return found
