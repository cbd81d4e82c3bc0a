"""The report of `stability`: the verdict, the onsets, and each mode's frequency and damping."""

from collections import Counter
from collections.abc import Callable, Sequence

from bladecli.model import Deck, OperatingPoint
from bladecli.output import Column, Record, figure, fixed, picked, plain, table
from bladecli.output.blocks import Block, Report, Verdict, labelled, section
from bladecli.output.modal import case_data
from bladecli.output.tables import EACH, record_columns
from .roots import NEUTRAL, DampedMode
from .search import DampedCase, DampedSweep
from .solver import StabilityResult

_NAME = "STABILITY: FREQUENCY AND DAMPING OF THE WHOLE ROTOR"
_OUTCOMES = {"passed": "STABLE", "failed": "UNSTABLE", "incomplete": "INCOMPLETE"}
_ACROSS = 6  # cases in one table
_PURE = 0.7  # a mode with a smaller share gets its second name too
_SHOWN = {"fixed": 15, "rotating": 8}  # curves, unless the deck has `modes`


def curve_names(deck: Deck, result: StabilityResult, sweep: DampedSweep) -> dict[int, str]:
    """Of the lowest curves and of any that grow or are the least damped, by rising frequency."""
    curves: dict[int, list[DampedMode]] = {}
    for mode in (mode for case in sweep.cases for mode in case.modes):
        curves.setdefault(mode.curve, []).append(mode)
    ordered = sorted(curves, key=lambda n: round(abs(curves[n][0].root), 6))
    vibrating = [n for n in ordered if any(mode.hz for mode in curves[n])]
    count = deck.mode_count * (3 if result.frame == "fixed" else 1) if deck.mode_count else 0
    least = result.least_damped and result.least_damped[0]
    shown = {*vibrating[: count or _SHOWN[result.frame]]}
    shown |= {n for n, own in curves.items() if any(m.grows or m is least for m in own)}
    return {n: _name(curves[n]) for n in ordered if n in shown}


def _name(modes: Sequence[DampedMode]) -> str:
    """The commonest along a curve; and the next greatest share, if the mode is mixed."""
    name = Counter(mode.name for mode in reversed(modes)).most_common(1)[0][0]
    own = [mode.shares for mode in modes if mode.name == name]
    shares = {key: sum(one.get(key, 0.0) for one in own) / len(own) for each in own for key in each}
    others = {key: round(share, 6) for key, share in shares.items() if key != name}
    second = max(others, key=others.__getitem__, default="")
    return f"{name} + {second}" if second and shares.get(name, 0.0) < _PURE else name


def percent(ratio: float) -> str:
    return fixed(0.0 if abs(ratio) <= NEUTRAL else 100 * ratio, 2 if abs(ratio) >= 1e-3 else 4)


_TABLES: dict[str, Callable[[DampedMode], str]] = {
    "FREQUENCY (HZ)": lambda mode: figure(mode.hz, 4),
    "DAMPING (% OF CRITICAL)": lambda mode: percent(mode.damping_ratio),
}


def text(deck: Deck, result: StabilityResult) -> Report:
    lines = _onsets(deck, result) + _crossings(deck, result)
    for sweep in result.sweeps:
        placed = zip(sweep.positions, sweep.cases, strict=True)
        cases = [case for position, case in placed if position.is_integer()]
        names = curve_names(deck, result, sweep)
        for title, cell in _TABLES.items():
            lines += section(f"{title}, IN THE {result.frame.upper()} FRAME")
            for first in range(0, len(cases), _ACROSS):
                lines += [*[""] * bool(first), *_table(cases[first : first + _ACROSS], names, cell)]
    return Report(_NAME, _verdict(result), lines)


def _verdict(result: StabilityResult) -> list[Block]:
    words = _OUTCOMES[result.verdict]
    diverging = next((case for case in result.searched if case.diverges), None)
    if (least := result.least_damped) and (least[0].grows or not diverging):
        mode, point = least
        words += f": {mode.name} HAS THE LEAST DAMPING, {percent(mode.damping_ratio)} % OF CRITICAL"
        where = f"Its frequency is {figure(mode.hz, 4)} Hz, at {point}."
    else:
        where = f"At {diverging.point}, {diverging.failure}" if diverging else "Nothing vibrates."
    missing = labelled("", f"Left out: {'; '.join(result.left_out)}." if result.left_out else "")
    undamped = labelled("", " ".join(result.undamped) if least and least[0].grows else "")
    return [Verdict(words.upper()), *labelled("", where), *undamped, *missing]


