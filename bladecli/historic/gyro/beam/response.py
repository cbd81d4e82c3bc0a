"""The periodic response to precession, by harmonic balance: Sisto and Chang, section 5.2.

They freeze the matrices; here these vary, which matters at two per rev. Root loads are the
sum of the inertia forces, so they are right for motions that the blade is rigid in.
"""

from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.options import Cycle
from bladecli.historic.slender.energy import OUTWARD, POSITION
from bladecli.model import Case, Deck
from bladecli.numerics import Array, Pair, distinct, snap_parts
from bladecli.section.failure.stress import greatest_stress, in_section_axes
from .equations import Equations, Rotation, orders, periodic_motion, rotation

_STEADY_ORDER, _HARMONIC_ORDER = 8, 4  # of the harmonics that are balanced


class ResponseHarmonic(NamedTuple):
    """Each quantity is the real part of its complex amplitude times exp(i * per_rev * azimuth).

    Moments bend or twist the blade toward positive flap, lag and torsion.
    """

    per_rev: float
    tip: Array  # flap, lag, and torsion in degrees
    moment: Array  # at the root: flap, lag, torque
    force: Array  # at the root: flap, lag, tension
    stress: float | None  # the greatest amplitude in the root's section, if it has one


def response(
    deck: Deck, equations: Equations, case: Case, ratio: float, cycle: Cycle, decay: float
) -> tuple[ResponseHarmonic, ...]:
    """The motion and the root loads at each frequency of the forces."""
    turning = rotation(ratio, cycle, equations.cone)
    upward = np.array(list(orders(cycle, _HARMONIC_ORDER if cycle.swings else _STEADY_ORDER)))
    kept = distinct(np.concatenate([-upward, upward]))  # the harmonics of the motion, ascending
    motion = periodic_motion(equations, case.speed, turning, decay, kept)
    shown = turning.harmonics[turning.harmonics > 0]
    length, at_tip = deck.blade.tip - equations.root, equations.structure.motions[0].values[:3, -1]
    tips = 2 * motion[np.searchsorted(kept, shown)] @ at_tip.T
    lever = np.array([1, 1, length])
    tips = snap_parts(tips, np.abs(tips * lever).max() / lever) * [1, 1, np.degrees(1)]
    own = motion @ equations.coordinates.T
    loads = np.array([_root_loads(equations, turning, decay, kept, own, n) for n in shown])
    loads, lever = 2 * case.speed**2 * loads, np.array([[1], [length]])
    loads = snap_parts(loads, np.abs(loads * lever).max() / lever)
    for plane, spring in enumerate(deck.rotor.hinge_springs):
        if spring == 0:  # a free hinge carries no moment
            loads[:, 0, plane] = 0.0
    per_rev, stresses = (shown * turning.base).tolist(), (_stress(deck, case, *x) for x in loads)
    return tuple(map(ResponseHarmonic, per_rev, tips, loads[:, 0], loads[:, 1], stresses))


def _root_loads(
    equations: Equations, turning: Rotation, decay: float, kept: Array, motion: Array, harmonic: int
) -> Pair:
    """One Fourier coefficient of the root's moments and forces, per speed squared.

    `motion` is in the equations' coordinates.
    """
    terms, sources = np.nonzero(harmonic - turning.harmonics[:, None] == kept)
    omega = turning.base * kept[sources, None, None]
    inertia = (2j * decay * omega - omega**2) * np.eye(3) * turning.constant[terms]
    operator = inertia + 2j * omega * turning.cross[terms] + turning.gradient[terms]
    own = turning.gradient[turning.harmonics == harmonic][0]

    def weighted(row: Array) -> Array:
        """The integral over the mass of (this row's displacement)_j times acceleration_k."""
        moved = row[..., :POSITION] @ motion[sources].T
        return np.asarray(np.einsum("tkl,jlt->jk", operator, moved) + row[..., POSITION] @ own.T)

    position, outward = equations.products[:, :, POSITION], equations.products[:, :, OUTWARD]
    dyad = weighted(position - equations.root * outward)
    # The undeflected blade's forces have the deflection, too, as their arm. As in the equations,
    # the lateral ones that grow with the radius are left out.
    counted = turning.gradient[terms] * [[1, 1, 0], [1, 1, 0], [1, 1, 1]]
    arms = equations.arms @ motion[sources].T
    dyad += np.einsum("tkl,jlt->jk", counted, arms)
    turn = dyad - dyad.T
    return turn[[2, 1, 0], [0, 2, 1]], weighted(outward)[2] * [1, -1, -1]


def _stress(deck: Deck, case: Case, moment: Array, force: Array) -> float | None:
    if not deck.sections:
        return None
    angle = deck.blade.angle(case.nose_up)[0]
    return greatest_stress(deck.sections[0], in_section_axes(force[2], moment[0], moment[1], angle))
