"""One folder for each command, and the record that joins its parts. `table` lists them.

A folder's `__init__` holds only its docstring, since `--help` reads every one.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar

from bladecli.errors import checked_arithmetic
from bladecli.progress import Progress, silent

if TYPE_CHECKING:
    from bladecli.formats.syntax import Entry
    from bladecli.model import Deck
    from bladecli.output import Report


class Flag(NamedTuple):
    """An option of the command line, which sets a key of the deck."""

    name: str
    key: str
    help: str
    metavar: str = ""  # none for a switch; LIST may be repeated


_LIST = "0,6,12 or start:stop:step"
RPM = Flag("rpm", "rotor.rpm", f"Rotor speeds: {_LIST}.", "LIST")
PITCH = Flag("pitch", "rotor.pitch", f"Pitches in degrees: {_LIST}.", "LIST")
MODES = Flag("modes", "modes", "How many modes to find.", "N")
ORIGINAL = Flag("original", "original", "Repeat the old program's numbers, defects included.")
THEORY = Flag("theory", "theory", "exact (the default), or the textbook's slender beam.", "NAME")


class Result(Protocol):
    """A named tuple with these fields, at least."""

    @property
    def notes(self) -> tuple[str, ...]: ...

    @property
    def warnings(self) -> tuple[str, ...]: ...

    @property
    def _replace(self) -> Callable[..., Any]: ...


R = TypeVar("R", bound=Result)
_ARGUMENTS = """Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:"""


class Method(Generic[R]):
    """A command, an item of a deck's `run` list and a public function, all of one name.

    Its package's docstring is the public one, less `_ARGUMENTS`. Its first line is the summary. The
    package's parts are imported when they are needed, so a run loads no other method:

        options    `read(entry, deck)` gives the options in the deck's block, if it `has_block`
        solver     `solve(deck, progress)` gives the result. With `passed`, that is a verdict
        report     `text(deck, result)` gives a `Report`, `data` the JSON and `columns` the CSV
        picture    `draw(figure, deck, result)`, if it `has_picture`

    Its `example` is a shipped deck's name, and any options.
    A method that is not `structural` needs no mass or stiffness. One that reports `as_paper` is
    historic: it sees the slender blade, and its solver's `uses(result)` lists the features taken.
    """

    def __init__(
        self,
        package: str,
        example: str,
        flags: tuple[Flag, ...],
        *,
        has_block: bool = True,
        has_picture: bool = True,
        structural: bool = True,
        as_paper: bool = False,
    ) -> None:
        self._package = f"bladecli.{package}"
        self.name = self.__name__ = self.__qualname__ = package.rpartition(".")[2]
        own, self.__module__ = import_module(self._package).__doc__ or "", "bladecli"
        self.summary, self.__doc__ = own.partition("\n")[0], own.replace("Returns:", _ARGUMENTS)
        deck, _, options = example.partition(" ")
        self.example = f"bladecli example {deck} | bladecli {self.name} - {options}".rstrip()
        self.flags = flags
        self.structural, self.as_paper = structural, as_paper
        self.has_block, self.has_picture = has_block, has_picture

    def _part(self, name: str) -> Any:
        return import_module(f"{self._package}.{name}")

    def chosen(self, deck: Deck) -> Deck:
        """The deck that it takes: `strength` needs a windIO file's layers, and not its matrices."""
        return deck.layered() if deck.layered and self.name == "strength" else deck

    def _as_seen(self, deck: Deck) -> Deck:
        return deck.slender() if self.as_paper else self.chosen(deck)

    def __repr__(self) -> str:
        return f"<function bladecli.{self.name}(deck, progress=silent)>"

    def __reduce__(self) -> str:
        """Pickled by name, as a function is, so that a pool of processes can map it."""
        return self.name

    def __call__(self, deck: Deck, progress: Progress = silent, **options: int) -> R:
        if isinstance(deck, str | os.PathLike):
            raise TypeError("an analysis takes a deck, not a path. Pass bladecli.load(path).")
        if self.structural:
            deck.require_structure()
        if deck.rotor.root == "free" and self.name not in ("modes", "require", "study"):
            message = f"`{self.name}` needs a blade on its hub. For a free one, use `modes`."
            raise deck.place("rotor.root").error(message)
        with checked_arithmetic():
            result: R = self._part("solver").solve(chosen := self.chosen(deck), progress, **options)
        if more := tuple(each for each in chosen.warnings if each not in deck.warnings):
            result = result._replace(warnings=more + result.warnings)
        if self.as_paper:
            from bladecli.historic.scope import left_out

            notes, warnings = left_out(deck, self._part("solver").uses(result))
            notes, warnings = result.notes + notes, result.warnings + warnings
            result = result._replace(notes=notes, warnings=warnings)
        return result

    def passed(self, result: R) -> bool:
        """Whether the exit status is 0."""
        return bool(getattr(result, "passed", True))

    def read_block(self, entry: Entry, deck: Deck) -> object:
        return self._part("options").read(entry, self._as_seen(deck))

    def render(self, deck: Deck, result: R, form: str = "text") -> str:
        """The report as text, json, csv or markdown."""
        from bladecli.output import blocks, render

        part, notes, deck = self._part("report"), result.notes, self._as_seen(deck)
        if deck.original and ORIGINAL not in self.flags:
            old = "The deck asks for the old program's numbers"
            notes += (f"{old}, but {self.name} uses correct physics.",)
        warnings = list(dict.fromkeys(deck.warnings + result.warnings))
        if form == "json":
            top = {"command": self.name, "title": deck.title, "units": deck.units.name}
            said = {"notes": notes + deck.notes, "warnings": warnings}
            return render.json_text(top | said | part.data(deck, result))
        if form == "csv":
            return render.csv_text(part.columns(deck, result), deck)
        report: Report = part.text(deck, result)
        if form == "markdown":
            from bladecli.output.markdown import document

            title = f"bladecli {self.name}{self._caveat(deck)}: {deck.title}".removesuffix(": ")
            assumed = [blocks.Heading("ASSUMPTIONS", 3), *report.assumptions(deck, notes)]
            return document(title, report.answer, warnings, [*report.body, *assumed])
        as_paper = self.as_paper or bool(self._caveat(deck))
        return blocks.page(report.laid_out(deck, notes, warnings, as_paper))

    def draw(self, deck: Deck, result: R, form: str) -> bytes:
        """The picture as png, svg or pdf."""
        from bladecli.output.pictures import picture

        draw, deck = self._part("picture").draw, self._as_seen(deck)
        old = self._caveat(deck)
        return picture(lambda figure: draw(figure, deck, result), deck.title, old, form)

    def _caveat(self, deck: Deck) -> str:
        return " (the old program's arithmetic)" if deck.original and ORIGINAL in self.flags else ""
