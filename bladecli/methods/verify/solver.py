"""One blade's frequencies by every method that applies, each converged, on the same assumptions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bladecli.errors import InputError, SolutionError
from bladecli.historic.freq import solver as freq
from bladecli.historic.influence import solver as influence
from bladecli.historic.intmat import solver as intmat
from bladecli.historic.multipath import solver as multipath
from bladecli.methods.modes import solver as modes
from bladecli.methods.verify.models import (
    CUT_DOWN,
    CommonModel,
    common_deck,
    common_models,
    cut_down_modes,
)
from bladecli.methods.verify.options import VerifyOptions
from bladecli.model import DEFAULT_COUNT, Case, Deck, HasModes, ModalCase
from bladecli.numerics import Array
from bladecli.progress import Progress, counted, silent

_NOTE = (
    "Each method runs converged, without its own block of options. The spread is the "
    "difference between the highest and the lowest frequency, over their mean."
)
_DISTANCE = (
    "The groups are of the slender beam. Its distance from the exact one, which `modes` takes, is "
    "that of two theories, and does not enter the verdict."
)


class Comparison(NamedTuple):
    """One case. Modes are paired by their order in frequency."""

    case: Case
    names: tuple[str, ...]
    omega: dict[str, Array]  # by method
    spread: Array  # in percent


class Group(NamedTuple):
    """The methods that solved one model of the blade."""

    name: str
    assumptions: str
    comparisons: tuple[Comparison, ...]
    skipped: dict[str, str]  # the reason, by method
    failed: dict[str, str]  # of those that apply, and found no answer


class TheoryComparison(NamedTuple):
    """One case by both beams, with the modes paired by their order in frequency."""

    case: Case
    names: tuple[str, ...]  # the exact beam's
    exact: Array
    slender: Array

    @property
    def percent(self) -> Array:
        """By which the slender beam lies above the exact one. Rigid motions agree."""
        rigid = self.exact == 0
        return np.asarray(100 * (self.slender - self.exact) / np.where(rigid, np.inf, self.exact))


class VerifyResult(NamedTuple):
    mass: float
    groups: tuple[Group, ...]
    tolerance: float  # in percent
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str
    theories: tuple[TheoryComparison, ...] = ()  # with the exact theory; they set no verdict

    @property
    def spread(self) -> float:
        spreads = (c.spread.max() for group in self.groups for c in group.comparisons)
        return float(max(spreads, default=0.0))

    @property
    def passed(self) -> bool:
        return self.spread <= self.tolerance and not any(group.failed for group in self.groups)


METHODS: dict[str, Any] = {
    "freq": freq,
    "intmat": intmat,
    "influence": influence,
    "multipath": multipath,
    "modes": modes,  # the last that answers gives the modes their names
}


def solve(deck: Deck, progress: Progress) -> VerifyResult:
    if deck.rotor.root == "free":
        message = "the slender methods need a blade on its hub. For a free one, use `modes`."
        raise deck.error("rotor.root", message)
    slender = deck.slender()
    models = common_models(slender)
    solved = list(counted((_group(_deck_of(m, slender), m) for m in models), len(models), progress))
    groups, warnings = [group for group, _ in solved], [text for _, own in solved for text in own]
    if not any(group.comparisons or group.failed for group in groups):
        raise SolutionError("fewer than two methods apply to this blade, so none can be checked.")
    theories: tuple[TheoryComparison, ...] = ()
    if deck.theory == "exact":
        exact = modes.solve(deck, silent)
        textbook = modes.solve(replace(deck, theory="slender"), silent)
        both = _comparisons({"slender": textbook.cases, "exact": exact.cases})
        theories = tuple(TheoryComparison(each.case, each.names, **each.omega) for each in both)
        warnings += exact.warnings
        groups += _cut_down(slender)
    return VerifyResult(
        mass=deck.blade.mass_moment(),
        groups=tuple(groups),
        tolerance=deck.options(VerifyOptions).tolerance,
        notes=(_NOTE, *[_DISTANCE] * bool(theories)),
        warnings=tuple(warnings),
        theory=deck.theory,
        theories=theories,
    )


def _cut_down(slender: Deck) -> list[Group]:
    """The one check of the exact beam itself. Several load paths share their tension by bending."""
    if len(slender.blade.paths) > 1 or slender.blade.joined() is None:
        return []
    common, count = common_deck(slender), slender.mode_count or DEFAULT_COUNT
    exact = [ModalCase(case, cut_down_modes(common, case, count)) for case in common.rotor.cases]
    found = _comparisons({"exact": exact, "modes": modes.solve(common, silent).cases})
    return [Group("exact beam, cut down", CUT_DOWN, found, {}, {})]


def _deck_of(model: CommonModel, deck: Deck) -> Deck:
    """A deck of this model alone, without any method's options."""
    return Deck(
        title=deck.title,
        units=deck.units,
        rotor=model.rotor.without_flow(),
        air=deck.air,
        blade=model.blade,
        description="blade",
        stations=deck.stations,
        theory="slender",
        mode_count=deck.mode_count or DEFAULT_COUNT,
    )


def _group(deck: Deck, model: CommonModel) -> tuple[Group, list[str]]:
    """The methods compared on one model, and the warnings."""
    results: dict[str, Any] = {}
    skipped, failed = dict(model.skipped), {}
    for method, solver in METHODS.items():
        if method in skipped:
            continue
        try:
            results[method] = solver.solve(deck, silent)
        except InputError as error:
            skipped[method] = error.message
        except (SolutionError, ArithmeticError, np.linalg.LinAlgError) as error:
            failed[method] = str(error)
    if failed and not results:
        raise SolutionError(failed.get("modes", next(iter(failed.values()))))
    cases = {method: result.cases for method, result in results.items()}
    group = Group(model.name, model.assumptions, _comparisons(cases), skipped, failed)
    said = ((method, warning) for method, result in results.items() for warning in result.warnings)
    return group, [f"{method}, {model.name}: {warning}" for method, warning in said]


def _comparisons(results: Mapping[str, Sequence[HasModes]]) -> tuple[Comparison, ...]:
    if len(results) < 2:
        return ()
    by_case = zip(*results.values(), strict=True)
    return tuple(_compare(dict(zip(results, cases, strict=True))) for cases in by_case)


def _compare(found: dict[str, HasModes]) -> Comparison:
    count = min(len(case.modes) for case in found.values())
    last = list(found.values())[-1]
    omega = {name: np.array([m.omega for m in case.modes[:count]]) for name, case in found.items()}
    table = np.array(list(omega.values()))
    # A rigid mode's frequency is zero, so its spread is taken against the scale of the rest.
    size = np.maximum(table.mean(axis=0), 1e-6 * table.max() or 1.0)
    names = tuple(mode.name for mode in last.modes[:count])
    return Comparison(last.case, names, omega, spread=100 * np.ptp(table, axis=0) / size)
