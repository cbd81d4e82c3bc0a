"""A deck as YAML text, from plain mappings, lists and text."""

import re
import sys
from collections.abc import Mapping
from typing import Any

import yaml

from bladecli.messages import printable
from .yaml_tree import Node

_WIDTH = 96  # of a mapping that stays on one line, as an item of a list
_DOCUMENT_END = re.compile(r"(?m)^\.\.\.\n\Z")
_TEXT, _LIST, _MAPPING = (f"tag:yaml.org,2002:{kind}" for kind in ("str", "seq", "map"))


class _Dumper(yaml.BaseDumper):
    """It knows no types, so a number that is held as text gets no quotes."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)  # a list is indented under its key


def yaml_text(deck: Mapping[str, Any]) -> str:
    """Text of several lines becomes a block, and whatever is short stays on one line."""
    parts = []
    for key, value in deck.items():
        gap = "\n" if isinstance(value, Mapping) and value else ""
        parts.append(gap + _DOCUMENT_END.sub("", _serialized(_node({key: value}))))
    return "".join(parts)


def plain_tree(node: Node) -> Any:
    """A deck's tree as mappings, lists and text."""
    if isinstance(node.value, dict):
        return {child.name or key: plain_tree(child) for key, child in node.value.items()}
    return [plain_tree(item) for item in node.value] if isinstance(node.value, list) else node.value


def _serialized(node: yaml.Node) -> str:
    text: str = yaml.serialize(node, Dumper=_Dumper, width=sys.maxsize, allow_unicode=True)
    return text


def _node(value: Any) -> yaml.Node:
    if isinstance(value, Mapping):
        pairs = [(_scalar(key), _node(item)) for key, item in value.items()]
        return yaml.MappingNode(_MAPPING, pairs, flow_style=False)
    if isinstance(value, list | tuple):
        items = [_item(item) for item in value]
        is_flat = all(isinstance(item, yaml.ScalarNode) for item in items)
        return yaml.SequenceNode(_LIST, items, flow_style=is_flat)
    return _scalar(value)


def _item(value: Any) -> yaml.Node:
    """An item of a list, on one line if it fits."""
    node = _node(value)
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        node.flow_style = True
        line = _serialized(node).rstrip()
        node.flow_style = len(line) <= _WIDTH and "\n" not in line and "\\n" not in line
    return node


def _scalar(value: Any) -> yaml.ScalarNode:
    if value is None or isinstance(value, bool):
        return yaml.ScalarNode(_TEXT, "null" if value is None else str(value).lower())
    text = printable(str(value))
    if "\n" in text:
        rows = "".join(f"{row.rstrip()}\n" for row in text.splitlines())
        return yaml.ScalarNode(_TEXT, rows, style="|")
    is_reserved = text.lower() in ("", "~", "null")
    return yaml.ScalarNode(_TEXT, text, style="'" if is_reserved else None)
