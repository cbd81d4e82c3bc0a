"""What a run of `strength` assumed, and what it warns of."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from bladecli.methods.strength.options import StrengthOptions
from bladecli.methods.strength.options.cycles import Revolving
from bladecli.methods.strength.options.histories import HOURS_IN_A_YEAR, Recorded
from bladecli.methods.strength.solver.buckling import KNOCK_DOWN, BucklingSearch
from bladecli.methods.strength.solver.cases import Loads
from bladecli.methods.strength.solver.result import Check
from bladecli.methods.strength.solver.unchecked import used_materials
from bladecli.model.deck import Deck
from bladecli.rotor.notes import of_load_cases, of_the_beam
from bladecli.section.buckling.walls import ASSUMED_POISSON, has_assumed_constants
from bladecli.section.fatigue import GREATEST_DAMAGE

_GAP = 20  # times the median step
_METAL = 40e9  # Pa: an isotropic material that is stiffer is no plastic


def assumptions(
    deck: Deck, loads: Loads, buckling: BucklingSearch, checks: Sequence[Check]
) -> tuple[str, ...]:
    scaling = (
        "A factor scales the stresses that were found; the blade is not bent again. Each stress "
        "is set against its own strength, with no interaction. No standard is followed."
    )
    defaults = dict.fromkeys(
        f"{c.default_strength} of {c.part}" for c in checks if c.default_strength
    )
    low = f"A factor marked * rests on a low default, for want of: {'; '.join(defaults)}."
    return (
        scaling,
        *([low] if defaults else []),
        *_of_loads(deck, loads),
        *_of_buckling(deck, buckling),
        *_of_fatigue(deck),
    )


def _of_loads(deck: Deck, loads: Loads) -> Iterator[str]:
    if not loads.loadings:
        return
    yield from of_the_beam(deck)
    if not any(case.gravity for case in deck.load_cases):
        yield "The blade's own weight is in none of the load cases of `moments`."
    if any(loading.yaw_rate for loading in loads.loadings):
        yield (
            "Yawing adds the periodic loads of the blade's vibration, at their worst phase. "
            f"The damping is {deck.damping:g}."
        )
    if any(loading.flow is not None for loading in loads.loadings):
        from bladecli.rotor.air import air_notes

        yield from air_notes(deck)


def _of_buckling(deck: Deck, buckling: BucklingSearch) -> Iterator[str]:
    if not buckling.hollow:
        thin = deck.description != "layup" and any(table.thickness.any() for table in deck.tables)
        if not (thin or buckling.filled):
            yield "The sections that are loaded are solid, so they have no local buckling."
        return
    yield (
        f"A buckling factor is {KNOCK_DOWN:g} of the bifurcation load of the perfect section, by "
        "finite strips, with the spin's tension held. An imperfect round wall may bear far less."
    )
    if assumed := [m.name for m in used_materials(deck) if has_assumed_constants(m)]:
        yield (
            f"For buckling, the modulus across the span of {', '.join(assumed)} is taken as the "
            f"lesser of E and 2 G, and Poisson's ratio as {ASSUMED_POISSON:g}. That is too stiff "
            "for wood and for unidirectional carbon: give `transverse_modulus` and `poisson`."
        )


def _of_fatigue(deck: Deck) -> Iterator[str]:
    items = deck.options(StrengthOptions).fatigue
    if items:
        yield (
            "Fatigue is by the shifted Goodman line and Miner's sum, with no endurance limit. Its "
            "factor is the one on all stresses that makes the damage 1."
        )
    if any(isinstance(item, Revolving) for item in items):
        yield (
            "A revolving blade bears its weight, on a level shaft unless the case says "
            "otherwise. It meets no turbulence, which understates the flap damage."
        )
    for item in items:
        if isinstance(item, Recorded) and item.channels:
            yield f"The history {item.name} is read from the channels {item.channels}."
        if isinstance(item, Recorded) and item.hours and item.steps is not None:
            yield f"The history {item.name} lasts {item.steps.sum():.4g} seconds."


def _of_times(options: StrengthOptions) -> Iterator[str]:
    """Gaps in a history, and more hours than the years have."""
    histories = [item for item in options.fatigue if isinstance(item, Recorded)]
    for item in histories:
        if not item.hours or item.steps is None:
            continue
        gaps = item.steps > _GAP * np.quantile(item.steps, 0.5, method="lower")
        if item.steps[gaps].sum() > 0.05 * item.steps.sum():
            yield (
                f"The history {item.name} has a gap of {item.steps.max():.4g} seconds in its time. "
                "Gaps count as calm, so its damage may be "
                f"{item.steps.sum() / item.steps[~gaps].sum():.3g} times too low. Close the gaps, "
                "or give a `count` in place of `hours`."
            )
    turning = sum(item.hours or 0.0 for item in options.fatigue if isinstance(item, Revolving))
    hours = max([turning, *(item.hours or 0.0 for item in histories)])
    if options.years and hours > 1.01 * HOURS_IN_A_YEAR * options.years:
        yield (
            f"The fatigue list has {hours:g} hours, which is {hours / HOURS_IN_A_YEAR:.4g} years, "
            f"but `years` is {options.years:g}. Check both: the life in years rests on them."
        )


def warnings(deck: Deck, checks: Sequence[Check]) -> tuple[str, ...]:
    found = [*of_load_cases(deck), *_of_times(deck.options(StrengthOptions))]
    if deck.theory == "slender":
        found.append("The deck asks for the slender beam, but `strength` takes the exact one.")
    for material in used_materials(deck) if deck.options(StrengthOptions).fatigue else ():
        isotropic = material.is_isotropic
        stiff = material.modulus * deck.units.newtons / deck.units.metres**2 > _METAL
        if isotropic and stiff and material.fatigue_slope and not material.fatigue_range:
            found.append(
                f"{material.name} seems to be a metal, whose S-N line does not start at its "
                "strength. Give a point on it, as `fatigue_range` and `fatigue_cycles`."
            )
    found += [
        f"The fatigue damage of {check.part} is beyond counting, and is given as "
        f"{GREATEST_DAMAGE:g}: it fails in the first cycle."
        for check in checks
        if check.damage == GREATEST_DAMAGE
    ]
    return tuple(found)
