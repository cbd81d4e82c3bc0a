"""The `convert` command."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING, Any

import click

from bladecli.cli.options import OPTIONS, option, settings
from bladecli.cli.output import STANDARD_OUTPUT, check_targets, emit, warn, warn_all
from bladecli.errors import InputError, checked_arithmetic
from bladecli.methods import PITCH, RPM
from bladecli.methods.table import METHODS

if TYPE_CHECKING:
    from bladecli.formats.export.written import Written
    from bladecli.formats.syntax.source import Source
    from bladecli.model.deck import Deck

_FLAGS = (RPM, PITCH)
_TARGET = click.Option(
    ["--to", "target"],
    type=click.Choice(["deck", "cards", "elastodyn", "bmi"], case_sensitive=False),
    required=True,
    help="A `blade` deck, a card file, an ElastoDyn blade file, or BModes input.",
)


@click.command(params=[_TARGET, *map(option, _FLAGS), OPTIONS["set"], OPTIONS["output"]])
@click.argument("file")
def convert(file: str, target: str, output: str | None, **given: Any) -> None:
    """Write a blade in another format.

    What the new file cannot hold is said on standard error.

    \b
    Example:
      bladecli example small-turbine | bladecli convert - --to elastodyn
    """
    from bladecli.formats.export.loading import load_for

    table = _table_path(output) if target == "bmi" else None
    with checked_arithmetic():
        deck, original = load_for(target, file, settings(given, _FLAGS), METHODS)
        check_targets([output, table], deck.files)
        warn_all(deck.warnings)
        written = _written(deck, target, original, table)
    emit(written.content, output, {table: written.table.encode()} if table else None)
    for note in (*(() if original else _unsaid(deck)), *written.notes):
        warn(f"note: {note}")
    warn_all(written.warnings)
    if written.lost:
        warn_all([f"not carried over: {'; '.join(written.lost)}."])


def _unsaid(deck: Deck) -> list[str]:
    return [note for note in deck.notes if not any(note in said for said in deck.warnings)]


def _table_path(output: str | None) -> str:
    is_device = output and os.path.exists(output) and not os.path.isfile(output)
    if output is None or output in STANDARD_OUTPUT or is_device:
        raise InputError(
            "BModes input is two files, the second beside the first. Name a file: -o blade.bmi."
        )
    folder, name = os.path.split(output)
    stem = re.sub(r"[^\w.-]", "_", os.path.splitext(name)[0], flags=re.ASCII)
    return os.path.join(folder, f"{stem}_sec_props.dat")


def _written(deck: Deck, target: str, original: Source | None, table: str | None) -> Written:
    if target == "elastodyn":
        return _elastodyn(deck, original)
    if table:
        from bladecli.formats.bmodes import writer as bmi

        return bmi.write(deck, os.path.basename(table))
    if target == "cards":
        from bladecli.formats.cards import export as cards

        return cards.write(deck)
    from bladecli.formats.export import blade_deck

    return blade_deck.write(deck)


def _elastodyn(deck: Deck, original: Source | None) -> Written:
    from bladecli.beam.polynomials import fitted
    from bladecli.formats.elastodyn import writer as elastodyn
    from bladecli.formats.export.cantilever import cantilever
    from bladecli.output.polynomials import text

    beam = cantilever(deck)
    fits = fitted(beam.blade, beam.case.speed)
    written = (
        elastodyn.refit(original, beam, fits) if original else elastodyn.write(deck, beam, fits)
    )
    warn("\n".join(text(fits, beam.case.rpm)))
    return written
