"""The `convert` command."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING, Any

import click

from bladecli.errors import InputError, checked_arithmetic
from bladecli.methods import PITCH, RPM, THEORY
from bladecli.methods.table import METHODS
from .options import FILE, OPTIONS, option, settings
from .output import STANDARD_OUTPUT, check_targets, emit, warn, warn_all

if TYPE_CHECKING:
    from bladecli.formats.export.written import Written
    from bladecli.formats.syntax import Source
    from bladecli.model import Deck

_FLAGS = (RPM, PITCH, THEORY)
_TARGET = click.Option(
    ["--to", "target"],
    type=click.Choice(["deck", "cards", "elastodyn", "bmi", "beamdyn"], case_sensitive=False),
    required=True,
    help="A `blade` deck, a card file, an ElastoDyn blade file, or BModes or BeamDyn input.",
)
_OPENFAST = click.Option(
    ["--openfast"],
    type=click.IntRange(3, 5),
    metavar="VERSION",
    help="The version of OpenFAST whose layout BeamDyn's files take: 3, 4 or 5.  [default: 5]",
)
_ORDER = click.Option(
    ["--order"],
    type=click.IntRange(2, 30),
    metavar="N",
    help="The order of BeamDyn's element.  [default: the lowest that holds six modes to 0.5 %]",
)
# The formats of two files: the program, a name for the first, and the ending of the second.
_PAIRS = {
    "bmi": ("BModes", "blade.bmi", "_sec_props.dat"),
    "beamdyn": ("BeamDyn", "beamdyn.dat", "_blade.dat"),
}


@click.command(
    params=[_TARGET, _OPENFAST, _ORDER, *map(option, _FLAGS), OPTIONS["set"], OPTIONS["output"]]
)
@click.argument("file", type=FILE)
def convert(file: str, target: str, output: str | None, **given: Any) -> None:
    """Write a blade in another format.

    What the new file cannot hold is said on standard error.

    \b
    Example:
      bladecli example small-turbine | bladecli convert - --to elastodyn
    """
    from bladecli.formats.export.elastodyn import load_for

    for name in ("openfast", "order"):
        if given[name] and target != "beamdyn":
            raise InputError(f"--{name} goes with `--to beamdyn`. Remove it.")
    table = _table_path(output, target) if target in _PAIRS else None
    with checked_arithmetic():
        deck, original = load_for(target, file, settings(given, _FLAGS), METHODS)
        deck.require_structure()
        check_targets([output, table], deck.files)
        warn_all(deck.warnings)
        written = _written(deck, target, original, table, given)
    emit(written.content, output, {table: written.table.encode()} if table else None)
    for note in (*(() if original else deck.notes), *written.notes):
        warn(f"note: {note}")
    warn_all(written.warnings)
    if written.lost:
        warn_all([f"not carried over: {'; '.join(written.lost)}."])


def _table_path(output: str | None, target: str) -> str:
    program, example, ending = _PAIRS[target]
    is_device = output and os.path.exists(output) and not os.path.isfile(output)
    if output is None or output in STANDARD_OUTPUT or is_device:
        raise InputError(f"{program} input is two files. Name the first, as in -o {example}.")
    folder, name = os.path.split(output)
    stem = re.sub(r"[^\w.-]", "_", os.path.splitext(name)[0], flags=re.ASCII)
    return os.path.join(folder, f"{stem}{ending}")


def _written(
    deck: Deck, target: str, original: Source | None, table: str | None, given: dict[str, Any]
) -> Written:
    """`table` is the second file of a pair, and `given` holds the flags."""
    from bladecli.formats.export import beamdyn, blade_deck, bmodes, cards, elastodyn

    if table:
        name = os.path.basename(table)
        if target == "bmi":
            return bmodes.write(deck, name)
        return beamdyn.write(deck, name, given["openfast"] or 5, given["order"])
    if target == "elastodyn":
        written, fits = elastodyn.written(deck, original)
        warn(fits)
        return written
    if target == "cards":
        return cards.write(deck)
    return blade_deck.write(deck, slender=bool(given[THEORY.name]) and deck.theory == "slender")
