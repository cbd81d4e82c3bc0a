"""What `multipath` assumed, and where it could not give what was asked for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bladecli.formats.cards.controls import MultipathOptions
from bladecli.historic.multipath.solver.result import MultipathCase
from bladecli.historic.scope import free_vibration
from bladecli.model import limits
from bladecli.model.deck import Deck
from bladecli.rotor.notes import changing_names, first_few, missing_modes

_NEAR = 1e-3  # a given frequency this close to a natural one is that one, rounded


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
    return (*notes, *changing_names(found.modes for found in cases))


def warnings(options: MultipathOptions, cases: Sequence[MultipathCase]) -> tuple[str, ...]:
    unused = "The frequencies given are not used: they are for the stage `shapes`, ISTAGE 4."
    messages = [unused] if options.frequencies and options.stage != "shapes" else []
    for found in cases:
        where = f"At {found.case.rpm:g} rpm, pitch {found.case.pitch:g}: " if len(cases) > 1 else ""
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
