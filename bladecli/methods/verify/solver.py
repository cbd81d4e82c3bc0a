"""One blade's frequencies by every method that applies, each converged, on the same assumptions.

One slender model always has the frequencies that `modes --theory slender` gives. The cut-down beam
is linearised about its unloaded shape, under the tension alone, without Coriolis forces or the
rotary inertia of bending. Its elements, kinematics and inertia terms are still its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bladecli.beam.equations import Balance
from bladecli.beam.naming import shape_radii
from bladecli.beam.shape import bent_shape
from bladecli.beam.steady import Steady
from bladecli.errors import InputError, SolutionError
from bladecli.historic.freq import solver as freq
from bladecli.historic.influence import solver as influence
from bladecli.historic.intmat import solver as intmat
from bladecli.historic.multipath import solver as multipath
from bladecli.historic.scope import flap_and_twist, has_bend_twist
from bladecli.methods.modes import solver as modes
from bladecli.model import DEFAULT_COUNT, Blade, Deck, HasModes, ModalCase, Mode, PointMass
from bladecli.model.features import features_of
from bladecli.model.rotor import Case, OperatingPoint, Rotor
from bladecli.numerics import Array
from bladecli.progress import Progress, counted, silent
from bladecli.rotor.loads import forcing, preloaded
from bladecli.rotor.state import EXTRA_MODES, converged, linear_model, vibration
from .options import VerifyOptions

_BENDING_METHODS = ("freq", "intmat", "influence")
_RARE_FEATURES = ("precone", "coupling", "tension_radius", "rotary_inertia")
_FREE_TO_TWIST = "the blade twists freely, without inertia"
CUT_DOWN = (
    "The exact beam with the slender one's physics: straight and unloaded but for its tension, "
    "without shear, offsets, precone, rotary inertia or Coriolis forces."
)
_SLOPES = [3, 4]


class CommonModel(NamedTuple):
    """A blade and rotor with only what a group of methods have in common."""

    name: str
    assumptions: str
    blade: Blade
    rotor: Rotor
    skipped: dict[str, str]  # the reason, by method


def common_models(deck: Deck) -> list[CommonModel]:
    rotor, rare = replace(deck.rotor, pitch_spring=None), _rare_features(deck)
    blade = deck.blade.joined()
    if blade is None:
        reason = "it takes one beam, and the blade stands on load paths."
        skipped = dict.fromkeys(_BENDING_METHODS, reason)
        assumptions = "Every motion and path." + _also(rare)
        return [CommonModel("coupled", assumptions, deck.blade, rotor, skipped)]
    flat = replace(rotor, precone=0.0)
    models = [] if blade.ei_lag is None else [_flap_and_lag(blade, flat)]
    models.append(_flap_only(blade, flat))
    # Joining drops a stiffness that only the path, or only the blade, has.
    whole = blade if blade.directions == deck.blade.directions else deck.blade
    if {"torsion", "axial"}.intersection(whole.directions):
        assumptions = "Bending with torsion, stretch and the offset of the centre of gravity."
        skipped = dict.fromkeys(_BENDING_METHODS, "it has neither torsion nor stretch.")
        models.append(CommonModel("all motions", assumptions + _also(rare), whole, rotor, skipped))
    elif in_bending := rare | _offset_masses(whole):
        models.append(_whole_bending(whole, rotor, in_bending))
    return models


def _rare_features(deck: Deck) -> dict[str, str]:
    """The words, by name, for what the deck holds and only the whole model takes in full."""
    features = features_of(deck)
    return {name: features[name] for name in _RARE_FEATURES if name in features}


def _offset_masses(blade: Blade) -> dict[str, str]:
    """A point mass off the axis moves along the span as the blade lags, even without torsion."""
    acts = blade.ei_lag is not None and any(point.cg_offset for point in blade.point_masses)
    return {"cg_offset": "the offsets of point masses"} if acts else {}


def _also(features: dict[str, str]) -> str:
    return f" Also {'; '.join(features.values())}." if features else ""


def _flap_and_lag(blade: Blade, rotor: Rotor) -> CommonModel:
    kept, rest = ["ei_lag", "ei_cross", "twist"], "torsion and stretch are rigid"
    if has_bend_twist(blade):
        kept, rest = [*kept, "gj", "coupling_flap", "coupling_lag"], _FREE_TO_TWIST
    model = replace(blade.flap_only(), **{name: getattr(blade, name) for name in kept})
    assumptions = f"Flap and lag bending, coupled by twist and pitch; {rest}."
    return CommonModel("coupled", assumptions, model, rotor, {"influence": "it is flap only."})


def _flap_only(blade: Blade, rotor: Rotor) -> CommonModel:
    model = flap_and_twist(blade)
    rest = f"; {_FREE_TO_TWIST}" if has_bend_twist(model) else ""
    assumptions = f"Bending out of plane with ei_flap as given; twist and pitch do not enter{rest}."
    flapping = replace(rotor, pitch=rotor.pitch[:1], lag_hinge=False, lag_spring=0.0, schedule=())
    return CommonModel("flap only", assumptions, model, flapping, {})


def _whole_bending(blade: Blade, rotor: Rotor, features: dict[str, str]) -> CommonModel:
    lacking = dict.fromkeys(_BENDING_METHODS, tuple(features.values()))
    lacking["freq"] = tuple(words for name, words in features.items() if name != "precone")
    skipped = {m: f"its modes leave out {'; '.join(own)}." for m, own in lacking.items() if own}
    assumptions = "Bending; torsion and stretch are rigid." + _also(features)
    return CommonModel("all motions", assumptions, blade, rotor, skipped)


def common_deck(deck: Deck) -> Deck:
    """A slender deck without the offsets and the precone, whose steady loads only one beam has."""
    blade = deck.blade.joined() or deck.blade
    points = tuple(
        PointMass(p.radius, p.mass, inertia_chord=p.inertia_chord, inertia_normal=p.inertia_normal)
        for p in blade.point_masses
    )
    blade = replace(blade, cg_offset=np.zeros(()), point_masses=points)
    rotor = replace(deck.rotor.without_flow(), precone=0.0, pitch_spring=None)
    air = deck.air._replace(is_liquid=False)
    return replace(deck, blade=blade, rotor=rotor, theory="slender", preload=None, air=air)


def cut_down_modes(deck: Deck, case: Case, count: int) -> tuple[Mode, ...]:
    """`deck` is a `common_deck`."""
    radii, loading = shape_radii(deck.blade, count), preloaded(deck, [OperatingPoint(case)])[0]
    beam = converged(deck, [loading], count + EXTRA_MODES)[0]
    loads = forcing(deck, beam, loading)
    shape = bent_shape(beam, np.zeros(len(beam.stiffness)), loads.pitch)
    balance = Balance(beam, shape, loads)
    balance.moment[:] = balance.root_moment[:] = balance.gyroscopic[:] = 0.0
    for matrix in (balance.mass, balance.softening):
        matrix[:, _SLOPES] = matrix[:, :, _SLOPES] = 0.0
    return vibration(linear_model(Steady(balance)), count + EXTRA_MODES).modes(count, radii)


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


class VerifyResult(NamedTuple):
    mass: float
    groups: tuple[Group, ...]
    tolerance: float  # in percent
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str
    theories: tuple[Comparison, ...] = ()  # of the slender and the exact beam; they set no verdict

    @property
    def spread(self) -> float:
        spreads = (c.spread.max() for group in self.groups for c in group.comparisons)
        return float(max(spreads, default=0.0))

    @property
    def passed(self) -> bool:
        return self.spread <= self.tolerance and not any(group.failed for group in self.groups)


METHODS: dict[str, Any] = {"freq": freq, "intmat": intmat, "influence": influence}
METHODS |= {"multipath": multipath, "modes": modes}  # the last that answers names the modes


def solve(deck: Deck, progress: Progress) -> VerifyResult:
    slender = deck.slender()
    models = common_models(slender)
    solved = list(counted((_group(slender, m) for m in models), len(models), progress))
    groups, warnings = [group for group, _ in solved], [text for _, own in solved for text in own]
    if not any(group.comparisons or group.failed for group in groups):
        raise SolutionError("fewer than two methods apply to this blade, so none can be checked.")
    theories: tuple[Comparison, ...] = ()
    if deck.theory == "exact":
        exact = modes.solve(deck, silent)
        textbook = modes.solve(replace(deck, theory="slender"), silent)
        theories = _comparisons({"slender": textbook.cases, "exact": exact.cases})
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


def _group(deck: Deck, model: CommonModel) -> tuple[Group, list[str]]:
    """The methods compared on this model alone, without any method's options; and the warnings."""
    rotor, count = model.rotor.without_flow(), deck.mode_count or DEFAULT_COUNT
    bare = Deck(deck.title, deck.units, rotor, deck.air, model.blade, "blade", deck.stations)
    bare = replace(bare, theory="slender", mode_count=count)
    results: dict[str, Any] = {}
    skipped, failed = dict(model.skipped), {}
    for method, solver in METHODS.items():
        if method in skipped:
            continue
        try:
            results[method] = solver.solve(bare, silent)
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
