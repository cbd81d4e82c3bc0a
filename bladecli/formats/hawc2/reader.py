"""The blade's main body in a HAWC2 htc file: its axis, its twist and its set of an st file."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.foreign.axis import Axis, along, check_axis, on_axis
from bladecli.formats.foreign.reading import Reading, held, rigid_body
from bladecli.formats.foreign.stations import with_column
from bladecli.formats.hawc2.htc import Command, main_bodies
from bladecli.formats.hawc2.st import chosen_set, read_set
from bladecli.formats.syntax.entry import ANGLE, NOT_NEGATIVE, Entry, Range
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.spelling import unknown
from bladecli.model import limits
from bladecli.model.blade import Blade, PointMass
from bladecli.numerics.arrays import Array

Body = list[Command]


def read(source: Source, entry: Entry) -> Reading:
    bodies = {_one(body, "name").word(0).lower(): body for body in main_bodies(source)}
    shaped = {name: body for name, body in bodies.items() if _all(body, "sec")}
    name = _blade_name(shaped, entry["body"], source)
    body = shaped[name]
    points, twist = _axis(body)
    check_axis(points, [section.place for section in _all(body, "sec")])
    distance = along(points)
    nodes = distance / distance[-1]
    reading = _sections(body, entry)
    masses = _all(body, "concentrated_mass")
    hub = next((other for other in shaped if other.startswith("hub") and other != name), None)
    notes = ["The rotor's speed, pitch and precone are not read from an htc file."]
    notes += [f"The hub radius is the length of body {hub}."] if hub else []
    extended = held(
        ("the offsets and inertias of concentrated masses", any(map(_is_extended, masses)))
    )
    rest = held(
        ("damping", any(command.name.startswith("damping") for command in body)),
        ("the rest of the turbine", len(bodies) > 1),
    )
    reading = reading.changed(lambda blade: with_column(blade, "twist", nodes, twist))
    whole = tuple(_point_mass(mass, nodes, reading.whole) for mass in masses)
    slender = tuple(PointMass(point.radius, point.mass) for point in whole)
    reading = reading._replace(
        origin=f"body {name} of a HAWC2 htc file, with {reading.origin}",
        blade=replace(reading.blade, point_masses=slender),
        whole=reading.whole and replace(reading.whole, point_masses=whole),
        hub=float(along(_axis(shaped[hub])[0])[-1]) if hub else None,
        dropped=(*reading.dropped, *extended, *rest),
        carried=(*reading.carried, *extended),
        notes=tuple(notes),
        noted_warnings=reading.noted_warnings + _unread_scaling(body),
    )
    return on_axis(reading, Axis(nodes, points))


def _all(body: Body, name: str) -> list[Command]:
    return [command for command in body if command.name == name]


def _one(body: Body, name: str) -> Command:
    found = _all(body, name)
    if len(found) != 1:
        message = f"this main body has {len(found)} `{name}` commands. Give it one."
        raise InputError(message, body[0].place._replace(key="main_body"))
    return found[0]


def _blade_name(bodies: dict[str, Body], wanted: Entry, source: Source) -> str:
    if wanted:
        if wanted.text().lower() not in bodies:
            raise wanted.error(unknown("main body with a c2_def", wanted.text(), bodies))
        return wanted.text().lower()
    if not bodies:
        message = "found no main body with a c2_def. Give the file that defines the blade."
        raise InputError(message, source.place())
    names = [name for name in bodies if "blade" in name or len(bodies) == 1]
    if not names:
        listed = ", ".join(list(bodies)[:20])
        raise wanted.error(f"no main body is called a blade. Name one of: {listed}.")
    return names[0]


def _axis(body: Body) -> tuple[Array, Array]:
    """The points of `c2_def`, in the axes of `Axis`, and their twist, which is nose-up."""
    stated, sections = _one(body, "nsec"), _all(body, "sec")
    count = stated.number(0, Range(2, limits.STATIONS, f"a count from 2 to {limits.STATIONS}"))
    if len(sections) != count:
        message = f"found {len(sections)} `sec` lines; expected {count:g}. Make the two agree."
        raise InputError(message, stated.place)
    ahead, above, z = np.array([[section.number(i) for i in (1, 2, 3)] for section in sections]).T
    points = np.array([above, -ahead + 0.0, z if z[-1] >= z[0] else -z]).T
    return points, np.array([section.number(4, ANGLE) for section in sections])


def _sections(body: Body, entry: Entry) -> Reading:
    stated = _one(body, "set")
    chosen = chosen_set(entry, (int(stated.number(0)), int(stated.number(1))))
    source = entry["st_file"].source() if entry["st_file"] else _one(body, "filename").source()
    return read_set(source, chosen, entry["set"].place if entry["set"] else stated.place)


def _point_mass(command: Command, nodes: Array, blade: Blade | None) -> PointMass:
    """Its offset is from the node, and its inertias are about its own centre of gravity."""
    assert blade is not None
    within = Range(1, len(nodes), f"a node from 1 to {len(nodes)}")
    node = len(nodes) if command.word(0).lower() == "last" else int(command.number(0, within))
    ahead, above, outboard = (command.number(i) for i in (1, 2, 3))
    flap, lag, torsion = (command.number(i) if i < len(command.words) else 0.0 for i in (5, 6, 7))
    at = blade.at(nodes[node - 1 : node])
    return rigid_body(float(at.root), command.number(4, NOT_NEGATIVE), flap, lag, torsion)._replace(
        cg_offset=ahead - float(at.column("shear_offset")[0]),
        cg_above=above - float(at.column("shear_above")[0]),
        cg_outboard=outboard,
    )


def _is_extended(mass: Command) -> bool:
    return any(mass.number(i) for i in range(1, min(len(mass.words), 8)) if i != 4)


def _unread_scaling(body: Body) -> tuple[str, ...]:
    names = dict.fromkeys(command.name for command in body if "scale" in command.name)
    return (f"The st data are used as they stand, without {', '.join(names)}.",) if names else ()
