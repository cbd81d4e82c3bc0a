"""The history of one blade's section loads at one place: a table, or OpenFAST's output.

OpenFAST's blade axes are those of `model.matrices`: x to the suction side, y to the trailing edge
and z to the tip. The families of channels differ in how far those axes are turned about z. They
are as in its source: ElastoDyn.f90, BeamDyn_IO.f90, and each module's file of nodal outputs.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from bladecli.model import Deck, Units, limits
from bladecli.numerics import Array, first_true
from .foreign.outb import read_outb
from .syntax import Entry, Source, numbers
from .syntax.cells import TextColumn, split_rows, transposed
from .syntax.table import parse_table
from .syntax.units import factor, quantity_of

MOST_ROWS = 2_000_000
MOST_BYTES = 256 * 1024 * 1024
# In the order of `model.matrices`.
LOADS = ("flap_shear", "lag_shear", "tension", "lag_moment", "flap_moment", "torque")
SIGNS = np.array([1, 1, 1, -1, 1, 1])  # a moment that bends toward the trailing edge is about -X
_HEADING = re.compile(r"(?im)^[ \t,;\"]*time\b.*\n(?:[ \t,;]*\n)*[ \t,;\"]*[(\[]s(?:ec)?[)\]].*\n")
_CHANNEL = re.compile(r"(?i)\b(?:Root[FM]\w+\d|Spn\d[FM]L\w+|B\dRoot\w+|B\dN\d+\w+|BldPitch\d)\b")
_UNIT = re.compile(r"[(\[][^)\]]*[)\]]|[^\s,;\"]+")
_EXPONENT = re.compile(r"(?i)e[-+]\d\d+\W*$")
_SYNONYMS = {"medg": "mxb", "mflp": "myb", "mip": "mxc", "moop": "myc", "fzc": "fzb", "mzc": "mzb"}
_WIND = "wind1velx|windvxi|horwindv|windhubvelx|rtvavgxh"
_TOP = 500_000  # characters, within which the channels are named


class History(NamedTuple):
    """Columns in the deck's units: some of `LOADS`, and perhaps `time`, `pitch`, `flow`."""

    columns: Mapping[str, Array]
    axes: str | None = None  # where the file says: section, principal, blade or rotor
    source: str = ""  # the channels that were read


def stacked(columns: Mapping[str, Array], rows: int) -> Array:
    """The six section loads, (row, 6), with zero for any that is not given."""
    return np.asarray(np.column_stack([columns.get(n, np.zeros(rows)) for n in LOADS]) * SIGNS)


def read_table(entry: Entry, source: Source | None, units: Units) -> History:
    """A table with a row for each instant. `source` is the entry's file, if it names one."""
    if source is None:
        table = entry.table()
    else:
        table = parse_table(source.text, source.place(key=entry.key), most_rows=MOST_ROWS)
    columns = entry.numbers_of(table.headed(("time", *LOADS, "pitch"), units).named)
    if columns.keys().isdisjoint(LOADS):
        raise table.place.error(f"the table has no loads. Give some of: {', '.join(LOADS)}.")
    return History({name: column.values for name, column in columns.items()})


class Station(NamedTuple):
    """Which loads are wanted. With neither a gauge nor a node, they are the root's."""

    blade: int
    gauge: int = 0  # an entry of BeamDyn's OutNd or ElastoDyn's BldGagNd; or else that node
    node: int = 0
    module: str = ""  # ElastoDyn or BeamDyn, where its files place them: no other will do


class _Family(NamedTuple):
    """The channels of one module in one set of axes: a pattern for each load."""

    patterns: dict[str, str]
    axes: str


def is_openfast_output(source: Source) -> bool:
    heading = _HEADING.search(top := source.text[:_TOP])
    return bool(heading and (_CHANNEL.search(heading[0]) or "FAST" in top[: heading.start()]))


