"""The assumptions that `intmat` states, and its warnings about an inexact solution."""

from __future__ import annotations

from collections.abc import Sequence

from bladecli.historic.halving import error_words, exceeds
from bladecli.historic.intmat.options import IntmatOptions
from bladecli.historic.intmat.solver.natural import TOLERANCE, IntmatCase
from bladecli.model.deck import Deck
from bladecli.rotor.notes import flap_only

_COARSE = 0.03  # an estimated error above this, on the deck's own intervals, gets a warning
_SKEW = 0.1  # and so does a mass product above this


def assumptions(deck: Deck, options: IntmatOptions) -> tuple[str, ...]:
    if options.refines:
        method = (
            "Mass and stiffness are integrated exactly, and the intervals are halved until no "
            f"frequency changes by more than {100 * TOLERANCE:g} %."
        )
    else:
        method = (
            "Mass and stiffness are polynomials through their values at the stations. The "
            "estimated error is the difference from a finer solution with linear properties."
        )
    return (method, *flap_only(deck))


def warnings(cases: Sequence[IntmatCase], count: int, options: IntmatOptions) -> tuple[str, ...]:
    if not cases:
        return ()
    found = (_missing(cases, count, options), _inexact(cases, options), _skewed(cases, options))
    return tuple(warning for warning in found if warning)


def _where(found: IntmatCase) -> str:
    return f"at {found.case.rpm:g} rpm and pitch {found.case.pitch:g}"


def _cure(options: IntmatOptions) -> str:
    if options.solver == "sweep":
        return "Sweeping drifts in the higher modes: use `solver: qr`, or more `intervals`"
    if options.refines:
        return "Ask for fewer modes, or raise `degree`"
    return "Give more `intervals`, or leave it out"


def _missing(cases: Sequence[IntmatCase], count: int, options: IntmatOptions) -> str:
    fewest = min(cases, key=lambda found: len(found.modes))
    if len(fewest.modes) >= count:
        return ""
    return (
        f"{count} modes were asked for, but {fewest.intervals} intervals give only "
        f"{len(fewest.modes)} {_where(fewest)}. The rest were not computed. {_cure(options)}."
    )


def _inexact(cases: Sequence[IntmatCase], options: IntmatOptions) -> str:
    limit = TOLERANCE if options.refines else _COARSE
    inexact = [
        (index, found, error)
        for found in cases
        for index, error in enumerate(found.errors)
        if exceeds(error, limit)
    ]
    if not inexact:
        return ""
    index, found, error = min(inexact, key=lambda item: item[0])
    size = error_words(error)
    start = "the frequencies did not converge" if options.refines else "the stations are coarse"
    return (
        f"{start}: with {found.intervals} intervals, mode {index + 1} ({found.modes[index].name}) "
        f"{_where(found)} {size}, and higher modes may be worse. {_cure(options)}."
    )


def _skewed(cases: Sequence[IntmatCase], options: IntmatOptions) -> str:
    worst = max(cases, key=lambda found: round(found.orthogonality, 6))
    if worst.orthogonality <= _SKEW:
        return ""
    return (
        f"the modes {_where(worst)} are not orthogonal: a mass product is "
        f"{worst.orthogonality:.2f}, where 0 is exact. {_cure(options)}."
    )
