"""What `moments` warns of: in its input, in its answer, and where the slender beam falls short."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bladecli.beam.loads import described
from bladecli.beam.theory import exact_reason
from bladecli.methods.moments.solver.result import StaticCase
from bladecli.methods.moments.solver.strength import unrated, weakest
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM
from bladecli.numerics.arrays import Array

SMALL_SLOPE = 5.0  # degrees: the slender beam errs by about 1 % there
_LARGE_SLOPE = 10.0
_LIGHT_WIND = 5.0  # m/s
_UNRESOLVED = 1e-4  # of the strain energy
HOLLOW = (
    "The blade is hollow, so its walls may buckle long before they reach their strength. "
    "For a verdict that counts buckling and fatigue, run `bladecli strength`."
)


def noted_warnings(deck: Deck, cases: Sequence[StaticCase], theory: str) -> tuple[str, ...]:
    """Those that the report repeats among its notes."""
    of_slope = _of_slope(cases) if theory == "slender" else ()
    return (*of_slope, *_of_strength(cases), *of_load_cases(deck), *_of_hinged_yaw(deck))


def of_hollow_layup(deck: Deck) -> tuple[str, ...]:
    if deck.description != "layup":
        return ()
    from bladecli.section.buckling.bays import is_hollow
    from bladecli.section.drawn import layup_of

    layup = layup_of(deck.sections)
    return (HOLLOW,) if layup and is_hollow(layup) else ()


def of_no_flow(deck: Deck, cases: Sequence[StaticCase]) -> tuple[str, ...]:
    """Where the deck has polars, and nothing but the spin and the weight loads the blade."""
    loadings = [case.loading for case in cases]
    loaded = (
        x.flow is not None or x.loads.line or x.loads.points or x.loads.wind for x in loadings
    )
    warning = (
        "The deck has polars, but no load case has a flow, so no air load acts. Give moments.flow."
    )
    return (warning,) if deck.aero and not any(loaded) else ()


def unconverged(error: float) -> tuple[str, ...]:
    warning = f"The mesh has not converged: the deflections may err by {100 * error:.1g} %."
    return (warning,) if error > _UNRESOLVED else ()


def of_slender(deck: Deck, cases: Sequence[StaticCase]) -> tuple[str, ...]:
    """Where these loads may put the slender beam over 1 % from the exact one."""
    steepest = _steepest(cases)
    found = list(offsets(deck, cases))
    if SMALL_SLOPE < steepest.slope <= _LARGE_SLOPE:
        found.append(
            f"In {described(steepest.loading)}, the slope reaches {steepest.slope:.1f} degrees, so "
            "the slender beam may overstate the deflections by over 1 %. Use --theory exact."
        )
    if (size := max(_coned_lag(deck, case) for case in cases)) > 0.01:
        found.append(
            "The slender beam leaves out what coning does to the lag about a hinge. That may be "
            f"off by up to {min(100 * size, 100):.0f} %. Use --theory exact."
        )
    if any(case.loading.loads.has_torque for case in cases):
        found.append("The slender beam leaves out the torque loads. Use --theory exact.")
    reason = exact_reason(replace(deck, theory=None), static=True)
    if reason and not found:
        found.append(f"The slender beam may be over 1 % off, since {reason}. Use --theory exact.")
    return tuple(found)


def _coned_lag(deck: Deck, case: StaticCase) -> float:
    """Coning by b changes a hinged blade's squared lag frequency, 1.5 e / L per rev, by b^2."""
    if not (case.hinge_angles[1] and case.loading.case.rpm and deck.blade.root):
        return 0.0
    cone = math.radians(
        max(abs(deck.rotor.precone), abs(deck.rotor.precone + case.hinge_angles[0]))
    )
    return cone**2 * deck.blade.length / (1.5 * deck.blade.root)


def offsets(deck: Deck, cases: Sequence[StaticCase]) -> Iterator[str]:
    """The moments that tension has about the tension centres, which the slender beam leaves out.

    Spin and weight pull at the centres of gravity. The moments are judged by the strain that they
    add, against the greatest strain of tension and bending.
    """
    whole = deck.under("exact").blade
    ahead = whole.column("shear_offset") + np.array(
        [whole.cg_offset, whole.column("tension_offset")]
    )
    above = whole.column("shear_above") + [whole.column(n) for n in ("cg_above", "tension_above")]
    if not (ahead.any() or above.any()):
        return
    worst = max(_offset_strain(whole, case, ahead, above) for case in cases)
    if worst > 0.01:
        yield (
            "The slender beam leaves out the moments that come of the offsets between the "
            f"sections' centres. They may change the stresses by up to {100 * worst:.0f} %. "
            "Use --theory exact."
        )


