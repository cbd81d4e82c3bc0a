"""A deck as a tree of text that remembers its lines: read from YAML within limits, and written.

Only PyYAML's parser is used. No scalar is typed here, so `010`, `1e6` and `no` reach their
readers as written, and no tag can build an object.
"""

import re
import sys
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import yaml

from bladecli.errors import InputError, Place, one_line, printable, quoted
from bladecli.model import limits
from . import numbers
from .numbers import check_commas
from .source import Source


class Node(NamedTuple):
    """Text, a list, a mapping with lower-case keys, or nothing."""

    value: "str | list[Node] | dict[str, Node] | None"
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


_PARSER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NUMBERS_IN_BRACKETS = re.compile(r"\[([-+.\deE,;\s]+)\]")
# What may prove a decimal comma in a value that is no list.
_COMMA_DECIMALS = re.compile(r"""\.\d{3}\.\d{3}|[-:'"] *\d+,\d""")
_INNER_TAB = re.compile(r"(?<=\S)[ \t]*\t")


def parse(source: Source) -> Node:
    """The tree of a YAML file."""
    text = source.text
    if text.count(",") + text.count("\n") > limits.VALUES:
        raise _too_many(source.place())
    if "\t" in text:
        text = re.sub(r"(?m)^[ \t]+(?=#|$)", lambda m: m[0].replace("\t", " "), text)
        text = _INNER_TAB.sub(" ", text)
    _check_lists(text, source)
    try:
        tree = _document(source.name, text)
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, source) from None
    except yaml.YAMLError:
        control = re.search(r"[^\t\n -~\xa0-\ufffd\U00010000-\U0010ffff]", text)
        line = text.count("\n", 0, control.start()) + 1 if control else 0
        message = "found a control character. Remove it, and save the file as UTF-8 text."
        raise source.place(line).error(message) from None
    if _COMMA_DECIMALS.search(text):
        _check_points(tree)
    return tree


@lru_cache(maxsize=2)
def _document(name: str, text: str) -> Node:
    """It is kept, since a turbine's file is read for its blade, its polars and its tower."""
    return _Builder(name, yaml.parse(text, _PARSER)).document()


def _check_lists(text: str, source: Source) -> None:
    line, counted = 1, 0
    every = list(_NUMBERS_IN_BRACKETS.finditer(text))
    uses_spaces = any(", " in found[1] for found in every)
    for found in every:
        if re.search(r"\d,\d", found[1]):
            line, counted = line + text.count("\n", counted, found.start()), found.start()
            before = text[max(found.start() - 200, 0) : found.start()].rpartition("\n")[2]
            if "#" not in before and not before.lower().startswith("title"):
                _check_list(found[1], uses_spaces, source.place(line))


def _check_list(items: str, uses_spaces: bool, place: Place) -> None:
    """In [12,5, 80,5] and [1,200, 2,400] YAML sees four numbers, where the author meant two."""
    is_mixed = re.search(r"\d[,;] ", items)
    if is_mixed and not re.search(r"\d,\d+,\d|[.eE\n]", items):
        fault = "this list seems to have decimal commas, or commas between thousands."
        raise place.error(f"{fault} Write numbers with points alone, and a space after each comma.")
    check_commas(items, place)
    # Alone in its brackets, 1,200 stands out only where the other lists have spaces.
    stands_out = is_mixed or (uses_spaces and re.fullmatch(r"[-+]?\d\d?,\d{3}[.\d]*", items))
    pieces = re.split(r"[,;]\s+", items.strip()) if stands_out else []
    joined = [piece for piece in pieces if "," in piece]
    if joined and all(map(numbers.is_number, joined)):
        cure = "Put a space after each comma of the list, and no comma within a number."
        place.warn(f"{quoted(joined[0])} is taken for several numbers, but may be one. {cure}")


def _check_points(tree: Node) -> None:
    """Refuse 48.000 in a file whose other numbers all have decimal commas."""
    scalars = list(_scalars(tree))
    if numbers.decimal_mark(text for text, _ in scalars) != ",":
        return
    for text, node in scalars:
        if "." in text and numbers.needs_mark(text):
            raise Place(node.file, node.line, node.name).error(numbers.ambiguous_mark(text))


def _scalars(node: Node) -> Iterator[tuple[str, Node]]:
    if isinstance(node.value, str):
        if node.name.lower() not in ("title", "name"):
            yield node.value, node
    elif node.value:
        for child in node.value.values() if isinstance(node.value, dict) else node.value:
            yield from _scalars(child)


