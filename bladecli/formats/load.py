"""Any input file, known by its content, to a checked `Deck`."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial, reduce
from importlib import import_module
from typing import Any, NamedTuple, Protocol, TypeAlias

from bladecli.errors import InputError, Place, reading_warnings
from bladecli.model import COLUMNS, IPS, SI, Deck, Rotor, limits
from .descriptions import description
from .descriptions.materials import check_materials, read_material
from .load_cases import with_loads
from .rotor import SPEED, check_mounting, read_air, read_rotor, read_twist_sense, scheduled
from .syntax import Entry, Range, Source, compose, files_opened, read_source
from .syntax.yaml_tree import Node, merged

DESCRIPTIONS = ("blade", "sections", "layup", "solid", "cards", "import")
# The other descriptions are read by the modules of their names, in `descriptions`.
_READERS = {"cards": "cards.block", "import": "foreign.imported", "aero": "aero.block"}
KEYS = (
    *("format", "title", "units", "extends", "run", "original", "theory", "preload", "modes"),
    *("rotor", "air", "aero", "support", "drive_train", "materials", "data"),
)
_TURNING = Range(0, 1e9, "a speed in rpm, above zero", open=True)
_DAMPING = Range(0, 1, "c/omega, the decay per radian of spin, from 0 to 1")
_TELLING = "|".join(("units", "extends", "rotor", "aero", *DESCRIPTIONS))
_DECK_KEY = re.compile(rf"""(?im)^(?:[ \t]*\{{\s*)?["']?({_TELLING})["']?[ \t]*:(\s|$)""")
_AERODYN_ALONE = (
    "this is an AeroDyn main file, which holds no mass or stiffness. Give the .fst file, or "
    "ElastoDyn's. For `airloads` alone, add --flow, --rpm, aero.hub_radius and rotor.blades."
)


class BlockReader(Protocol):
    """A method, as the loader sees it."""

    @property
    def has_block(self) -> bool: ...

    def read_block(self, entry: Entry, deck: Deck) -> object: ...


class Origin(NamedTuple):
    """What a deck was read from, so that `study` can read it again with other settings."""

    tree: Node
    settings: tuple[compose.Setting, ...]
    foreign: Source | None

    @property
    def is_yaml(self) -> bool:
        """Whether it is a deck, and not a card file or another tool's."""
        return not self.foreign and len(_DECK_KEY.findall(read_source(self.tree.file).text)) > 0


Given: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
Methods: TypeAlias = Mapping[str, BlockReader]


def load(given: Given, settings: Sequence[str], methods: Methods) -> Deck:
    """The deck in a file or a mapping, with each `KEY=VALUE` of `settings` applied."""
    if isinstance(given, Mapping):
        tree = compose.mapping_tree(given)
        return recorded(lambda: load_tree(compose.over_its_base(tree), settings, methods))
    return recorded(lambda: load_source(read_source(os.fspath(given)), settings, methods))


def recorded(read: Callable[[], Deck]) -> Deck:
    """The deck that `read` gives, with the files that it opened and the warnings about them."""
    with files_opened() as files, reading_warnings() as warnings:
        deck = read()
    return replace(deck, files=(*dict.fromkeys((*files, *deck.files)),), warnings=tuple(warnings))


def load_source(source: Source, settings: Sequence[str], methods: Methods) -> Deck:
    """The same from text that has been read already; `files` holds only those to be read later."""
    root, foreign = _tree(source, any(each.lower().startswith("aero") for each in settings))
    return load_tree(root, settings, methods, foreign)


def load_tree(
    root: Node, settings: Sequence[compose.Setting], methods: Methods, foreign: Source | None = None
) -> Deck:
    """The same from a deck's tree. `foreign` is another tool's file, given in place of a deck."""
    read = partial(_read, _entry(root)["rotor"]["rpm"], methods)
    tree = reduce(compose.with_setting, settings, root)
    top = _entry(tree)
    if source := _windio_source(top, foreign):
        deck: Deck = _part("foreign.windio_deck").WindioDeck(top, source, read).deck()
    else:
        deck = read(tree, foreign)
    if "study" not in deck.blocks:
        return deck
    return replace(deck, blocks={**deck.blocks, "origin": Origin(root, tuple(settings), foreign)})


def _windio_source(top: Entry, foreign: Source | None) -> Source | None:
    """The windIO file that gives the blade, if one does."""
    own = top["layup"].is_mapping and top["layup"]["import"]
    if not (named := own or top["import"]) or (top["import"] and top["layup"]["radius"]):
        return None
    if own:
        top["import"].refuse("`layup.import` is given too. Keep one.")
    imported, file = _part("foreign.imported"), named["file"] if named.is_mapping else named
    source = file.source() if file or not foreign else foreign
    if imported.air_kind(source) == imported.WINDIO:
        return source
    if own:
        raise own.error(f"{source.name} is no windIO file, and only those have layers. Give one.")
    return None


def _read(
    stated: Entry, methods: Methods, root: Node, foreign: Source | None, **known: Any
) -> Deck:
    """`known` holds fields of the `Description` that come from outside the tree."""
    _check_indents(_entry(root))
    blocks = [name for name, method in methods.items() if method.has_block]
    top = _entry(root).allow(*KEYS, *DESCRIPTIONS, *blocks)
    compose.check_format(top["format"])
    top["extends"].refuse("a setting cannot extend a deck. Put `extends` in the file.")
    deck = _deck(top, stated, foreign, known)
    if top["moments"] or top["preload"]:
        deck = with_loads(deck, top)
    entries = {name: _block(top, name) for name in blocks}
    read = {name: methods[name].read_block(entry, deck) for name, entry in entries.items() if entry}
    entry, items = top["run"], top["run"].items()
    if entry and not entry.is_list:
        words = entry.text().replace(",", " ").split()
        items = [Entry(entry.node._replace(value=word), entry.key) for word in words]
    run_list = tuple(dict.fromkeys(item.choice(*methods) for item in items))
    return replace(deck, run=run_list, blocks={**deck.blocks, **read})


def _block(top: Entry, name: str) -> Entry:
    """A method's block. That of `flutter` may stand under `gyro`, and then shares its elements."""
    inner = top["gyro"]["flutter"]
    if name != "flutter" or not inner:
        return top[name]
    if top[name]:
        if top[name].place.file != compose.COMMAND_LINE:
            raise top[name].error("`gyro.flutter` is given too. Keep one of the two.")
        inner.node = merged(inner.node, top[name].node)
    elements = top["gyro"]["elements"]
    if elements and not inner["elements"]:
        inner.node = merged(inner.node, inner.node._replace(value={"elements": elements.node}))
    return inner


def _tree(source: Source, wants_air: bool) -> tuple[Node, Source | None]:
    """The file as a deck's tree; and the file itself, if it is another tool's."""
    keys = len(_DECK_KEY.findall(source.text))
    if keys >= 2:  # one key may be no more than a title such as "Blade: NREL 5 MW"
        return compose.extended(source), None
    foreign = _part("foreign.imported")
    is_aerodyn = foreign.air_kind(source) == foreign.AERODYN
    if is_aerodyn and not wants_air:
        raise source.place().error(_AERODYN_ALONE)
    if is_aerodyn or foreign.kind_of(source):
        block = {"aero" if is_aerodyn else "import": Node({}, source.name, 0)}
        return Node({"units": Node("si", source.name, 0)} | block, source.name, 0), source
    is_cards = not keys and _part("cards.file").is_card_file(source)
    return _part("cards.file").card_tree(source) if is_cards else compose.extended(source), None


def _entry(root: Node) -> Entry:
    data = Entry(root)["data"].named()
    units = IPS if Entry(root)["units"].text("").lower() == "ips" else SI
    return Entry(root, "", {name.lower(): entry.node for name, entry in data.items()}, units)


def _deck(top: Entry, stated_rpm: Entry, foreign: Source | None, known: Mapping[str, Any]) -> Deck:
    units = SI if top["units"].choice("si", "ips") == "si" else IPS
    kind = _description_key(top)
    check_materials(top["materials"], units)
    sense = Rotor(twist_sense=read_twist_sense(top["rotor"])).sense
    context = description.Context(units, sense, top["materials"], foreign)
    found = _described(top, kind, context)._replace(**known)
    imports = kind == "import" or (foreign and found.sections)
    source = context.imported(top["import"]) if imports else None
    rotor = read_rotor(top["rotor"], found.rotor)
    rotor, notes = scheduled(top, rotor, units) if top["rotor"]["schedule"] else (rotor, ())
    check_mounting(top["rotor"], rotor, found.blade, units)
    top[kind].warn(*description.heavy_point_masses(found.blade, units))
    top[kind].warn(*description.plate_warnings(found.blade))
    speeds = stated_rpm.numbers(SPEED) if stated_rpm else found.rotor.rpm
    deck = Deck(
        title=top["title"].text(found.title),
        units=units,
        rotor=rotor,
        air=read_air(top["air"], units),
        blade=found.blade,
        description=kind,
        stations=found.stations or tuple(found.blade.radius.tolist()),
        sections=found.sections,
        tables=found.tables,
        solid=found.solid,
        pitch_axis=found.pitch_axis,
        theory=top["theory"].choice("slender", "exact", default="exact"),
        original=top["original"].flag(),
        mode_count=top["modes"].integer(1, limits.MODES) if top["modes"] else None,
        stated_rpm=float(speeds[0]) if len(speeds) == 1 and not rotor.schedule else None,
        operating_rpm=top["campbell"]["operating_rpm"].optional(_TURNING),
        damping=top["gyro"]["damping"].number(_DAMPING, 0.0),
        notes=found.notes + notes,
        places=_places(top),
        blocks=found.blocks,
        no_structure=found.no_structure,
        rigid_air=top["airloads"]["rigid"].flag(),
        imported=os.path.abspath(source.name) if source else "",
    )
    if top["support"] or top["drive_train"] or source:
        deck = _supported(deck, top, source)
    if top["aero"] or source:
        deck = _part("aero.block").with_aero(deck, top, source, found.air_data)
    return deck


def _supported(deck: Deck, top: Entry, source: Source | None) -> Deck:
    """With the support, the drive train and the water of an imported turbine, and the deck's."""
    turbines, blocks = _part("foreign.turbine"), _part("support")
    given = turbines.read_turbine(source, deck.units) if source else turbines.Turbine()
    material = partial(read_material, materials=top["materials"], units=deck.units)
    return replace(
        deck,
        support=blocks.read_support(top["support"], given.support, material),
        drive_train=blocks.read_drive_train(top["drive_train"], given.drive_train),
        air=read_air(top["air"], deck.units, given.water),
    )


def _part(name: str) -> Any:
    """A reader, imported only when a deck needs it."""
    return import_module(f"bladecli.formats.{name}")


def _described(top: Entry, kind: str, context: description.Context) -> description.Description:
    reader = _part(_READERS.get(kind, f"descriptions.{kind}"))
    try:
        found: description.Description = reader.read(top[kind], context)
    except InputError as error:
        if top["influence"]["deflections"] and error.place.key == "blade.ei_flap":
            top["blade"]["ei_flap"].refuse(error.message)
            rigid = _entry(compose.with_setting(top.node, "blade.ei_flap=1e20"))
            return _described(rigid, kind, context)._replace(no_structure=error)
        if kind != "import" or not (top["aero"] or top["rotor"]["schedule"]):
            raise
        found = _part("aero.block").instead_of(error, top, context)
    return found


def _check_indents(top: Entry) -> None:
    """The commonest slip: a key of the rotor or the blade at the top level."""
    blade = ("radius", "table", *description.MASS_KEYS, *COLUMNS)
    for block, keys in (("rotor", tuple(Rotor.__dataclass_fields__)), ("blade", blade)):
        for key in keys:
            top[key].refuse(f"this belongs under `{block}`. Indent it, or set {block}.{key}.")


def _description_key(top: Entry) -> str:
    given = [key for key in DESCRIPTIONS if top[key]]
    if not given and not top["aero"]:
        raise top.error(f"the deck describes no blade. Give one of: {', '.join(DESCRIPTIONS)}.")
    if len(given) > 1:
        raise top[given[1]].error(f"the blade is described under `{given[0]}` too. Keep one.")
    return given[0] if given else "aero"


def _places(entry: Entry, depth: int = 3) -> dict[str, Place]:
    places = {entry.key.lower(): entry.place}
    if entry.is_mapping and depth and entry.key != "data":
        for child in entry.named().values():
            places |= _places(child, depth - 1)
    return places
