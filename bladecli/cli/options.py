"""The options that commands share. Those that change the deck all become settings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import click

from bladecli.methods import Flag


def option(flag: Flag) -> click.Option:
    names = [f"--{flag.name}"]
    if not flag.metavar:
        return click.Option(names, is_flag=True, help=flag.help)
    return click.Option(
        names, multiple=flag.metavar == "LIST", metavar=flag.metavar, help=flag.help
    )


OPTIONS = {
    "set": click.Option(
        ["--set", "assignments"],
        metavar="KEY=VALUE",
        multiple=True,
        help="Override a deck key, as in rotor.precone=0. May be repeated.",
    ),
    "format": click.Option(
        ["--format", "form"],
        type=click.Choice(["text", "json", "csv"], case_sensitive=False),
        help="The report's form.  [default: text, or as -o ends in .json or .csv]",
    ),
    "output": click.Option(["-o", "--output"], metavar="FILE", help="Write to a file."),
    "plot": click.Option(["--plot"], metavar="FILE", help="Draw a picture: .png, .svg or .pdf."),
}


def settings(given: Mapping[str, Any], flags: Sequence[Flag] = ()) -> list[str]:
    """The `KEY=VALUE` settings that the options on a command line stand for."""
    named = [
        f"{flag.key}={_value(given[flag.name])}"
        for flag in flags
        if given[flag.name] not in (None, False, ())
    ]
    return [*given["assignments"], *named]


def _value(given: tuple[str, ...] | str | bool) -> str:
    """YAML for an option's text. On a command line a comma always separates numbers."""
    text = ",".join(given) if isinstance(given, tuple) else str(given)
    items = ["'" + item.replace("'", "''") + "'" for item in text.strip("[]").split(",")]
    return items[0] if len(items) == 1 else f"[{', '.join(items)}]"
