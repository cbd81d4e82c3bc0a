"""The `study` command: a method's own, with workers, the winner's deck, and Ctrl-C."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from bladecli.errors import InputError, Interrupted
from bladecli.methods.table import study as method
from .analysis import command, deliver, loaded
from .options import FILE, JOBS
from .output import STANDARD_OUTPUT, VERDICT_FAILED, check_targets, progress_bar

if TYPE_CHECKING:
    from bladecli.formats.load import Origin
    from bladecli.model import Deck


def _study(file: str, jobs: int, best: str | None, **given: Any) -> None:
    from bladecli.formats.variants import extending_text

    deck = loaded(method, file, given)
    origin = _extensible(deck, file, best, given) if best is not None else None
    try:
        with progress_bar(method.name) as progress:
            result = method(deck, progress, jobs=jobs)
    except Interrupted as interruption:
        deliver(method, deck, interruption.result, given)
        raise
    winner = {}
    if best and origin and result.best is not None:
        winner[best] = extending_text(origin, result.variants[result.best].changes, best).encode()
    deliver(method, deck, result, given, winner)
    if not result.passed:
        raise click.exceptions.Exit(VERDICT_FAILED)


def _extensible(deck: Deck, file: str, best: str, given: dict[str, Any]) -> Origin | None:
    from bladecli.formats.load import Origin

    origin = deck.given(Origin)
    if best in STANDARD_OUTPUT:
        raise InputError("--best needs a file, since the report is printed. Name one.")
    if file == "-" or (origin and not origin.is_yaml):
        raise InputError("--best writes a deck that extends FILE. Give a YAML deck in a file.")
    check_targets([given["output"], given["plot"], best], deck.files)
    return origin


study = command(method, click.Argument(["file"], type=FILE), _study)
study.params += [
    JOBS,
    click.Option(["--best"], type=FILE, metavar="FILE", help="Write the winner, as a deck."),
]
