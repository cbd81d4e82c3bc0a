"""The blade's main body in a HAWC2 htc file: its axis, its twist and its set of an st file."""

from __future__ import annotations

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.foreign.axis import Axis, along, check_axis, on_axis
from bladecli.formats.foreign.reading import Reading, present
from bladecli.formats.hawc2.htc import Body, main_bodies
from bladecli.formats.hawc2.masses import with_masses
from bladecli.formats.hawc2.st import chosen_set, read_set
from bladecli.formats.syntax.entry import ANGLE, Entry, Range
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.spelling import unknown
from bladecli.model import limits
from bladecli.numerics.arrays import Array

_MOST_LISTED = 20


def read(source: Source, entry: Entry) -> Reading:
    every = main_bodies(source)
    bodies = {body.name: body for body in every}
    shaped = [name for name, body in bodies.items() if body.all("sec")]
    name = _blade_name(bodies, shaped, entry["body"], source)
    body = bodies[name].with_original(bodies)
    reading = _blade(body, entry)
    hub = next((other for other in shaped if other.startswith("hub") and other != name), None)
    notes = ["The rotor's speed, pitch and precone are not read from an htc file."]
    notes += [f"The hub radius is the length of body {hub}."] if hub else []
    rest = present(
        ("damping", any(command.name.startswith("damping") for command in body.commands)),
        ("the rest of the turbine", len(bodies) > 1),
    )
    twice = f"Several main bodies are called {name}. This is the last."
    return reading._replace(
        origin=f"body {name} of a HAWC2 htc file, with {reading.origin}",
        hub=float(along(_c2_def(bodies[hub])[0])[-1]) if hub else None,
        dropped=(*reading.dropped, *rest),
        notes=tuple(notes),
    ).warned(
        *_unread_scaling(body),
        *(() if entry["body"] else _choice_warnings(name, shaped, list(bodies))),
        *present((twice, sum(each.name == name for each in every) > 1)),
    )


def _blade_name(bodies: dict[str, Body], shaped: list[str], wanted: Entry, source: Source) -> str:
    """`shaped` names the bodies that have a c2_def of their own; the others may copy one."""
    usable = [name for name, body in bodies.items() if body.with_original(bodies).all("sec")]
    if wanted:
        if wanted.text().lower() not in usable:
            raise wanted.error(unknown("main body with a c2_def", wanted.text(), usable))
        return wanted.text().lower()
    if not shaped:
        message = (
            "this HAWC2 htc file has no main body with a c2_def, so it may be a fragment. "
            "Give the file that defines the blade."
        )
        raise InputError(message, source.place())
    names = [name for name in shaped if "blade" in name or len(shaped) == 1]
    names += [name for name in usable if "blade" in name]
    if not names:
        listed = ", ".join(shaped[:_MOST_LISTED])
        raise wanted.error(f"no main body is called a blade. Name one of: {listed}.")
    return names[0]


def _choice_warnings(name: str, shaped: list[str], every: list[str]) -> tuple[str, ...]:
    """Where the body that was chosen may be no blade, or only one part of a blade."""
    if "blade" not in name:
        others = ", ".join([other for other in every if other != name][:_MOST_LISTED])
        rest = f"The file's other bodies are {others}." if others else "The file has no other."
        return (
            f"Body {name} is not called a blade, but is solved as one. {rest} "
            f"If it is a blade, give import.body={name}.",
        )
    others = ", ".join([n for n in shaped if "blade" in n and n != name][:_MOST_LISTED])
    warning = f"This is body {name} alone; the file also defines {others}. Choose with import.body."
    return present((warning, bool(others)))


def _blade(body: Body, entry: Entry) -> Reading:
    """HAWC2 places the st file's stations at their fraction of the curved length."""
    points, twist = _c2_def(body)
    check_axis(points, [section.place for section in body.all("sec")])
    distance = along(points)
    axis = Axis(distance / distance[-1], points)
    twisted = _sections(body, entry).with_column("twist", axis.grid, twist)
    return with_masses(on_axis(twisted, axis), body, axis)


def _c2_def(body: Body) -> tuple[Array, Array]:
    """The half-chord points, in the axes of `Axis`; and their twist, which is nose-up."""
    stated, sections = body.one("nsec"), body.all("sec")
    count = stated.number(0, Range(2, limits.STATIONS, f"a count from 2 to {limits.STATIONS}"))
    if len(sections) != count:
        message = f"found {len(sections)} `sec` lines; expected {count:g}. Make the two agree."
        raise InputError(message, stated.place)
    ahead, above, z = np.array([[section.number(i) for i in (1, 2, 3)] for section in sections]).T
    points = np.array([above, 0.0 - ahead, z if z[-1] >= z[0] else -z]).T
    return points, np.array([section.number(4, ANGLE) for section in sections])


def _sections(body: Body, entry: Entry) -> Reading:
    stated = body.one("set")
    chosen = chosen_set(entry, (int(stated.number(0)), int(stated.number(1))))
    source = entry["st_file"].source() if entry["st_file"] else body.one("filename").source()
    return read_set(source, chosen, entry["set"].place if entry["set"] else stated.place)


def _unread_scaling(body: Body) -> tuple[str, ...]:
    names = dict.fromkeys(command.name for command in body.commands if "scale" in command.name)
    return (f"The st data are used as they stand, without {', '.join(names)}.",) if names else ()
