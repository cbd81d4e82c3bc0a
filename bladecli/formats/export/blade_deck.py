"""Any deck as a `blade` deck: the rotor, a table by station, and any matrices that it needs."""

import textwrap
from dataclasses import fields, replace
from typing import Any

import numpy as np

from bladecli.formats.descriptions.blade import BESIDE_MATRICES, MATRIX_TERMS
from bladecli.formats.syntax.yaml_tree import yaml_text
from bladecli.model import COLUMNS, Blade, Damping, Deck, Rotor
from bladecli.model.features import SLENDER
from bladecli.model.matrices import blade_of_matrices, compliances, inertias, term_sizes
from bladecli.numerics import Array, snap
from .text import DIGITS, aligned, figure, figures
from .written import Written, beyond_the_blade, not_written

_SAME = 1e-9  # of a term's scale
_DIGITS = 13  # a small GJ may be the difference of two large terms
_OF_THE_TURBINE = "the windIO file's tower, and its polars, which `aero.import` reads"
_IMPLIED = ("m22", "m33")
_USES_IF_SLENDER = SLENDER | {"section_inertia", "pitch_spring", "damping", "dampers"}
USES = _USES_IF_SLENDER | {"shear", "curved_axis", "centres", "matrices", "trapeze"}


def with_needed_matrices(blade: Blade) -> Blade:
    """The blade without matrices that its names repeat; else with the names that they reduce to."""
    paths = tuple(path._replace(beam=with_needed_matrices(path.beam)) for path in blade.paths)
    blade = replace(blade, paths=paths)
    named = replace(blade, stiffness_matrix=None, mass_matrix=None)
    if blade.stiffness_matrix is None or _same_sections(blade, named):
        return named
    stiffness, mass = _rounded(blade.stiffness_matrix), _rounded(inertias(blade))
    reduction = blade_of_matrices(blade.radius, stiffness, mass).columns()
    names: dict[str, Any] = {n: reduction.get(n) for n in COLUMNS if n not in BESIDE_MATRICES}
    return replace(blade, stiffness_matrix=stiffness, mass_matrix=mass, **names)


def _same_sections(blade: Blade, named: Blade) -> bool:
    """At the stations and between them, where the one is linear in terms and the other in names."""
    inner, width = blade.radius[:-1], np.diff(blade.radius)
    between = np.concatenate([inner + width / 3, inner + 2 * width / 3])
    for one, other in ((blade, named), (blade.at(between), named.at(between))):
        for matrices in (compliances, inertias):
            wanted = matrices(one)
            if (np.abs(matrices(other) - wanted) > _SAME * term_sizes(np.abs(wanted))).any():
                return False
    return True


def _rounded(matrices: Array) -> Array:
    """As they will be read back."""
    clean = snap(matrices, term_sizes(np.abs(matrices)), 10.0**-_DIGITS)
    upper = np.array([float(figure(v, _DIGITS)) for v in clean.flat]).reshape(clean.shape)
    return np.asarray(np.triu(upper) + np.triu(upper, 1).transpose(0, 2, 1))


def matrix_cells(blade: Blade) -> dict[str, list[str]]:
    """The column of each term that is not zero, by its key."""
    matrices = blade.matrices()
    terms = {t: matrices[name][:, i, j] for t, (name, i, j) in MATRIX_TERMS.items() if matrices}
    kept = {t: v for t, v in terms.items() if (v.any() or t == "m11") and t not in _IMPLIED}
    return {term: [figure(x, _DIGITS) for x in values.tolist()] for term, values in kept.items()}


def write(deck: Deck, slender: bool = False) -> Written:
    """`slender` asks for the slender beam alone, and for no `theory` key."""
    blade = with_needed_matrices(deck.blade.slender() if slender else deck.blade)
    top: dict[str, Any] = {"title": deck.title} if deck.title else {}
    top["units"] = deck.units.name
    if deck.theory == "slender" and not slender:
        top["theory"] = deck.theory
    if deck.mode_count:
        top["modes"] = deck.mode_count
    top["rotor"] = _rotor(deck.rotor)
    if "air" in deck.places:
        density = deck.air.density / deck.units.mass_density(1.0)
        top["air"] = {"density": figure(density), "sound_speed": figure(deck.air.sound_speed)}
        if "air.viscosity" in deck.places:
            top["air"]["viscosity"] = figure(deck.air.viscosity)
    if deck.imported_layup and not slender:
        lost = beyond_the_blade(replace(deck, sections=()), {"theory"})
        return Written(yaml_text(top | dict(deck.imported_layup)), (*lost, _OF_THE_TURBINE))
    top["blade"] = _blade(blade, deck.rotor.sense)
    wrapped = (textwrap.fill(note, 98).splitlines() for note in deck.notes)
    comments = "".join(f"# {line}\n" for lines in wrapped for line in lines)
    features = not_written(deck, _USES_IF_SLENDER if slender else USES)
    return Written(comments + yaml_text(top), beyond_the_blade(deck, {"theory"}) + features)


def _rotor(rotor: Rotor) -> dict[str, Any]:
    values = {field.name: getattr(rotor, field.name) for field in fields(rotor)}
    unusual = [f.name for f in fields(rotor) if values[f.name] != f.default or f.name == "rpm"]
    if not rotor.schedule:
        return {key: _plain(values[key]) for key in unusual}
    rest = {key: _plain(values[key]) for key in unusual if key not in ("rpm", "pitch", "schedule")}
    rows = [(case.rpm, case.pitch, flow) for case, flow in rotor.schedule]
    columns = zip(("rpm", "pitch", "flow"), zip(*rows, strict=True), strict=True)
    schedule = {name: [figure(v, 15) for v in own] for name, own in columns if None not in own}
    return rest | {"schedule": schedule}


def _plain(value: Any) -> Any:
    if isinstance(value, Damping):
        return {direction: _plain(ratios) for direction, ratios in value._asdict().items()}
    if isinstance(value, tuple):
        return [figure(each, 15) for each in value] if len(value) > 1 else figure(value[0], 15)
    return figure(value, 15) if isinstance(value, float) else value


def _blade(blade: Blade, sense: float) -> dict[str, Any]:
    radii = {radius for beam in blade.members for radius in beam.radius.tolist()}
    # The fewest digits that keep different radii different:
    digits = next(n for n in range(DIGITS, 18) if len({figure(r, n) for r in radii}) == len(radii))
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
    cells |= matrix_cells(beam)
    block: dict[str, Any] = {name: c[0] for name, c in cells.items() if len(set(c)) == 1}
    radius = [figure(value, digits) for value in beam.radius.tolist()]
    varying = [[name, *column] for name, column in cells.items() if name not in block]
    for point in beam.point_masses:
        on_blade = point._replace(radius=float(np.clip(point.radius, beam.root, beam.tip)))
        given = {n: x for n, x in on_blade._asdict().items() if x or n in ("radius", "mass")}
        item = {n: figure(x, digits if n == "radius" else DIGITS) for n, x in given.items()}
        block.setdefault("point_masses", []).append(item)
    if not varying:
        return {"radius": radius} | block
    radius = ["radius", *radius]
    width = max(map(len, radius))  # to the left, so that the block's indent is plain
    rows = aligned([[cell.ljust(width) for cell in radius], *varying])
    return block | {"table": "\n".join(rows) + "\n"}
