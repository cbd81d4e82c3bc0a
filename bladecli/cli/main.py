"""The `bladecli` command, with each method's and `check`. Only a running command imports numpy."""

from __future__ import annotations

import ctypes
import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from bladecli import __version__, api
from bladecli.errors import InputError, one_line, printable
from bladecli.methods.table import METHODS
from bladecli.methods.table import require as method
from .analysis import analyse, command, picture_form
from .convert import convert
from .diff import diff
from .example import example
from .options import FILE, OPTIONS, report_form, settings
from .output import (
    BAD_INPUT,
    VERDICT_FAILED,
    check_targets,
    emit,
    explain,
    outlasting_its_reader,
    overall,
    progress_bar,
    warn,
    warn_all,
    warning_lines,
)
from .run import run
from .study import study

if TYPE_CHECKING:
    from bladecli.methods.require.report import CheckedDeck
    from bladecli.model import Deck


COMMANDS = {
    name: command(method, click.Argument(["file"], type=FILE), partial(analyse, method))
    for name, method in METHODS.items()
}


def _require(files: tuple[str, ...], output: str | None, **given: Any) -> None:
    from bladecli.methods.require.report import rendered

    if len(files) == 1:
        analyse(method, files[0], output=output, **given)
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
    emit(rendered(decks, report_form(given["form"], output)), output)
    raise click.exceptions.Exit(overall(statuses))


def _checked(file: str, changes: Sequence[str], inputs: list[str]) -> tuple[int, CheckedDeck]:
    """One deck's exit status and outcome. The files that it reads are added to `inputs`."""
    from bladecli.methods.require.report import CheckedDeck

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
COMMANDS |= {"require": command(method, _FILES, _require), "study": study}


@click.command(params=[OPTIONS["set"], OPTIONS["plot"]])
@click.argument("files", metavar="FILE...", type=FILE, nargs=-1, required=True)
def check(files: tuple[str, ...], plot: str | None, **given: Any) -> None:
    """Read and summarise files, without solving.

    \b
    Example:
      bladecli example helicopter | bladecli check -
    """
    from bladecli.output import page
    from bladecli.output.stations import text

    if plot is not None and len(files) > 1:
        raise InputError("--plot draws one blade. Give one file.")
    form, failed = picture_form(plot) if plot is not None else "", False
    for file in files:
        try:
            deck = api.load(file, settings(given))
        except InputError as error:
            warn(one_line(f"error: {error}"))
            failed = True
            continue
        warn_all(deck.warnings)
        check_targets([plot], deck.files)
        lines = [f"==> {one_line(file)} <==", *text(deck), ""] if len(files) > 1 else text(deck)
        emit(page(lines), None, {plot: _drawn_blade(deck, form)} if plot else None)
    if failed:
        raise click.exceptions.Exit(BAD_INPUT)


def _drawn_blade(deck: Deck, form: str) -> bytes:
    from bladecli.output.pictures import picture
    from bladecli.output.pictures.sections import draw_blade

    deck = deck.layered() if deck.layered and not deck.sections else deck
    if deck.blade.chord is None:
        raise deck.place(deck.description).error("--plot draws the planform. Give its `chord`.")
    size = (12, 10) if deck.sections else (9, 6)
    return picture(lambda figure: draw_blade(figure, deck), deck.title, "", form, size)


_THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")


class _Commands(click.Group):
    """Lists commands in the order of their adding, and gives every failure its exit status."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
        except click.UsageError as error:  # it may quote a file's name
            raise click.UsageError(printable(error.format_message()), error.ctx) from None
        except (click.ClickException, click.exceptions.Exit):
            raise
        except KeyboardInterrupt:
            warn("interrupted")
            ctx.exit(130)
        except Exception as error:
            status, message = explain(error)
            warn(f"error: {one_line(message)}")
            ctx.exit(status)


@click.group(
    cls=_Commands,
    commands=[*COMMANDS.values(), check, convert, run, diff, example],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="bladecli %(version)s")
def cli() -> None:
    """Structure and dynamics of rotor blades. Describe a blade once; every method runs on it.

    FILE is a YAML deck, a card file or another tool's file; - is standard input.
    Exit status: 0 done, 1 a verdict failed, 2 bad input, 3 no solution.

    \b
    Example:
      bladecli example wf1 | bladecli moments -
    """


def main() -> None:
    # The matrices are small: BLAS threads would only fight each other under `make -j`.
    if not any(name in os.environ for name in _THREAD_SETTINGS):
        os.environ.update(dict.fromkeys(_THREAD_SETTINGS, "1"))
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that drafts are removed
    # Imports make many objects and no garbage: looking for it costs a tenth of a short run.
    gc.set_threshold(100_000)
    # Each section frees megabytes that the next needs. Asking the system again costs a fifth.
    with suppress(AttributeError, TypeError):  # only glibc has this, as M_TOP_PAD
        ctypes.CDLL(None).mallopt(-2, 64 << 20)
    sys.stdout, sys.stderr = outlasting_its_reader(sys.stdout), outlasting_its_reader(sys.stderr)
    try:
        cli(prog_name="bladecli")
    except InputError as error:  # in writing the help or the version
        warn(f"error: {error}")
        sys.exit(BAD_INPUT)
    finally:
        gc.freeze()
