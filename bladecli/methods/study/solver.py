"""Every combination of a study's lists, each solved or searched, and then ranked."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import product
from math import prod
from typing import NamedTuple

from bladecli.errors import InputError, Interrupted
from bladecli.formats.load import DESCRIPTIONS, Origin
from bladecli.methods.require.options import RequireOptions
from bladecli.model import Deck
from bladecli.pool import in_order
from bladecli.progress import Progress
from .options import StudyOptions, Variable, number_node
from .variant import Changes, Variant, merit, solved_variant

_UNSETTLED = "A search used up its variants before it settled. Narrow its bounds about the best."


class StudyResult(NamedTuple):
    variants: tuple[Variant, ...]  # in the order of the lists, and of a search
    ranking: tuple[int, ...]
    objective: str
    finished: bool = True
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def best(self) -> int | None:
        return next((i for i in self.ranking[:1] if self.variants[i].passed), None)

    @property
    def passed(self) -> bool:
        return self.best is not None


class _Study:
    def __init__(
        self, options: StudyOptions, solve: Callable[[Changes], Variant], progress: Progress
    ) -> None:
        self._options, self._solve, self._progress = options, solve, progress
        self._found: list[tuple[tuple[int, ...], Variant]] = []
        self._best: Variant | None = None  # it alone keeps its notes
        self._settled, self._searched = True, 0

    def grid(self, jobs: int) -> None:
        """The keys of the blade change slowest, so that a worker reuses its sections."""
        variables = self._options.variables
        order = sorted(range(len(variables)), key=lambda i: not _draws_the_blade(variables[i]))
        alike = prod(len(each.values) for each in variables if not _draws_the_blade(each))
        batch = max(min(alike, 8, self._options.combinations // (4 * jobs)), 1)

        def indices() -> Iterator[tuple[int, ...]]:
            for own in product(*(range(len(variables[i].values)) for i in order)):
                yield tuple(index for _, index in sorted(zip(order, own, strict=True)))

        with closing(in_order(self._solve, map(self._changes, indices()), jobs, batch)) as solved:
            for own, variant in zip(indices(), solved, strict=True):
                self._add(own, variant)

    def searches(self, jobs: int) -> None:
        from .search import BoundedSearch

        def solve(own: tuple[int, ...], points: Sequence[Iterable[float]]) -> list[Variant]:
            changes = [self._changes(own, point) for point in points]
            with closing(in_order(self._solve, changes, min(jobs, len(changes)))) as solved:
                return [self._add(own, variant) for variant in solved]

        lists = (range(len(each.values)) for each in self._options.variables)
        for done, own in enumerate(product(*lists)):
            self._searched = done * self._options.per_search - len(self._found)
            self._settled &= BoundedSearch(self._options, partial(solve, own)).run()

    def _changes(self, indices: tuple[int, ...], point: Iterable[float] = ()) -> Changes:
        free, each = iter(point), zip(self._options.variables, indices, strict=True)
        return tuple(
            (v.key, number_node(next(free), v.values[i]) if v.bounds else v.values[i])
            for v, i in each
        )

    def _add(self, indices: tuple[int, ...], variant: Variant) -> Variant:
        options = self._options
        self._found.append((indices, variant._replace(notes=())))
        both = filter(None, (self._best, variant))
        self._best = min(both, key=partial(merit, sense=options.sense))
        self._progress(self._searched + len(self._found), options.combinations * options.per_search)
        return variant

    def result(self, finished: bool) -> StudyResult:
        options = self._options
        variants = tuple(variant for _, variant in sorted(self._found, key=lambda pair: pair[0]))
        ranking = sorted(range(len(variants)), key=lambda i: merit(variants[i], options.sense))
        result = StudyResult(variants, tuple(ranking), options.objective, finished)
        if not self._best:
            return result
        first = variants[ranking[0]]
        return result._replace(
            notes=(*_assumptions(options, first), *self._best.notes),
            warnings=(*[_UNSETTLED] * (not self._settled), *first.warnings),
        )


def _draws_the_blade(variable: Variable) -> bool:
    return variable.key.partition(".")[0].lower() in (*DESCRIPTIONS, "materials")


def _assumptions(options: StudyOptions, first: Variant) -> Iterator[str]:
    bounded = [each for each in options.variables if each.bounds]
    if bounded:
        yield "A search finds a local optimum. Try other bounds, or a grid, to look for a better."
    for each in bounded:
        if (value := first.settings[each.key]) in each.bounds:
            yield f"{each.key} lies at its bound, {value:g}."
    yield "The other notes, and the warnings, are those of the first variant in the ranking."


def solve(deck: Deck, progress: Progress, jobs: int = 1) -> StudyResult:
    options, origin = deck.options(StudyOptions), deck.given(Origin)
    if origin is None:
        example = "`study: {vary: {rotor.rpm: [200, 240]}, minimise: mass}`"
        raise deck.place("study").error(f"this is missing. Give it, as in {example}.")
    if deck.options(RequireOptions) == RequireOptions():
        example = "`require: {safety_factor: {min: 1.5}}`"
        raise deck.place("require").error(f"a study needs requirements. Give one, as in {example}.")
    study = _Study(options, partial(solved_variant, origin, options), progress)
    try:
        if options.per_search > 1:
            study.searches(jobs)
        else:
            study.grid(min(jobs, options.combinations))
    except KeyboardInterrupt:
        raise Interrupted(study.result(finished=False)) from None
    result = study.result(finished=True)
    errors = ["" if each.requirements else each.error or "" for each in result.variants]
    reasons = {re.sub(r", line \d+", "", error) for error in errors}
    if errors[0] and len(reasons) == 1 < len(errors):  # the values are not at fault
        raise InputError(errors[0])
    return result
