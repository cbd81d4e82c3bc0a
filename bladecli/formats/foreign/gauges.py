"""Where ElastoDyn and BeamDyn put their gauges and their nodes, from a turbine's own files."""

from typing import NamedTuple

import numpy as np

from bladecli.formats.syntax import Source
from bladecli.numerics import Array
from .beamdyn import key_points_of, stations_of
from .imported import FileKind, kind_of
from .lines import Lines

_MOST_NODES = 999  # the channels' names have three digits


class Gauges(NamedTuple):
    module: str
    nodes: Array  # each one's fraction of the length, from node 1 on
    gauges: tuple[int, ...]  # the node of each, from gauge 1 on
    length: float  # of the blade, in metres


def read_gauges(source: Source) -> Gauges | None:
    """None for a file that does not place them."""
    kind = kind_of(source)
    if kind is FileKind.OPENFAST:
        file = Lines(source)
        is_beamdyn = file.value(file.index("CompElast", repeats=True)) == "2"
        return read_gauges(file.named("BDBldFile(1)" if is_beamdyn else "EDFile").source)
    if kind is FileKind.BEAMDYN_PRIMARY:
        file = Lines(source)
        nodes = _of_beamdyn(file)
        gauges = _listed(file, "NNodeOuts", len(nodes))
        return Gauges("BeamDyn", nodes, gauges, float(np.ptp(key_points_of(file)[2].values)))
    if kind is not FileKind.ELASTODYN_MAIN or not (file := Lines(source)).word("BldNodes"):
        return None
    count = file.count_at(file.index("BldNodes"), "BldNodes", 1, _MOST_NODES)
    nodes, gauges = (np.arange(count) + 0.5) / count, _listed(file, "NBlGages", count)
    return Gauges("ElastoDyn", nodes, gauges, file.number("TipRad") - file.number("HubRad"))


def _of_beamdyn(file: Lines) -> Array:
    """The points of the trapezoidal rule; or, with Gauss' rule, the element's own nodes."""
    if file.word("quadrature") == "1":
        order = file.count_at(file.index("order_elem"), "order_elem", 1, 100)
        inner = np.polynomial.Legendre.basis(order).deriv().roots().astype(float)
        return np.concatenate([[0.0], (inner + 1) / 2, [1.0]])
    stations, refine = stations_of(file.named("BldFile"))[0].values, 1
    if file.word("refine").lower() != "default":
        refine = file.count_at(file.index("refine"), "refine", 1, 100)
    steps = np.arange((len(stations) - 1) * refine + 1) / refine
    return np.asarray(np.interp(steps, range(len(stations)), stations))


def _listed(file: Lines, counted: str, nodes: int) -> tuple[int, ...]:
    """The nodes on the line below their count."""
    if (at := file.find(counted)) is None or not (count := file.count_at(at, counted, 0, 9)):
        return ()
    cells = file.texts[at + 1].replace(",", " ").split()[:count] if file.texts[at + 1 :] else []
    if len(cells) < count or not all(cell.isdecimal() and 0 < int(cell) <= nodes for cell in cells):
        raise file.place(at + 1).error(f"give {count} nodes, as {counted} says, from 1 to {nodes}.")
    return tuple(map(int, cells))
