"""One verdict on stress, the walls' stability and fatigue; what it assumes, and its warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from bladecli.errors import reading_warnings
from bladecli.model import SI, Deck
from bladecli.progress import Progress, counted, part_of
from bladecli.rotor.loads import air_notes, with_operating_cases
from bladecli.rotor.notes import first_few, of_load_cases, of_the_beam
from bladecli.section.failure.fatigue import GREATEST_DAMAGE
from bladecli.section.failure.walls import ASSUMED_POISSON, has_assumed_constants
from . import unchecked
from .buckling import KNOCK_DOWN, BucklingSearch
from .cases import Loads
from .fatigue import FatigueSearch
from .histories import HOURS_IN_A_YEAR, EquivalentLoad, HistoryReader, Recorded, equivalent_loads
from .options import Revolving, StrengthOptions
from .recordings import Recording
from .result import Check, StrengthResult
from .stress import StressSearch
from .unchecked import used_materials

_IN_MEMORY = 32 << 20  # bytes of histories; more wait on disk
_METAL = 40e9  # Pa: an isotropic material that is stiffer is no plastic
_NO_PASS = "Nothing could be checked, so the blade does not pass."


def assumptions(
    deck: Deck, loads: Loads, buckling: BucklingSearch, checks: Sequence[Check]
) -> tuple[str, ...]:
    scaling = (
        "A factor scales the stresses that were found; the blade is not bent again. Stresses "
        "interact by von Mises' rule if the material is isotropic, and else by Tsai and Wu's. No "
        "standard is followed."
    )
    defaults = {f"{c.default_strength} of {c.part}": None for c in checks if c.default_strength}
    low = f"A factor marked * rests on a low default, for want of: {'; '.join(defaults)}."
    of_cases = *_of_loads(deck, loads), *_of_buckling(deck, buckling), *_of_fatigue(deck)
    return scaling, *([low] if defaults else []), *of_cases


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
    yield from air_notes(deck, loads.loadings)


def _of_buckling(deck: Deck, buckling: BucklingSearch) -> Iterator[str]:
    if not buckling.walled:
        if not deck.tables:
            yield "The sections that are loaded are stout and solid, so none buckles locally."
        return
    yield (
        f"A factor of buckling, wrinkling or flattening is {KNOCK_DOWN:g} of the perfect "
        "section's, with the spin's tension held. An imperfect wall may bear far less."
    )
    if assumed := [m.name for m in used_materials(deck) if has_assumed_constants(m)]:
        yield (
            f"Across the span, {', '.join(assumed)} has a low guess for its modulus, and for "
            f"buckling a Poisson's ratio of {ASSUMED_POISSON:g}. Give `transverse_modulus` and "
            "`poisson` for a closer factor."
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
            "A revolving blade bears its weight, on a level shaft unless the case or the nacelle "
            "says otherwise. It meets no turbulence, which understates the flap damage."
        )


def _of_histories(options: StrengthOptions) -> Iterator[str]:
    histories = [item for item in options.fatigue if isinstance(item, Recorded)]
    for item in histories:
        more = f", and their like at {len(item.radii) - 1} more radii" * (len(item.radii) > 1)
        if item.channels:
            yield f"The history {item.name} is read from the channels {item.channels}{more}."
        if item.hours:
            runs = f" in {len(item.seconds)} runs" * (len(item.seconds) > 1)
            yield f"The history {item.name} lasts {sum(item.seconds):.6g} seconds{runs}."
    if any(any(item.seconds) for item in histories):
        yield (
            "An equivalent load is the range of equal cycles at 1 Hz that do the histories' damage "
            "in the same time. It has no mean correction and no partial factor, and the cycles "
            "that a run leaves open count as halves."
        )
    if options.wind:
        yield (
            f"A Weibull wind of mean {options.wind.mean:g} and shape {options.wind.shape:g} "
            "shares the years among the runs. Each wind speed stands for all that are nearest to "
            "it, so the lowest takes the calms and the highest the storms."
        )


def warnings(deck: Deck, checks: Sequence[Check]) -> tuple[str, ...]:
    options, found = deck.options(StrengthOptions), list(of_load_cases(deck))
    turning = sum(item.hours or 0.0 for item in options.fatigue if isinstance(item, Revolving))
    hours = max([turning, *(x.hours or 0.0 for x in options.fatigue if isinstance(x, Recorded))])
    if options.years and hours > 1.01 * HOURS_IN_A_YEAR * options.years:
        found.append(
            f"The fatigue list has {hours:g} hours, which is {hours / HOURS_IN_A_YEAR:.4g} years, "
            f"but `years` is {options.years:g}. Check both: the life in years rests on them."
        )
    if deck.theory == "slender":
        found.append("The deck asks for the slender beam, but `strength` takes the exact one.")
    for material in used_materials(deck) if options.fatigue else ():
        metal = material.is_isotropic and material.modulus * deck.units.factor(SI, 1, -2) > _METAL
        if metal and material.fatigue_slope and not material.fatigue_range:
            found.append(
                f"{material.name} seems to be a metal, whose S-N line does not start at its "
                "strength. Give a point on it, as `fatigue_range` and `fatigue_cycles`."
            )
    beyond = f"is beyond counting, and is given as {GREATEST_DAMAGE:g}: it fails in the first cycle"
    ruined = (check.part for check in checks if check.damage == GREATEST_DAMAGE)
    found += [f"The fatigue damage of {part} {beyond}." for part in ruined]
    return tuple(found)


def solve(deck: Deck, progress: Progress) -> StrengthResult:
    items = deck.options(StrengthOptions).fatigue
    stages = 2 if any(isinstance(item, Recording) for item in items) else 1
    with SpooledTemporaryFile(_IN_MEMORY) as store:
        with reading_warnings() as read_warnings:
            of_reading = part_of(progress, 0, stages) if deck.sections else progress
            options, equivalent = with_histories(deck, store if deck.sections else None, of_reading)
        deck = replace(with_operating_cases(deck), blocks={**deck.blocks, "strength": options})
        result = StrengthResult(options, unchecked.WITHOUT_GEOMETRY)
        if deck.sections:
            result = _checked(deck, options, store, part_of(progress, stages - 1, stages))
    missing = [f"Not checked: {one.name}. {one.reason}" for one in result.unchecked if one.warns]
    missing += [] if result.checks else [_NO_PASS]
    notes = *result.notes, *_of_histories(options)
    warned = *first_few(read_warnings), *result.warnings, *missing
    return result._replace(equivalent_loads=equivalent, notes=notes, warnings=warned)


def with_histories(
    deck: Deck, store: IO[bytes] | None, progress: Progress
) -> tuple[StrengthOptions, tuple[EquivalentLoad, ...]]:
    """The options with each `Recording` read, and the equivalent loads of them all."""
    options = deck.options(StrengthOptions)
    unread = [item for item in options.fatigue if isinstance(item, Recording)]
    own = {material.fatigue_slope for material in used_materials(deck) if material.fatigue_slope}
    slopes = np.array(sorted({*options.slopes, *own}))
    found = HistoryReader(deck, slopes, store).read(unread, options.years, options.wind, progress)
    each = iter(found)
    items = (next(each) if isinstance(item, Recording) else item for item in options.fatigue)
    return options._replace(fatigue=tuple(items)), tuple(equivalent_loads(found, slopes))


def _checked(
    deck: Deck, options: StrengthOptions, store: IO[bytes], progress: Progress
) -> StrengthResult:
    loads, factors = Loads(deck, options, store), options.partial_factors
    stress, radius = StressSearch(loads, factors.load * factors.material), loads.stations.radius
    buckling = BucklingSearch(deck, loads, factors.load * factors.buckling)
    fatigue = FatigueSearch(loads, factors)
    for station in counted(range(len(radius)), len(radius), part_of(progress, 0, 2)):
        stress.visit(station)
        fatigue.visit(station)
    buckling.search(part_of(progress, 1, 2))
    peaks = tuple(stress.peaks())
    checks = [*stress.checks(peaks), *buckling.checks(), *fatigue.checks()]
    checks.sort(key=lambda check: float(f"{check.factor:.8g}"))
    usage = stress.usage | buckling.usage | {"fatigue": fatigue.usage}
    kinds = {check.kind for check in checks}
    with np.errstate(divide="ignore"):
        along = {kind: 1 / values for kind, values in usage.items() if kind in kinds}
    return StrengthResult(
        options=options,
        cases=tuple(case.name for case in loads.cases),
        checks=tuple(checks),
        peaks=peaks,
        cycle_counts=tuple(source.amount for source in loads.sources),
        radius=radius,
        along_span=along,
        unchecked=unchecked.of(deck, loads, buckling, checks, {peak.part for peak in peaks}),
        notes=assumptions(deck, loads, buckling, checks),
        warnings=first_few(loads.warnings) + warnings(deck, checks),
    )
