"""The `require` command, which unlike the other methods' takes many decks."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from bladecli import api
from bladecli.cli.analyses import analyse, command
from bladecli.cli.failure import VERDICT_FAILED, explain, overall
from bladecli.cli.options import FILE, report_form, settings
from bladecli.cli.output import check_targets, emit, warn, warning_lines
from bladecli.cli.progress import progress_bar
from bladecli.formats.syntax.printable import one_line
from bladecli.methods.table import require as method

if TYPE_CHECKING:
    from bladecli.methods.require.batch import CheckedDeck


def _require(files: tuple[str, ...], form: str | None, output: str | None, **given: Any) -> None:
    from bladecli.methods.require.batch import rendered

    if len(files) == 1:
        analyse(method, files[0], form, output, **given)
        return
    check_targets([output], files)
    changes, decks, statuses, inputs = settings(given, method.flags), [], [], list[str]()
    with progress_bar(method.name) as progress:
        for file in files:
            status, deck = _checked(file, changes, inputs)
            statuses.append(status)
            decks.append(deck)
            progress(len(decks), len(files))
    for deck in decks:
        errors = [f"error: {deck.error}"] if deck.error else []
        for message in (*warning_lines(deck.result.warnings), *errors):
            warn(one_line(f"{deck.file}: {message}"))
    check_targets([output], inputs)
    emit(rendered(decks, report_form(form, output)), output)
    raise click.exceptions.Exit(overall(statuses))


def _checked(file: str, changes: Sequence[str], inputs: list[str]) -> tuple[int, CheckedDeck]:
    """One deck's exit status and outcome. The files that it reads are added to `inputs`."""
    from bladecli.methods.require.batch import CheckedDeck

    try:
        deck = api.load(file, changes)
        inputs += deck.files
        result = method(deck)
    except Exception as error:
        status, message = explain(error)
        return status, CheckedDeck.refused(file, message)
    result = result._replace(warnings=tuple(dict.fromkeys(deck.warnings + result.warnings)))
    status = 0 if result.passed else VERDICT_FAILED
    return status, CheckedDeck(file, result, deck.title, deck.units.name)


_FILES = click.Argument(["files"], metavar="FILE...", type=FILE, nargs=-1, required=True)
require = command(method, _FILES, _require)
