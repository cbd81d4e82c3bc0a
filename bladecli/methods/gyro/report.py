"""The report of `gyro`: one heading, then each part that was solved."""

from collections.abc import Iterator

from bladecli.historic.gyro.beam import report as beam
from bladecli.historic.gyro.single import records as single_records
from bladecli.historic.gyro.single import report as single
from bladecli.methods.flutter import report as flutter
from bladecli.model import Deck
from bladecli.output import Column, Record, Report, labelled
from bladecli.output.modal import frequency_summary
from .solver import GyroResult

_TITLES = {
    "single": "spin and precession, single mode",
    "beam": "spin and precession, beam model",
    "flutter": "flutter in a subsonic cascade",
}
_BODIES: Record = {"single": single.text, "beam": beam.text, "flutter": flutter.body}
_RECORDS: Record = {"single": single_records, "beam": beam, "flutter": flutter}


def text(deck: Deck, result: GyroResult) -> Report:
    title = "GYRO: " + "; ".join(_TITLES[name] for name, _ in result.parts())
    answer = labelled("STABILITY", " ".join(_stability(result)))
    if result.beam:
        answer += ["", *frequency_summary(result.beam.cases)]
    body = [line for name, part in result.parts() for line in _BODIES[name](deck, part)]
    return Report(title, answer, body)


def _stability(result: GyroResult) -> Iterator[str]:
    if known := [stable for _, stable in result.verdicts() if stable is not None]:
        verdict = f"unstable in {known.count(False)} of" if False in known else "stable in all"
        yield f"Under precession, {verdict} the cases ({len(known)} solved)."
    if bands := list(result.bands()):
        yield f"Bands of unstable speed: {len(bands)}."
    if result.flutter:
        yield flutter.verdicts(result.flutter)


def data(deck: Deck, result: GyroResult) -> Record:
    """Where two parts have one key, such as `cases`, it is the first part's."""
    merged: Record = {}
    for name, part in result.parts():
        merged |= {k: v for k, v in _RECORDS[name].data(deck, part).items() if k not in merged}
    promised = () if result.single else ("unstable", "flutter")  # whichever the deck asked for
    return merged | {key: [] for key in promised if key not in merged}


def columns(deck: Deck, result: GyroResult) -> list[Column]:
    """One part's table; or two, one under the other, with a column that names the part."""
    tables = {name: _RECORDS[name].columns(deck, part) for name, part in result.parts()}
    if len(tables) == 1:
        return list(*tables.values())
    values = {name: {c.heading: list(c.values) for c in table} for name, table in tables.items()}
    counts = {name: len(values[name][table[0].heading]) for name, table in tables.items()}
    stacked = {"part": Column("part", [name for name in tables for _ in range(counts[name])])}
    for column in (column for table in tables.values() for column in table):
        cells = [v for n in tables for v in values[n].get(column.heading, [None] * counts[n])]
        stacked.setdefault(column.heading, column._replace(values=cells))
    return list(stacked.values())
