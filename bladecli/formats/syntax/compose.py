"""One tree from a deck or a Python mapping, the decks that it extends, and its settings."""

import math
import os
import re
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any, SupportsFloat, TypeAlias

import numpy as np

from bladecli.errors import InputError, Place, one_line, printable, quoted
from bladecli.model import limits
from .entry import Entry
from .numbers import needs_mark
from .source import Source, plain_text
from .yaml_tree import Node, merged, overlaid, parse

MAPPING = "mapping"  # as a file's name: it has no folder, so paths begin at the working one


def mapping_tree(deck: Mapping[Any, object]) -> Node:
    """Numbers become their shortest exact text, so no digit is lost."""
    return _node(deck, "", 0)


def _node(value: Any, key: str, depth: int) -> Node:
    place = Place(MAPPING, 0, key)
    if depth > limits.NESTING:
        raise place.error(f"the nesting exceeds the limit of {limits.NESTING}. Flatten it.")
    if hasattr(value, "__array__"):  # one with named fields is a table under those headings
        array = np.asanyarray(value)
        place.limit(array.size, limits.VALUES, "values")
        names = array.dtype.names
        value = [names, *np.atleast_1d(array).tolist()] if names else array.tolist()
    if isinstance(value, Mapping):
        return _mapping(value, place, depth)
    if isinstance(value, str | bytes | bytearray) or not isinstance(value, Sequence):
        text = _text(value, place)
        return Node(text, MAPPING, 0, block=text is not None and "\n" in text.strip())
    place.limit(len(value), limits.CASES, "items")
    items, size = [], 1
    for number, item in enumerate(value, 1):
        node = _node(item, f"{key}[{number}]", depth + 1)
        # A table's errors name a line, and a row's number stands for it.
        items.append(node._replace(line=number) if isinstance(node.value, list) else node)
        place.limit(size := size + node.size, limits.VALUES, "values")
    return Node(items, MAPPING, 0, size=size)


def _mapping(value: Mapping[Any, object], place: Place, depth: int) -> Node:
    children: dict[str, Node] = {}
    size = 1
    for given, item in value.items():
        if not isinstance(given, str | Real):
            raise place.error(f"found a key of type {type(given).__name__}. Give a string.")
        name = one_line(str(given))
        own, lower = place._replace(key=f"{place.key}.{name}".lstrip(".")), name.strip().lower()
        if lower in children:
            raise own.error(f"the key is given as {children[lower].name} too. Keep one.")
        children[lower] = _node(item, own.key, depth + 1)._replace(name=name)
        place.limit(size := size + children[lower].size, limits.VALUES, "values")
    return Node(children, MAPPING, 0, size=size)


def _text(value: object, place: Place) -> str | None:
    if value is None or isinstance(value, str):
        return value and plain_text(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, SupportsFloat) or np.iscomplexobj(np.asarray(value)):
        cure = "Give a real number, text, a path, a list, an array or a mapping."
        raise place.error(f"found a value of type {type(value).__name__}. {cure}")
    try:
        number = float(value)
    except (OverflowError, ValueError):
        number = math.inf
    if not math.isfinite(number):
        raise place.error(f"found {number}; give a finite number.")
    text = str(value) if isinstance(value, Integral) else repr(number)
    # A last zero keeps 1.125 from being taken for 1125 beside text with decimal commas.
    return f"{text}0" if needs_mark(text) else text


Setting: TypeAlias = str | tuple[str, Node]  # `KEY=VALUE`, or the key and its value
FORMAT = 1
COMMAND_LINE = "command line"
_PLAIN = re.compile(r"('?)(-?\d([\d.:]*\d)?)\1")


def extended(source: Source, seen: tuple[str, ...] = ()) -> Node:
    """A YAML deck's tree, merged over the deck that it extends."""
    return over_its_base(parse(source), seen)


