"""A deck as a tree of text that remembers its lines."""

from __future__ import annotations

from typing import NamedTuple


class Node(NamedTuple):
    """Text, a list, a mapping with lower-case keys, or nothing."""

    value: str | list[Node] | dict[str, Node] | None
    file: str
    line: int
    name: str = ""  # the key that holds it, as it was written
    size: int = 1  # how many values it holds once aliases are expanded
    block: bool = False  # text whose lines begin on the line after `line`
    blank: bool = False  # nothing was written, not even `null`
    layer: int = 0  # above its neighbours' if a later deck or setting gave it


def merged(base: Node, over: Node) -> Node:
    """`over` on top of `base`. Mappings merge key by key; anything else is replaced."""
    if isinstance(base.value, dict) and over.blank:  # a block whose keys are all commented out
        return base
    if not isinstance(base.value, dict) or not isinstance(over.value, dict):
        return over
    if "from" in base.value and {"step", "count"} & over.value.keys() and "from" in over.value:
        return over  # a whole range replaces a range: its `count` must not meet the other's `step`
    old = base.value
    new = {key: merged(old[key], node) if key in old else node for key, node in over.value.items()}
    return overlaid(base, old, new)


def overlaid(base: Node, old: dict[str, Node], new: dict[str, Node]) -> Node:
    """`base` with the children `new` on a layer above its `old` ones."""
    layer = 1 + max((node.layer for node in old.values()), default=0)
    return base._replace(value=old | {key: node._replace(layer=layer) for key, node in new.items()})
