"""The options that commands share. Those that change the deck all become settings."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import click

from bladecli.errors import Place
from bladecli.methods import Flag

# For the shell's completion. They check nothing: the readers and writers give better messages.
FILE = click.Path(readable=False, allow_dash=True)


class _Folder(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return value


FOLDER = _Folder(file_okay=False)
JOBS = click.Option(
    ["-j", "--jobs"], type=click.IntRange(1, 256), default=1, help="Worker processes."
)
ENDINGS = {"text": ".txt", "json": ".json", "csv": ".csv", "markdown": ".md"}


def option(flag: Flag) -> click.Option:
    names = [f"--{flag.name}"]
    if not flag.metavar:
        return click.Option(names, is_flag=True, help=flag.help)
    repeats = flag.metavar == "LIST"
    return click.Option(names, multiple=repeats, metavar=flag.metavar, help=flag.help)


OPTIONS = {
    "set": click.Option(
        ["--set", "assignments"],
        metavar="KEY=VALUE",
        multiple=True,
        help="Override a deck key, as in rotor.precone=0. May be repeated.",
    ),
    "format": click.Option(
        ["--format", "form"],
        type=click.Choice(list(ENDINGS), case_sensitive=False),
        help="The report's form.  [default: text, or as -o ends in .json, .csv or .md]",
    ),
    "output": click.Option(["-o", "--output"], type=FILE, metavar="FILE", help="Write to a file."),
    "plot": click.Option(
        ["--plot"], type=FILE, metavar="FILE", help="Draw a picture: .png, .svg or .pdf."
    ),
}


def report_form(form: str | None, output: str | None) -> str:
    """That of --format, or else the one that the output file's ending names."""
    ending = os.path.splitext(output or "")[1].lower()
    return form or next((name for name, own in ENDINGS.items() if own == ending), "text")


def settings(given: Mapping[str, Any], flags: Sequence[Flag] = ()) -> list[str]:
    """The `KEY=VALUE` settings that the options on a command line stand for."""
    named = []
    for flag in flags:
        if given[flag.name] not in (None, False, ()):
            if flag.metavar == "LIST":
                texts = given[flag.name]
                from bladecli.formats.syntax.compose import COMMAND_LINE
                from bladecli.formats.syntax.numbers import check_commas

                for text in texts:
                    check_commas(text.strip("[]"), Place(COMMAND_LINE, 0, flag.key))
            named.append(f"{flag.key}={_value(given[flag.name])}")
    return [*given["assignments"], *named]


def _value(given: tuple[str, ...] | str | bool) -> str:
    """YAML for an option's text. On a command line a comma always separates numbers."""
    texts = given if isinstance(given, tuple) else (str(given),)
    items = [item for text in texts for item in text.strip().strip("[]").split(",")]
    quoted = ["'" + item.replace("'", "''") + "'" for item in items]
    return quoted[0] if len(quoted) == 1 else f"[{', '.join(quoted)}]"
