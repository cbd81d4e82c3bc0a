"""The blade's main body in a HAWC2 htc file: its axis, twist, masses and set of an st file."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.errors import Place
from bladecli.formats.syntax import Source, beside, numbers, read_source
from bladecli.formats.syntax.entry import ANGLE, ANY, NOT_NEGATIVE, Entry, Range
from bladecli.model import Blade, PointMass, limits
from bladecli.numerics import Array, Pair, Z, about, from_z
from .hawc2_st import chosen_set, read_set
from .lines import Lines, checked
from .reading import Axis, Reading, along, check_axis, on_axis, present, rigid_body

_READ_BLOCKS = ("main_body", "c2_def", "timoschenko_input", "timoshenko_input")
_PRODUCTS = "A concentrated mass's products of inertia, in its section's axes, are left out."
_SLIGHT_PRODUCT = 0.05  # of the largest moment of inertia
_MOST_LISTED = 20
_COUNT = Range(2, limits.STATIONS, f"a count from 2 to {limits.STATIONS}")


class Command(NamedTuple):
    """The words before a line's semicolon. `name` is the first, in lower case."""

    name: str
    words: list[str]  # after the first
    place: Place

    def word(self, index: int) -> str:
        if index >= len(self.words):
            message = f"found {len(self.words)} values, which is too few. Complete the line."
            raise self.place.error(message)
        return self.words[index]

    def number(self, index: int, within: Range = ANY) -> float:
        return checked(numbers.number(self.word(index), self.place), within, self.place)

    def source(self) -> Source:
        """The file that the command names.

        HAWC2 looks in the model's folder, which the htc file does not state: it is the file's
        own or one above. Failing those, a file of that name beside the htc file is taken.
        """
        self.word(0)
        name = " ".join(self.words).strip("\"'").replace("\\", "/")
        names = [*("../" * up + name for up in range(4)), name.rpartition("/")[2]]
        paths = [beside(self.place.file, each) for each in names]
        return read_source(next(filter(os.path.isfile, paths), paths[0]), self.place)


class Body(NamedTuple):
    """A `main_body` block: its own commands, and those of its `c2_def` and its st input."""

    place: Place
    commands: list[Command]

    @property
    def name(self) -> str:
        return self.one("name").word(0).lower()

    def all(self, name: str) -> list[Command]:
        return [command for command in self.commands if command.name == name]

    def one(self, name: str) -> Command:
        if len(found := self.all(name)) != 1:
            message = f"this main body has {len(found)} `{name}` commands. Give it one."
            raise self.place.error(message)
        return found[0]

    def with_original(self, bodies: Mapping[str, "Body"]) -> "Body":
        """With the commands of the body that it copies, if it copies one."""
        body, commands = self, list(self.commands)
        for _ in range(limits.NESTING):
            copied = body.all("copy_main_body")
            if not copied or copied[0].word(0).lower() not in bodies:
                break
            body = bodies[copied[0].word(0).lower()]
            commands += [command for command in body.commands if command.name != "name"]
        return self._replace(commands=commands)


def main_bodies(source: Source) -> list[Body]:
    """Each `main_body` block. Other inner blocks are passed over: they reuse names, as `nsec`."""
    bodies: list[Body] = []
    blocks: list[str] = []  # those that are open, from the main body inward
    for command in _commands(source, []):
        block = "".join(command.words[:1]).lower()
        if command.name == "begin" and block == "main_body":
            blocks = [block]
            bodies.append(Body(command.place._replace(key=block), []))
        elif command.name == "begin" and blocks:
            blocks.append(block)
        elif command.name == "end":
            blocks = [] if block == "main_body" else blocks[: max(len(blocks) - 1, 1)]
        elif blocks and blocks[-1] in _READ_BLOCKS:
            bodies[-1].commands.append(command)
    return bodies


def _commands(source: Source, lengths: list[int]) -> Iterator[Command]:
    """`lengths` gathers the count of lines of each file that is read."""
    file = Lines(source, comments=";", edges=" \t")
    lengths.append(len(file.texts))
    for index, text in enumerate(file.texts):
        name, *words = text.partition(";")[0].split() or [""]
        command = Command(name.lower(), words, file.place(index, name.lower()))
        if command.name == "exit":
            return
        if command.name != "continue_in_file":
            yield command
        elif len(lengths) >= limits.NESTING or sum(lengths) > limits.CASES:
            message = "the files that continue each other are too many or long. Look for a loop."
            raise command.place.error(message)
        else:
            yield from _commands(command.source(), lengths)


def with_masses(reading: Reading, body: Body, axis: Axis) -> Reading:
    """The reading, whose blade is on its axis, with the body's concentrated masses."""
    masses, blade = body.all("concentrated_mass"), reading.blade
    if not masses:
        return reading
    nodes, doubt = _nodes(body, axis.grid)
    within = Range(1, len(nodes), f"a node from 1 to {len(nodes)}")
    at_nodes = (0 if m.word(0).lower() == "last" else int(m.number(0, within)) for m in masses)
    places = [float(nodes[node - 1]) for node in at_nodes]
    if doubt and set(places) - {0.0, 1.0}:
        body.place.warn(f"{doubt} Check where that puts the concentrated masses.")
    bodies = (_in_section(mass, at, blade, axis) for at, mass in zip(places, masses, strict=True))
    return reading._replace(blade=replace(blade, point_masses=tuple(bodies)))


