"""What `require` finds, and the runs of the other methods that it gathers that from."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias, TypeVar

from bladecli.errors import InputError, SolutionError
from bladecli.methods import Method, Result
from bladecli.model import Deck
from bladecli.progress import Progress, silent
from .options import Limits
from .reuse import reused

_ROUND_OFF = 1e-9  # of the limit: a value this close to it equals it
Said: TypeAlias = dict[str, dict[str, None]]  # the sources of each message, in order
_R = TypeVar("_R", bound=Result)


class NotEvaluatedError(Exception):
    """A requirement has no value. The message says why, and what to do."""


class Finding(NamedTuple):
    """A requirement's value in one case."""

    value: float | bool
    case: str = ""
    missing: str = ""  # why the value is not enough for a pass, and what to give
    unchecked: tuple[str, ...] = ()


class Requirement(NamedTuple):
    name: str
    unit: str
    limits: Limits
    verdict: str = "incomplete"  # or passed, failed
    value: float | bool | None = None  # None if it could not be evaluated
    margin: float | None = None  # in `unit`, to the nearer limit; negative beyond it
    case: str = ""  # the one that governs
    reason: str = ""  # what is missing for a pass
    unchecked: tuple[str, ...] = ()  # the ways of failing that its value does not cover

    @property
    def passed(self) -> bool:
        return self.verdict == "passed"

    def judged(self, findings: Iterable[Finding]) -> Requirement:
        """By the finding of least margin; the first, where they differ only by round-off."""
        found = list(findings)
        missing = " ".join(dict.fromkeys(each.missing for each in found if each.missing))
        worst = min(found, key=lambda each: float(f"{self._margin(each.value) or 0:.8g}"))
        margin = self._margin(worst.value)
        within = worst.value is True if margin is None else margin >= 0
        settled = not missing or worst.value is False  # one instability is enough
        verdict = "incomplete" if not settled else "passed" if within else "failed"
        judged = self._replace(verdict=verdict, value=worst.value, margin=margin, case=worst.case)
        return judged._replace(reason=missing, unchecked=worst.unchecked)

    def _margin(self, value: float) -> float | None:
        sides = zip(self.limits, (1, -1), strict=True)
        gaps = [(sign * (value - limit), limit) for limit, sign in sides if limit is not None]
        margins = [0.0 if abs(gap) <= _ROUND_OFF * abs(limit) else gap for gap, limit in gaps]
        return min(margins, default=None)


class RequireResult(NamedTuple):
    requirements: tuple[Requirement, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str  # that which gives the mass and the frequencies

    @property
    def verdict(self) -> str:
        return worst_verdict(each.verdict for each in self.requirements)

    @property
    def passed(self) -> bool:
        return self.verdict == "passed"


def worst_verdict(verdicts: Iterable[str]) -> str:
    return min(verdicts, key=("failed", "incomplete", "passed").index, default="incomplete")


class Analyses:
    def __init__(self, reuse: bool = False) -> None:
        self._reuse = reuse
        self.progress: Progress = silent
        self.notes: Said = {}
        self.warnings: Said = {}

    def run(self, method: Method[_R], deck: Deck) -> _R:
        result = self.attempt(method, deck)
        self.record(method.name, result.notes, result.warnings)
        return result

    def attempt(self, method: Method[_R], deck: Deck) -> _R:
        """The result, without its notes and warnings being recorded."""
        try:
            return reused(method, deck) if self._reuse else method(deck, self.progress)
        except InputError as error:
            at = f" ({error.place.key})" if error.place.key else ""
            raise NotEvaluatedError(f"{method.name} cannot run{at}: {error.message}") from error
        except SolutionError as error:
            raise NotEvaluatedError(f"{method.name} has no solution: {error}") from error

    def record(self, source: str, notes: Iterable[str] = (), warnings: Iterable[str] = ()) -> None:
        for said, texts in ((self.notes, notes), (self.warnings, warnings)):
            for text in texts:
                said.setdefault(text, {})[source] = None
