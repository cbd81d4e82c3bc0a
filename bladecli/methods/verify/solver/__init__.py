"""One blade's frequencies by every method that applies, each converged, on the same assumptions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Protocol

import numpy as np

from bladecli.beam.theory import exact_reason
from bladecli.errors import InputError, SolutionError
from bladecli.methods.freq import solver as freq
from bladecli.methods.influence import solver as influence
from bladecli.methods.intmat import solver as intmat
from bladecli.methods.modes import solver as modes
from bladecli.methods.multipath import solver as multipath
from bladecli.methods.verify.options import VerifyOptions
from bladecli.methods.verify.solver.models import CommonModel, common_models
from bladecli.methods.verify.solver.result import Comparison, Group, VerifyResult
from bladecli.model.deck import Deck
from bladecli.model.features import EXACT, SLENDER, Scope
from bladecli.model.mode import DEFAULT_COUNT, Mode
from bladecli.model.progress import Progress, silent
from bladecli.model.rotor import Case

__all__ = ["METHODS", "VerifyResult", "scope", "solve"]

_NOTE = (
    "Each method runs converged, without its own block of options. The spread is the "
    "difference between the highest and the lowest frequency, over their mean."
)


class _ModalCase(Protocol):
    @property
    def case(self) -> Case: ...

    @property
    def modes(self) -> Sequence[Mode]: ...


class _ModalResult(Protocol):
    @property
    def cases(self) -> Sequence[_ModalCase]: ...

    @property
    def warnings(self) -> Sequence[str]: ...


class _ModalSolver(Protocol):
    def solve(self, deck: Deck, progress: Progress) -> _ModalResult: ...


METHODS: dict[str, _ModalSolver] = {
    "freq": freq,
    "intmat": intmat,
    "influence": influence,
    "multipath": multipath,
    "modes": modes,  # the last that answers gives the modes their names
}


def scope(result: VerifyResult) -> Scope:
    return (
        Scope(EXACT, theory="exact") if result.theory == "exact" else Scope(SLENDER, result.modes)
    )


def solve(deck: Deck, progress: Progress) -> VerifyResult:
    if deck.rotor.root == "free":
        message = "the slender methods need a blade on its hub. For a free one, use `modes`."
        raise deck.error("rotor.root", message)
    models = common_models(deck)
    groups: list[Group] = []
    warnings: list[str] = []
    every: list[Mode] = []
    for model in models:
        group, found, its_warnings = _group(_deck_of(model, deck), model)
        groups.append(group)
        every += found
        warnings += its_warnings
        progress(len(groups), len(models))
    if not any(group.comparisons or group.failed for group in groups):
        raise SolutionError("fewer than two methods apply to this blade, so none can be checked.")
    result = VerifyResult(
        mass=deck.blade.mass_moment(),
        groups=tuple(groups),
        tolerance=deck.options(VerifyOptions).tolerance,
        notes=(_NOTE,),
        warnings=tuple(warnings),
        modes=tuple(every),
    )
    reason = exact_reason(deck)
    return _with_exact_beam(result, deck, reason) if reason else result


def _with_exact_beam(result: VerifyResult, deck: Deck, reason: str) -> VerifyResult:
    from bladecli.methods.verify.solver import theories

    both, warnings = theories.side_by_side(deck)
    check = Group(
        "exact beam, cut down", theories.CUT_DOWN, _comparisons(theories.cut_down(deck)), {}, {}
    )
    note = (
        f"The exact beam is solved too, since {reason}. Its difference from the slender one is "
        "that of two theories, and does not enter the verdict. The other groups are slender."
    )
    return result._replace(
        mass=deck.under("exact").blade.mass_moment(),
        groups=(*result.groups, check),
        notes=(*result.notes, note),
        warnings=result.warnings + warnings,
        theory="exact",
        theories=both,
    )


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


def _group(deck: Deck, model: CommonModel) -> tuple[Group, tuple[Mode, ...], list[str]]:
    """The methods compared on one model, the modes of its last case, and the warnings."""
    results: dict[str, _ModalResult] = {}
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
    last = [mode for own in list(cases.values())[-1:] for mode in own[-1].modes]
    return (
        group,
        tuple(last),
        [
            f"{method}, {model.name}: {warning}"
            for method, result in results.items()
            for warning in result.warnings
        ],
    )


def _comparisons(results: Mapping[str, Sequence[_ModalCase]]) -> tuple[Comparison, ...]:
    if len(results) < 2:
        return ()
    by_case = zip(*results.values(), strict=True)
    return tuple(_compare(dict(zip(results, cases, strict=True))) for cases in by_case)


def _compare(found: dict[str, _ModalCase]) -> Comparison:
    count = min(len(case.modes) for case in found.values())
    last = list(found.values())[-1]
    omega = {name: np.array([m.omega for m in case.modes[:count]]) for name, case in found.items()}
    table = np.array(list(omega.values()))
    # A rigid mode's frequency is zero, so its spread is taken against the scale of the rest.
    size = np.maximum(table.mean(axis=0), 1e-6 * table.max() or 1.0)
    return Comparison(
        case=last.case,
        names=tuple(mode.name for mode in last.modes[:count]),
        omega=omega,
        spread=100 * np.ptp(table, axis=0) / size,
    )
