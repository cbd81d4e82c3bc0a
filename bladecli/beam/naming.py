"""How every method names, orders, scales and signs its modes, and matches them by shape.

The MAC of two shapes a and b is |a* M b|^2 / ((a* M a)(b* M b)). It is 1 where they are the same
but for a complex factor, and 0 where they are orthogonal. Shapes are columns, real or complex,
and any leading axes are a batch, such as the speeds of a sweep.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, repeat
from typing import NamedTuple

import numpy as np

from bladecli.model import DIRECTIONS, Blade, Mode, Shape
from bladecli.numerics import Array, snap
from bladecli.numerics.eigen import quadratic

EQUAL = 1e-8  # frequencies this close, relatively, are one frequency
_DECIMALS = 9  # of a MAC that count, so that round-off never breaks a tie


class Motions(NamedTuple):
    """Several modes' motions along one beam."""

    radius: Array
    values: Array  # (direction, radius, mode), in the order of DIRECTIONS


def shape_radii(blade: Blade, count: int) -> Array:
    """Where the shapes of `count` modes are given, unless a method has stations of its own."""
    return np.linspace(blade.root, blade.tip, 21 if count <= 10 else 101)


def path_radii(path: Blade) -> Array:
    return np.linspace(path.root, path.tip, 11)


def named_modes(
    omega: Array, energies: Array, blade: Motions, count: int, paths: Sequence[Motions] = ()
) -> tuple[Mode, ...]:
    """The lowest `count` of these modes, which come in ascending frequency at any scale.

    `energies[d, i, j]` is the mass product of modes i and j in direction d. Pass a mode or two
    more than `count`, so that a pair of equal frequencies is not cut in half.
    """
    rotation = separation(omega, energies)[:, :count]
    fractions = energy_fractions(quadratic(energies, rotation))
    directions = main_directions(fractions)
    beams = [Motions(beam.radius, beam.values @ rotation) for beam in (blade, *paths)]
    return scaled_modes(omega[:count], fractions, directions, numbered(directions), beams)


def separation(omega: Array, energies: Array) -> Array:
    """Combinations, as columns, that part equal frequencies into the purest flap, lag and so on."""
    rotation = np.eye(len(omega))
    starts = [0, *(np.flatnonzero(np.diff(omega) > EQUAL * omega[1:]) + 1), len(omega)]
    for group in (slice(a, b) for a, b in pairwise(starts) if b - a > 1):
        block = energies[:, group, group]
        unit = np.linalg.inv(np.linalg.cholesky(block.sum(axis=0))).T
        ranked = np.tensordot(np.arange(len(block)), block, 1)
        rotation[group, group] = unit @ np.linalg.eigh(unit.T @ ranked @ unit)[1]
    return rotation


def energy_fractions(energies: Array) -> Array:
    """From kinetic energies by (direction, mode), each one's fraction: (mode, direction)."""
    return snap((energies / energies.sum(axis=0)).T, 1.0, 1e-7)


def main_directions(fractions: Array) -> list[int]:
    """The direction with the most energy; the earlier one where two are equal."""
    return list(np.argmax(np.round(fractions, 7), axis=1).tolist())


def numbered(directions: Sequence[int]) -> list[int]:
    """Each mode's number within its direction."""
    return [directions[: i + 1].count(direction) for i, direction in enumerate(directions)]


def scaled_modes(
    omega: Array, fractions: Array, directions: list[int], numbers: list[int], beams: list[Motions]
) -> tuple[Mode, ...]:
    """Modes whose largest motion in their own direction is 1. `beams[0]` is the blade."""
    each = np.arange(len(omega))
    own = np.concatenate([beam.values[directions, :, each] for beam in beams[::-1]], axis=1)
    size = np.abs(own).max(axis=1)
    # The sign is that of the tip, or of the outermost point that moves.
    outermost = own.shape[1] - 1 - np.argmax(np.abs(own[:, ::-1]) > 1e-6 * size[:, None], axis=1)
    scale = np.where(size > 0, size * np.sign(own[each, outermost]), 1.0)
    blade, *paths = (_shapes(beam, scale) for beam in beams)
    names = [DIRECTIONS[direction] for direction in directions]
    path_shapes = zip(*paths, strict=True) if paths else repeat(())
    shares = map(tuple, fractions.tolist())
    return tuple(map(Mode, names, numbers, omega.tolist(), shares, blade, path_shapes))


def _shapes(beam: Motions, scale: Array) -> Iterator[Shape]:
    by_mode = snap(beam.values / scale, 1.0, 1e-9).transpose(0, 2, 1)
    return (Shape(beam.radius, *motions) for motions in zip(*by_mode, strict=True))


def modal_assurance(references: Array, candidates: Array, mass: Array | None = None) -> Array:
    """The MAC of each reference with each candidate: (..., reference, candidate).

    `mass` is the Hermitian weight M, by default the identity. A shape of no size matches nothing.
    """
    left = references if mass is None else mass @ references
    right = candidates if mass is None else mass @ candidates
    products = np.abs(np.swapaxes(left, -1, -2).conj() @ candidates) ** 2
    reference_sizes = (references.conj() * left).real.sum(axis=-2)
    candidate_sizes = (candidates.conj() * right).real.sum(axis=-2)
    sizes = reference_sizes[..., :, None] * candidate_sizes[..., None, :]
    return np.asarray(products / np.where(sizes > 0, sizes, 1.0))


def closest(mac: Array) -> Array:
    """Each reference's best candidate, which two references may have in common."""
    return np.asarray(np.round(mac, _DECIMALS).argmax(axis=-1))


def one_to_one(mac: Array) -> Array:
    """A candidate of its own for each reference, from (case, reference, candidate).

    The best match is made first, so a clear one is never given up to improve two poor ones.
    """
    if mac.shape[1] > mac.shape[2]:
        raise ValueError("there are fewer candidates than references")
    chosen = closest(mac)
    contested = np.flatnonzero((np.diff(np.sort(chosen)) == 0).any(axis=1))
    left, each = np.round(mac[contested], _DECIMALS), np.arange(len(contested))
    for _ in range(mac.shape[1] if len(each) else 0):
        reference, candidate = np.divmod(left.reshape(len(each), -1).argmax(axis=1), mac.shape[2])
        chosen[contested, reference] = candidate
        left[each, reference, :] = left[each, :, candidate] = -1.0
    return chosen


def tracked(mac: Array, directions: Sequence[int]) -> Array:
    """As `one_to_one`, where references and candidates are both in ascending frequency.

    `directions` are the references', as indices. Those of one direction keep their order: flap 2
    is never above flap 3.
    """
    chosen = one_to_one(mac)
    for direction in set(directions):
        family = np.equal(directions, direction)
        chosen[:, family] = np.sort(chosen[:, family])
    return chosen
