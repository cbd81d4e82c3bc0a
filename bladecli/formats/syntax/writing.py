"""A deck as YAML text, from plain mappings, lists and text."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import takewhile
from typing import Any

from bladecli.formats.syntax.compose import extended
from bladecli.formats.syntax.source import Source
from bladecli.formats.syntax.tree import Node

_WIDTH = 100
_BARE = re.compile(r"[-+.]?\w[\w .+()/-]*(?<! )")


def standalone(source: Source) -> str:
    """The file as it is or, if it extends another, the two merged."""
    if not re.search(r"(?m)^extends:", source.text):
        return source.text
    comments = takewhile(lambda line: line.startswith("#"), source.text.splitlines(True))
    return "".join(comments) + yaml_text(_plain(extended(source)))


def _plain(node: Node) -> Any:
    if isinstance(node.value, dict):
        return {child.name or key: _plain(child) for key, child in node.value.items()}
    return [_plain(item) for item in node.value] if isinstance(node.value, list) else node.value


def yaml_text(deck: Mapping[str, Any], indent: str = "") -> str:
    """Text of several lines becomes a block, and whatever is short stays on one line."""
    lines = []
    for key, value in deck.items():
        start, inner = f"{indent}{_flow(key)}:", indent + "  "
        if isinstance(value, Mapping) and value:
            lines.append(("" if indent else "\n") + f"{start}\n{yaml_text(value, inner)}")
        elif isinstance(value, str) and "\n" in value:
            rows = "".join(f"{inner}{row}".rstrip() + "\n" for row in value.splitlines())
            lines.append(f"{start} |{'2' if value[0] == ' ' else ''}\n{rows}")
        elif isinstance(value, list) and any(isinstance(item, Mapping | list) for item in value):
            lines.append(f"{start}\n" + "".join(_item(item, inner) for item in value))
        else:
            lines.append(f"{start} {_flow(value)}\n")
    return "".join(lines)


def _item(value: Any, indent: str) -> str:
    line = f"{indent}- {_flow(value)}\n"
    if isinstance(value, Mapping) and ("\\n" in line or len(line) > _WIDTH):
        return f"{indent}- {yaml_text(value, indent + '  ').lstrip()}"
    return line


def _flow(value: Any) -> str:
    import json

    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_flow, value))}]"
    bare = isinstance(value, str) and _BARE.fullmatch(value) and value.lower() != "null"
    return value if bare else json.dumps(value, ensure_ascii=False)
