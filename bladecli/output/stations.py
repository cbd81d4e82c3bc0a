"""Tables by station for `intmat` and `influence`: the blade's properties, and matrices."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.numerics.arrays import Array, distinct
from bladecli.output.blocks import WIDTH, Block, page
from bladecli.output.heading import section
from bladecli.output.table import Column, table

_MOST_PROPERTY_ROWS = 50


def thinned(count: int, most: int, kept: Iterable[int] = ()) -> Array:
    """Evenly spread indices, about `most` of `count`, with both ends and those of `kept`."""
    stride = math.ceil(count / most)
    return distinct(np.array([*range(0, count, stride), count - 1, *kept]))


def property_table(deck: Deck, blade: Blade, with_chord: bool = False) -> list[Block]:
    """The properties that the method uses, at the stations that the deck gave."""
    units, stations = deck.units, set(deck.stations)
    given = np.flatnonzero([r in stations or r < deck.blade.root for r in blade.radius.tolist()])
    rows = given[thinned(len(given), _MOST_PROPERTY_ROWS)]
    coupled = blade.ei_lag is not None
    properties = (
        (f"RADIUS\n({units.length})", blade.radius, False),
        (f"MASS\n({units.mass_per_length})", blade.mass, True),
        (f"EI FLAP\n({units.stiffness})", blade.ei_flap, True),
        (f"EI LAG\n({units.stiffness})", blade.ei_lag, True),
        (f"EI CROSS\n({units.stiffness})", blade.ei_cross if blade.ei_cross.any() else None, False),
        ("TWIST\n(DEG)", deck.rotor.sense * blade.twist if coupled else None, False),
        (f"CHORD\n({units.length})", blade.chord if with_chord else None, True),
    )
    columns = [Column(name, v[rows], each=each) for name, v, each in properties if v is not None]
    part = f" ({len(rows)} OF {len(given)} STATIONS)" if len(rows) < len(given) else ""
    title = f"PHYSICAL PROPERTIES OF THE BLADE{part}"
    return [*section(title), *table(columns), *_point_masses(deck, blade)]


def _point_masses(deck: Deck, blade: Blade) -> list[Block]:
    if not blade.point_masses:
        return []
    columns = [
        Column(f"RADIUS\n({deck.units.length})", [p.radius for p in blade.point_masses]),
        Column(f"MASS\n({deck.units.mass})", [p.mass for p in blade.point_masses], each=True),
    ]
    return [*section("POINT MASSES"), *table(columns)]


def paged(first: Column, columns: Sequence[Column]) -> list[Block]:
    """A table that may be too wide for the page, in parts that each begin with `first`."""
    margin, *widths = (max(map(len, page(table([c])).splitlines())) for c in (first, *columns))
    widest = max(widths) + 2
    across = max((WIDTH - margin) // widest, 1)
    parts = (table([first, *columns[i : i + across]]) for i in range(0, len(columns), across))
    return [line for part in parts for line in ("", *part)][1:]


def percent_errors(errors: Iterable[float | None]) -> list[float | None]:
    """Estimated errors in percent, without the digits that round-off could change."""
    return [None if error is None else round(100 * error, 4) + 0.0 for error in errors]


def error_column(errors: Iterable[float | None], refined: bool) -> Column:
    """A refined solution shows its last change; any other, its distance from a finer one."""
    name, decimals = ("LAST CHANGE\n(%)", 4) if refined else ("ESTIMATED\nERROR (%)", 3)
    return Column(name, percent_errors(errors), decimals=decimals)