def _onsets(deck: Deck, result: StabilityResult) -> list[Block]:
    if not (onsets := result.onsets):
        return []
    points = [onset.point for onset in onsets]
    flows = [Column(f"FLOW\n{deck.units.length}/SEC", [point.flow for point in points], 4)]
    columns = [
        Column("MODE", [onset.name.upper() for onset in onsets]),
        Column("BECOMES", [onset.becomes.upper() for onset in onsets]),
        Column("LIMIT OF", [onset.kind.upper() for onset in onsets]),
        Column("SPEED\nRPM", [point.case.rpm for point in points], 4),
        Column("PITCH\nDEG", [point.case.pitch for point in points], decimals=2),
        *flows * (points[0].flow is not None),
        Column("HZ", [onset.hz for onset in onsets], 4, each=True),
    ]
    return [*section("ONSETS"), *table(*columns)]


def _crossings(deck: Deck, result: StabilityResult) -> list[Block]:
    if not (found := list(result.crossings(deck.rotor))):
        return []
    columns = [
        Column("MODE", [each.name.upper() for each in found]),
        Column("LINE", [f"{each.per_rev:g}P" for each in found]),
        Column("SPEED\nRPM", [each.rpm for each in found], 4),
        Column("HZ", [each.hz for each in found], 4, each=True),
        Column("DAMPING\n%", [percent(each.damping_ratio) for each in found]),
    ]
    return [*section("RESONANCES OF THE SUPPORT AND THE DRIVE TRAIN"), *table(*columns)]


def _table(
    cases: Sequence[DampedCase], names: dict[int, str], cell: Callable[[DampedMode], str]
) -> list[Block]:
    with_flow = cases[0].point.flow is not None
    labels = [*map(str.upper, names.values()), "VERDICT"]
    columns = [Column("RPM\nPITCH" + "\nFLOW" * with_flow, labels)]
    for case in cases:
        own = {mode.curve: cell(mode) for mode in case.modes}
        heading = list(map(plain, (*case.point.case[:2], *[case.point.flow or 0.0] * with_flow)))
        cells = [*(own.get(curve, "") for curve in names), case.verdict.upper()]
        width = max(map(len, (*cells, *heading)))
        heading, cells = ([x.rjust(width) for x in texts] for texts in (heading, cells))
        columns.append(Column("\n".join(heading), cells))
    return table(*columns)


def _point(point: OperatingPoint) -> Record:
    return case_data(point.case) | {"flow": point.flow}


def _mode(mode: DampedMode) -> Record:
    return picked(mode.resolved, "name whirl hz damping_ratio growth_rate curve")


def data(deck: Deck, result: StabilityResult) -> Record:
    cases = [
        _point(case.point)
        | {"verdict": case.verdict, "reason": case.failure and str(case.failure)}
        | {"modes": [_mode(mode) | {"shares": dict(mode.shares)} for mode in case.modes]}
        for case in result.cases
    ]
    onsets = [_point(one.point) | picked(one, "name hz kind becomes") for one in result.onsets]
    top = picked(result, "frame aerodynamics method stable verdict left_out")
    crossings = [each._asdict() for each in result.crossings(deck.rotor)]
    return top | {"cases": cases, "onsets": onsets, "crossings": crossings}


def columns(deck: Deck, result: StabilityResult) -> list[Column]:
    """A row for each mode of each case, or one for a case that has none."""
    rows = [
        _point(case.point) | {"verdict": case.verdict} | mode
        for case in result.cases
        for mode in list(map(_mode, case.modes)) or [{}]
    ]
    fields = "rpm pitch flow name whirl hz damping_ratio growth_rate curve verdict"
    return record_columns(rows, fields, hz=EACH, damping_ratio=EACH, growth_rate=EACH)