def _nodes(body: Body, sections: Array) -> tuple[Array, str]:
    """Where the nodes lie along the curved length; and unless that is certain, the doubt."""
    stated = body.all("node_distribution")
    rule = stated[-1].word(0).lower() if stated else "c2_def"
    said = f"With node_distribution {rule}, the nodes are taken to be"
    if rule != "uniform":
        return sections, "" if rule == "c2_def" else f"{said} the points of c2_def."
    count = int(stated[-1].number(1, _COUNT))
    return np.linspace(0, 1, count), f"{said} {count} points evenly spaced along the axis."


def _in_section(mass: Command, place: float, blade: Blade, axis: Axis) -> PointMass:
    """The mass, whose values are in the body's axes."""
    at = blade.at(np.interp([place], axis.grid, axis.heights))
    piece = min(int(np.searchsorted(axis.grid, place, "right")), len(axis.grid) - 1)
    step = axis.points[piece] - axis.points[piece - 1]
    # The section's axes, as columns: the least rotation from z to the tangent, then the twist.
    frame = from_z(step / np.linalg.norm(step)) @ about(Z, np.radians(at.twist[0]))
    above, behind, outboard = (frame.T @ [mass.number(2), -mass.number(1), mass.number(3)]).tolist()
    given = [mass.number(i) if numbers.is_number(w) else 0 for i, w in enumerate(mass.words[5:], 5)]
    xx, yy, zz, xy, xz, yz = [*given, *[0.0] * 6][:6]  # about its own centre
    inertia = frame.T @ np.array([[yy, -xy, yz], [-xy, xx, -xz], [yz, -xz, zz]], float) @ frame
    lag, flap, torsion = np.maximum(np.diag(inertia), 0).tolist()
    if np.abs(np.triu(inertia, 1)).max() > _SLIGHT_PRODUCT * max(lag, flap, torsion):
        mass.place.warn(_PRODUCTS)
    return rigid_body(at.root, mass.number(4, NOT_NEGATIVE), flap, lag, torsion)._replace(
        cg_offset=-behind - float(at.column("shear_offset")[0]),
        cg_above=above - float(at.column("shear_above")[0]),
        cg_outboard=outboard,
    )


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
    damped = any(command.name.startswith("damping") for command in body.commands)
    rest = present(("damping", damped), ("the rest of the turbine", len(bodies) > 1))
    source.place().warn(*(() if entry["body"] else _choice_warnings(name, shaped, list(bodies))))
    if sum(each.name == name for each in every) > 1:
        body.place.warn(f"Several main bodies are called {name}. This is the last.")
    if scalings := dict.fromkeys(each.name for each in body.commands if "scale" in each.name):
        body.place.warn(f"The st data are used as they stand, without {', '.join(scalings)}.")
    return reading._replace(
        origin=f"body {name} of a HAWC2 htc file, with {reading.origin}",
        hub=float(along(_c2_def(bodies[hub])[0])[-1]) if hub else None,
        dropped=(*reading.dropped, *rest),
        notes=tuple(notes),
    )


def _blade_name(bodies: dict[str, Body], shaped: list[str], wanted: Entry, source: Source) -> str:
    """`shaped` names the bodies that have a c2_def of their own; the others may copy one."""
    usable = [name for name, body in bodies.items() if body.with_original(bodies).all("sec")]
    if wanted:
        return wanted.among(usable, "main body with a c2_def")
    if not shaped:
        fault = "this HAWC2 htc file has no main body with a c2_def, so it may be a fragment."
        raise source.place().error(f"{fault} Give the file that defines the blade.")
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
    stated = body.one("set")
    chosen = chosen_set(entry, (int(stated.number(0)), int(stated.number(1))))
    source = entry["st_file"].source() if entry["st_file"] else body.one("filename").source()
    reading = read_set(source, chosen, entry["set"].place if entry["set"] else stated.place)
    return with_masses(on_axis(reading.with_column("twist", axis.grid, twist), axis), body, axis)


def _c2_def(body: Body) -> Pair:
    """The half-chord points, in the axes of `Axis`; and their twist, which is nose-up."""
    stated, sections = body.one("nsec"), body.all("sec")
    count = stated.number(0, _COUNT)
    if len(sections) != count:
        message = f"found {len(sections)} `sec` lines; expected {count:g}. Make the two agree."
        raise stated.place.error(message)
    ahead, above, z = np.array([[section.number(i) for i in (1, 2, 3)] for section in sections]).T
    points = np.array([above, 0.0 - ahead, z if z[-1] >= z[0] else -z]).T
    return points, np.array([section.number(4, ANGLE) for section in sections])
