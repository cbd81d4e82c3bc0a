"""The input and the sections' properties, in the order of the 1978 session."""

import math
from collections.abc import Iterable

import numpy as np

from bladecli.model import Deck, LoadCase, SectionGeometry, Units
from bladecli.numerics import Array
from bladecli.output import Block, Column, Paragraph, figure, plain, section, table
from bladecli.output.stations import root_words
from bladecli.output.tables import StiffnessUnit, across, line_mass, listed, sizes, titled
from bladecli.rotor.loads import wind_pressure
from .result import Couplings, MomentsResult, Stations


def _couplings_text(found: Couplings, units: Units) -> list[Block]:
    lines: list[Block] = []
    planes = {"FLAP": found.ga_flap, "LAG": found.ga_lag}
    if shear := [sizes(ga, name) for name, ga in planes.items() if ga is not None]:
        lines += ["", f"SHEAR STIFFNESSES GA ({units.force})", *across(*shear)]
    if found.twist_per_flap_moment.any() or found.twist_per_lag_moment.any():
        lines += [
            "",
            "THE BENDING STIFFNESSES ABOVE HOLD WITH THE TWIST RESTRAINED. FREE TO TWIST, THE",
            f"CURVATURES AND NOSE-UP RATES OF TWIST PER MOMENT ARE, IN 1/({units.stiffness}):",
            *across(
                sizes(found.flap_compliance, "FLAP CURVATURE PER FLAP MOMENT"),
                _signed("TWIST PER FLAP MOMENT", found.twist_per_flap_moment),
                _signed("TWIST PER LAG MOMENT", found.twist_per_lag_moment),
            ),
        ]
    if found.twist_per_tension.any():
        title = f"NOSE-UP RATE OF TWIST PER TENSION, IN 1/({units.moment})"
        lines += titled(title, _signed("", found.twist_per_tension))
    return lines + ([""] if found.words else []) + [sentence.upper() for sentence in found.words]


def _signed(heading: str, values: Array) -> Column:
    """Three digits, since a weak coupling is a small difference."""
    return sizes(values, heading)._replace(digits=3)


def properties_text(deck: Deck, result: MomentsResult) -> list[Block]:
    units, stations, geometry = deck.units, result.sections, result.sections.geometry
    inertia = f"MASS MOMENT OF INERTIA ABOUT THE ROTOR AXIS ({units.inertia})"
    lines: list[Block] = ["", f"{inertia} {figure(result.rotor_inertia, 4)} FOR ONE BLADE", ""]
    weight, metric = figure(result.weight, 4), f"(MASS {figure(result.mass, 4)} KG)"
    weight = f"POUNDS {weight}" if units.name == "ips" else f"NEWTONS {weight} {metric}"
    lines += [f"BLADE WEIGHT, {weight}"]
    if stations.ei_max is not None:
        title = "INCLINATION OF SECTION PRINCIPAL AXES FROM CHORD (CCW=+), DEGREES"
        lines += titled(title, Column("", stations.principal_angle, decimals=2))
    if geometry:
        lines += _centres(geometry, units)
    lines += _stiffnesses(stations, StiffnessUnit.of(result.cases[0].stiffness, deck.units))
    if stations.couplings:
        lines += _couplings_text(stations.couplings, units)
    if geometry:
        lines += titled(f"TOTAL AREA OF MASS ({units.length}^2)", sizes(geometry.area))
    mass, per_length = line_mass(stations.mass, units)
    quantity = "WEIGHT" if units.name == "ips" else "MASS"
    return lines + titled(f"{quantity} OF UNIT SPAN, {per_length}", sizes(mass))


def _centres(geometry: SectionGeometry, units: Units) -> list[Block]:
    lines, elastic = list[Block](), geometry.tension_centre
    for centre, title, points in (
        ("MODULUS WEIGHTED X CENTROID LOCATION", "MODULUS WEIGHTED CENTROID LOCATION", elastic),
        ("MASS X CENTROID", "MASS CENTROID COORDINATES", geometry.mass_centre),
    ):
        size = float(np.abs(points).max())
        x, y = Column("XBAR", points[:, 0], 4), Column("YBAR", points[:, 1], 4, scale=size)
        along = Column("", points[:, 0] / geometry.chord, decimals=3)
        lines += ["", f"{title} ({units.length})", *table(x, y)]
        lines += titled(f"{centre} AS CHORD FRACTION", along)
    if geometry.shear_centre is not None:
        along = Column("", geometry.shear_centre[:, 0] / geometry.chord, decimals=3)
        lines += titled("SHEAR CENTRE AS CHORD FRACTION", along)
    return lines


def _stiffnesses(stations: Stations, unit: StiffnessUnit) -> list[Block]:
    lines: list[Block] = ["", f"BENDING STIFFNESSES ({unit})"]
    flap_only = stations.ei_max is None
    title = "OUT OF THE PLANE OF ROTATION" if flap_only else "ABOUT THE MAJOR PRINCIPAL AXIS"
    lines += titled(title, unit.row(stations.ei_min))[1:]
    if stations.ei_max is not None:
        lines += titled("ABOUT THE MINOR PRINCIPAL AXIS", unit.row(stations.ei_max))
    if stations.gj is not None:
        lines += titled(f"TORSIONAL STIFFNESS GJ ({unit})", unit.row(stations.gj))
    return lines


