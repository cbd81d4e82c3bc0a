"""The public functions. Each imports its method when it is called, so start-up stays short."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from bladecli.errors import InputError, Place, SolutionError
from bladecli.model.progress import Progress, silent

if TYPE_CHECKING:
    from bladecli.methods.campbell.solver import CampbellResult
    from bladecli.methods.freq.solver import FreqResult
    from bladecli.methods.gyro.solver import GyroResult
    from bladecli.methods.influence.solver import InfluenceResult
    from bladecli.methods.intmat.solver import IntmatResult
    from bladecli.methods.modes.solver import ModesResult
    from bladecli.methods.moments.solver import MomentsResult
    from bladecli.methods.multipath.solver import MultipathResult
    from bladecli.methods.verify.solver import VerifyResult
    from bladecli.model.deck import Deck
    from bladecli.numerics.arrays import Array

_Result = TypeVar("_Result")


@contextmanager
def checked_arithmetic() -> Iterator[None]:
    """Turn an overflow or a NaN into an error, so that neither reaches a result."""
    import numpy as np

    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except (ArithmeticError, np.linalg.LinAlgError) as error:
        raise SolutionError(
            f"the arithmetic broke down ({error}). Check the deck for a value of the wrong size."
        ) from error


def load(path: str | os.PathLike[str], settings: Sequence[str] = ()) -> Deck:
    """Read a deck, a card file or another tool's file. Each setting is `dotted.key=value`."""
    from bladecli.formats.load import load as read

    name = os.fspath(path)
    try:
        with checked_arithmetic():
            return read(name, [settings] if isinstance(settings, str) else settings)
    except SolutionError as error:
        raise InputError(str(error), Place(name)) from error


def _solved(solve: Callable[[Deck, Progress], _Result], deck: Deck, progress: Progress) -> _Result:
    if isinstance(deck, str | os.PathLike):
        raise TypeError("an analysis takes a deck, not a path. Pass bladecli.load(path).")
    with checked_arithmetic():
        return solve(deck, progress)


def moments(deck: Deck, progress: Progress = silent) -> MomentsResult:
    """Section properties, deflections, stresses and safety factors under static loads."""
    from bladecli.methods.moments.solver import solve

    return _solved(solve, deck, progress)


def freq(deck: Deck, progress: Progress = silent) -> FreqResult:
    """Coupled flap-lag modes by Rayleigh iteration."""
    from bladecli.methods.freq.solver import solve

    return _solved(solve, deck, progress)


def influence(deck: Deck, progress: Progress = silent) -> InfluenceResult:
    """Flap moments under harmonic airloads, and flap modes, by influence coefficients."""
    from bladecli.methods.influence.solver import solve

    return _solved(solve, deck, progress)


def intmat(deck: Deck, progress: Progress = silent) -> IntmatResult:
    """Coupled flap-lag modes by integrating matrices."""
    from bladecli.methods.intmat.solver import solve

    return _solved(solve, deck, progress)


def multipath(deck: Deck, progress: Progress = silent) -> MultipathResult:
    """Modes of a blade with one or more load paths, by transfer matrices."""
    from bladecli.methods.multipath.solver import solve

    return _solved(solve, deck, progress)


def gyro(deck: Deck, progress: Progress = silent) -> GyroResult:
    """Stability and response under precession, and flutter."""
    from bladecli.methods.gyro.solver import solve

    return _solved(solve, deck, progress)


def modes(deck: Deck, progress: Progress = silent) -> ModesResult:
    """Converged flap, lag, torsion and axial modes by finite elements."""
    from bladecli.methods.modes.solver import solve

    return _solved(solve, deck, progress)


def campbell(deck: Deck, progress: Progress = silent) -> CampbellResult:
    """Modes tracked over a sweep of speed, and their crossings with the per-rev lines."""
    from bladecli.methods.campbell.solver import solve

    return _solved(solve, deck, progress)


def verify(deck: Deck, progress: Progress = silent) -> VerifyResult:
    """The frequencies by every method that applies, and their spread."""
    from bladecli.methods.verify.solver import solve

    return _solved(solve, deck, progress)


def cascade(
    mach: float, k: float, pitch_chord: float, stagger: float, phase: float, axis: float
) -> Array:
    """`[[CL_h, CL_alpha], [CM_h, CM_alpha]]` of a subsonic cascade. Angles are in degrees."""
    from bladecli.aero.cascade import coefficients

    with checked_arithmetic():
        return coefficients(mach, k, pitch_chord, stagger, phase, axis)
