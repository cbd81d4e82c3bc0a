"""Which mode is which: matching by the modal assurance criterion (MAC).

The MAC of two shapes a and b is |a* M b|^2 / ((a* M a)(b* M b)). It is 1 where they are the same
but for a complex factor, and 0 where they are orthogonal. Shapes are columns, real or complex,
and any leading axes are a batch, such as the speeds of a sweep.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.numerics.arrays import Array

_DECIMALS = 9  # of a MAC that count, so that round-off never breaks a tie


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
    contested = (np.diff(np.sort(chosen)) == 0).any(axis=1)
    if contested.any():
        chosen[contested] = _best_first(np.round(mac[contested], _DECIMALS))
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


def _best_first(mac: Array) -> Array:
    """Overwrites `mac`."""
    count, references, candidates = mac.shape
    cases, chosen = np.arange(count), np.empty((count, references), int)
    for _ in range(references):
        reference, candidate = np.divmod(mac.reshape(count, -1).argmax(axis=1), candidates)
        chosen[cases, reference] = candidate
        mac[cases, reference, :] = mac[cases, :, candidate] = -1.0
    return chosen