class Output:
    """One file of OpenFAST's channels. A binary one's `source` holds its `raw` bytes alone."""

    def __init__(self, source: Source, deck: Deck, is_binary: bool) -> None:
        self._source, self._deck, self._binary, self._line = source, deck, None, 0
        if is_binary:
            with np.errstate(all="ignore"):  # a damaged scale is refused with its values
                self._binary = read_outb(source.raw, source.place(), MOST_ROWS)
            self._names, self._units = self._binary.names, self._binary.units
        else:
            self._read_heading()
        self._labels = "\n".join(_labels(self._names, self._units))

    def _read_heading(self) -> None:
        text = self._source.text
        heading = _HEADING.search(text[:_TOP])
        assert heading is not None
        self._line, rows = text.count("\n", 0, heading.start()) + 1, heading[0].splitlines()
        self._names = re.findall(r'[^\s,;"]+', rows[0])
        self._units = [unit.strip("()[]") for unit in _UNIT.findall(rows[-1])]
        self._unit_line, self._body = self._line + len(rows) - 1, heading.end()
        if len(self._units) != len(self._names):
            counts = f"there are {len(self._names)} channels and {len(self._units)} units."
            raise self._source.place(self._unit_line).error(f"{counts} Give each its unit.")

    def holds(self, station: Station) -> bool:
        return not isinstance(_channels(self._labels, station), str)

    def read(self, stations: Sequence[Station]) -> Iterator[History]:
        """Both bending moments must be there. Pitch is returned in the deck's own sense.

        Each history has the wind as `flow`, if the file does.
        """
        each = []
        for found in (_channels(self._labels, station) for station in stations):
            if isinstance(found, str):
                raise self._source.place(self._line).error(found)
            each.append(found)
        wind = _index(self._labels, _WIND)
        common = {"time": 0} | ({} if wind is None else {"flow": wind})
        column = self._columns({i for own in (common, *(x for x, _ in each)) for i in own.values()})
        shared = {name: column(i, name) for name, i in common.items()}
        signs = dict(zip(LOADS, SIGNS, strict=True)) | {"pitch": -self._deck.rotor.sense}
        for where, axes in each:
            loads = {name: signs[name] * column(i, name) for name, i in where.items()}
            yield History(shared | loads, axes, ", ".join(self._names[i] for i in where.values()))

    def _columns(self, wanted: set[int]) -> Callable[[int, str], Array]:
        """A function from a wanted channel, and the key that gives its unit, to its values."""
        if self._binary:
            return self._unpacked
        source, place, first = self._source, self._source.place(), self._unit_line
        _check_end(source)
        rest = split_rows(source.text[self._body :], place, first + 1, MOST_ROWS).rows
        body = transposed(rest, sorted(wanted), source.place(first))
        body.check_widths(len(self._names), len(self._names), place)

        def column(i: int, key: str) -> Array:
            mark, own = numbers.column_mark(body.texts[i]), source.place(key=self._names[i])
            text = TextColumn(body.texts[i], own, body.lines, key, self._units[i], first, mark)
            return text.numbers(quantity_of(key), self._deck.units).values

        return column

    def _unpacked(self, i: int, key: str) -> Array:
        assert self._binary is not None
        place = self._source.place(key=self._names[i])
        with np.errstate(all="ignore"):
            values = self._binary.channel(i)
        if (row := first_true(~(np.abs(values) <= limits.MAGNITUDE))) is not None:
            raise place.error(
                f"row {row + 1} holds no finite number. Check that the run was stable."
            )
        return values * factor(self._units[i], quantity_of(key), self._deck.units, place)


def _check_end(source: Source) -> None:
    """Refuse a last row that has no line end, and lacks the exponent that ends the row before."""
    before, last = source.text.rsplit("\n", 2)[-2:]
    if last.strip() and _EXPONENT.search(before) and not _EXPONENT.search(last):
        message = "the file ends inside a number, as when a run is stopped. Delete this line."
        raise source.place(source.text.count("\n") + 1).error(message)


