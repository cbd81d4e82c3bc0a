"""What a file holds, as `check` prints it without solving."""

from __future__ import annotations

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.units import Units
from bladecli.output.blocks import Block
from bladecli.output.heading import Report, listed, plain, section
from bladecli.output.stations import paged, thinned
from bladecli.output.table import Column, figure, pairs


def text(deck: Deck) -> list[Block]:
    body = blade_summary(deck) + (_properties(deck) if deck.has_structure else [])
    report = Report("CHECK: THE INPUT AS IT WAS READ", [], body)
    return report.laid_out(deck, (), deck.warnings, as_paper=True)


def _properties(deck: Deck) -> list[Block]:
    """Every property that is not zero throughout, at some or all of the stations."""
    blade = deck.blade
    rows = thinned(len(blade.radius), 50)
    values = blade.columns() | {"twist": deck.rotor.sense * blade.twist}
    columns = [
        Column(name.upper(), column[rows], each=bool((column > 0).all()))
        for name, column in values.items()
        if column.any()
    ]
    title = f"PROPERTIES AT {len(rows)} OF {len(blade.radius)} RADII, IN THE DECK'S UNITS"
    return [*section(title), *paged(Column("RADIUS", blade.radius[rows]), columns)]


def blade_summary(deck: Deck) -> list[Block]:
    """The echo of the blade and its rotor, with the mass, centre of gravity and inertia."""
    blade, rotor, units = deck.blade, deck.rotor, deck.units
    rows = [
        ("DESCRIPTION", f"{deck.description.upper()}, {len(deck.stations)} STATIONS"),
        ("RADIUS", f"{plain(blade.root)} TO {plain(blade.tip)} {units.length}"),
        ("LOAD PATHS", str(len(blade.paths) or "")),
        ("POINT MASSES", str(len(blade.point_masses) or "")),
        ("MOTIONS", ", ".join(blade.directions).upper()),
        ("ROOT", root_words(deck)),
        ("SCHEDULE", f"{len(rotor.schedule)} ROWS" if rotor.schedule else ""),
        ("SPEED", f"{listed(rotor.rpm)} RPM"),
        ("PITCH", f"{listed(rotor.pitch)} DEG"),
        ("PRECONE", f"{plain(rotor.precone)} DEG" if rotor.precone else ""),
        *(_mass_rows(blade, units) if deck.has_structure else ()),
    ]
    return [*section("THE BLADE"), *pairs(row for row in rows if row[1])]


def _mass_rows(blade: Blade, units: Units) -> list[tuple[str, str]]:
    mass = blade.mass_moment()
    weight = f" ({figure(mass * units.gravity)} LB)" if units.name == "ips" else ""
    return [
        ("MASS", f"{figure(mass, 6)} {units.mass}{weight}"),
        ("CENTRE OF GRAVITY", f"RADIUS {figure(blade.mass_moment(1) / mass, 6)} {units.length}"),
        ("INERTIA ABOUT THE CENTRE", f"{figure(blade.mass_moment(2), 6)} {units.inertia}"),
    ]


def root_words(deck: Deck) -> str:
    rotor, per_radian = deck.rotor, f"{deck.units.moment}/RAD"
    parts = [rotor.root.upper(), *(["LAG HINGE"] if rotor.lag_hinge else [])]
    for name, spring in (
        ("FLAP", rotor.flap_spring),
        ("LAG", rotor.lag_spring),
        ("PITCH", rotor.pitch_spring),
    ):
        parts += [f"{name} SPRING {plain(spring)} {per_radian}"] if spring else []
    return ", ".join(parts)
