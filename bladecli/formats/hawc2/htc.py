"""The commands of a HAWC2 htc file and of the files that it continues in."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple

from bladecli.errors import InputError, Place
from bladecli.formats.foreign.lines import Lines, checked
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.entry import ANY, Range
from bladecli.formats.syntax.source import Source, beside, read_source
from bladecli.model import limits


class Command(NamedTuple):
    """The words before a line's semicolon. `place.key` is the first, in lower case."""

    words: list[str]  # after the first
    place: Place

    @property
    def name(self) -> str:
        return self.place.key

    def word(self, index: int) -> str:
        if index >= len(self.words):
            message = f"found {len(self.words)} values, which is too few. Complete the line."
            raise InputError(message, self.place)
        return self.words[index]

    def number(self, index: int, within: Range = ANY) -> float:
        return checked(numbers.number(self.word(index), self.place), within, self.place)

    def source(self) -> Source:
        """The file that the command names.

        HAWC2 looks in the model's folder, which the htc file does not state: it is the file's
        own or one above. Failing those, a file of that name beside the htc file is taken.
        """
        self.word(0)
        name = " ".join(self.words).strip("\"'").replace("\\", "/")
        names = [*("../" * up + name for up in range(4)), name.rpartition("/")[2]]
        paths = [beside(self.place.file, each) for each in names]
        return read_source(next(filter(os.path.isfile, paths), paths[0]), self.place)


def main_bodies(source: Source) -> list[list[Command]]:
    """The commands of each `main_body` block, those of its inner blocks among them."""
    bodies: list[list[Command]] = []
    inside = False
    for command in _commands(source, []):
        if command.name in ("begin", "end") and "".join(command.words[:1]).lower() == "main_body":
            inside = command.name == "begin"
            bodies += [[command]] if inside else []
        elif inside:
            bodies[-1].append(command)
    return bodies


def _commands(source: Source, lengths: list[int]) -> Iterator[Command]:
    """`lengths` gathers the count of lines of each file that is read."""
    file = Lines(source, comments=";", edges=" \t")
    lengths.append(len(file.texts))
    for index, text in enumerate(file.texts):
        name, *words = text.partition(";")[0].split() or [""]
        command = Command(words, file.place(index, name.lower()))
        if command.name == "exit":
            return
        if command.name != "continue_in_file":
            yield command
        elif len(lengths) >= limits.NESTING or sum(lengths) > limits.CASES:
            message = "the files that continue each other are too many or long. Look for a loop."
            raise InputError(message, command.place)
        else:
            yield from _commands(command.source(), lengths)
