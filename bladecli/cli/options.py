"""The options that commands share. Those that change the deck all become settings."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import click

_LIST = "0,6,12 or start:stop:step"
OPTIONS = {
    "rpm": click.Option(["--rpm"], multiple=True, metavar="LIST", help=f"Rotor speeds: {_LIST}."),
    "pitch": click.Option(
        ["--pitch"], multiple=True, metavar="LIST", help=f"Pitches in degrees: {_LIST}."
    ),
    "modes": click.Option(["--modes"], metavar="N", help="How many modes to find."),
    "original": click.Option(
        ["--original"], is_flag=True, help="Repeat the old program's numbers, defects included."
    ),
    "brief": click.Option(
        ["--brief"], is_flag=True, help="Leave out the input echo and the interpolated properties."
    ),
    "tolerance": click.Option(
        ["--tolerance"], metavar="PERCENT", help="The largest spread that passes.  [default: 0.05]"
    ),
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
_KEYS = {
    "rpm": "rotor.rpm",
    "pitch": "rotor.pitch",
    "modes": "modes",
    "original": "original",
    "brief": "multipath.brief",
    "tolerance": "verify.tolerance",
}


def settings(given: Mapping[str, Any]) -> list[str]:
    """The `KEY=VALUE` settings that the options on a command line stand for."""
    named = [
        f"{key}={_value(given[name])}"
        for name, key in _KEYS.items()
        if given.get(name) not in (None, False, ())
    ]
    return [*given.get("assignments", ()), *named]


def _value(given: tuple[str, ...] | str | bool) -> str:
    """YAML for an option's text. On a command line a comma always separates numbers."""
    text = ",".join(given) if isinstance(given, tuple) else str(given)
    items = ["'" + item.replace("'", "''") + "'" for item in text.strip("[]").split(",")]
    return items[0] if len(items) == 1 else f"[{', '.join(items)}]"
