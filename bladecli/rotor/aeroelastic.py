"""One blade's damped equations in the air, in its lowest modes and the hub's six motions.

The hub's motions are along and about its own axes, which turn with the blade. Their rows give the
force, and the moment about the moving hub, that it must add to move the blade so.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from bladecli.beam.equations import Balance, work_matrix
from bladecli.beam.naming import energy_fractions, main_directions, numbered, separation
from bladecli.beam.shape import SmallMotions, rigid_motions
from bladecli.model import DIRECTIONS, Deck
from bladecli.model.matrices import TORSION, inertias
from bladecli.numerics import Array, Z, about, skew
from bladecli.numerics.eigen import lowest_eigenpairs, quadratic
from .axes import ground_axes
from .state import Solved, Vibration, kinetic_energies
from .strips import AirMatrices, StripTheory

_RIGID = 1000  # times the slowest motion: a mode above this is left out
_SAMPLES = (np.arange(16) + 0.5) / 16  # of the length, where shapes are compared between cases


class Resolution(NamedTuple):
    """How many of each are taken. Steady air has no terms in the wake."""

    blade_modes: int
    tower_modes: int  # each way
    wake_terms: int
    per_rev: float = np.inf  # beyond the first six, the blade's modes lie under this


class BladeEquations(NamedTuple):
    """`matrices` are the stiffness, the damping and the mass, with the air's: (3, size, size)."""

    names: list[str]  # of the modes, in the axes that turn with the pitch
    only: list[str]  # the one pattern that each may take, if the rotor teeters
    omega: Array
    matrices: Array
    air: AirMatrices
    hinges: dict[str, Array]  # each one's angle per unit of each coordinate
    shapes: Array  # (sample, mode): their motions, each weighted by the root of its mass
    thrust: float  # the steady loads on the hub, along the shaft and about it
    moment: float
    mass: float


def blade_equations(
    deck: Deck, found: Solved, structural: Array, resolution: Resolution, slowest: float
) -> BladeEquations:
    """`structural` is the beam's damping, and `slowest` the support's lowest frequency, if any."""
    assert found.vibration is not None
    balance, axes = found.steady.balance, ground_axes(0.0, 0.0, deck.rotor.precone)
    modes_of = partial(_modes, found.vibration, found.loading.case.speed, resolution, slowest)
    names, omega, basis = modes_of(0)
    only = [""] * len(names)
    if deck.rotor.root == "teetering":  # the hinge turns only if the blades move in opposite ways
        clamped = modes_of(1)
        only = ["differential"] * len(names) + ["collective"] * len(clamped[0])
        names = ["teeter" if name == "flap 1" else name for name in names] + clamped[0]
        omega, basis = np.append(omega, clamped[1]), np.hstack([basis, clamped[2]])
    hub = np.block([[axes, -skew(balance.root) @ axes], [0 * axes, axes]])
    modes, rigid = found.steady.motions.combined(basis), rigid_motions(balance.beam, balance.shape)
    both = zip(modes, rigid.combined(hub), strict=True)
    motions = SmallMotions._make(np.concatenate(pair, axis=-1) for pair in both)
    motion, coordinates = motions.motion, motions.coordinates[: len(structural)]
    stiffness, force = balance.stiffness(motions), balance.loads[:, :3].sum(axis=0)
    stiffness[-3:, -3:] -= axes.T @ skew(force) @ skew(balance.root) @ axes  # the root's arm turns
    damping = (
        work_matrix(motion, balance.gyroscopic @ motion) + coordinates.T @ structural @ coordinates
    )
    matrices = np.array([stiffness, damping, work_matrix(motion, balance.moving_mass @ motion)])
    air = AirMatrices.without_wake(0 * matrices)
    if found.air:
        hub_turn = np.pad(axes, ((0, 0), (len(names) + 3, 0)))
        air = StripTheory(balance, found.air, motion, hub_turn).matrices(resolution.wake_terms)
    moment = balance.root_moment + np.cross(balance.root, force)
    return BladeEquations(
        names,
        only,
        omega,
        matrices - air.by_motion,
        air,
        hinges=dict(zip(balance.beam.hinges, coordinates, strict=False)),
        shapes=_sampled(balance, modes),
        thrust=float(force @ axes[:, 0]),
        moment=float(moment @ axes[:, 0]),
        mass=float(balance.mass[:, 0, 0].sum()),
    )


def _modes(
    vibration: Vibration, speed: float, resolution: Resolution, slowest: float, first: int
) -> tuple[list[str], Array, Array]:
    """Without Coriolis forces: their names, frequencies and vectors, of unit mass.

    The degrees of freedom before the `first` are locked.
    """
    stiffness, _, mass = vibration.matrices
    lowest = min([slowest, *vibration.omega[vibration.omega > 0]])
    ceiling = (_RIGID * max(speed, lowest)) ** 2
    own = stiffness[first:, first:], mass[first:, first:]
    squares, vectors = lowest_eigenpairs(*own, resolution.blade_modes, vibration.shift, ceiling)
    omega = np.sqrt(np.where(squares > 1e-15 * vibration.shift, squares, 0.0))  # or a free hinge
    vectors = np.pad(vectors, ((first, 0), (0, 0)))
    kept = (omega < resolution.per_rev * speed) | (np.arange(len(omega)) < 6) | (not speed)
    omega, vectors, names = omega[kept], vectors[:, kept], []
    if len(omega):
        energies = kinetic_energies(vibration.balance, vibration.motions.combined(vectors), True)
        purest = separation(omega, energies)
        directions = main_directions(energy_fractions(quadratic(energies, purest)))
        names = [
            f"{DIRECTIONS[d]} {n}" for d, n in zip(directions, numbered(directions), strict=True)
        ]
        vectors = vectors @ purest / np.sqrt(quadratic(mass, vectors @ purest))
    return names, omega, vectors


def _sampled(balance: Balance, modes: SmallMotions) -> Array:
    blade = balance.beam.blade
    radii = blade.root + blade.length * _SAMPLES
    inertia, motion = inertias(blade.at(radii)), modes.at(balance.beam.grid, 0, radii)
    shift = about(Z, -balance.forcing.pitch) @ motion[:, :3]
    mass = np.sqrt(balance.mass[:, 0, 0].sum() / len(radii))
    twist = (
        np.sqrt(inertia[:, TORSION, TORSION] * blade.length / len(radii))[:, None] * motion[:, 5]
    )
    return np.vstack([*(mass * shift), twist])
