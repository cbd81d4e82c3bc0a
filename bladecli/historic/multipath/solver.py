"""Modes of a blade on one or more load paths, by transfer matrices, in the original's four stages.

Equation numbers, here and in this folder, are those of the bearingless-rotor paper.
Nothing here uses the finite elements, so the two check each other.
"""

import math
from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.formats.cards.block import DEFAULT_COUNT, MultipathOptions
from bladecli.historic.scope import free_vibration
from bladecli.model import Blade, Case, Deck, Mode, limits
from bladecli.model.features import SLENDER
from bladecli.numerics import Array
from bladecli.progress import Progress, counted
from bladecli.rotor.notes import changing_names, first_few, missing_modes
from .beam import MOST_SEGMENTS, too_many_segments
from .motions import named_shapes
from .rotor import Tensions, original_joint, scaled_rotor
from .system import BeamSystem, SystemBuilder

_LARGEST_LOG = 700.0


class Determinants(NamedTuple):
    """Equation 58, made non-dimensional by the radius and the blade's first mass and `ei_flap`."""

    omega: Array
    non_dimensional: Array
    determinant: Array


class MultipathCase(NamedTuple):
    case: Case
    tensions: Tensions
    modes: tuple[Mode, ...] = ()
    numbers: tuple[int, ...] = ()  # each mode's place among all, from 1
    slopes: tuple[tuple[float, float], ...] = ()  # each mode's flap and lag slopes at the clevis
    complex_omega: tuple[complex, ...] = ()  # one of each pair that the paper's clevis gives
    determinants: Determinants | None = None


