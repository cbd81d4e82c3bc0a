"""One command for each analysis: read the file, solve, and write the report and the picture."""

from __future__ import annotations

import os
from functools import partial
from importlib.util import find_spec
from typing import Any

import click

from bladecli import api
from bladecli.cli.failure import verdict_status
from bladecli.cli.options import OPTIONS, settings
from bladecli.cli.output import check_targets, emit, warn_all
from bladecli.cli.progress import progress_bar
from bladecli.errors import InputError


def _analyse(
    command: str,
    file: str,
    form: str | None,
    output: str | None,
    plot: str | None = None,
    **given: Any,
) -> None:
    from bladecli.output.render import render

    picture_form = _picture_form(plot) if plot is not None else ""
    deck = api.load(file, settings(given))
    check_targets([output, plot], deck.files)
    warn_all(deck.warnings)
    with progress_bar(command) as progress:
        result = getattr(api, command)(deck, progress)
    warn_all(result.warnings)
    pictures = {}
    if plot:
        from bladecli.output.pictures.canvas import picture

        pictures[plot] = picture(command, deck, result, picture_form)
    ending = os.path.splitext(output or "")[1].lower().lstrip(".")
    form = form or (ending if ending in ("json", "csv") else "text")
    emit(render(command, deck, result, form), output, pictures)
    if status := verdict_status(command, result):
        raise click.exceptions.Exit(status)


def _picture_form(path: str) -> str:
    form = os.path.splitext(path)[1].lower().lstrip(".")
    if form not in ("png", "svg", "pdf"):
        raise InputError(f"--plot cannot tell the kind of '{path}'. End it in .png, .svg or .pdf.")
    if find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib. Install it with: pip install matplotlib")
    return form


def _command(name: str, summary: str, options: str, example: str) -> click.Command:
    return click.Command(
        name,
        callback=partial(_analyse, name),
        params=[click.Argument(["file"]), *(OPTIONS[option] for option in options.split())],
        help=f"{summary}\n\n\b\nExample:\n  {example}",
        short_help=summary,
    )


_REPORT = "set format output plot"
COMMANDS = [
    _command(
        "moments",
        "Sections, deflections and stresses under static loads.",
        f"rpm pitch original {_REPORT}",
        "bladecli example wf1 | bladecli moments - --pitch 0",
    ),
    _command(
        "modes",
        "Converged frequencies and mode shapes of any blade.",
        f"rpm pitch modes {_REPORT}",
        "bladecli example small-turbine | bladecli modes - --rpm 0,240",
    ),
    _command(
        "campbell",
        "Frequencies against speed, and the resonances.",
        f"rpm pitch modes {_REPORT}",
        "bladecli example small-turbine | bladecli campbell - --rpm 0:300:10",
    ),
    _command(
        "freq",
        "Flap-lag modes by Rayleigh iteration.",
        f"rpm pitch modes original {_REPORT}",
        "bladecli example wf1 | bladecli freq - --pitch 4 --modes 3",
    ),
    _command(
        "intmat",
        "Rotating flap-lag modes by integrating matrices.",
        f"rpm pitch modes {_REPORT}",
        "bladecli example wadc-s5 | bladecli intmat - --rpm 0:6000:2000",
    ),
    _command(
        "influence",
        "Flap moments under harmonic airloads.",
        f"rpm pitch modes {_REPORT}",
        "bladecli example helicopter | bladecli influence -",
    ),
    _command(
        "multipath",
        "Modes of a bearingless rotor by transfer matrices.",
        f"rpm pitch modes original brief {_REPORT}",
        "bladecli example bearingless | bladecli multipath - --brief --modes 4",
    ),
    _command(
        "gyro",
        "Stability and loads under precession, and flutter.",
        f"rpm pitch modes {_REPORT}",
        "bladecli example precession | bladecli gyro -",
    ),
    _command(
        "verify",
        "Frequencies by every method, side by side.",
        "rpm pitch modes tolerance set format output",
        "bladecli example wadc-s5 | bladecli verify - --rpm 6016",
    ),
]