def over_its_base(tree: Node, seen: tuple[str, ...] = ()) -> Node:
    """A deck's tree, merged over the deck that it extends. `seen` are those that extend it."""
    file = tree.file
    if not isinstance(tree.value, dict):
        found = "the file is empty" if tree.value is None else "this is no deck or known blade file"
        raise Place(file).error(f"{found}. `bladecli example` lists decks to start from.")
    deck = Entry(tree._replace(line=0))
    check_format(deck["format"])
    own = {key: node for key, node in tree.value.items() if key != "extends"}
    if "import" in own and isinstance(own["import"].value, str):
        own["import"] = own["import"]._replace(value={"file": own["import"]})
    if not (extends := deck["extends"]):
        return Node(own, file, 0)
    base, seen = extends.source(), (*seen, os.path.realpath(file))
    if os.path.realpath(base.name) in seen:
        raise extends.error(f"the decks extend each other in a loop, at {base.name}. Cut it.")
    if len(seen) >= limits.NESTING:
        raise extends.error(f"more than {limits.NESTING} decks extend each other. Use fewer.")
    parent = extended(base, seen)
    units = Entry(parent)["units"].text("").lower()
    if units and deck["units"].text(units).lower() != units:
        message = f"{base.name} is in {units}, and its numbers are not converted. Use its units."
        raise deck["units"].error(message)
    return merged(parent, Node(own, file, 0))._replace(file=file)


def check_format(entry: Entry) -> None:
    if entry.integer(1, 10**6, default=FORMAT) > FORMAT:
        raise entry.error(f"this bladecli reads format {FORMAT}. Upgrade it to read this deck.")


def with_setting(tree: Node, setting: Setting) -> Node:
    """The tree with one `dotted.key=YAML value` applied. A list's items count from 1."""
    key, value = _parsed(setting) if isinstance(setting, str) else setting
    keys = _keys(key)
    if [name.lower() for name in keys] == ["import"] and isinstance(value.value, str):
        keys.append("file")
    return _with_value(tree, keys, value, Place(value.file, value.line, key))


def _keys(dotted: str) -> list[str]:
    return re.sub(r"\[(\d+)\]", r".\1", dotted).split(".")


def _parsed(setting: str) -> tuple[str, Node]:
    key, equals, text = setting.partition("=")
    place = Place(COMMAND_LINE, 0, one_line(key).strip())
    if not equals or not all(keys := _keys(place.key)) or len(keys) > limits.NESTING:
        message = f"found {quoted(setting)}; expected KEY=VALUE, such as rotor.precone=0."
        raise Place(COMMAND_LINE).error(message)
    if not text.strip():
        raise place.error(f"the value is empty. Give one, or {place.key}=null to remove it.")
    text = text.replace("\u2212", "-")
    if plain := _PLAIN.fullmatch(text):  # avoids the import of PyYAML
        return place.key, Node(plain[2], COMMAND_LINE, 0)
    try:
        return place.key, _without_lines(parse(Source(COMMAND_LINE, printable(text))))
    except InputError as error:
        raise place.error(error.message) from None


def _with_value(node: Node, keys: list[str], value: Node, place: Place) -> Node:
    if not keys:
        return merged(node, value)._replace(name=node.name)
    key, rest = keys[0], keys[1:]
    if isinstance(node.value, list):
        if not key.isdecimal() or not 1 <= int(key[:9]) <= len(node.value):
            raise place.error(f"{node.name} is a list. Name an item from 1 to {len(node.value)}.")
        items = list(node.value)
        items[int(key) - 1] = _with_value(items[int(key) - 1], rest, value, place)
        return node._replace(value=items)
    if isinstance(node.value, str):
        raise place.error(f"{node.name} is a single value, with no key {key} in it.")
    children = dict(node.value or {})
    child = children.get(key.lower(), Node(None, COMMAND_LINE, 0, key))
    return overlaid(node, children, {key.lower(): _with_value(child, rest, value, place)})


def _without_lines(node: Node) -> Node:
    if node.size > limits.CASES:
        raise InputError("the value is too long for the command line. Put it in a deck.")
    if isinstance(node.value, list):
        return node._replace(line=0, value=[_without_lines(item) for item in node.value])
    if isinstance(node.value, dict):
        return node._replace(line=0, value={k: _without_lines(v) for k, v in node.value.items()})
    return node._replace(line=0)
