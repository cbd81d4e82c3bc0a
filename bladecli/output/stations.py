"""The blade as reports echo it: its summary, and its properties by station."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from bladecli.model import Blade, Deck, Units
from bladecli.numerics import Array, distinct
from .blocks import WIDTH, Block, Report, page, section
from .tables import Column, figure, listed, pairs, plain, table

_MOST_PROPERTY_ROWS = 50


def thinned(count: int, most: int, kept: Iterable[int] = ()) -> Array:
    """Evenly spread indices, about `most` of `count`, with both ends and those of `kept`."""
    stride = math.ceil(count / most)
    return distinct(np.array([*range(0, count, stride), count - 1, *kept]))


def property_table(
    deck: Deck, blade: Blade, with_chord: bool = False, with_stiffness: bool = True
) -> list[Block]:
    """The properties that the method uses, at the stations that the deck gave."""
    units, stations = deck.units, set(deck.stations)
    given = np.flatnonzero([r in stations or r < deck.blade.root for r in blade.radius.tolist()])
    rows = given[thinned(len(given), _MOST_PROPERTY_ROWS)]
    coupled = blade.ei_lag is not None
    properties = (
        (f"RADIUS\n({units.length})", blade.radius, False),
        (f"MASS\n({units.mass_per_length})", blade.mass, True),
        (f"EI FLAP\n({units.stiffness})", blade.ei_flap if with_stiffness else None, True),
        (f"EI LAG\n({units.stiffness})", blade.ei_lag, True),
        (f"EI CROSS\n({units.stiffness})", blade.ei_cross if blade.ei_cross.any() else None, False),
        ("TWIST\n(DEG)", deck.rotor.sense * blade.twist if coupled else None, False),
        (f"CHORD\n({units.length})", blade.chord if with_chord else None, True),
    )
    columns = [Column(name, v[rows], each=each) for name, v, each in properties if v is not None]
    part = f" ({len(rows)} OF {len(given)} STATIONS)" if len(rows) < len(given) else ""
    title = f"PHYSICAL PROPERTIES OF THE BLADE{part}"
    return [*section(title), *table(*columns), *_point_masses(deck, blade)]


def _point_masses(deck: Deck, blade: Blade) -> list[Block]:
    if not blade.point_masses:
        return []
    columns = [
        Column(f"RADIUS\n({deck.units.length})", [p.radius for p in blade.point_masses]),
        Column(f"MASS\n({deck.units.mass})", [p.mass for p in blade.point_masses], each=True),
    ]
    return [*section("POINT MASSES"), *table(*columns)]


def paged(first: Column, columns: Sequence[Column]) -> list[Block]:
    """A table that may be too wide for the page, in parts that each begin with `first`."""
    margin, *widths = (max(map(len, page(table(c)).splitlines())) for c in (first, *columns))
    widest = max(widths) + 2
    across = max((WIDTH - margin) // widest, 1)
    parts = (table(first, *columns[i : i + across]) for i in range(0, len(columns), across))
    return [line for part in parts for line in ("", *part)][1:]


def text(deck: Deck) -> list[Block]:
    body = blade_summary(deck) + _support(deck) + (_properties(deck) if deck.has_structure else [])
    report = Report("CHECK: THE INPUT AS IT WAS READ", [], body)
    return report.laid_out(deck, (), deck.warnings, as_paper=True)


def _support(deck: Deck) -> list[Block]:
    """Each value that is given, and a column's at its two ends."""
    support, rows = deck.support, dict[str, str]()
    parts: dict[str, Any] = {"TOWER ": support.tower, "NACELLE ": support.nacelle, "": support}
    for title, part in (parts | {"DRIVE TRAIN ": deck.drive_train}).items():
        for name, value in part._asdict().items():
            if name == "outline" and value:
                name, value = "diameter", value[1]
            if isinstance(value, np.ndarray):
                rows[title + name] = " TO ".join(dict.fromkeys(map(figure, value[[0, -1]])))
            elif isinstance(value, float | str) and value != part._field_defaults[name]:
                rows[title + name] = value.upper() if isinstance(value, str) else figure(value)
    for mode in support.modes:
        rows[f"MODE {mode.name}"] = f"{figure((mode.stiffness / mode.mass) ** 0.5 / math.tau)} HZ"
    shown = ((name.upper(), value) for name, value in rows.items())
    return [*section("THE SUPPORT, IN THE DECK'S UNITS"), *pairs(shown)] if rows else []


def _properties(deck: Deck) -> list[Block]:
    """Every property that is not zero throughout, at some or all of the stations."""
    blade = deck.blade
    rows = thinned(len(blade.radius), _MOST_PROPERTY_ROWS)
    values = blade.columns() | {"twist": deck.rotor.sense * blade.twist}
    given = {name.upper(): column for name, column in values.items() if column.any()}
    columns = [Column(name, c[rows], each=bool((c > 0).all())) for name, c in given.items()]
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
    for name in ("flap", "lag", "pitch"):
        spring = getattr(rotor, f"{name}_spring")
        parts += [f"{name.upper()} SPRING {plain(spring)} {per_radian}"] if spring else []
    return ", ".join(parts)
