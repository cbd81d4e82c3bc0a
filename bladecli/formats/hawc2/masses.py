"""A main body's concentrated masses, each at a node."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.formats.foreign.axis import Axis, section_frame
from bladecli.formats.foreign.reading import Reading, present, rigid_body
from bladecli.formats.hawc2.htc import Body, Command
from bladecli.formats.syntax.entry import NOT_NEGATIVE, Range
from bladecli.model import limits
from bladecli.model.blade import Blade, PointMass
from bladecli.numerics.arrays import Array

_PRODUCTS = "A concentrated mass's products of inertia, in its section's axes, are left out."
_SLIGHT_PRODUCT = 0.05  # of the largest moment of inertia


def with_masses(reading: Reading, body: Body, axis: Axis) -> Reading:
    """The reading, whose blade is on its axis, with the body's concentrated masses."""
    masses, blade = body.all("concentrated_mass"), reading.blade
    if not masses:
        return reading
    nodes, warnings = _nodes(body, axis.grid)
    places = [float(nodes[_node(mass, len(nodes)) - 1]) for mass in masses]
    bodies, products = zip(
        *(_in_section(mass, at, blade, axis) for at, mass in zip(places, masses, strict=True)),
        strict=True,
    )
    return reading._replace(blade=replace(blade, point_masses=bodies)).warned(
        *(warnings if set(places) - {0.0, 1.0} else ()), *present((_PRODUCTS, products))
    )


def _nodes(body: Body, sections: Array) -> tuple[Array, tuple[str, ...]]:
    """Where the nodes lie along the curved length, with a warning unless that is certain."""
    stated = body.all("node_distribution")
    rule = stated[-1].word(0).lower() if stated else "c2_def"
    if rule == "c2_def":
        return sections, ()
    taken, nodes = "the points of c2_def", sections
    if rule == "uniform":
        within = Range(2, limits.STATIONS, f"a count from 2 to {limits.STATIONS}")
        nodes = np.linspace(0, 1, int(stated[-1].number(1, within)))
        taken = f"{len(nodes)} points evenly spaced along the axis"
    warning = (
        f"With node_distribution {rule}, the nodes are taken to be {taken}. "
        "Check where that puts the concentrated masses."
    )
    return nodes, (warning,)


def _node(mass: Command, count: int) -> int:
    if mass.word(0).lower() == "last":
        return count
    return int(mass.number(0, Range(1, count, f"a node from 1 to {count}")))


def _offset(mass: Command) -> Array:
    ahead, above, outboard = (mass.number(i) for i in (1, 2, 3))
    return np.array([above, -ahead, outboard])


def _inertia(mass: Command) -> Array:
    """About its own centre. After the mass come Ixx, Iyy, Izz and perhaps Ixy, Ixz, Iyz."""
    xx, yy, zz, xy, xz, yz = (mass.number(i) if mass.has_number(i) else 0.0 for i in range(5, 11))
    return np.array([[yy, -xy, yz], [-xy, xx, -xz], [yz, -xz, zz]])


def _in_section(mass: Command, place: float, blade: Blade, axis: Axis) -> tuple[PointMass, bool]:
    """The mass, whose values are in the body's axes; and whether it has products of inertia."""
    at = blade.at(np.interp([place], axis.grid, axis.heights))
    frame = section_frame(axis, place, float(at.twist[0]))
    above, behind, outboard = (frame.T @ _offset(mass)).tolist()
    inertia = frame.T @ _inertia(mass) @ frame
    lag, flap, torsion = np.maximum(np.diag(inertia), 0).tolist()
    point = rigid_body(at.root, mass.number(4, NOT_NEGATIVE), flap, lag, torsion)._replace(
        cg_offset=-behind - float(at.column("shear_offset")[0]),
        cg_above=above - float(at.column("shear_above")[0]),
        cg_outboard=outboard,
    )
    return point, np.abs(np.triu(inertia, 1)).max() > _SLIGHT_PRODUCT * max(lag, flap, torsion)
