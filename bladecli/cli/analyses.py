"""One command for each method: read the file, solve, and write the report and the picture."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

import click

from bladecli import api
from bladecli.cli.failure import VERDICT_FAILED
from bladecli.cli.options import FILE, OPTIONS, option, report_form, settings
from bladecli.cli.output import check_targets, emit, warn_all
from bladecli.cli.progress import progress_bar
from bladecli.errors import InputError
from bladecli.methods import Method
from bladecli.methods.table import METHODS


def analyse(
    method: Method[Any],
    file: str,
    form: str | None,
    output: str | None,
    plot: str | None = None,
    **given: Any,
) -> None:
    picture_form = _picture_form(plot) if plot is not None else ""
    deck = api.load(file, settings(given, method.flags))
    check_targets([output, plot], deck.files)
    warn_all(deck.warnings)
    with progress_bar(method.name) as progress:
        result = method(deck, progress)
    warn_all(result.warnings)
    pictures = {plot: method.draw(deck, result, picture_form)} if plot else {}
    emit(method.render(deck, result, report_form(form, output)), output, pictures)
    if not method.passed(result):
        raise click.exceptions.Exit(VERDICT_FAILED)


def _picture_form(path: str) -> str:
    form = os.path.splitext(path)[1].lower().lstrip(".")
    if form not in ("png", "svg", "pdf"):
        raise InputError(f"--plot cannot tell the kind of '{path}'. End it in .png, .svg or .pdf.")
    if find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib. Install it with: pip install matplotlib")
    return form


def command(
    method: Method[Any], files: click.Argument, callback: Callable[..., None]
) -> click.Command:
    shared = ["set", "format", "output", *(["plot"] if method.has_picture else [])]
    return click.Command(
        method.name,
        callback=callback,
        params=[
            files,
            *map(option, method.flags),
            *(OPTIONS[name] for name in shared),
        ],
        help=f"{method.summary}\n\n\b\nExample:\n  {method.example}",
        short_help=method.summary,
    )


COMMANDS = {
    name: command(method, click.Argument(["file"], type=FILE), partial(analyse, method))
    for name, method in METHODS.items()
}
