"""One tree from a deck, the decks that it extends, and the settings that override it."""

import os
import re

from bladecli.errors import InputError, Place
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.tree import Node, merged, overlaid
from bladecli.formats.syntax.yaml_tree import parse
from bladecli.messages import one_line, printable, quoted
from bladecli.model import limits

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
    if not deck["extends"]:
        return Node(own, file, 0)
    base, seen = deck["extends"].source(), (*seen, os.path.realpath(file))
    if os.path.realpath(base.name) in seen:
        raise deck["extends"].error(
            f"the decks extend each other in a loop, at {base.name}. Cut it."
        )
    if len(seen) >= limits.NESTING:
        raise deck["extends"].error(
            f"more than {limits.NESTING} decks extend each other. Use fewer."
        )
    parent = extended(base, seen)
    units = Entry(parent)["units"].text("").lower()
    if units and deck["units"].text(units).lower() != units:
        message = f"{base.name} is in {units}, and its numbers are not converted. Use its units."
        raise deck["units"].error(message)
    return merged(parent, Node(own, file, 0))._replace(file=file)


def check_format(entry: Entry) -> None:
    if entry.integer(1, 10**6, default=FORMAT) > FORMAT:
        raise entry.error(f"this bladecli reads format {FORMAT}. Upgrade it to read this deck.")


def with_setting(tree: Node, setting: str) -> Node:
    """The tree with one `dotted.key=YAML value` applied. A list's items count from 1."""
    key, equals, text = setting.partition("=")
    key = one_line(key)
    place = Place(COMMAND_LINE, 0, key.strip())
    keys = re.sub(r"\[(\d+)\]", r".\1", key.strip()).split(".")
    if not equals or not all(keys) or len(keys) > limits.NESTING:
        message = f"found {quoted(setting)}; expected KEY=VALUE, such as rotor.precone=0."
        raise Place(COMMAND_LINE).error(message)
    if not text.strip():
        raise place.error(f"the value is empty. Give one, or {place.key}=null to remove it.")
    try:
        value = _value(text.replace("\u2212", "-"))
    except InputError as error:
        raise place.error(error.message) from None
    if [name.lower() for name in keys] == ["import"] and isinstance(value.value, str):
        keys.append("file")
    return _with_value(tree, keys, value, place)


def _value(text: str) -> Node:
    if plain := _PLAIN.fullmatch(text):  # avoids the import of PyYAML
        return Node(plain[2], COMMAND_LINE, 0)
    return _without_lines(parse(Source(COMMAND_LINE, printable(text))))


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
