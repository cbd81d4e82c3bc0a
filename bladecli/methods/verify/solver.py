"""One blade's frequencies by every method that applies, each converged, on the same assumptions."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

import numpy as np

from bladecli.beam.scope import left_out
from bladecli.errors import InputError, SolutionError
from bladecli.methods.verify.options import VerifyOptions
from bladecli.model.blade import Blade, PointMass
from bladecli.model.deck import Deck
from bladecli.model.features import SLENDER, Scope
from bladecli.model.mode import DEFAULT_COUNT, ModalCase
from bladecli.model.progress import Progress, silent
from bladecli.model.rotor import Case, Rotor
from bladecli.numerics.arrays import Array

METHODS = ("freq", "intmat", "influence", "multipath", "modes")

USES = SLENDER - {"precone", "coupling", "tension_radius", "rotary_inertia"}


class Comparison(NamedTuple):
    """One case. Modes are paired by their order in frequency."""

    case: Case
    names: tuple[str, ...]
    omega: dict[str, Array]  # by method
    spread: Array  # in percent


class Group(NamedTuple):
    name: str
    assumptions: str
    comparisons: tuple[Comparison, ...]
    skipped: dict[str, str]  # the reason, by method
    failed: dict[str, str]  # of those that apply, and found no answer


class VerifyResult(NamedTuple):
    mass: float
    groups: tuple[Group, ...]
    tolerance: float  # in percent
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def spread(self) -> float:
        spreads = (c.spread.max() for group in self.groups for c in group.comparisons)
        return float(max(spreads, default=0.0))

    @property
    def passed(self) -> bool:
        return self.spread <= self.tolerance and not any(group.failed for group in self.groups)


class _Trial(NamedTuple):
    """A blade cut down to what a group of methods have in common."""

    name: str
    assumptions: str
    blade: Blade
    rotor: Rotor
    unfit: dict[str, str]


def scope(result: VerifyResult) -> Scope:
    return Scope(USES)


def solve(deck: Deck, progress: Progress) -> VerifyResult:
    trials, groups = _trials(deck), []
    warnings: list[str] = []
    for trial in trials:
        groups.append(_group(deck, trial, warnings))
        progress(len(groups), len(trials))
    if not any(group.comparisons or group.failed for group in groups):
        raise SolutionError("fewer than two methods apply to this blade, so none can be checked.")
    tolerance = deck.options(VerifyOptions).tolerance
    notes = (
        "Each method runs converged, without its own block of options. The spread is the "
        "difference between the highest and the lowest frequency, over their mean.",
        *left_out(deck, USES),
    )
    return VerifyResult(deck.blade.mass_moment(), tuple(groups), tolerance, notes, tuple(warnings))


def _trials(deck: Deck) -> list[_Trial]:
    blade, rotor = deck.blade.joined(), replace(deck.rotor, precone=0.0)
    if blade is None:
        unfit = dict.fromkeys(METHODS[:3], "it takes one beam, and the blade stands on load paths.")
        return [_Trial("coupled", "Every motion and path.", _uncoupled(deck.blade), rotor, unfit)]
    trials = []
    if blade.ei_lag is not None:
        bending = replace(
            blade.flap_only(), ei_lag=blade.ei_lag, ei_cross=blade.ei_cross, twist=blade.twist
        )
        words = "Flap and lag bending, coupled by twist and pitch; torsion and stretch are rigid."
        trials.append(_Trial("coupled", words, bending, rotor, {"influence": "it is flap only."}))
    flapping = replace(rotor, pitch=rotor.pitch[:1], lag_hinge=False, lag_spring=0.0)
    words = "Bending out of plane with ei_flap as given; twist and pitch do not enter."
    trials.append(_Trial("flap only", words, blade.flap_only(), flapping, {}))
    if blade.gj is not None or blade.ea is not None:
        unfit = dict.fromkeys(METHODS[:3], "it has neither torsion nor stretch.")
        words = "Bending with torsion, stretch and the offset of the centre of gravity."
        trials.append(_Trial("all motions", words, _uncoupled(blade), rotor, unfit))
    return trials


def _uncoupled(blade: Blade) -> Blade:
    """Without what only the finite elements can take."""
    zero = np.zeros(())
    return replace(
        blade,
        tension_radius=zero,
        coupling_flap=zero,
        coupling_lag=zero,
        coupling_axial=zero,
        point_masses=tuple(PointMass(*point[:5]) for point in blade.point_masses),
        paths=tuple(path._replace(beam=_uncoupled(path.beam)) for path in blade.paths),
    )


def _group(deck: Deck, trial: _Trial, warnings: list[str]) -> Group:
    count = deck.mode_count or DEFAULT_COUNT
    plain = Deck(deck.title, deck.units, trial.rotor, deck.air, trial.blade, "blade", deck.stations)
    found: dict[str, tuple[ModalCase, ...]] = {}
    skipped, failed = dict(trial.unfit), {}
    for method in (method for method in METHODS if method not in trial.unfit):
        solver = import_module(f"bladecli.methods.{method}.solver").solve
        try:
            result = solver(replace(plain, mode_count=count), silent)
        except InputError as error:
            skipped[method] = error.message
        except (SolutionError, ArithmeticError, np.linalg.LinAlgError) as error:
            failed[method] = str(error)
        else:
            found[method] = tuple(ModalCase(case.case, case.modes) for case in result.cases)
            warnings += [f"{method}, {trial.name}: {warning}" for warning in result.warnings]
    if failed and not found:
        raise SolutionError(failed.get("modes", next(iter(failed.values()))))
    cases = zip(*found.values(), strict=True) if len(found) > 1 else ()
    comparisons = tuple(_compare(dict(zip(found, case, strict=True))) for case in cases)
    return Group(trial.name, trial.assumptions, comparisons, skipped, failed)


def _compare(found: dict[str, ModalCase]) -> Comparison:
    count = min(len(case.modes) for case in found.values())
    last = list(found.values())[-1]
    omega = {name: np.array([m.omega for m in case.modes[:count]]) for name, case in found.items()}
    table = np.array(list(omega.values()))
    # A rigid mode's frequency is zero, so its spread is taken against the scale of the rest.
    size = np.maximum(table.mean(axis=0), 1e-6 * table.max() or 1.0)
    names = tuple(mode.name for mode in last.modes[:count])
    return Comparison(last.case, names, omega, 100 * np.ptp(table, axis=0) / size)
