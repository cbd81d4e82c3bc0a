"""Any deck's blade as a card file in FORTRAN's columns, in inches and pounds."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.formats.cards.block import DEFAULT_COUNT, PROPERTIES, STAGES, MultipathOptions
from bladecli.formats.cards.fields import INTEGER_WIDTH, PER_CARD, REAL_WIDTH
from bladecli.formats.foreign.reading import present
from bladecli.model import IPS, Blade, Deck, LoadPath
from bladecli.numerics import Array, distinct
from .written import FLAP_ONLY, Written, losses

USES = frozenset({"lag", "paths", "torsion", "axial", "cg_offset", "section_inertia"})
_RIGID = 1e8  # a motion that the deck leaves rigid gets this many times the largest stiffness
_LIGHT = 1e-12  # and a hub this much of the largest mass: the original divides by the mass
_NO_END = 1e6  # rad/s
_TURNED_STATIONS = 101


def write(deck: Deck) -> Written:
    """The cards; then the title and what is lost, as comments that FORTRAN never reaches."""
    flap_only, turned = deck.blade.ei_lag is None, [b.ei_cross.any() for b in deck.blade.members]
    notes = present(
        ("The cards are in inches and pounds.", deck.units.name != "ips"),
        ("The pitch is added to the twist, BETA.", deck.rotor.pitch[0] and not flap_only),
        ("BETA is the angle of the principal axes, since the cards lack ei_cross.", turned),
        (FLAP_ONLY, flap_only),
    )
    lost = tuple(each for each in losses(deck, USES, ()) if each != "`multipath`")
    lines = _cards(deck) + [f"# title: {deck.title}"] * bool(deck.title)
    return Written(
        "\n".join([*lines, *(f"# not carried over: {x}" for x in lost), ""]), lost, notes
    )


def _cards(deck: Deck) -> list[str]:
    if deck.rotor.root != "cantilever":
        message = "the cards have no hinge or free root. Set rotor.root=cantilever to clamp it."
        raise deck.place("rotor.root").error(message)
    if deck.blade.point_masses or any(path.beam.point_masses for path in deck.blade.paths):
        message = "the cards have no point or tip masses. Spread them into the mass per length."
        raise deck.place(f"{deck.description}.point_masses").error(message)
    if len(deck.blade.paths) == 1 and (deck.blade.paths[0].ahead or deck.blade.paths[0].above):
        message = "the cards give no offset for a single load path. Remove the offset."
        raise deck.place(f"{deck.description}.paths").error(message)
    options = deck.options(MultipathOptions)
    blade, paths = _beams(deck)
    inboard = paths[0].beam
    stage = STAGES.index(options.stage) + 1
    semichord = options.semichord * deck.units.factor(IPS, 0, 1)
    lines = _integers(len(paths), stage, options.line_plots, len(inboard.radius), len(blade.radius))
    lines += _reals([blade.root, blade.length, semichord, deck.rotor.cases[0].rpm])
    lines += _reals(inboard.radius) + _reals(blade.radius - blade.root)
    for beam in (*(path.beam for path in paths), blade):
        for name in PROPERTIES.values():
            lines += _reals(getattr(beam, name))
    return lines + _controls(options, deck.mode_count, paths)


def _controls(options: MultipathOptions, modes: int | None, paths: Sequence[LoadPath]) -> list[str]:
    end = None if modes and options.stage != "determinants" else options.end
    lines = _reals([options.start, options.step or 1.0, _NO_END if end is None else end])
    if len(paths) > 1:
        lines += _reals([offset for path in paths for offset in (path.ahead, path.above)])
        lines += _integers(options.iterations)
    if options.stage == "shapes":
        given = options.frequencies[:modes]
        lines += _integers(len(given)) + _reals(given)
    elif options.stage != "determinants":
        lines += _integers(modes or options.most or DEFAULT_COUNT)
    return lines + ([options.characters] if options.line_plots else [])


def _beams(deck: Deck) -> tuple[Blade, list[LoadPath]]:
    """The blade and its paths, which have the same stations and begin at the axis."""
    whole = deck.blade.slender().converted(deck.units, IPS)
    nose_up = deck.rotor.cases[0].nose_up
    beams = [whole, *(path.beam for path in whole.paths)]
    bending = max(float(np.max(b.ei_flap if b.ei_lag is None else b.ei_lag)) for b in beams)
    rigid = {"ei_lag": bending * _RIGID, "gj": bending * _RIGID}
    rigid["ea"] = bending * _RIGID / (whole.tip / 100) ** 2
    blade, *inboard = (_complete(beam, nose_up, rigid) for beam in beams)
    if not inboard:
        middle = (blade.root + blade.tip) / 2
        cut = float(min(blade.radius[1], middle))
        inboard, blade = [_between(blade, blade.root, cut)], _between(blade, cut, blade.tip)
    inboard = [_from_axis(beam, rigid) for beam in inboard]
    inboard = [replace(beam, radius=np.append(beam.radius[:-1], blade.root)) for beam in inboard]
    common = _with_steps(inboard, np.zeros(0))
    inboard = [_sampled(beam, common) for beam in inboard]
    offsets = [(path.ahead, path.above) for path in whole.paths] or [(0.0, 0.0)]
    return blade, [LoadPath(beam, *offset) for beam, offset in zip(inboard, offsets, strict=True)]


def _complete(beam: Blade, nose_up: float, rigid: dict[str, float]) -> Blade:
    """With all nine properties, on the principal axes, and with the pitch in the twist."""
    if beam.ei_cross.any():  # the principal values are not linear between stations
        even = np.linspace(beam.root, beam.tip, _TURNED_STATIONS)[1:-1]
        beam = _sampled(beam, _with_steps([beam], even)).principal()
    values: dict[str, Any] = {name: getattr(beam, name) for name in PROPERTIES.values()}
    values |= {name: np.array(size) for name, size in rigid.items() if values[name] is None}
    values["twist"] = np.degrees(beam.angle(nose_up))
    return Blade(beam.radius, **values)


def _between(beam: Blade, inner: float, outer: float) -> Blade:
    inside = beam.radius[(beam.radius > inner) & (beam.radius < outer)]
    return _sampled(beam, np.concatenate([[inner], inside, [outer]]))


def _from_axis(beam: Blade, rigid: dict[str, float]) -> Blade:
    """The cards clamp a path at the axis, so a hub becomes a rigid length without mass."""
    if not beam.root:
        return beam
    hub = rigid | {"ei_flap": rigid["ei_lag"], "mass": _LIGHT * float(beam.mass.max())}
    values: dict[str, Any] = {
        name: np.append([hub.get(name, 0.0)] * 2, getattr(beam, name))
        for name in PROPERTIES.values()
    }
    return Blade(np.append([0.0, beam.root], beam.radius), **values)


def _with_steps(beams: Sequence[Blade], more: Array) -> Array:
    """Every beam's stations and `more`, with a radius twice where any beam has a step."""
    once = distinct(np.concatenate([more, *(beam.radius for beam in beams)]))
    return np.sort(np.append(once, distinct(np.concatenate([beam.steps for beam in beams]))))


def _sampled(beam: Blade, radius: Array) -> Blade:
    """The first of a repeated radius, and the last radius, take the inboard side of a step."""
    inboard = np.diff(radius, append=radius[-1]) == 0
    inner, outer = beam.at(radius, inboard=True).columns(), beam.at(radius).columns()
    values: dict[str, Any] = {name: np.where(inboard, inner[name], outer[name]) for name in inner}
    return Blade(radius, **values)


def _integers(*values: int) -> list[str]:
    return ["".join(f"{value:{INTEGER_WIDTH}d}" for value in values)]


def _reals(values: Iterable[float]) -> list[str]:
    cells = [f"{value if abs(value) > 1e-99 else 0.0:{REAL_WIDTH}.7E}" for value in values]
    return ["".join(cells[i : i + PER_CARD]) for i in range(0, len(cells), PER_CARD)]
