"""An item of `fatigue` that names histories: its files, and the radii at which they are read."""

import glob
import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.formats import histories
from bladecli.formats.foreign.gauges import Gauges, read_gauges
from bladecli.formats.histories import History, Output, Station
from bladecli.formats.syntax import Entry, Range, Source, beside, read_source, to_be_read
from bladecli.formats.syntax.source import read_bytes
from bladecli.model import Deck
from .given import on_blade

KEYS = (
    *("history", "radius", "axes", "about", "pitch", "start", "flow"),
    *("blade", "gauge", "node", "turbine"),
)
MOST_FILES = 2000
_NUMBER = Range(0, 999, "a whole number from 0 to 999, where 0 is the root")


class Recording(NamedTuple):
    """Histories that have not been read yet. One amount at most is given."""

    name: str
    item: Entry
    paths: tuple[str | None, ...]  # None is a table in the deck
    turbine: str  # the file that places the gauges, if any does
    folder: str  # the working one when the deck was read: a script may have left it since
    repeats: float | None
    hours: float | None

    def found(self, path: str) -> str:
        return path if self.folder == os.getcwd() else os.path.join(self.folder, path)


def recording(item: Entry, deck: Deck, count: float | None, hours: float | None) -> Recording:
    entry, turbine = item["history"], deck.imported
    named = entry.items() if all(map(_path, entry.items())) else []
    paths = list(dict.fromkeys(path for one in named for path in _matches(one)))
    entry.place.limit(len(paths), MOST_FILES, "files")
    if item["turbine"]:
        turbine = beside(item["turbine"].node.file, item["turbine"].text())
    for path in [*paths, *[turbine] * bool(item["turbine"])]:
        to_be_read(path)
    usual = os.path.basename(_path(named[0]) or "") if len(named) == 1 else "history"
    name = item["name"].text(f"{len(paths)} histories" if len(named) > 1 else usual)
    return Recording(name, item, tuple(paths) or (None,), turbine, os.getcwd(), count, hours)


def _path(entry: Entry) -> str | None:
    """The file that the entry names, unless it holds a table or names one under `data`."""
    name = entry.node.value
    if not isinstance(name, str) or entry.node.block or "\n" in name.strip():
        return None
    path = beside(entry.node.file, name.strip())
    is_row = all(cell.lstrip("-+.")[:1].isdigit() for cell in name.split()[1:] or "x")
    marked = any(mark in name for mark in "./\\*") and not is_row
    return path if os.path.isfile(path) or marked else None


def _matches(entry: Entry) -> list[str]:
    """The files of a pattern, in order. A run that is there as text and as binary counts once."""
    path, pattern = _path(entry) or "", str(entry.node.value).strip().replace("\\", "/")
    if os.path.isfile(path) or not glob.has_magic(pattern):
        return [path]
    folder = os.path.dirname(entry.node.file)
    names = set(glob.glob(pattern, root_dir=folder or None, recursive=True))
    paths = [os.path.join(folder, name) for name in sorted(names) if f"{name}b" not in names]
    if not (paths := list(filter(os.path.isfile, paths))):
        raise entry.error(f"no file matches {path}. Check the pattern and the folder.")
    return paths


class Run(NamedTuple):
    """One file or table. Its histories are read as they are asked for."""

    name: str
    radii: tuple[float, ...]
    histories: Iterator[History]


def runs(own: Recording, deck: Deck) -> Iterator[Run]:
    """Each at the same radii: those that the item gives, or else all that the first file holds."""
    item, places = own.item, None
    for path in own.paths:
        source, is_binary = None, bool(path and path.lower().endswith(".outb"))
        if path and is_binary:
            raw = read_bytes(own.found(path), item["history"].place, histories.MOST_BYTES)[1]
            source = Source(own.found(path), "", raw)
        elif path:
            source = read_source(own.found(path), item["history"].place, histories.MOST_BYTES)
        name = os.path.basename(path or own.name)
        if source and (is_binary or histories.is_openfast_output(source)):
            item["axes"].refuse("OpenFAST's channels have axes of their own. Remove this.")
            output = Output(source, deck, is_binary)
            places = places or _places(own, output, deck)
            yield Run(name, tuple(places), output.read(list(places.values())))
            continue
        for key in ("blade", "gauge", "node", "turbine"):
            item[key].refuse("this is for OpenFAST's output, and not for a table. Remove it.")
        table = histories.read_table(item["history"], source, deck.units)
        yield Run(name, (item["radius"].number(on_blade(deck)),), iter([table]))


