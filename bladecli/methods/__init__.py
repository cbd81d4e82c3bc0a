"""One folder for each command, and the record that joins its parts. `table` lists them.

A folder's `__init__` holds its `Method`, and imports nothing heavy: `--help` reads every one.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar, runtime_checkable

from bladecli.errors import checked_arithmetic
from bladecli.model.progress import Progress, silent

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from bladecli.formats.syntax.entry import Entry
    from bladecli.model.deck import Deck
    from bladecli.model.features import Scope
    from bladecli.output.table import Column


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
THEORY = Flag("theory", "theory", "slender or exact.  [default: as the deck needs]", "NAME")


class Result(Protocol):
    """A named tuple with these fields, at least."""

    @property
    def notes(self) -> tuple[str, ...]: ...

    @property
    def warnings(self) -> tuple[str, ...]: ...

    @property
    def _replace(self) -> Callable[..., Any]: ...


R = TypeVar("R", bound=Result)
R_contra = TypeVar("R_contra", contravariant=True)


class Options(Protocol):
    """A method's `options` module."""

    def read(self, entry: Entry, deck: Deck) -> object: ...


class Solver(Protocol[R]):
    """A method's `solver` module."""

    def solve(self, deck: Deck, progress: Progress) -> R: ...

    def scope(self, result: R) -> Scope: ...


class Report(Protocol[R_contra]):
    """A method's `report` module: lines of text, the JSON's own keys, and the CSV's columns."""

    def text(self, deck: Deck, result: R_contra, /) -> list[str]: ...

    def data(self, deck: Deck, result: R_contra, /) -> dict[str, Any]: ...

    def columns(self, deck: Deck, result: R_contra, /) -> list[Column]: ...


@runtime_checkable
class Headlined(Protocol[R_contra]):
    """A `report` module may add the few lines that its Markdown opens with, the verdict first.

    Without them, `output.headline` finds some in its text and its JSON.
    """

    def headline(self, deck: Deck, result: R_contra, /) -> list[str]: ...


class Picture(Protocol[R_contra]):
    """A method's `picture` module."""

    def draw(self, figure: Figure, deck: Deck, result: R_contra, /) -> None: ...


class Method(Generic[R]):
    """A command, an item of a deck's `run` list and a public function, all of one name.

    Each part is given as a function that imports it, so a run loads only what it needs.
    `doc` is the public docstring, whose first line is the command's summary.
    `passed` is for a method with a verdict, which sets the exit status.
    A method that is not `structural` needs no mass or stiffness.
    """

    def __init__(
        self,
        name: str,
        *,
        doc: str | None,
        example: str,
        flags: tuple[Flag, ...],
        solver: Callable[[], Solver[R]],
        report: Callable[[], Report[R]],
        options: Callable[[], Options] | None = None,
        picture: Callable[[], Picture[R]] | None = None,
        passed: Callable[[R], bool] = lambda result: True,
        structural: bool = True,
    ) -> None:
        self.name = self.__name__ = self.__qualname__ = name
        self.__doc__, self.__module__ = doc, "bladecli"
        self.summary = (doc or "").partition("\n")[0]
        self.example, self.flags, self.passed = example, flags, passed
        self.structural = structural
        self._solver, self._report, self._options, self._picture = solver, report, options, picture
        self.has_block, self.has_picture = options is not None, picture is not None

    def __repr__(self) -> str:
        return f"<function bladecli.{self.name}(deck, progress=silent)>"

    def __reduce__(self) -> str:
        """Pickled by name, as a function is, so that a pool of processes can map it."""
        return self.name

    def __call__(self, deck: Deck, progress: Progress = silent) -> R:
        from bladecli.beam.omissions import omission_warnings

        if isinstance(deck, str | os.PathLike):
            raise TypeError("an analysis takes a deck, not a path. Pass bladecli.load(path).")
        if self.structural:
            deck.require_structure()
        if deck.rotor.root == "free" and THEORY not in self.flags:
            message = f"`{self.name}` needs a blade on its hub. For a free one, use `modes`."
            raise deck.error("rotor.root", message)
        solver = self._solver()
        with checked_arithmetic():
            result = solver.solve(deck, progress)
            more = omission_warnings(deck, solver.scope(result), THEORY in self.flags)
        more = tuple(w for w in more if not any(said.endswith(w) for said in result.warnings))
        warned: R = result._replace(warnings=(*result.warnings, *more))
        return warned

    def read_block(self, entry: Entry, deck: Deck) -> object:
        assert self._options is not None
        return self._options().read(entry, deck)

    def render(self, deck: Deck, result: R, form: str = "text") -> str:
        """The report as text, json, csv or markdown."""
        from dataclasses import replace

        from bladecli.output import render

        report, deck = self._report(), self._as_solved(deck, result)
        if deck.original and ORIGINAL not in self.flags:
            note = (
                f"The deck asks for the old program's numbers, but {self.name} uses correct "
                "physics."
            )
            deck = replace(deck, notes=(*deck.notes, note))
        warnings = list(dict.fromkeys(deck.warnings + result.warnings))
        if form == "json":
            top = {
                "command": self.name,
                "title": deck.title,
                "units": deck.units.name,
                "notes": result.notes + deck.notes,
                "warnings": warnings,
            }
            return render.json_text(top | report.data(deck, result))
        if form == "csv":
            return render.csv_text(report.columns(deck, result), deck)
        text = report.text(deck, result)
        if form == "markdown":
            from bladecli.output.markdown import document

            title = f"bladecli {self.name}{self._caveat(deck)}: {deck.title}".removesuffix(": ")
            return document(title, self._headline(deck, result, text), warnings, text)
        return render.page(text)

    def _headline(self, deck: Deck, result: R, text: list[str]) -> list[str]:
        from bladecli.output.headline import headline

        report = self._report()
        if isinstance(report, Headlined):
            return report.headline(deck, result)
        return headline(text, report.data(deck, result), deck.units)

    def draw(self, deck: Deck, result: R, form: str) -> bytes:
        """The picture as png, svg or pdf."""
        from bladecli.output.pictures.canvas import picture

        assert self._picture is not None
        draw, deck = self._picture().draw, self._as_solved(deck, result)
        old = self._caveat(deck)
        return picture(lambda figure: draw(figure, deck, result), deck.title, old, form)

    def _caveat(self, deck: Deck) -> str:
        return " (the old program's arithmetic)" if deck.original and ORIGINAL in self.flags else ""

    def _as_solved(self, deck: Deck, result: R) -> Deck:
        return deck.under(self._solver().scope(result).theory)