def _offset_strain(whole: Blade, case: StaticCase, ahead: Array, above: Array) -> float:
    """`ahead` and `above` are of the centre of gravity and the tension centre: (2, station)."""
    span = case.span
    at = whole.at(span.radius.clip(whole.root, whole.tip))
    stiffness = np.array([at.ei_flap, np.inf + at.radius if at.ei_lag is None else at.ei_lag])
    pull = -np.diff(span.tension, append=0.0)
    added = []
    for mass_centre, tension_centre in (above, ahead):
        outboard = np.cumsum((pull * whole.interpolate(mass_centre, at.radius))[::-1])[::-1]
        added.append(outboard - span.tension * whole.interpolate(tension_centre, at.radius))
    # A moment M strains the outermost fibres by about 2 M / sqrt(EA EI), and a tension by T / EA.
    stretch = np.inf if at.ea is None else at.ea
    extra = (2 * np.abs(added) / np.sqrt(stiffness)).sum(axis=0)
    own = 2 * np.hypot(*span.moment.T) / np.sqrt(at.ei_flap) + np.abs(span.tension) / np.sqrt(
        stretch
    )
    scale = np.sqrt(1.0 if at.ea is None else at.ea)
    return float((extra / scale).max() / max((own / scale).max(), (extra / scale).max(), 1e-300))


def _steepest(cases: Sequence[StaticCase]) -> StaticCase:
    return max(cases, key=lambda case: round(case.slope, 6))


def _of_slope(cases: Sequence[StaticCase]) -> Iterator[str]:
    steepest = _steepest(cases)
    if steepest.slope > _LARGE_SLOPE:
        yield (
            f"In {described(steepest.loading)}, the slope reaches {steepest.slope:.0f} degrees. "
            f"Past {_LARGE_SLOPE:g} the deflections are overstated: the theory lets the blade "
            "lengthen as it bends."
        )


def _of_strength(cases: Sequence[StaticCase]) -> Iterator[str]:
    weak = weakest(cases)
    if weak and weak.worst and (factor := weak.safety_factor) and factor < 1:
        yield (
            f"In {described(cases[weak.worst.case].loading)}, the stress in {weak.name} exceeds "
            f"its strength: the stress ratio is {factor:.2g}."
        )
    for name in unrated(cases) if weak else ():
        yield (
            f"The stress ratios leave out {name}, which is stressed but has no `strength`. "
            "The blade may be weaker than they say."
        )


def of_load_cases(deck: Deck) -> tuple[str, ...]:
    """Winds and yaw rates that look like slips."""
    return (*_of_wind(deck), *_of_yaw(deck))


def _of_wind(deck: Deck) -> Iterator[str]:
    for loads in deck.load_cases:
        if loads.wind and 0 < (speed := abs(loads.wind.speed) * deck.units.metres) < _LIGHT_WIND:
            yield (
                f"The wind of load case '{loads.name}' is only {speed:.2g} m/s. "
                f"Its speed is read in {deck.units.length.lower()}/s."
            )


def _of_yaw(deck: Deck) -> Iterator[str]:
    yawed = {loads.name: loads for loads in deck.load_cases if loads.yaw_rates}
    for name, loads in yawed.items():
        rate, spin = loads.yaw_rates[0], max(loads.rpm or deck.rotor.rpm) * RAD_PER_SEC_PER_RPM
        if not spin:
            yield f"Load case '{name}' is at rest, so its yaw_rate adds no load. Give it an rpm."
        elif rate > spin / 2:
            yield (
                f"The yaw_rate of load case '{name}' is read as {rate:g} rad/s, which is over half "
                f"the spin. If it is in deg/s, give {math.radians(rate):.3g}."
            )


def _of_hinged_yaw(deck: Deck) -> Iterator[str]:
    if any(loads.yaw_rates for loads in deck.load_cases) and deck.rotor.root != "cantilever":
        yield (
            f"A {deck.rotor.root} blade flaps at near once per rev, which is how often yawing "
            "loads it, so a static load does not describe it. Use `gyro`, with damping."
        )
