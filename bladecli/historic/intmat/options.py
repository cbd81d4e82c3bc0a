"""The `intmat` block."""

from typing import NamedTuple

from bladecli.formats.rotor import SPEED
from bladecli.formats.syntax import ANGLE, POSITIVE, Entry, Range
from bladecli.model import Deck, limits
from bladecli.numerics import first_true

_MODE = Range(1, limits.MODES, f"a mode's number, a whole number from 1 to {limits.MODES}")

MOST_DEGREE = 7
MOST_INTERVALS = 1000
MOST_PIECES = 16


class Measurement(NamedTuple):
    """One measured frequency. Modes are counted from 1 in ascending frequency."""

    rpm: float
    pitch: float
    mode: int
    hz: float


class IntmatOptions(NamedTuple):
    """With neither `intervals` nor `own_stations`, the stations are refined to convergence."""

    degree: int = 5
    intervals: int | None = None
    own_stations: bool = False  # the deck's stations, however they are spaced
    solver: str = "qr"  # or sweep
    print_matrix: bool = False
    study: str | None = None  # uniform or blade
    measured: tuple[Measurement, ...] = ()

    @property
    def refines(self) -> bool:
        return self.intervals is None and not self.own_stations


def read(entry: Entry, deck: Deck) -> IntmatOptions:
    entry.allow("degree", "intervals", "solver", "print_matrix", "study", "measured")
    defaults, intervals = IntmatOptions(), entry["intervals"]
    own = str(intervals.node.value).strip().lower() == "stations"
    options = IntmatOptions(
        degree=entry["degree"].integer(1, MOST_DEGREE, defaults.degree),
        intervals=intervals.integer(1, MOST_INTERVALS) if intervals and not own else None,
        own_stations=own,
        solver=entry["solver"].choice("qr", "sweep", default=defaults.solver),
        print_matrix=entry["print_matrix"].flag(),
        study=_study(entry["study"]),
        measured=_measured(entry["measured"], deck) if entry["measured"] else (),
    )
    if options.intervals is not None and options.intervals < options.degree:
        raise intervals.error(
            f"found {options.intervals}, but a matrix of degree {options.degree} needs at least "
            f"{options.degree} intervals. Give more intervals, or a lower `degree`."
        )
    if options.print_matrix and options.refines:
        message = "the matrix is that of a fixed set of stations. Give `intervals` too, such as 10."
        raise entry["print_matrix"].error(message)
    return options


def _study(entry: Entry) -> str | None:
    """`true` is Hunter's own study, of the uniform beam."""
    if str(entry.node.value).strip().lower() in ("true", "false", "yes", "no") or not entry:
        return "uniform" if entry.flag() else None
    return entry.choice("uniform", "blade")


def _measured(entry: Entry, deck: Deck) -> tuple[Measurement, ...]:
    columns = entry.columns(Measurement._fields)
    for name in ("rpm", "mode", "hz", *(["pitch"] if len(deck.rotor.pitch) > 1 else [])):
        if name not in columns:
            raise entry.error(f"the table has no column {name}. Add it.")
    rpm, mode = SPEED.check(columns["rpm"]), _MODE.check(columns["mode"])
    if (i := first_true(mode % 1 > 0)) is not None:
        raise columns["mode"].at(i).error(f"found {mode[i]:g}; give {_MODE.words}.")
    pitch = ANGLE.check(columns["pitch"]) if "pitch" in columns else deck.rotor.pitch * len(rpm)
    rows = zip(rpm, pitch, mode, POSITIVE.check(columns["hz"]), strict=True)
    return tuple(Measurement(float(r), float(p), int(m), float(hz)) for r, p, m, hz in rows)
