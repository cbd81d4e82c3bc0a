"""Any deck as a `blade` deck: the rotor, and a table of every property by station."""

from __future__ import annotations

import textwrap
from dataclasses import asdict
from typing import Any

import numpy as np

from bladecli.formats.export.written import (
    DIGITS,
    Written,
    aligned,
    beyond_the_blade,
    figure,
    figures,
    rising_digits,
)
from bladecli.formats.syntax.writing import yaml_text
from bladecli.model.blade import Blade, PointMass
from bladecli.model.deck import Deck
from bladecli.model.rotor import Rotor


def write(deck: Deck) -> Written:
    top: dict[str, Any] = {"title": deck.title} if deck.title else {}
    top["units"] = deck.units.name
    if deck.mode_count:
        top["modes"] = deck.mode_count
    top["rotor"] = _rotor(deck.rotor)
    if "air" in deck.places:
        density = deck.air.density / deck.units.mass_density(1.0)
        top["air"] = {"density": figure(density), "sound_speed": figure(deck.air.sound_speed)}
    top["blade"] = _blade(deck.blade, deck.rotor.sense)
    remarks = (textwrap.fill(note, 98).splitlines() for note in deck.notes)
    comments = "".join(f"# {line}\n" for lines in remarks for line in lines)
    return Written(comments + yaml_text(top), beyond_the_blade(deck))


def _rotor(rotor: Rotor) -> dict[str, Any]:
    usual = asdict(Rotor())
    values = asdict(rotor).items()
    return {key: _plain(value) for key, value in values if value != usual[key] or key == "rpm"}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [figure(each, 15) for each in value] if len(value) > 1 else figure(value[0], 15)
    return figure(value, 15) if isinstance(value, float) else value


def _blade(blade: Blade, sense: float) -> dict[str, Any]:
    beams = [blade, *(path.beam for path in blade.paths)]
    digits = rising_digits(*(beam.radius for beam in beams))
    block = _beam(blade, sense, digits)
    if blade.paths:
        block["paths"] = [
            {"offset": [figure(path.ahead), figure(path.above)]} | _beam(path.beam, sense, digits)
            for path in blade.paths
        ]
    return block


def _beam(beam: Blade, sense: float, digits: int) -> dict[str, Any]:
    """A property that does not vary is one number, and the others are the table's columns."""
    columns = beam.columns() | {"twist": beam.twist * sense}
    cells = {name: figures(v) for name, v in columns.items() if v.any() or name == "mass"}
    block: dict[str, Any] = {name: c[0] for name, c in cells.items() if len(set(c)) == 1}
    radius = [figure(value, digits) for value in beam.radius.tolist()]
    varying = [[name, *column] for name, column in cells.items() if name not in block]
    if beam.point_masses:
        block["point_masses"] = [_point_mass(point, beam, digits) for point in beam.point_masses]
    if not varying:
        return {"radius": radius} | block
    radius = ["radius", *radius]
    width = max(map(len, radius))  # to the left, so that the block's indent is plain
    rows = aligned([[cell.ljust(width) for cell in radius], *varying])
    return block | {"table": "\n".join(rows) + "\n"}


def _point_mass(point: PointMass, beam: Blade, digits: int) -> dict[str, str]:
    on_blade = point._replace(radius=float(np.clip(point.radius, beam.root, beam.tip)))
    return {
        name: figure(value, digits if name == "radius" else DIGITS)
        for name, value in on_blade._asdict().items()
        if value or name in ("radius", "mass")
    }
