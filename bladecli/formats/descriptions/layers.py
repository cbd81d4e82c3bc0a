"""A layup's list of layers, with each web's own in its place, and with `changes` made by name."""

from collections.abc import Iterator
from typing import NamedTuple

from bladecli.errors import unknown
from bladecli.formats.syntax import Entry
from bladecli.formats.syntax.yaml_tree import merged
from .drawn import listed_parts
from .placement import ARC_KEYS

MOST_LAYERS = 150
SHELL_KEYS = ("chord_range", "side", *ARC_KEYS)
_OWN_KEYS = ("name", "material", "thickness", "angle", "span", "scale")
_KEYS = (*_OWN_KEYS, *SHELL_KEYS, "web_at", "fill", "layers")
# A change that has a key of one of these ways removes the keys of the others.
_WAYS = (
    {"chord_range", "side"},
    {"arc_range"},
    {"between"},
    {"arc_start", "arc_end", "width"},
    {"arc_middle", "width"},
)


class Listed(NamedTuple):
    name: str
    entry: Entry
    placing: Entry  # itself, or the web that lists it
    removed: bool  # by a change; its neighbours may still be placed by it


def listed_layers(layup: Entry) -> list[Listed]:
    changes = _Changes(layup["changes"])
    items = listed_parts(layup["layers"], "{material: glass, thickness: 0.002}", MOST_LAYERS)
    found = [one for n, item in enumerate(items, 1) for one in _flattened(item, n, changes)]
    layup["layers"].place.limit(len(found), MOST_LAYERS, "layers")
    for name, change in layup["changes"].named().items():
        if name.lower() not in map(str.lower, changes.names):
            raise change.error(unknown("layer", name, changes.names))
    if all(one.removed for one in found):
        raise layup["changes"].error("every layer is removed. Keep one.")
    return found


class _Changes:
    """`names` gathers those of the layers and webs that it has met."""

    def __init__(self, entry: Entry) -> None:
        self._changes = {name.lower(): change for name, change in entry.named().items()}
        self.names: list[str] = []

    def made(self, item: Entry, default_name: str) -> Listed:
        self.names.append(name := item["name"].text(default_name))
        change = self._changes.get(name.lower())
        if change is not None and change.node.blank:
            raise change.error("this has no value. Give its new keys, or null to remove the layer.")
        if change:
            given = set(map(str.lower, change.allow(*_KEYS[1:]).named()))
            ways = [way for way in _WAYS if (way & given) - {"width"}]
            stale = set(SHELL_KEYS).difference(*ways) if ways else set()
            kept = {k.lower(): x.node for k, x in item.named().items() if k.lower() not in stale}
            item = item.holding(merged(item.node._replace(value=kept), change.node))
        return Listed(name, item, item, change is not None and not change)


def _flattened(item: Entry, number: int, changes: _Changes) -> Iterator[Listed]:
    whole = changes.made(item.allow(*_KEYS), f"layer {number}")
    if not (web := whole.entry)["layers"]:
        yield whole
        return
    web["web_at"].required("Only a web has `layers`.")
    refuse(web, "this web is its `layers`", "material", "thickness", "angle", "fill", *SHELL_KEYS)
    items = listed_parts(web["layers"], "{material: foam, thickness: 0.02}", MOST_LAYERS)
    for n, own in enumerate(items, 1):
        layer = changes.made(own, f"{whole.name} {n}")
        layer.entry.allow(*_OWN_KEYS)
        yield layer._replace(placing=web, removed=whole.removed or layer.removed)


def refuse(entry: Entry, reason: str, *keys: str) -> None:
    for key in keys:
        entry[key].refuse(f"{reason}, so it has no `{key}`. Remove it.")
