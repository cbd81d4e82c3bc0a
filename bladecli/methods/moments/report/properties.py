"""The blade's inertia and weight, and its sections, in the order of the 1978 session."""

from __future__ import annotations

import numpy as np

from bladecli.methods.moments.report import couplings
from bladecli.methods.moments.solver.result import MomentsResult, Stations
from bladecli.model.deck import Deck
from bladecli.model.section import SectionGeometry
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array
from bladecli.output.blocks import Block
from bladecli.output.rows import StiffnessUnit, line_mass, sizes, titled
from bladecli.output.table import Column, figure, table


def text(deck: Deck, result: MomentsResult) -> list[Block]:
    units, stations, geometry = deck.units, result.sections, result.sections.geometry
    inertia = f"MASS MOMENT OF INERTIA ABOUT THE ROTOR AXIS ({units.inertia})"
    lines: list[Block] = ["", f"{inertia} {figure(result.rotor_inertia, 4)} FOR ONE BLADE", ""]
    if units.name == "ips":
        lines += [f"BLADE WEIGHT, POUNDS {figure(result.weight, 4)}"]
    else:
        weight = figure(result.weight, 4)
        lines += [f"BLADE WEIGHT, NEWTONS {weight} (MASS {figure(result.mass, 4)} KG)"]
    if stations.ei_max is not None:
        title = "INCLINATION OF SECTION PRINCIPAL AXES FROM CHORD (CCW=+), DEGREES"
        lines += titled(title, Column("", stations.principal_angle, decimals=2))
    if geometry:
        lines += _centres(geometry, units)
    lines += _stiffnesses(stations, stiffness_unit(deck, result))
    if stations.couplings:
        lines += couplings.text(stations.couplings, units)
    if geometry:
        lines += titled(f"TOTAL AREA OF MASS ({units.length}^2)", sizes(geometry.area))
    mass, per_length = line_mass(stations.mass, units)
    quantity = "WEIGHT" if units.name == "ips" else "MASS"
    return lines + titled(f"{quantity} OF UNIT SPAN, {per_length}", sizes(mass))


def stiffness_unit(deck: Deck, result: MomentsResult) -> StiffnessUnit:
    return StiffnessUnit.of(result.cases[0].stiffness, deck.units)


def _centres(geometry: SectionGeometry, units: Units) -> list[Block]:
    def centre(title: str, fraction: str, points: Array) -> list[Block]:
        size = float(np.abs(points).max())
        x, y = Column("XBAR", points[:, 0], 4), Column("YBAR", points[:, 1], 4, scale=size)
        along = Column("", points[:, 0] / geometry.chord, decimals=3)
        return ["", f"{title} ({units.length})", *table([x, y]), *titled(fraction, along)]

    lines = centre(
        "MODULUS WEIGHTED CENTROID LOCATION",
        "MODULUS WEIGHTED X CENTROID LOCATION AS CHORD FRACTION",
        geometry.tension_centre,
    )
    lines += centre(
        "MASS CENTROID COORDINATES", "MASS X CENTROID AS CHORD FRACTION", geometry.mass_centre
    )
    if geometry.shear_centre is not None:
        along = Column("", geometry.shear_centre[:, 0] / geometry.chord, decimals=3)
        lines += titled("SHEAR CENTRE AS CHORD FRACTION", along)
    return lines


def _stiffnesses(stations: Stations, unit: StiffnessUnit) -> list[Block]:
    lines: list[Block] = ["", f"BENDING STIFFNESSES ({unit})"]
    if stations.ei_max is None:
        lines += titled("OUT OF THE PLANE OF ROTATION", unit.row(stations.ei_min))[1:]
    else:
        lines += titled("ABOUT THE MAJOR PRINCIPAL AXIS", unit.row(stations.ei_min))[1:]
        lines += titled("ABOUT THE MINOR PRINCIPAL AXIS", unit.row(stations.ei_max))
    if stations.gj is not None:
        lines += titled(f"TORSIONAL STIFFNESS GJ ({unit})", unit.row(stations.gj))
    return lines