def _places(own: Recording, output: Output, deck: Deck) -> dict[float, Station]:
    """The channels to read, by rising radius."""
    item, span = own.item, on_blade(deck)
    item.either("node", "gauge")
    blade, key = item["blade"].integer(1, 9, 1), "node" if item["node"] else "gauge"
    numbers = item[key].numbers(_NUMBER) if item[key] else np.zeros(1)
    if (numbers % 1).any():
        raise item[key].error(f"give {_NUMBER.words}.")
    asked = [Station(blade, n * (key == "gauge"), n * (key == "node")) for n in map(int, numbers)]
    if item["radius"]:
        radii = span.check(item["radius"].column()).tolist()
        if len(set(radii)) != len(asked) or len(radii) != len(asked):
            raise item["radius"].error(f"give each {key} a radius of its own: {len(asked)} in all.")
        if not item[key] and radii[0] > span.low + 0.01 * (span.high - span.low):
            raise item["radius"].error("without `gauge`, the loads are the root's. Give the gauge.")
        return dict(sorted(zip(radii, asked, strict=True)))
    gauges = _gauges(own) if numbers.any() or not item[key] else None
    if gauges is None and numbers.any():
        cure = "Give it, or the model's .fst file as `turbine`."
        raise item["radius"].error(
            f"this is missing, and no imported file places the {key}. {cure}"
        )
    if gauges is None:
        return {span.low: asked[0]}
    if not item[key]:
        every = [Station(blade, gauge=n + 1) for n in range(len(gauges.gauges))]
        every += [Station(blade, node=n + 1) for n in range(len(gauges.nodes))]
        held = (one for one in (*asked, *every) if output.holds(one._replace(module=gauges.module)))
        asked = list(held) or asked
        if output.holds(Station(blade, node=len(gauges.nodes) + 1, module=gauges.module)):
            raise item["history"].error(
                f"the output has more nodes than the {len(gauges.nodes)} of the turbine's files. "
                "Name the model that was run, as `turbine`."
            )
    if item["turbine"]:
        length = gauges.length / deck.units.metres
        if abs(length / (span.high - span.low) - 1) > 0.01:
            raise item["turbine"].error(
                f"its blade is {length:.5g} long, and this one {span.high - span.low:.5g}. Name "
                "the model of this blade, or give `gauge` and `radius`."
            )
    return _on_the_blade(asked, gauges, span, item[key])


def _gauges(own: Recording) -> Gauges | None:
    named = own.item["turbine"]
    if not (named or os.path.isfile(own.turbine)):
        return None
    gauges = read_gauges(read_source(own.found(own.turbine), named.place))
    if gauges is None:
        named.refuse(
            "this places no gauge. Name a .fst file, or ElastoDyn's or BeamDyn's main one."
        )
    return gauges


def _on_the_blade(
    stations: Sequence[Station], gauges: Gauges, span: Range, entry: Entry
) -> dict[float, Station]:
    """Of two at one radius, the first. `entry` lists them, if the deck does."""
    found: dict[float, Station] = {}
    for one in stations:
        if one.gauge > len(gauges.gauges) or one.node > len(gauges.nodes):
            counts = f"{len(gauges.gauges)} gauges and {len(gauges.nodes)} nodes"
            raise entry.error(f"the turbine's files have {counts}. Give one of those, or `radius`.")
        node = gauges.gauges[one.gauge - 1] if one.gauge else one.node
        fraction = float(gauges.nodes[node - 1]) if node else 0.0
        found.setdefault(
            span.low * (1 - fraction) + span.high * fraction, one._replace(module=gauges.module)
        )
    return dict(sorted(found.items()))
