"""A card file as the tree of the deck that says the same, read in the FORTRAN's order."""

import re
from functools import partial
from itertools import islice
from typing import NamedTuple

from bladecli.errors import InputError
from bladecli.formats.syntax import Source
from bladecli.formats.syntax.numbers import BOTH_MARKS, decimal_mark
from bladecli.formats.syntax.yaml_tree import Node
from bladecli.model import limits
from . import fields
from .block import MOST_ITERATIONS, PROPERTIES, REQUIRED
from .fields import Field, Unreadable

_TITLE_LINES = 3
_FIRST_CARD = {"NPATH": (1, limits.STATIONS // 2), "ISTAGE": (1, 4), "IPLOT": (0, 1)}
_FIRST_CARD |= dict.fromkeys(("NS1", "NS2"), (2, limits.STATIONS))
_MOST_STATIONS = 2 * limits.STATIONS  # of all the beams together
_MOST_LINES = 20 * limits.STATIONS
# The plot's characters, where an editor may have trimmed the blank or a typist parted the others.
_MARKS = re.compile(r'[\s"]*([^\s,;"])[\s,;]*([^\s,;"])([^\s,;"])?')
_DASHES = str.maketrans("\u2013\u2011", "--")


class _Line(NamedTuple):
    number: int
    text: str

    @property
    def is_blank(self) -> bool:
        return not self.text.strip(' \t,;"')


def is_card_file(source: Source) -> bool:
    """Whether the file begins as cards do, however damaged it is further on."""
    head = _lines(Source(source.name, source.text[:10_000]))
    return _first_card(head) is not None or (bool(head) and source.name.lower().endswith(".cards"))


def card_tree(source: Source) -> Node:
    """The deck of a card file. Each number's node is named for its columns."""
    source.place().limit(source.text.count("\n"), _MOST_LINES, "cards")
    lines = _lines(source)
    start = _first_card(lines) or 0
    named = re.search(r"(?im)^# *title:(.*)", source.text)
    title = named[1] if named else " ".join(line.text.strip(' ,;"') for line in lines[:start])
    node = partial(Node, file=source.name, line=0)
    cards = _best_reading(source, _with_points(lines[start:]))
    top = {"title": title, "units": "ips", "run": "multipath"}
    return node({key: node(value) for key, value in top.items()} | {"cards": node(cards)})


def _lines(source: Source) -> list[_Line]:
    """The lines from the first that holds anything, without those that are only a comment."""
    numbered = enumerate(source.text.translate(_DASHES).removesuffix("\n").split("\n"), 1)
    lines = [_Line(n, text) for n, text in numbered if not re.match(r"\s*[!#]( |\w|$)", text)]
    return lines[next((i for i, line in enumerate(lines) if not line.is_blank), len(lines)) :]


def _first_card(lines: list[_Line]) -> int | None:
    """Where the card of whole numbers stands: at the top, or under a title."""
    filled = ((i, line.text[:200]) for i, line in enumerate(lines) if not line.is_blank)
    for i, text in islice(filled, _TITLE_LINES + 1):
        whole = [word.isdecimal() for word, _ in fields.free_words(text)[: fields.PER_CARD]]
        if sum(whole) >= 3 or (whole and all(whole)):
            return i
        if not re.search(r"[^\W\d]{2}", text):
            break
    return None


def _with_points(lines: list[_Line]) -> list[_Line]:
    """The cards with decimal points, if commas stand for them throughout."""
    if "," in lines[0].text or any(re.search(r"\d\.|\.\d", line.text) for line in lines):
        return lines
    words = (word for line in lines for word in re.findall(r"(?<!\d)\d*,[\d,]+", line.text))
    if decimal_mark(words) not in (",", BOTH_MARKS):  # 1,500 alone proves nothing
        return lines
    return [_Line(number, re.sub(r"(?<=\d),(?=\d)", ".", text)) for number, text in lines]


def _best_reading(source: Source, lines: list[_Line]) -> dict[str, Node]:
    """A blank line is a card of zeros to FORTRAN, and only a gap to a typist: try both."""
    filled = [line for line in lines if not line.is_blank]
    fixed = fields.is_fixed(lines[0].text, [line.text for line in filled[1:200]])
    readers = [_Reader(source, filled, fixed)]
    if fixed and len(filled) < len(lines):
        readers.append(_Reader(source, lines, fixed))
    readings, failures = [], []
    for reader in readers:
        try:
            readings.append((_cards(reader), reader))
        except InputError as error:
            failures.append((error.place.line, error))
    if not readings:
        raise max(failures, key=lambda failure: failure[0])[1]
    cards, reader = min(readings, key=lambda reading: len(reading[1].unread()))
    reader.warn()
    return cards


def _cards(reader: "_Reader") -> dict[str, Node]:
    """The READ statements of the original's main program."""
    cards = reader.integers(_FIRST_CARD)
    paths, stage, plots, ns1, ns2 = (int(str(node.value)) for node in cards.values())
    if paths * ns1 + ns2 > _MOST_STATIONS:
        message = f"the paths and blade have more than {_MOST_STATIONS} stations. Use fewer."
        raise reader.error("NPATH, NS1, NS2", message)
    cards |= reader.reals("SPAN1", "SPAN2", "SCH", "OMEGA")
    cards |= {"STA1": reader.array("STA1", ns1), "STA2": reader.array("STA2", ns2)}
    beams = [reader.beam("1", ns1, f" of path {i + 1}") for i in range(paths)]
    cards |= reader.beam("2", ns2) | reader.reals("H1", "H", "H2")
    if paths > 1:
        offsets = reader.numbers("FD", 2 * paths)
        for i, beam in enumerate(beams):
            beam["FD"] = _holding(offsets[2 * i : 2 * i + 2])
        cards |= reader.integers({"ITR": (0, MOST_ITERATIONS)})
    if stage != 1:
        cards |= reader.integers({"NF": (1, limits.MODES)})
    if stage == 4:
        cards["FREQEN"] = reader.array("FREQEN", int(str(cards["NF"].value)))
    if plots:
        cards |= reader.characters("BLANK", "DOT", "STAR")
    cards["PATHS"] = _holding([beam["MASS1"]._replace(value=_keyed(beam)) for beam in beams])
    return _keyed(cards)


def _holding(nodes: list[Node]) -> Node:
    return Node(nodes, nodes[0].file, nodes[0].line)


def _keyed(cards: dict[str, Node]) -> dict[str, Node]:
    return {name.lower(): node for name, node in cards.items()}


class _Reader:
    """Takes cards in turn. Every READ begins a new card."""

    def __init__(self, source: Source, lines: list[_Line], fixed: bool) -> None:
        self.source = source
        self._lines, self._fixed, self._taken = lines, fixed, 0
        self._implied: list[tuple[Field, int, str]] = []

    def error(self, card: str, message: str, further: int = 0) -> InputError:
        line = self._lines[self._taken - 1].number + further
        return self.source.place(line, f"card {card}").error(message)

    def integers(self, ranges: dict[str, tuple[int, int]]) -> dict[str, Node]:
        nodes = self.numbers(", ".join(ranges), len(ranges), integers=True)
        for node, (name, (low, high)) in zip(nodes, ranges.items(), strict=True):
            if not low <= int(str(node.value)) <= high:
                message = f"{node.name}: found {node.value}; give a number from {low} to {high}."
                raise self.source.place(node.line, f"card {name}").error(message)
        return dict(zip(ranges, nodes, strict=True))

    def reals(self, *names: str) -> dict[str, Node]:
        return dict(zip(names, self.numbers(", ".join(names), len(names)), strict=True))

    def array(self, card: str, count: int, blanks: bool = True) -> Node:
        return _holding(self.numbers(card, count, blanks=blanks))

    def beam(self, suffix: str, count: int, owner: str = "") -> dict[str, Node]:
        return {
            name + suffix: self.array(name + suffix + owner, count, name not in REQUIRED)
            for name in PROPERTIES
        }

    def characters(self, *names: str) -> dict[str, Node]:
        line = self._next(", ".join(names), "1-3")
        typed = _MARKS.match(line.text)
        marks = "".join(typed.groups("")).rjust(3) if typed else line.text[:3].ljust(3)
        nodes = (Node(mark, self.source.name, line.number) for mark in marks)
        return dict(zip(names, nodes, strict=True))

    def numbers(
        self, card: str, count: int, integers: bool = False, blanks: bool = True
    ) -> list[Node]:
        nodes: list[Node] = []
        width = fields.INTEGER_WIDTH if integers else fields.REAL_WIDTH
        while left := count - len(nodes):
            line = self._next(card, f"1-{min(left, fields.PER_CARD) * width}")
            try:
                if self._fixed and not re.match(r"[-+.\deEdD ]+,", line.text):
                    found = fields.fixed_fields(line.text, min(left, fields.PER_CARD), integers)
                else:
                    found = fields.free_fields(line.text, left, integers)
            except Unreadable as fault:
                raise self.error(card, str(fault)) from None
            for field in found:
                if not (field.typed or blanks):
                    raise self.error(card, f"{field.columns} are blank. Give all {count} values.")
                nodes.append(Node(field.value, self.source.name, line.number, field.columns))
            self._implied += [(field, line.number, card) for field in found if field.implied]
        return nodes

    def _next(self, card: str, columns: str) -> _Line:
        if self._taken == len(self._lines):
            message = (
                f"the file ends where this card should stand, in columns {columns}. "
                "Add it, or check the first card, which says how many follow."
            )
            raise self.error(card, message, further=1)
        self._taken += 1
        return self._lines[self._taken - 1]

    def unread(self) -> list[_Line]:
        return [line for line in self._lines[self._taken :] if re.search(r"\d", line.text)]

    def warn(self) -> None:
        if self._implied:
            field, line, card = min(self._implied, key=lambda item: len(item[0].typed))
            self.source.place(line, f"card {card}").warn(
                f"{field.columns}: {field.typed} has no decimal point, so it is "
                f"{float(field.value):g}: FORTRAN implies seven decimals in every such field "
                f"({len(self._implied)} here). Type the point if you mean otherwise."
            )
        if unread := self.unread():
            message = "the cards from here on are not read. Check ISTAGE, IPLOT and the counts."
            self.source.place(unread[0].number).warn(message)
