"""The lines with which every text report, and every case in it, begins."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence

from bladecli.model.deck import Deck
from bladecli.model.rotor import Case
from bladecli.output.blocks import Heading, Paragraph, marked
from bladecli.output.table import figure

WIDTH = 100
AXES = "flap toward the suction side, lag toward the trailing edge, torsion nose-up."


def heading(deck: Deck, name: str, notes: Iterable[str] = (), axes: str = AXES) -> list[str]:
    """The report's name, the deck's title, the units, the axes, and every assumption."""
    units = deck.units
    sense = "toward feather" if deck.rotor.twist_sense == "feather" else "nose-up"
    lines = marked([name.upper()], Heading(name.upper(), level=1))
    lines += marked([deck.title], Paragraph(deck.title)) if deck.title else []
    lines.append("")
    lines += labelled("UNITS", f"{units.length}, {units.force}, SEC; mass in {units.mass}.")
    lines += labelled("AXES", f"{axes} Twist and pitch are in degrees, {sense}.")
    for note in (*notes, *deck.notes):
        lines += labelled("NOTE", note)
    return lines


def labelled(label: str, text: str) -> list[str]:
    """A paragraph in capitals, hanging from its label."""
    first = f"{label}:".ljust(6) + " "
    lines = textwrap.wrap(
        text.upper(),
        WIDTH,
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_on_hyphens=False,
    )
    return marked(lines, Paragraph(text.upper(), label))


def section(title: str) -> list[str]:
    """A heading within a report, with a blank line on either side."""
    return ["", *marked([title], Heading(title, level=3)), ""]


def case_heading(case: Case, more: str = "") -> list[str]:
    """The underlined heading of one speed and pitch."""
    return underlined(f"ROTOR SPEED {plain(case.rpm)} RPM, PITCH {plain(case.pitch)} DEG{more}")


def underlined(title: str) -> list[str]:
    return ["", *marked([title, "-" * len(title)], Heading(title, level=2))]


def listed(values: Sequence[float]) -> str:
    """A few inputs in full, or the range of many."""
    if len(values) > 10:
        return f"{len(values)} VALUES FROM {plain(min(values))} TO {plain(max(values))}"
    return ", ".join(map(plain, values))


def plain(value: float) -> str:
    """An input as its author would write it: up to seven digits, with no trailing zeros."""
    mantissa, mark, exponent = figure(value, 7).partition("E")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + mark + exponent
