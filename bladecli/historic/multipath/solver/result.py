"""What `multipath` returns, in the deck's units."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.formats.cards.controls import MultipathOptions
from bladecli.model.mode import Mode
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array

PATH_POINTS, BLADE_POINTS = 21, 101  # equally spaced, at which the original lists its values


class Tensions(NamedTuple):
    """A blade without load paths counts as one path of no length."""

    at_clevis: Array  # (path,): those that the modes were found with
    passes: Array  # (pass, path): at the clevis, to start with and after each iteration
    own: Array  # (path, PATH_POINTS): what each path's own mass adds along it
    blade: Array  # (BLADE_POINTS,)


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
