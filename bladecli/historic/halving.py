"""Convergence by halving every interval of a mesh, for `intmat` and `influence`.

Each method brings its own meshes and solves them in its own way. Here are the loop, the measure
of convergence, and Richardson extrapolation.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Generic, TypeAlias, TypeVar

from bladecli.numerics.arrays import Array

Errors: TypeAlias = tuple[float | None, ...]  # relative, by mode; None where there was no check
_Level = TypeVar("_Level")
_Answer = TypeVar("_Answer")


class Refinements(Generic[_Level]):
    """Ever finer discretisations. Each is built when first needed, and kept for the next case."""

    def __init__(self, levels: Iterable[_Level]) -> None:
        self._unbuilt = iter(levels)
        self._built: list[_Level] = []

    def __iter__(self) -> Iterator[_Level]:
        yield from self._built
        for level in self._unbuilt:
            self._built.append(level)
            yield level


def until_converged(
    answers: Iterable[_Answer], agree: Callable[[_Answer, _Answer], bool]
) -> tuple[_Answer, _Answer]:
    """The first two successive answers that agree, coarse then fine; or else the last two.

    There must be two at least.
    """
    for coarse, fine in pairwise(answers):
        if agree(coarse, fine):
            break
    return coarse, fine


def richardson(coarse: Array, fine: Array) -> Array:
    """Richardson extrapolation of a second-order method, from a mesh and its halving."""
    extrapolated: Array = fine + (fine - coarse) / 3
    return extrapolated


def frequency_errors(omega: Array, reference: Array) -> Errors:
    """How far each frequency lies from that of a second solution, which may have fewer."""
    errors = [float(a / b - 1) if b else 0.0 for a, b in zip(omega, reference, strict=False)]
    return (*errors, *[None] * (len(omega) - len(errors)))


def exceeds(error: float | None, tolerance: float) -> bool:
    """An error that could not be estimated exceeds any tolerance."""
    return error is None or abs(error) > tolerance


def error_words(error: float | None) -> str:
    """For a warning about a result with this error."""
    return "could not be checked" if error is None else f"may be {100 * abs(error):.2g} % in error"
