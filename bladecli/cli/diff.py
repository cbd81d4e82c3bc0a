"""The `diff` command."""

import math
import os

import click

from bladecli.errors import InputError, one_line
from .options import FILE, OPTIONS, report_form
from .output import VERDICT_FAILED, check_targets, emit


@click.command(params=[OPTIONS["output"]])
@click.argument("old", type=FILE)
@click.argument("new", type=FILE)
@click.option("--rtol", type=float, metavar="X", help="Relative tolerance: 0, or 1e-8 in JSON.")
@click.option("--atol", type=float, metavar="X", help="Absolute tolerance: the last digit in text.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "markdown"], case_sensitive=False),
    help="The report's form.  [default: text, or as -o ends in .md]",
)
def diff(
    old: str, new: str, rtol: float | None, atol: float | None, form: str | None, output: str | None
) -> None:
    """Compare two reports, or two folders of them.

    Words must match exactly. By default, numbers in text and CSV may differ by one unit in
    the last digit, and those in JSON by 1e-8 of their array's largest.

    \b
    Example:
      bladecli diff stored-reports new-reports --rtol 1e-3
    """
    from bladecli.output.compare import Difference, Tolerance, differences, markdown, text

    for name, value in (("--rtol", rtol), ("--atol", atol)):
        if value is not None and not 0 <= value < math.inf:
            raise InputError(f"{name} is {value:g}. Give a finite number, of zero or more.")
    form = report_form(form, output)
    if form not in ("text", "markdown"):
        raise InputError(f"diff writes no {form.upper()}. End the file's name in .txt or .md.")
    pairs, found = _pairs(old, new), {}
    check_targets([output], (path for pair in pairs.values() for path in pair if path))
    for name, (before, after) in pairs.items():
        if before and after:
            found[name] = differences(_read(before), _read(after), Tolerance(rtol, atol))
        else:
            found[name] = [Difference("", "file", before or "(missing)", after or "(missing)")]
    if form == "markdown":
        emit(markdown(found), output)
    else:
        emit("".join(f"{one_line(line)}\n" for line in text(found)), output)
    if any(found.values()):
        raise click.exceptions.Exit(VERDICT_FAILED)


def _read(path: str) -> str:
    from bladecli.formats.syntax import read_source
    from bladecli.model.limits import REPORT_BYTES

    return read_source(path, limit=REPORT_BYTES).text


def _pairs(old: str, new: str) -> dict[str, tuple[str | None, str | None]]:
    if not os.path.isdir(old) and not os.path.isdir(new):
        return {new: (old, new)}
    if not os.path.isdir(old) or not os.path.isdir(new):
        folder, other = (old, new) if os.path.isdir(old) else (new, old)
        if not os.path.exists(other):
            raise InputError(f"{other} does not exist. Check the name, or store the reports first.")
        raise InputError(f"{folder} is a folder, and {other} is not. Give two of one kind.")
    before, after = _files(old), _files(new)
    if not before and not after:
        raise InputError(f"{old} and {new} hold no reports. Check the folders' names.")
    return {name: (before.get(name), after.get(name)) for name in sorted({*before, *after})}


def _files(top: str) -> dict[str, str]:
    """Every report in a folder and below, by its relative name. Pictures are passed over."""
    files = {}
    for folder, folders, names in os.walk(top):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            if not name.startswith(".") and not name.lower().endswith((".png", ".svg", ".pdf")):
                path = os.path.join(folder, name)
                files[os.path.relpath(path, top)] = path
    return files
