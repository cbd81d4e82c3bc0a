"""Runs the other methods, and gathers what they assume and warn of."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

from bladecli.errors import InputError, SolutionError
from bladecli.methods import Method, Result
from bladecli.methods.require.solver.result import NotEvaluatedError
from bladecli.model.deck import Deck
from bladecli.progress import Progress, silent

_R = TypeVar("_R", bound=Result)


class Analyses:
    def __init__(self) -> None:
        self.progress: Progress = silent
        self._notes: dict[str, dict[str, None]] = {}  # the sources of each, in order
        self._warnings: dict[str, dict[str, None]] = {}

    def run(self, method: Method[_R], deck: Deck) -> _R:
        result = self.attempt(method, deck)
        self.record(method.name, result.notes, result.warnings)
        return result

    def attempt(self, method: Method[_R], deck: Deck) -> _R:
        """The result, without its notes and warnings being recorded."""
        try:
            return method(deck, self.progress)
        except InputError as error:
            at = f" ({error.place.key})" if error.place.key else ""
            raise NotEvaluatedError(f"{method.name} cannot run{at}: {error.message}") from error
        except SolutionError as error:
            raise NotEvaluatedError(f"{method.name} has no solution: {error}") from error

    def record(self, source: str, notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
        for said, texts in ((self._notes, notes), (self._warnings, warnings)):
            for text in texts:
                said.setdefault(text, {})[source] = None

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(f"{', '.join(by)}: {text}" for text, by in self._warnings.items())

    @property
    def notes(self) -> tuple[str, ...]:
        own = ((text, by) for text, by in self._notes.items() if text not in self._warnings)
        return tuple(f"{', '.join(by)}: {text}" for text, by in own)
