"""Any input file, known by its content, to a checked `Deck`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from bladecli.errors import Place
from bladecli.formats.descriptions.description import Context, Description
from bladecli.formats.rotor import SPEED, check_mounting, read_air, read_rotor, read_twist_sense
from bladecli.formats.syntax.compose import check_format, extended, with_setting
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source, files_opened, read_source
from bladecli.formats.syntax.tree import Node
from bladecli.model import limits
from bladecli.model.analyses import ANALYSES
from bladecli.model.blade import COLUMNS
from bladecli.model.deck import Deck
from bladecli.model.rotor import Rotor
from bladecli.model.units import IPS, SI

# Each description's module has `read(entry, context)`, and is imported when a deck needs it.
DESCRIPTIONS = {
    "blade": "descriptions.blade",
    "sections": "descriptions.sections",
    "layup": "descriptions.layup",
    "solid": "descriptions.solid",
    "cards": "cards.block",
    "import": "foreign.imported",
}
# Each block's module under `options` has `read(entry, deck)`.
OPTIONS = ("moments", "influence", "intmat", "multipath", "gyro", "campbell", "verify")
KEYS = ("format", "title", "units", "extends", "run", "original", "modes", "rotor", "air")
DEFINITIONS = ("materials", "data")

_TELLING = "|".join(("units", "extends", "rotor", *DESCRIPTIONS))
_DECK_KEY = re.compile(rf"""(?im)^(?:[ \t]*\{{\s*)?["']?({_TELLING})["']?[ \t]*:(\s|$)""")


def load(path: str, settings: Sequence[str] = ()) -> Deck:
    """The deck in a file, with each `KEY=VALUE` of `settings` applied."""
    with files_opened() as files:
        deck = load_source(read_source(path), settings)
    return replace(deck, files=tuple(files))


def load_source(source: Source, settings: Sequence[str]) -> Deck:
    """The same from text that has been read already; the deck's `files` are left empty."""
    root, foreign = _tree(source)
    stated = _entry(root)["rotor"]["rpm"]
    for setting in settings:
        root = with_setting(root, setting)
    _check_indents(_entry(root))
    top = _entry(root).allow(*KEYS, *DEFINITIONS, *DESCRIPTIONS, *OPTIONS)
    check_format(top["format"])
    if top["extends"]:
        raise top["extends"].error("a setting cannot extend a deck. Put `extends` in the file.")
    deck = _deck(top, stated, foreign)
    if source.garbles(deck.title):
        doubt = "the title may be garbled: it was read as code page 1252. Save the file as UTF-8."
        deck = replace(deck, warnings=(*deck.warnings, source.place().say(doubt)))
    options: dict[str, Any] = {
        name: import_module(f"bladecli.methods.{name}.options").read(top[name], deck)
        for name in OPTIONS
        if top[name]
    }
    return replace(deck, **options)


def _tree(source: Source) -> tuple[Node, Source | None]:
    """The file as a deck's tree; and the file itself, if it is another tool's."""
    keys = len(_DECK_KEY.findall(source.text))
    if keys < 2:  # one key may be no more than a title such as "Blade: NREL 5 MW"
        from bladecli.formats.foreign.imported import is_foreign

        if is_foreign(source):
            top = {"units": Node("si", source.name, 0), "import": Node({}, source.name, 0)}
            return Node(top, source.name, 0), source
    if not keys:
        from bladecli.formats.cards.file import card_tree, is_card_file

        if is_card_file(source):
            return card_tree(source), None
    return extended(source), None


def _entry(root: Node) -> Entry:
    data = Entry(root)["data"].named()
    return Entry(root, "", {name.lower(): entry.node for name, entry in data.items()})


def _deck(top: Entry, stated_rpm: Entry, foreign: Source | None) -> Deck:
    units = SI if top["units"].choice("si", "ips") == "si" else IPS
    kind = _description_key(top)
    if top["materials"]:
        from bladecli.formats.descriptions.materials import check_materials

        check_materials(top["materials"], units)
    sense = Rotor(twist_sense=read_twist_sense(top["rotor"])).sense
    reader = import_module(f"bladecli.formats.{DESCRIPTIONS[kind]}")
    found: Description = reader.read(top[kind], Context(units, sense, top["materials"], foreign))
    rotor = read_rotor(top["rotor"], found.rotor)
    air, air_doubts = read_air(top["air"], units)
    speeds = stated_rpm.numbers(SPEED) if stated_rpm else found.rotor.rpm
    return Deck(
        title=top["title"].text(found.title),
        units=units,
        rotor=rotor,
        air=air,
        blade=found.blade,
        description=kind,
        stations=found.stations or tuple(found.blade.radius.tolist()),
        sections=found.sections,
        tables=found.tables,
        solid=found.solid,
        original=top["original"].flag(),
        mode_count=top["modes"].integer(1, limits.MODES) if top["modes"] else None,
        stated_rpm=float(speeds[0]) if len(speeds) == 1 else None,
        run=_run_list(top["run"]),
        notes=found.notes,
        warnings=found.warnings
        + check_mounting(top["rotor"], rotor, found.blade, units)
        + air_doubts,
        places=_places(top),
        multipath=found.multipath,
    )


def _check_indents(top: Entry) -> None:
    """The commonest slip: a key of the rotor or the blade at the top level."""
    blade = ("radius", "table", "tip_mass", "point_masses", *COLUMNS)
    for block, keys in (("rotor", tuple(Rotor.__dataclass_fields__)), ("blade", blade)):
        for key in (key for key in keys if top[key]):
            raise top[key].error(f"this belongs under `{block}`. Indent it, or set {block}.{key}.")


def _description_key(top: Entry) -> str:
    given = [key for key in DESCRIPTIONS if top[key]]
    if not given:
        raise top.error(f"the deck describes no blade. Give one of: {', '.join(DESCRIPTIONS)}.")
    if len(given) > 1:
        raise top[given[1]].error(f"the blade is described under `{given[0]}` too. Keep one.")
    return given[0]


def _run_list(entry: Entry) -> tuple[str, ...]:
    items = entry.items()
    if entry and not entry.is_list:
        words = entry.text().replace(",", " ").split()
        items = [Entry(entry.node._replace(value=word), entry.key) for word in words]
    return tuple(dict.fromkeys(item.choice(*ANALYSES) for item in items))


def _places(entry: Entry, depth: int = 3) -> dict[str, Place]:
    places = {entry.key.lower(): entry.place}
    if entry.is_mapping and depth and entry.key != "data":
        for child in entry.named().values():
            places |= _places(child, depth - 1)
    return places
