"""The `run` command: each deck's own list of commands, over worker processes."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from bladecli import api
from bladecli.errors import InputError, one_line
from bladecli.methods.table import METHODS
from bladecli.pool import in_order
from . import output
from .options import ENDINGS, FILE, FOLDER, JOBS, OPTIONS, settings

if TYPE_CHECKING:
    from bladecli.model import Deck


class _Outcome(NamedTuple):
    """Of one command on one deck; or of reading the deck, if that failed."""

    command: str
    status: int
    messages: tuple[str, ...]
    report: str | None = None
    inputs: tuple[str, ...] = ()


@click.command(params=[OPTIONS["set"], JOBS])
@click.argument("files", metavar="FILE...", type=FILE, nargs=-1, required=True)
@click.option("--out", type=FOLDER, metavar="DIR", required=True, help="Where the reports go.")
@click.option(
    "--format",
    "form",
    type=click.Choice(list(ENDINGS), case_sensitive=False),
    default="text",
    help="The reports' form, which sets their ending.  [default: text]",
)
def run(files: tuple[str, ...], out: str, jobs: int, form: str, **given: Any) -> None:
    """Apply each deck's `run` list.

    Each report is written as DIR/<deck name>.<command>.txt. A bad deck does not stop the rest.

    \b
    Example:
      bladecli run decks/*.yaml --out reports -j 4
    """
    _check_names(files)
    _make_folder(out)
    written, failures, statuses = 0, [], set()
    jobs = 1 if "-" in files else min(jobs, len(files))
    solve = partial(_solve_deck, changes=settings(given), form=form)
    solved = in_order(solve, files, jobs, batch=min(len(files) // 16 // jobs + 1, 8))
    with output.progress_bar("run") as progress, closing(solved):
        for done, (file, outcomes) in enumerate(zip(files, solved, strict=True), 1):
            for outcome in (_deliver(outcome, file, out, form) for outcome in outcomes):
                written += outcome.report is not None
                if outcome.status:
                    statuses.add(outcome.status)
                    failures.append(f"{file} ({outcome.command}, status {outcome.status})")
            progress(done, len(files))
    lines = "".join(f"FAILED: {one_line(failure)}\n" for failure in failures)
    output.emit(f"{lines}DECKS: {len(files)}; REPORTS: {written}; FAILED: {len(failures)}\n")
    if statuses:
        raise click.exceptions.Exit(output.overall(statuses))


def _make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        message = f"cannot make the folder {path}: {error.strerror}. Choose another."
        raise InputError(message) from None


def _name(file: str) -> str:
    return "stdin" if file == "-" else os.path.splitext(os.path.basename(file))[0]


def _check_names(files: Sequence[str]) -> None:
    seen: dict[str, str] = {}
    for file in files:
        name = _name(file).casefold()
        if name in seen:
            raise InputError(
                f"{seen[name]} and {file} have the same name, so their reports would replace "
                "each other. Rename one, or run them into different folders."
            )
        seen[name] = file


def _deliver(outcome: _Outcome, file: str, folder: str, form: str) -> _Outcome:
    """Write the report and the messages. Only this process writes, so their order is fixed."""
    if outcome.report is not None:
        path = os.path.join(folder, f"{_name(file)}.{outcome.command}{ENDINGS[form]}")
        try:
            output.check_targets([path], outcome.inputs)
            output.emit(outcome.report, path)
        except InputError as error:
            outcome = _failure(outcome.command, error)
    for message in outcome.messages:
        output.warn(one_line(f"{file} ({outcome.command}): {message}"))
    return outcome


def _solve_deck(file: str, changes: Sequence[str], form: str) -> list[_Outcome]:
    try:
        deck = api.load(file, changes)
        if not deck.run:
            raise deck.place("run").error("this is missing. List commands, as in `run: [modes]`.")
    except Exception as error:
        return [_failure("reading", error)]
    read = _Outcome("reading", 0, output.warning_lines(deck.warnings))
    return [read, *_solve_commands(deck, form)]


def _solve_commands(deck: Deck, form: str) -> Iterator[_Outcome]:
    for command in deck.run:
        try:
            method = METHODS[command]
            result = method(deck)
            status = 0 if method.passed(result) else output.VERDICT_FAILED
            report = method.render(deck, result, form)
            warned = output.warning_lines(result.warnings)
            yield _Outcome(command, status, warned, report, deck.files)
        except Exception as error:
            yield _failure(command, error)


def _failure(command: str, error: Exception) -> _Outcome:
    status, message = output.explain(error)
    return _Outcome(command, status, (f"error: {message}",))