def _labels(names: list[str], units: list[str]) -> list[str]:
    """Each channel's name in one spelling. One that OpenFAST could not compute has none.

    BeamDyn's nodal channels have an underscore, as in B1N003_MxL. Its early ones lack it, and
    then differ from ElastoDyn's only in their unit: N-m, and not kN-m.
    """
    labels = []
    for name, unit in zip(names, units, strict=True):
        label = re.sub("|".join(_SYNONYMS), lambda found: _SYNONYMS[found[0]], name.lower())
        if unit.upper().startswith("N"):
            label = re.sub(r"^(b\dn\d{3})(?=[fm][xyz]l$)", r"\1_", label)
        labels.append("" if unit.upper() == "INVALID" else label)
    return labels


def _family(pattern: str, axes: str, along: str = "") -> _Family:
    """`{0}` is F or M, and `{1}` the axis. `along` is the pattern for z, if that has its own."""
    by_axis = {"x": pattern, "y": pattern, "z": along or pattern}
    own = [form.format(kind, axis) for kind in "FM" for axis, form in by_axis.items()]
    return _Family(dict(zip(LOADS, own, strict=True)), axes)


def _families(station: Station) -> list[_Family]:
    """In the order in which they are looked for."""
    blade, gauge, node, module = station
    if gauge or node:
        at = f"B{blade}N{node or gauge:03}"
        along = at + "({0}Lz(NT)?|{0}zL?)"  # ElastoDyn has four names for each load along z
        gauges = [
            _family(f"B{blade}N{gauge}{{0}}{{1}}l", "section"),
            _family(f"Spn{gauge}{{0}}L{{1}}b{blade}", "principal"),
        ]
        nodes = [
            _family(at + "_{0}{1}L", "section"),
            _family(at + "{0}L?{1}", "principal", along),
            _family(at + "({0}L{1}NT|{0}{1}L)", "blade", along),
        ]
        every = gauges * (0 < gauge < 10) + nodes * bool(node or not module)
        return [
            f for f in every if module in ("", "BeamDyn" if f.axes == "section" else "ElastoDyn")
        ]
    pitching = f"Root{{0}}{{1}}b{blade}"
    coned = _family(f"Root{{0}}{{1}}c{blade}", "rotor", pitching)
    return [
        _family(f"B{blade}Root{{0}}{{1}}r", "blade"),
        _family(pitching, "blade"),
        _Family(coned.patterns | {"pitch": f"(BldPitch|BlPitch|PtchPMzb){blade}"}, "rotor"),
    ]


def _index(labels: str, pattern: str) -> int | None:
    """Of the first of these labels, one to a line, that matches."""
    found = re.search(f"(?im)^(?:{pattern})$", labels)
    return found and labels.count("\n", 0, found.start())


@lru_cache(maxsize=2048)
def _channels(labels: str, station: Station) -> tuple[dict[str, int], str] | str:
    """The column of each load, and their axes; or else what the output lacks."""
    blade, gauge, node, _ = station
    for patterns, axes in _families(station):
        each = ((load, _index(labels, pattern)) for load, pattern in patterns.items())
        found = {load: i for load, i in each if i is not None}
        if {"flap_moment", "lag_moment", *(patterns.keys() & {"pitch"})} <= found.keys():
            return found, axes
        if {"flap_moment", "lag_moment"} <= found.keys():
            return f"the root's moments are in coned axes, so add BldPitch{blade} to the output."
        if gauge and found and patterns["torque"].startswith(("Spn", f"B{blade}N{gauge}M")):
            break  # the node of the same number lies at another radius
    where = "the root"
    wanted = f"RootMxb{blade} and RootMyb{blade}, or BeamDyn's RootMxr and RootMyr"
    if gauge:
        where = f"gauge {gauge}"
        wanted = f"Spn{gauge}MLxb{blade} and Spn{gauge}MLyb{blade}, or N{gauge}Mxl and N{gauge}Myl"
    if node or gauge > 9:
        where, wanted = f"node {node or gauge}", "the nodal MLx and MLy, or BeamDyn's MxL and MyL"
    message = f"the output lacks blade {blade}'s two bending moments at {where}. Add {wanted}."
    return f"{message} A channel with its sign reversed is not read."