class MultipathResult(NamedTuple):
    mass: float
    options: MultipathOptions  # as used: `--modes` has had its say
    cases: tuple[MultipathCase, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def determinants(builder: SystemBuilder, options: MultipathOptions, time: float) -> Determinants:
    """Stage 1. `time` makes a frequency non-dimensional."""
    span, step = (options.end or 0.0) - options.start, options.step or 1.0
    omega = options.start + step * np.arange(math.floor(span / step + 1e-9) + 1)
    system = builder.reaching(omega[-1] ** 2)
    if builder.original:
        system = system._replace(joint=original_joint(system.joint))
    sign, log = system.printed_determinant(omega**2)
    if log.max() > _LARGEST_LOG:
        raise SolutionError(
            f"the determinant passes 1e300 at {omega[np.argmax(log > _LARGEST_LOG)]:g} rad/s. "
            "End the table below that, or ask for the frequencies instead."
        )
    return Determinants(omega, omega * time, sign * np.exp(log))


def in_range(builder: SystemBuilder, options: MultipathOptions) -> tuple[BeamSystem, Array, Array]:
    """Stages 2 and 3: the first `count` modes from `start`, or as many as lie below `end`."""
    count = options.most or DEFAULT_COUNT
    lowest, highest = options.start**2, math.inf if options.end is None else options.end**2
    below = _count_below(builder, lowest)
    system, eigenvalues = builder.lowest(below + count + 1, highest)
    inside = np.flatnonzero((eigenvalues.real >= lowest) & (eigenvalues.real <= highest))[:count]
    return system, eigenvalues, inside


def nearest(builder: SystemBuilder, options: MultipathOptions) -> tuple[BeamSystem, Array, Array]:
    """Stage 4: the mode nearest to each given frequency. Only a mode has a shape."""
    given = np.array(options.frequencies)
    count = _count_below(builder, given.max() ** 2) + 2
    system, eigenvalues = builder.lowest(count, math.inf)
    if not len(eigenvalues):
        return system, eigenvalues, np.zeros(0, int)
    omega = np.where(eigenvalues.imag == 0, np.sqrt(eigenvalues.real), np.inf)
    chosen: list[int] = []
    for frequency in given:
        gaps = np.abs(omega - frequency)
        equal = np.flatnonzero(gaps <= gaps.min() + 1e-8 * frequency).tolist()
        chosen.append(next((i for i in equal if i not in chosen), equal[0]))
    return system, eigenvalues, np.array(chosen, int)


def _count_below(builder: SystemBuilder, eigenvalue: float) -> int:
    count = builder.reaching(eigenvalue).below(eigenvalue) if eigenvalue else 0
    if count > limits.MODES:
        raise SolutionError(
            f"{count} modes lie below {math.sqrt(eigenvalue):g} rad/s, and the limit is "
            f"{limits.MODES}. Ask for lower frequencies."
        )
    return count


def _with_modes(
    found: MultipathCase, system: BeamSystem, eigenvalues: Array, chosen: Array, radius: float
) -> MultipathCase:
    """All the real eigenvalues are shaped, since a mode's name depends on those below it."""
    real = eigenvalues.imag == 0
    pairs = eigenvalues[chosen[~real[chosen]]]
    upper = {f"{z.real:.6g}": complex(z.real, abs(z.imag)) ** 0.5 for z in pairs}
    found = found._replace(complex_omega=tuple(upper.values()))
    chosen = chosen[real[chosen]]
    if not len(chosen):
        return found
    modes, slopes = named_shapes(system, eigenvalues[real].real, radius)
    among_real = np.cumsum(real)[chosen] - 1
    return found._replace(
        modes=tuple(modes[i] for i in among_real),
        numbers=tuple((chosen + 1).tolist()),
        slopes=tuple((flap, lag) for flap, lag in slopes[among_real].tolist()),
    )


_NEAR = 1e-3  # a given frequency this close to a natural one is that one, rounded
_WIDEST_RATIO = 1e11


def has_original_clevis(deck: Deck) -> bool:
    """Whether `--original` changes anything: without offsets the two clevises are the same."""
    return deck.original and any(path.ahead or path.above for path in deck.blade.paths)


def assumptions(
    deck: Deck, options: MultipathOptions, cases: Sequence[MultipathCase]
) -> tuple[str, ...]:
    notes = list(free_vibration(deck))
    if has_original_clevis(deck):
        notes.append("Original: the report's clevis, which lacks the twist terms; torsion is low.")
    elif deck.original:
        notes.append("Original: without offset load paths, the report's clevis changes nothing.")
    elif deck.blade.paths:
        notes.append("The clevis is rigid, and the load paths' tensions are iterated to the end.")
    if options.stage == "determinants" and deck.blade.paths:
        notes.append("The determinant also changes sign at poles, where a path alone resonates.")
    if options.stage == "shapes":
        notes.append("Each shape is that of the natural frequency nearest to the one given.")
    return (*notes, *changing_names(cases))


def warnings(options: MultipathOptions, cases: Sequence[MultipathCase]) -> tuple[str, ...]:
    unused = "The frequencies given are not used: they are for the stage `shapes`, ISTAGE 4."
    messages = [unused] if options.frequencies and options.stage != "shapes" else []
    for found in cases:
        where = f"At {found.case}: " if len(cases) > 1 else ""
        messages += [where + warning for warning in _case_warnings(options, found)]
    return first_few(messages)


def _case_warnings(options: MultipathOptions, found: MultipathCase) -> Iterator[str]:
    for omega in found.complex_omega:
        yield (
            f"The report's clevis has no real root near {omega.real:.5g} rad/s: two modes merge "
            f"into the complex pair {omega.real:.5g} +/- {omega.imag:.3g}i. "
            "Leave out --original to find them."
        )
    if options.stage == "shapes":
        for given, mode in zip(options.frequencies, found.modes, strict=False):
            if abs(mode.omega - given) > _NEAR * given:
                yield f"{given:g} rad/s is no natural frequency. The nearest is {mode.omega:.6g}."
    elif options.stage != "determinants":
        yield from _missing(options, found)


def _missing(options: MultipathOptions, found: MultipathCase) -> Iterator[str]:
    if found.numbers and found.numbers[0] > 1 and not found.complex_omega:
        count = found.numbers[0] - 1
        yield (
            f"The range starts at {options.start:g} rad/s, which leaves out the lowest "
            + (f"{count} modes." if count > 1 else "mode.")
        )
    count, asked = len(found.modes), options.most or 0
    if count == limits.MODES and options.end is not None:
        yield f"The list stops at the limit of {count} modes, which may be before the range ends."
    if count + 2 * len(found.complex_omega) >= asked:
        return
    if options.end is None:
        yield from missing_modes(asked, count)
    elif asked < limits.MODES or not count:
        yield (
            f"The range from {options.start:g} to {options.end:g} rad/s holds {count} modes, "
            "fewer than were asked for. Raise its end, or use --modes."
        )


def uses(result: MultipathResult) -> Set[str]:
    return SLENDER


def solve(deck: Deck, progress: Progress) -> MultipathResult:
    deck = deck.slender()
    _check(deck)
    options, wanted = _options(deck), deck.rotor.cases
    cases = tuple(counted((_case(deck, options, case) for case in wanted), len(wanted), progress))
    said = assumptions(deck, options, cases), warnings(options, cases)
    return MultipathResult(deck.blade.mass_moment(), options, cases, *said)


def _check(deck: Deck) -> None:
    paths, place = deck.blade.paths, deck.place(f"{deck.description}.paths")
    if 2 * len(paths) > MOST_SEGMENTS:
        raise too_many_segments()
    if any(p.beam.ea is None and p.beam.coupling_axial.any() for p in paths):
        raise place.error("`multipath` needs `ea` on a path that has `coupling_axial`. Add it.")
    if any(_loses_digits(path.beam, deck.rotor.pitch) for path in paths):
        raise place.error(
            f"a twisted path's bending stiffnesses differ by more than {_WIDEST_RATIO:g} times, "
            "which round-off would spoil. Lower the larger: a ratio of 1e8 is as good as rigid."
        )
    stiffnesses = [(p.beam.ei_lag, p.beam.gj, p.beam.ea) for p in paths]
    if has_original_clevis(deck) and any(k is None for own in stiffnesses for k in own):
        message = "the report's clevis needs `ei_lag`, `gj` and `ea` on every path. Add them."
        raise place.error(message)


def _loses_digits(path: Blade, pitches: tuple[float, ...]) -> bool:
    """A path's stiffness is carried in the rotor's axes, where twist couples the two planes."""
    if path.ei_lag is None or not (path.twist.any() or any(pitches)):
        return False
    ratio = path.ei_lag / path.ei_flap
    return bool(max(ratio.max(), 1 / ratio.min()) > _WIDEST_RATIO)


def _options(deck: Deck) -> MultipathOptions:
    """The options with a count of modes: `modes` overrides the cards' NF and H2."""
    options = deck.options(MultipathOptions)
    if options.stage == "determinants":
        return options
    if options.stage == "shapes":
        given = options.frequencies[: deck.mode_count]
        return options._replace(frequencies=given, most=len(given))
    if deck.mode_count:
        return options._replace(most=deck.mode_count, end=None)
    usual = DEFAULT_COUNT if options.end is None else limits.MODES
    return options._replace(most=options.most or usual)


def _case(deck: Deck, options: MultipathOptions, case: Case) -> MultipathCase:
    original, points = has_original_clevis(deck), 51 if (options.most or 0) <= 20 else 101
    beams, joint, tensions = scaled_rotor(deck, case, points, options.iterations, original)
    builder, found = SystemBuilder(beams, joint, original), MultipathCase(case, tensions)
    if options.stage == "determinants":
        table = determinants(builder, options, _reference_time(deck.blade))
        return found._replace(determinants=table)
    choose = nearest if options.stage == "shapes" else in_range
    return _with_modes(found, *choose(builder, options), deck.blade.tip)


def _reference_time(blade: Blade) -> float:
    """From the first station's mass and flap stiffness; or from some mass, if it has none."""
    mass = blade.mass[0] or blade.mass.max() or blade.mass_moment() / blade.tip
    return math.sqrt(mass * blade.tip**4 / blade.ei_flap[0])
