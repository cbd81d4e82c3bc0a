"""The report of `gyro`: one heading, then each part that was solved."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from bladecli.methods.gyro.solver import GyroResult
from bladecli.model import Deck
from bladecli.output import Block, Column, Report, labelled
from bladecli.output.modal import frequency_summary


class _Part(NamedTuple):
    name: str
    title: str
    text: Callable[[], list[Block]]
    data: Callable[[], dict[str, Any]]
    columns: Callable[[], list[Column]]


def _parts(deck: Deck, result: GyroResult) -> Iterator[_Part]:
    if result.single:
        from bladecli.historic.gyro.single import records as single_data
        from bladecli.historic.gyro.single import report as single

        yield _Part(
            name="single",
            title="spin and precession, single mode",
            text=partial(single.text, deck, result.single),
            data=partial(single_data.data, deck, result.single),
            columns=partial(single_data.columns, deck, result.single),
        )
    if result.beam:
        from bladecli.historic.gyro.beam import report as beam

        yield _Part(
            name="beam",
            title="spin and precession, beam model",
            text=partial(beam.text, deck, result.beam),
            data=partial(beam.data, deck, result.beam),
            columns=partial(beam.columns, deck, result.beam),
        )
    if result.flutter:
        from bladecli.methods.flutter import report as flutter

        yield _Part(
            name="flutter",
            title="flutter in a subsonic cascade",
            text=partial(flutter.body, deck, result.flutter),
            data=partial(flutter.data, deck, result.flutter),
            columns=partial(flutter.columns, deck, result.flutter),
        )


def text(deck: Deck, result: GyroResult) -> Report:
    parts = list(_parts(deck, result))
    name = "GYRO: " + "; ".join(part.title for part in parts)
    answer = labelled("STABILITY", " ".join(_stability(result)))
    if result.beam:
        answer += ["", *frequency_summary([case.modes for case in result.beam.cases])]
    return Report(name, answer, [line for part in parts for line in part.text()])


def _stability(result: GyroResult) -> Iterator[str]:
    if known := [stable for _, stable in result.verdicts() if stable is not None]:
        verdict = f"unstable in {known.count(False)} of" if False in known else "stable in all"
        yield f"Under precession, {verdict} the cases ({len(known)} solved)."
    if bands := list(result.bands()):
        yield f"Bands of unstable speed: {len(bands)}."
    if result.flutter:
        from bladecli.methods.flutter.report import verdicts

        yield verdicts(result.flutter)


def data(deck: Deck, result: GyroResult) -> dict[str, Any]:
    """Where two parts have one key, such as `cases`, it is the first part's."""
    merged: dict[str, Any] = {}
    for part in _parts(deck, result):
        merged |= {key: value for key, value in part.data().items() if key not in merged}
    promised = () if result.single else ("unstable", "flutter")  # whichever the deck asked for
    return merged | {key: [] for key in promised if key not in merged}


def columns(deck: Deck, result: GyroResult) -> list[Column]:
    """One part's table; or two, one under the other, with a column that names the part."""
    tables = {part.name: part.columns() for part in _parts(deck, result)}
    if len(tables) == 1:
        return next(iter(tables.values()))
    values = {name: {c.heading: list(c.values) for c in table} for name, table in tables.items()}
    counts = {name: len(values[name][table[0].heading]) for name, table in tables.items()}
    stacked = {"part": Column("part", [name for name in tables for _ in range(counts[name])])}
    for column in (column for table in tables.values() for column in table):
        cells = [v for n in tables for v in values[n].get(column.heading, [None] * counts[n])]
        stacked.setdefault(column.heading, column._replace(values=cells))
    return list(stacked.values())
