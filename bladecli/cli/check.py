"""The `check` command."""

from __future__ import annotations

from typing import Any

import click

from bladecli import api
from bladecli.cli.failure import BAD_INPUT
from bladecli.cli.options import FILE, OPTIONS, settings
from bladecli.cli.output import emit, warn, warn_all
from bladecli.errors import InputError
from bladecli.formats.syntax.printable import one_line


@click.command(params=[OPTIONS["set"]])
@click.argument("files", metavar="FILE...", type=FILE, nargs=-1, required=True)
def check(files: tuple[str, ...], **given: Any) -> None:
    """Read and summarise files, without solving.

    \b
    Example:
      bladecli example helicopter | bladecli check -
    """
    from bladecli.output.blocks import page
    from bladecli.output.check import text

    failed = False
    for file in files:
        try:
            deck = api.load(file, settings(given))
        except InputError as error:
            warn(one_line(f"error: {error}"))
            failed = True
            continue
        warn_all(deck.warnings)
        emit(page([f"==> {one_line(file)} <==", *text(deck), ""] if len(files) > 1 else text(deck)))
    if failed:
        raise click.exceptions.Exit(BAD_INPUT)