def _syntax_error(error: yaml.MarkedYAMLError, source: Source) -> InputError:
    lines = source.text.split("\n")
    line = min(error.problem_mark.line + 1, len(lines)) if error.problem_mark else 1
    if "nesting depth" in str(error.problem):  # some versions of PyYAML stop first
        return _too_deep(source.place(line))
    if re.match(r" *\t", lines[line - 1]):
        return source.place(line).error("found a tab in the indent. Indent with spaces.")
    begun = error.context_mark.line + 1 if error.context_mark else line
    context = f" in what begins on line {begun}" if begun != line else ""
    cure = "Check the indent and the brackets, and put text that holds ': ' in quotes."
    if re.search(r'"[^"]*\\', lines[line - 1]):
        cure = "A backslash in double quotes is an escape: use single quotes, or none."
    elif re.search(r"\[[^\]]*/[^\]]*\]\w", lines[line - 1]):
        cure = "Put a stack of plies in quotes, or write it with round brackets: (+-45/0)s."
    elif any(re.match(r"\s*\w+:[^\s\\/]", text) for text in lines[max(line - 2, 0) : line]):
        cure = "Put a space after each key's colon."
    return source.place(line).error(f"this is not valid YAML: {error.problem}{context}. {cure}")


def _too_deep(place: Place) -> InputError:
    return place.error(f"the nesting exceeds the limit of {limits.NESTING}. Flatten it.")


def _too_many(place: Place) -> InputError:
    return place.error("with its aliases, the deck holds more than 5 million values. Use fewer.")


class _Builder:
    """Builds nodes from the parser's events, within the limits on depth and size."""

    def __init__(self, file: str, events: Iterator[Any]) -> None:
        self.file, self.events = file, events
        self.anchors: dict[str, Node] = {}

    def document(self) -> Node:
        tree = Node(None, self.file, 0)
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                found = self.node(next(self.events), 0)
                if tree.value is not None and found.value is not None:
                    message = "found a second document after '---'. Keep one deck to a file."
                    raise Place(self.file, found.line).error(message)
                tree = tree if found.value is None else found
        return tree

    def node(self, event: Any, depth: int) -> Node:
        line = event.start_mark.line + 1
        if isinstance(event, yaml.ScalarEvent):
            empty = not event.style and event.value in ("", "~", "null", "Null", "NULL")
            text = printable(event.value) if event.style == '"' else event.value  # from escapes
            value, block = None if empty else text, event.style == "|"
            node = Node(value, self.file, line, block=block, blank=empty and not event.value)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                message = f"*{event.anchor} names no earlier anchor. Define &{event.anchor} first."
                raise Place(self.file, line).error(message)
            return self.anchors[event.anchor]
        elif depth >= limits.NESTING:
            raise _too_deep(Place(self.file, line))
        elif isinstance(event, yaml.SequenceStartEvent):
            items = list(self.children(depth, line))
            node = Node(items, self.file, line, "", 1 + sum(item.size for item in items))
        else:
            node = self.mapping(list(self.children(depth, line)), line)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def children(self, depth: int, line: int) -> Iterator[Node]:
        size = 0
        for count, event in enumerate(self.events):
            if isinstance(event, yaml.CollectionEndEvent):
                return
            child = self.node(event, depth + 1)
            size += child.size
            if size > limits.VALUES:
                raise _too_many(Place(self.file, line))
            if count >= limits.CASES:
                message = f"the list is longer than the limit of {limits.CASES} items. Use fewer."
                raise Place(self.file, line).error(message)
            yield child

    def mapping(self, children: list[Node], line: int) -> Node:
        own: dict[str, Node] = {}
        lines: dict[str, int] = {}
        for key, node in zip(children[::2], children[1::2], strict=True):
            if not isinstance(key.value, str):
                raise Place(self.file, line).error("a key must be a word. Check the colon.")
            written = one_line(key.value)
            name = written.strip().lower()
            if name in own:
                twice = f"the key is given twice, on lines {lines[name]} and {key.line}. Keep one."
                raise Place(self.file, key.line, written).error(twice)
            lines[name] = key.line
            at = node.line if isinstance(node.value, str) else key.line
            own[name] = node._replace(name=written, line=at)
        value = self.inherited(own.pop("<<")) | own if "<<" in own else own
        return Node(value, self.file, line, "", 1 + sum(node.size for node in value.values()))

    def inherited(self, merge: Node) -> dict[str, Node]:
        value: dict[str, Node] = {}
        for parent in reversed(merge.value if isinstance(merge.value, list) else [merge]):
            if not isinstance(parent.value, dict):
                message = "'<<' takes the alias of a mapping, or a list of them."
                raise Place(self.file, merge.line).error(message)
            value |= parent.value
        return value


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
