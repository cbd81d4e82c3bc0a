"""A deck that is given as a Python mapping, as the tree that its YAML would make."""

import math
import os
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np

from bladecli.errors import InputError, Place
from bladecli.formats.syntax.numbers import needs_mark
from bladecli.formats.syntax.source import plain_text
from bladecli.formats.syntax.tree import Node
from bladecli.messages import one_line
from bladecli.model import limits

MAPPING = "mapping"  # as a file's name: it has no folder, so paths begin at the working one


def mapping_tree(deck: Mapping[Any, object]) -> Node:
    """Numbers become their shortest exact text, so no digit is lost."""
    return _node(deck, "", 0)


def _error(key: str, message: str) -> InputError:
    return Place(MAPPING, 0, key).error(message)


def _node(value: object, key: str, depth: int) -> Node:
    if depth > limits.NESTING:
        raise _error(key, f"the nesting exceeds the limit of {limits.NESTING}. Flatten it.")
    if hasattr(value, "__array__"):
        value = _from_array(value, key)
    if isinstance(value, Mapping):
        return _mapping(value, key, depth)
    if isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray):
        return _list(value, key, depth)
    text = _text(value, key)
    return Node(text, MAPPING, 0, block=text is not None and "\n" in text.strip())


def _from_array(value: Any, key: str) -> object:
    """Plain lists and numbers. An array with named fields is a table under those headings."""
    array = np.asanyarray(value)
    _check_size(array.size, key)
    if array.dtype.names:
        return [array.dtype.names, *np.atleast_1d(array).tolist()]
    return array.tolist()


def _mapping(value: Mapping[Any, object], key: str, depth: int) -> Node:
    children: dict[str, Node] = {}
    size = 1
    for given, item in value.items():
        if not isinstance(given, str | Real):
            raise _error(key, f"found a key of type {type(given).__name__}. Give a string.")
        name = one_line(str(given))
        path, lower = f"{key}.{name}" if key else name, name.strip().lower()
        if lower in children:
            raise _error(path, f"the key is given as {children[lower].name} too. Keep one.")
        children[lower] = _node(item, path, depth + 1)._replace(name=name)
        size += children[lower].size
        _check_size(size, key)
    return Node(children, MAPPING, 0, size=size)


def _list(value: Sequence[object], key: str, depth: int) -> Node:
    items: list[Node] = []
    size = 1
    for number, item in enumerate(value, 1):
        if number > limits.CASES:
            message = f"the list is longer than the limit of {limits.CASES} items. Use fewer."
            raise _error(key, message)
        node = _node(item, f"{key}[{number}]", depth + 1)
        # A table's errors name a line, and a row's number stands for it.
        items.append(node._replace(line=number) if isinstance(node.value, list) else node)
        size += node.size
        _check_size(size, key)
    return Node(items, MAPPING, 0, size=size)


def _check_size(size: int, key: str) -> None:
    if size > limits.VALUES:
        raise _error(key, f"this holds more than the limit of {limits.VALUES} values. Use fewer.")


def _text(value: object, key: str) -> str | None:
    if value is None:
        return None
    if isinstance(value, str):
        return plain_text(value)
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if not isinstance(value, Real | Decimal):
        raise _error(
            key,
            f"found a value of type {type(value).__name__}. "
            "Give a real number, text, a path, a list, an array or a mapping.",
        )
    try:
        number = float(value)
    except (OverflowError, ValueError):
        number = math.inf
    if not math.isfinite(number):
        raise _error(key, f"found {number}; give a finite number.")
    return str(value) if isinstance(value, Integral) else _exact(number)


def _exact(value: float) -> str:
    """A last zero keeps 1.125 from being taken for 1125 beside text with decimal commas."""
    text = repr(value)
    return f"{text}0" if needs_mark(text) else text
