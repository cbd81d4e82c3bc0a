"""The `example` command."""

from __future__ import annotations

import os
import re
from itertools import takewhile
from typing import TYPE_CHECKING

import click

from bladecli.errors import InputError, unknown
from .options import OPTIONS
from .output import emit

if TYPE_CHECKING:
    from bladecli.formats.syntax import Source


def _names(context: click.Context, argument: click.Parameter, typed: str) -> list[str]:
    return [name for name in _shipped() if name.startswith(typed)]


@click.command(params=[OPTIONS["output"]])
@click.argument("name", required=False, shell_complete=_names)
def example(name: str | None, output: str | None) -> None:
    """List the shipped decks, or write one out.

    \b
    Example:
      bladecli example small-turbine -o blade.yaml
    """
    from bladecli.formats.syntax import read_source

    decks = _shipped()
    if name is None:
        lines = (f"{key:18}{_title(read_source(path).text)}\n" for key, path in decks.items())
        emit("".join(lines), output)
        return
    key = re.sub(r"\.(yaml|cards)$", "", name.lower())
    if key not in decks:
        raise InputError(unknown("example", name, decks))
    text = _standalone(read_source(decks[key]))
    if output and os.path.isfile(output) and read_source(output).text not in ("", text):
        raise InputError(f"{output} exists, and would be lost. Remove it, or choose a new name.")
    emit(text, output)


def _standalone(source: Source) -> str:
    """The file as it is or, if it extends another, the two merged."""
    if not re.search(r"(?m)^extends:", source.text):
        return source.text
    from bladecli.formats.syntax.compose import extended
    from bladecli.formats.syntax.yaml_tree import plain_tree, yaml_text

    comments = takewhile(lambda line: line.startswith("#"), source.text.splitlines(True))
    return "".join(comments) + yaml_text(plain_tree(extended(source)))


def _shipped() -> dict[str, str]:
    """Paths by name. The decks are in the package once installed, and beside it in a checkout."""
    package = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    folder = os.path.join(package, "decks")
    if not os.path.isdir(folder):
        folder = os.path.join(os.path.dirname(package), "decks")
    names = {os.path.splitext(file)[0]: file for file in os.listdir(folder)}
    return {name: os.path.join(folder, names[name]) for name in sorted(names)}


def _title(text: str) -> str:
    title = re.search(r"(?m)^title: (.*)", text)
    return title[1] if title else "Card file for `multipath`"
