"""Natural modes as text, JSON and CSV, for every command that finds them."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from bladecli.model import DIRECTIONS, Case, HasModes, Mode, Units
from .blocks import Block
from .tables import EACH, Column, Record, picked, plain, record_columns, table, value_range

SCALING = "Each mode's largest motion in its own direction is 1, and positive at the tip."
_MOST_SUMMARISED = 10


def error_bound(error: float) -> float:
    """A relative error rounded up to one digit, and no finer than frequencies are printed."""
    power = math.floor(math.log10(max(error, 1e-6)) + 1e-9)
    return float(f"{max(math.ceil(error / 10.0**power - 1e-9), 1)}e{power}")


def convergence(error: float) -> str:
    return (
        f"Estimated error of every frequency: under {plain(100 * error_bound(error))} %. That "
        "is the mesh's error alone, and not the distance from the real blade."
    )


def percent_errors(errors: Iterable[float | None]) -> list[float | None]:
    """Estimated errors in percent, without the digits that round-off could change."""
    return [None if error is None else round(100 * error, 4) + 0.0 for error in errors]


def error_column(errors: Iterable[float | None], refined: bool) -> Column:
    """A refined solution shows its last change; any other, its distance from a finer one."""
    name, decimals = ("LAST CHANGE\n(%)", 4) if refined else ("ESTIMATED\nERROR (%)", 3)
    return Column(name, percent_errors(errors), decimals=decimals)


def frequency_summary(cases: Sequence[HasModes]) -> list[Block]:
    """Each mode's range over some cases. It stays short however many there are."""
    by_name: dict[str, list[float]] = {}
    for mode in (mode for found in cases for mode in found.modes):
        by_name.setdefault(mode.name.upper(), []).append(mode.hz)
    names = list(by_name)[:_MOST_SUMMARISED]
    heading = "HZ" if len(cases) == 1 else f"HZ, OVER {len(cases)} CASES"
    ranges = Column(heading, [value_range(by_name[name], 5) for name in names])
    return table(Column("MODE", names), ranges) if names else []


def frequency_columns(case: Case, modes: Sequence[Mode]) -> list[Column]:
    """Number, name, rad/s, Hz and, on a turning rotor, per rev."""
    omega = np.array([mode.omega for mode in modes])
    columns = [
        Column("MODE", range(1, len(modes) + 1)),
        Column("NAME", [mode.name.upper() for mode in modes]),
        Column("RAD/SEC", omega, 6, each=True),
        Column("HZ", omega / (2 * np.pi), 6, each=True),
    ]
    return columns + ([Column("PER REV", omega / case.speed, each=True)] if case.rpm else [])


def shape_tables(modes: Sequence[Mode], directions: Sequence[str], units: Units) -> list[Block]:
    """The shapes side by side, as many to a table as fit the page. Torsion is in radians."""
    lines: list[Block] = []
    across = max(8 // len(directions), 1)
    for first in range(0, len(modes), across):
        columns = [Column(f"RADIUS\n({units.length})", modes[first].shape.radius)]
        for mode in modes[first : first + across]:
            for direction in directions:
                heading = f"{mode.name}\n{direction}".upper()
                columns.append(Column(heading, getattr(mode.shape, direction), decimals=4))
        lines += ["", *table(*columns)]
    return lines[1:]


def case_data(case: Case) -> Record:
    return {"rpm": case.rpm, "pitch": case.pitch}


def modal_data(case: Case, modes: Sequence[Mode], errors: Iterable[float | None] = ()) -> Record:
    """One entry of `cases`, with its modes and any estimates of their errors."""
    records = [_mode_data(case, mode) for mode in modes]
    for record, error in zip(records, percent_errors(errors), strict=False):
        record["error_percent"] = error
    return case_data(case) | {"modes": records}


def _mode_data(case: Case, mode: Mode) -> Record:
    paths = {"path_shapes": [s._asdict() for s in mode.path_shapes]} if mode.path_shapes else {}
    return {
        **picked(mode, "name omega hz"),
        "per_rev": mode.omega / case.speed if case.rpm else None,
        "energy": dict(zip(DIRECTIONS, mode.shares, strict=True)),
        "shape": mode.shape._asdict(),
    } | paths


def modal_table(cases: Iterable[HasModes]) -> list[Column]:
    """The CSV of a command that finds modes: a row for each mode of each case."""
    numbered = ((found.case, *mode) for found in cases for mode in enumerate(found.modes, 1))
    rows: list[Record] = [case_data(c) | {"mode": n} | _mode_data(c, m) for c, n, m in numbered]
    shares = [Column(f"energy_{d}", [r["energy"][d] for r in rows], decimals=4) for d in DIRECTIONS]
    names = "rpm pitch mode name omega hz per_rev"
    return record_columns(rows, names, omega=EACH, hz=EACH, per_rev=EACH) + shares
