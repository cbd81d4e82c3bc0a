"""A variant of a deck, written as a deck that extends the original."""

import os
from collections.abc import Sequence
from functools import reduce
from typing import Any

from .load import Origin
from .syntax import compose
from .syntax.source import beside
from .syntax.yaml_tree import Node, yaml_text


def extending_text(origin: Origin, changes: Sequence[compose.Setting], target: str) -> str:
    """For the file `target`. It holds the settings with which the original was read, too."""
    folder = os.path.dirname(os.path.realpath(target))
    varied = reduce(compose.with_setting, (*origin.settings, *changes), origin.tree)
    own = _difference(origin.tree, varied, folder)
    return yaml_text({"extends": _relative(origin.tree.file, folder)} | own)


def _difference(old: Node | None, new: Node, folder: str) -> Any:
    """Mappings merge, so only their changed keys are needed. A list is given whole."""
    if isinstance(new.value, list):
        return [_difference(None, item, folder) for item in new.value]
    if not isinstance(new.value, dict):
        path = new.value and beside(new.file, new.value)
        is_file = path and os.path.splitext(path)[1] and os.path.isfile(path)
        return _relative(path, folder) if path and is_file else new.value
    known = old.value if old and isinstance(old.value, dict) and "from" not in new.value else {}
    changed = {key: node for key, node in new.value.items() if node is not known.get(key)}
    return {n.name or key: _difference(known.get(key), n, folder) for key, n in changed.items()}


def _relative(path: str, folder: str) -> str:
    real = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
    same_drive = os.path.splitdrive(real)[0] == os.path.splitdrive(folder)[0]
    return (os.path.relpath(real, folder) if same_drive else real).replace(os.sep, "/")
