"""The blade without precession: its static tip deflections, and its modes with Coriolis forces."""

from __future__ import annotations

import numpy as np

from bladecli.historic import slender
from bladecli.historic.gyro.solver.beam.basis import extended_modes
from bladecli.historic.gyro.solver.beam.equations import Equations
from bladecli.historic.gyro.solver.beam.floquet import gyroscopic_modes
from bladecli.model.mode import Mode
from bladecli.model.rotor import Rotor
from bladecli.numerics.arrays import Array, snap
from bladecli.rotor.state import EXTRA_MODES

SLOWEST = 1e-7  # per rev: a free hinge is given this frequency, so that its mode has a shape
_MORE_MODES = 10


def tip_flexibility(structure: slender.Structure, rotor: Rotor) -> Array | None:
    """Flap and lag of the tip at rest, per unit of each force there. None on a free hinge."""
    if 0.0 in rotor.hinge_springs:
        return None
    tip = structure.motions[0].values[:2, -1]
    flexibility = tip @ np.linalg.solve(structure.elastic, tip.T)
    return snap(flexibility, noise=1e-13)


def modes(equations: Equations, speed: float, count: int) -> tuple[Mode, ...]:
    """The lowest modes. Coriolis forces make them complex: a shape is its main part, in phase."""
    structure = equations.structure
    if not speed:
        return structure.modes(structure.solve(speed, count + EXTRA_MODES), count)
    plain = structure.solve(speed, count + _MORE_MODES)
    wanted = slice(count + EXTRA_MODES)
    loads = equations.spin_coriolis(plain.vectors[:, wanted])
    omega, basis = extended_modes(structure, speed, plain, loads, 1e-12)
    coriolis = basis.T @ equations.spin_coriolis(basis)
    if np.abs(coriolis).max() < 1e-12:
        return structure.modes(plain, count)
    per_rev, states = gyroscopic_modes(np.maximum(omega, SLOWEST), coriolis)
    upper = slice(len(omega), None)
    per_rev, rates = per_rev[upper][wanted], states[upper, upper][:, wanted]
    # This phase makes the real part as large as it can be.
    coordinates = (rates * np.exp(-0.5j * np.angle((rates * rates).sum(axis=0)))).real
    found = plain._replace(
        omega=speed * snap(per_rev, 2 * SLOWEST, 1.0), vectors=basis @ coordinates
    )
    return structure.modes(found, count)