def echo_text(deck: Deck, result: MomentsResult) -> list[Block]:
    length, stations = deck.units.length, result.sections
    lines = _parts(deck) if deck.sections else []
    lines += titled(f"RADIUS OF EACH STATION ({length})", Column("", stations.radius))
    if stations.geometry:
        lines += titled(f"CHORD ({length})", Column("", stations.geometry.chord, 4))
    if stations.ei_max is not None:
        twist = deck.rotor.sense * stations.twist
        lines += titled("PHI, THE REL. TWIST IN DEGREES", Column("", twist, decimals=2))
    if deck.original and deck.tables and deck.bending_axis is not None:
        axis = Column("", deck.bending_axis, decimals=3)
        lines += titled("LOCATION OF THE BENDING AXIS AS CHORD FRACTION", axis)
    if not deck.original and (points := (deck.blade.joined() or deck.blade).point_masses):
        labels = (f"RADIUS ({length})", f"MASS ({deck.units.mass})")
        lines += ["", "POINT MASSES", *_rows(labels, np.transpose(points)[:2].tolist())]
    for loads in deck.load_cases or (LoadCase(),):
        lines += _loads(deck, loads)
    root = [] if deck.original else [f"ROOT {root_words(deck)}"]
    return [*lines, "", *root, f"CONING ANGLE (DEG) {plain(deck.rotor.precone)}"]


def _parts(deck: Deck) -> list[Block]:
    parts, units = deck.sections[0].parts, deck.units
    materials = [part.material for part in parts]
    handbook = "LB/IN^3" if units.name == "ips" else "KG/M^3"
    densities = [material.density / units.mass_density(1.0) for material in materials]
    columns = [
        Column("PART", [part.name.upper() for part in parts]),
        Column("MATERIAL", [material.name.upper() for material in materials]),
        Column(f"MODULUS ({units.stress})", [m.modulus for m in materials], 4, each=True),
        Column(f"DENSITY ({handbook})", densities, 4, each=True),
    ]
    if all(part.name == part.material.name for part in parts):
        del columns[1]
    return [*section(f"NUMBER OF DATA SETS {len(parts)}"), *table(*columns), *_angles(deck)]


def _angles(deck: Deck) -> list[Block]:
    """Each stack written out, so that a slip in its short form shows."""
    given, lines = [one for one in deck.sections if one.given], []
    for parts in zip(*(one.parts for one in given), strict=True):
        if any(any(part.angles) for part in parts):
            stacks = ["/".join(map(plain, part.angles)) for part in parts]
            words = stacks[0] if len(set(stacks)) == 1 else f"by station {', '.join(stacks)}"
            lines.append(Paragraph(f"{parts[0].name}: {words}".upper()))
    title = "FIBRE ANGLES (DEG), FROM THE OUTSIDE IN; POSITIVE TOWARD THE LEADING EDGE, OUTBOARD"
    return ["", title, *lines] if lines else []


def _loads(deck: Deck, loads: LoadCase) -> list[Block]:
    units, lines = deck.units, []
    labels = (f"RADIUS ({units.length})", "FLAP", "LEAD-LAG")
    if line := loads.line:
        lines += [f"LOAD PER LENGTH ({units.load})", *_rows(labels, line[:3])]
        if line.torque is not None:
            lines += [f"TORQUE PER LENGTH, NOSE-UP ({units.moment}/{units.length})"]
            lines += _rows((labels[0], "TORQUE"), (line.radius, line.torque))
    if loads.points:
        radius, flap, lag, axial, torque = zip(*loads.points, strict=True)
        lines += [f"SHEAR FORCES AT POINTS ({units.force})", *_rows(labels, (radius, flap, lag))]
        if any(axial + torque):
            lines += [f"OUTWARD FORCES ({units.force}) AND NOSE-UP TORQUES ({units.moment})"]
            lines += _rows((labels[0], "AXIAL", "TORQUE"), (radius, axial, torque))
    if wind := loads.wind:
        metric = f" ({figure(wind.speed * units.metres, 4)} M/SEC)" if units.metres != 1 else ""
        storm = f"WIND OF {plain(wind.speed)} {units.length}/SEC{metric}"
        pressure = f"{figure(wind_pressure(wind, deck), 4)} {units.stress} ON THE PLANFORM"
        by_drag = f"DRAG COEFFICIENT {plain(wind.drag_coefficient or 0.0)}: {pressure}"
        by_polars = f"AT A YAW OF {listed(wind.yaw)} DEG, BY THE POLARS"
        lines += [f"{storm}, {by_polars if wind.yaw else by_drag}"]
    if loads.flow:
        lines += [f"AIR LOADS AT A FLOW OF {listed(loads.flow)} {units.length}/SEC"]
    if loads.gravity:
        azimuths = listed([gravity.azimuth for gravity in loads.gravity])
        elevation = plain(loads.gravity[0].shaft_elevation)
        lines += [f"GRAVITY AT AZIMUTH {azimuths} DEG (0 IS UP), SHAFT ELEVATION {elevation} DEG"]
    if loads.yaw_rates:
        rate = loads.yaw_rates[0]
        lines += [f"YAWING AT {plain(rate)} RAD/SEC ({figure(math.degrees(rate), 4)} DEG/SEC)"]
    return ["", f"LOAD CASE {loads.name.upper()}", *(lines or ["NO APPLIED LOAD"])]


def _rows(labels: Iterable[str], rows: Iterable[Iterable[float]]) -> list[Block]:
    pairs = zip(labels, rows, strict=True)
    return across(*(Column(label, [plain(value) for value in row]) for label, row in pairs))
