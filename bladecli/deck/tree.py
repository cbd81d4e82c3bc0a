"""A deck as a tree of text that remembers its lines."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.deck.source import Source


class Node(NamedTuple):
    """Text, a list, a mapping with lower-case keys, or nothing."""

    value: str | list[Node] | dict[str, Node] | None
    file: str
    line: int
    name: str = ""  # the key that holds it, as it was written
    size: int = 1  # how many values it holds once aliases are expanded
    block: bool = False  # text whose lines begin on the line after `line`


def parse(source: Source) -> Node:
    """The tree of a YAML file. PyYAML is imported only here, since not every input needs it."""
    from bladecli.deck.yaml_tree import parse_yaml

    return parse_yaml(source)


def merged(base: Node, over: Node) -> Node:
    """`over` on top of `base`. Mappings merge key by key; anything else is replaced."""
    if not isinstance(base.value, dict) or not isinstance(over.value, dict):
        return over
    if "from" in base.value and {"step", "count"} & over.value.keys() and "from" in over.value:
        return over  # a whole range replaces a range: its `count` must not meet the other's `step`
    value = dict(base.value)
    for key, node in over.value.items():
        value[key] = merged(value[key], node) if key in value else node
    return base._replace(value=value)
