"""The commands of a HAWC2 htc file and of the files that it continues in."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from bladecli.errors import InputError, Place
from bladecli.formats.foreign.lines import Lines, checked
from bladecli.formats.syntax import numbers
from bladecli.formats.syntax.entry import ANY, Range
from bladecli.formats.syntax.source import Source, beside, read_source
from bladecli.model import limits

_READ_BLOCKS = ("main_body", "c2_def", "timoschenko_input", "timoshenko_input")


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

    def has_number(self, index: int) -> bool:
        return index < len(self.words) and numbers.is_number(self.words[index])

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


class Body(NamedTuple):
    """A `main_body` block: its own commands, and those of its `c2_def` and its st input."""

    place: Place
    commands: list[Command]

    @property
    def name(self) -> str:
        return self.one("name").word(0).lower()

    def all(self, name: str) -> list[Command]:
        return [command for command in self.commands if command.name == name]

    def one(self, name: str) -> Command:
        found = self.all(name)
        if len(found) != 1:
            message = f"this main body has {len(found)} `{name}` commands. Give it one."
            raise InputError(message, self.place)
        return found[0]

    def with_original(self, bodies: Mapping[str, Body]) -> Body:
        """With the commands of the body that it copies, if it copies one."""
        body, commands = self, list(self.commands)
        for _ in range(limits.NESTING):
            copied = body.all("copy_main_body")
            if not copied or copied[0].word(0).lower() not in bodies:
                break
            body = bodies[copied[0].word(0).lower()]
            commands += [command for command in body.commands if command.name != "name"]
        return self._replace(commands=commands)


def main_bodies(source: Source) -> list[Body]:
    """Each `main_body` block. Other inner blocks are passed over: they reuse names, as `nsec`."""
    bodies: list[Body] = []
    blocks: list[str] = []  # those that are open, from the main body inward
    for command in _commands(source, []):
        block = "".join(command.words[:1]).lower()
        if command.name == "begin" and block == "main_body":
            blocks = [block]
            bodies.append(Body(command.place._replace(key=block), []))
        elif command.name == "begin" and blocks:
            blocks.append(block)
        elif command.name == "end":
            blocks = [] if block == "main_body" else blocks[: max(len(blocks) - 1, 1)]
        elif blocks and blocks[-1] in _READ_BLOCKS:
            bodies[-1].commands.append(command)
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
