"""The command of a method: read the deck, solve it, and deliver the report and the picture."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import click

from bladecli import api
from bladecli.errors import InputError
from bladecli.methods import Method
from bladecli.progress import watched
from .options import OPTIONS, option, report_form, settings
from .output import VERDICT_FAILED, check_targets, emit, progress_bar, warn_all

if TYPE_CHECKING:
    from bladecli.model import Deck


def analyse(method: Method[Any], file: str, **given: Any) -> None:
    deck = loaded(method, file, given)
    with progress_bar(method.name) as progress:
        result = method(deck, progress)
    deliver(method, deck, result, given)
    if not method.passed(result):
        raise click.exceptions.Exit(VERDICT_FAILED)


def loaded(method: Method[Any], file: str, given: Mapping[str, Any]) -> Deck:
    """The deck, once it is sure that the report and the picture can be written."""
    if (plot := given.get("plot")) is not None:
        picture_form(plot)
    with progress_bar("sections") as progress, watched(progress):
        deck = api.load(file, settings(given, method.flags))
        check_targets([given["output"], plot], deck.files)
        deck = method.chosen(deck)
    warn_all(deck.warnings)
    return deck


def deliver(
    method: Method[Any],
    deck: Deck,
    result: Any,
    given: Mapping[str, Any],
    beside: Mapping[str, bytes] | None = None,
) -> None:
    """The warnings, the report, any picture, and any files `beside` them."""
    output, plot = given["output"], given.get("plot")
    warn_all(result.warnings)
    pictures = {plot: method.draw(deck, result, picture_form(plot))} if plot else {}
    report = method.render(deck, result, report_form(given["form"], output))
    emit(report, output, {**pictures, **(beside or {})})


def picture_form(path: str) -> str:
    form = os.path.splitext(path)[1].lower().lstrip(".")
    if form not in ("png", "svg", "pdf"):
        raise InputError(f"--plot cannot tell the kind of '{path}'. End it in .png, .svg or .pdf.")
    if find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib. Install it with: pip install matplotlib")
    return form


def command(method: Method[Any], files: click.Argument, call: Callable[..., None]) -> click.Command:
    shared = ["set", "format", "output", *(["plot"] if method.has_picture else [])]
    return click.Command(
        method.name,
        callback=call,
        params=[files, *map(option, method.flags), *(OPTIONS[name] for name in shared)],
        help=f"{method.summary}\n\n\b\nExample:\n  {method.example}",
        short_help=method.summary,
    )
