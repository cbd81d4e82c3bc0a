"""The loads of steady precession all along the span: the inertia forces outboard of each radius.

At the root they are those of `response`. Elsewhere the moments are about the deflected axis.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from bladecli.beam import slender
from bladecli.beam.slender import inertia
from bladecli.beam.slender.inertia import OUTWARD, POSITION
from bladecli.beam.slender.points import AXIAL, FLAP, LAG
from bladecli.methods.gyro.solver.beam.equations import Equations
from bladecli.methods.gyro.solver.beam.response import balanced_harmonics, periodic_motion
from bladecli.methods.gyro.solver.beam.rotation import Rotation, rotation
from bladecli.methods.gyro.solver.precession import Cycle
from bladecli.model.deck import Deck
from bladecli.model.mode import DEFAULT_COUNT
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array, distinct

PER_REV = (1, 2)  # the harmonics that steady precession forces
_STEADY = Cycle(swings=0, revolutions=1)
_COUNTED = np.array([[1, 1, 0], [1, 1, 0], [1, 1, 1]])  # as in the equations: see `response`


def span_loads(
    deck: Deck, case: Case, rate: float, decay: float, radius: Array, inboard: Array
) -> Array:
    """Complex amplitudes, (harmonic, radius, 6), of a blade without load paths.

    They are the forces, then the moments, along flap, lag and the span, about the elastic axis.
    At phase 0 the precession's axis lies along the lag direction. `inboard` says of each radius
    whether a point mass there is beyond it.
    """
    radii, speed = distinct(radius), case.speed
    structure, _ = slender.converged(
        deck.blade, deck.rotor, case.nose_up, [speed], DEFAULT_COUNT, radii
    )
    equations = Equations(structure, deck.rotor.precone, speed)
    turning, kept = rotation(rate / speed, _STEADY, equations.cone), balanced_harmonics(_STEADY)
    motion = periodic_motion(equations, speed, turning, decay, kept).T
    term = partial(_outboard, turning, decay, kept, radius, inboard)
    dyad, force, steady = np.split(
        structure.integrate(term, np.hstack([motion.real, motion.imag])), [3, 4], axis=2
    )
    moved = structure.motions[0].values[:, np.searchsorted(radii, radius)] @ motion
    dyad[:, :, 2] -= radius[:, None, None] * force[:, :, 0]
    dyad[:, :, 0] += np.einsum("rt,rhtk->rhk", moved[FLAP], steady)
    dyad[:, :, 1] -= np.einsum("rt,rhtk->rhk", moved[LAG], steady)
    turn = dyad - dyad.swapaxes(2, 3)
    # These are masses times accelerations, with x minus flap: the loads are their negatives.
    loads = np.concatenate([force[:, :, 0] * [1, -1, -1], turn[..., [1, 2, 0], [2, 0, 1]]], axis=2)
    loads[..., 3:] *= [-1, 1, 1]
    return np.asarray(2 * speed**2 * loads.swapaxes(0, 1))


def _outboard(
    turning: Rotation,
    decay: float,
    kept: Array,
    radius: Array,
    inboard: Array,
    at: slender.GaussPoints,
) -> Array:
    """The sums of `_at_points` beyond each radius: (radius, harmonic, row, 3)."""
    values = np.stack([_at_points(turning, decay, kept, n, at) for n in PER_REV], axis=1)
    beyond = np.concatenate([np.cumsum(values[::-1], axis=0)[::-1], 0 * values[:1]])
    left, right = (np.searchsorted(at.of.radius, radius, side) for side in ("left", "right"))
    return np.asarray(beyond[np.where(inboard, left, right)])


def _at_points(
    turning: Rotation, decay: float, kept: Array, harmonic: int, at: slender.GaussPoints
) -> Array:
    """Mass times acceleration at each point, (point, row, 3), per speed squared.

    Three rows are weighted by the position, and one is not. The rest are the undeflected blade's,
    at the harmonics that make this one with each of those `kept`.
    """
    real, imaginary = np.split(np.array(at.motions), 2, axis=2)
    motions = real + 1j * imaginary  # (motion, point, kept)
    picks = (harmonic - kept[:, None] == turning.harmonics).astype(float)
    cross, gradient, constant = (
        np.tensordot(picks, each, 1) for each in (turning.cross, turning.gradient, turning.constant)
    )
    omega = kept[:, None, None]
    operator = (
        (2j * decay * omega - omega**2) * np.eye(3) * constant + 2j * omega * cross + gradient
    )
    own = turning.gradient[turning.harmonics == harmonic][0]
    units = np.eye(9).reshape(9, 3, 3)
    products = np.array([inertia.first_order(at.of, unit) for unit in units]).reshape(
        3, 3, -1, 8, 8
    )

    def weighted(row: Array) -> Array:
        moved = np.einsum("jlpm,mpt->pjtl", row[..., :POSITION], motions, optimize=True)
        still = np.einsum("jlp,kl->pjk", row[..., POSITION], own)
        return np.asarray(np.tensordot(moved, operator, ([2, 3], [0, 2])) + still)

    lateral = np.arange(len(motions)) != AXIAL
    arms = np.einsum(
        "jlpm,mpt->pjtl", products[..., :POSITION, POSITION] * lateral, motions, optimize=True
    )
    dyad = weighted(products[..., POSITION, :]) + np.tensordot(
        arms, gradient * _COUNTED, ([2, 3], [0, 2])
    )
    steady = np.einsum("lp,tkl->ptk", products[2, :, :, OUTWARD, POSITION], gradient * _COUNTED)
    return np.concatenate([dyad, weighted(products[..., OUTWARD, :])[:, 2:], steady], axis=1)
