"""The equations of motion under spin and precession, and their modes: Sisto and Chang, 4.

Time is the angle of spin, and the axes are those of `slender.energy`. Every inertia force is linear
in the matrices W and A of `rotation`, so the blade is integrated once for each of their entries.
Modes alone will not do: Coriolis forces stretch the blade, and that moves the narrow resonances.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from bladecli.historic import slender
from bladecli.historic.gyro.options import Cycle
from bladecli.historic.slender import energy
from bladecli.historic.slender.energy import AXIAL, OUTWARD, POSITION
from bladecli.model import Mode, Rotor
from bladecli.numerics import Array, Pair, distinct, skew, snap
from bladecli.numerics.eigen import lowest_eigenpairs
from bladecli.numerics.floquet import radau
from bladecli.rotor.state import EXTRA_MODES

_STAGES = 8
_STEP = 4.0  # radians of the fastest motion followed; it then loses 3e-8 of itself in a step


class PeriodicSystem(NamedTuple):
    """C and K as Fourier coefficients, (harmonic, n, n), of exp(i * harmonic * base * t)."""

    mass: Array
    damping: Array
    stiffness: Array
    harmonics: Array  # whole numbers, of both signs
    base: float


def step_count(period: float, fastest: float) -> int:
    return math.ceil(period * fastest / _STEP)


def transitions(system: PeriodicSystem, period: float, fastest: float) -> Array:
    """The matrices that carry (q, q') from time 0 to each of some equal steps of one period.

    By Radau collocation, motions up to the frequency `fastest` are followed. Far faster ones
    yield as springs, and their own vibration dies out, so it is not aliased into a false resonance.
    """
    steps, n = step_count(period, fastest), len(system.mass)
    h, (nodes, weights) = period / steps, radau(_STAGES)
    once, twice = h * weights, h * h * weights @ weights
    both = np.stack([system.damping, system.stiffness]).reshape(2, -1, n * n)
    inertia, factors = np.kron(np.eye(_STAGES), system.mass), np.stack([once, twice], axis=2)
    states = np.empty((steps + 1, 2, n, 2 * n))
    states[0] = np.eye(2 * n).reshape(2, n, 2 * n)
    for step, (q, rate) in enumerate(states[:-1]):
        phases = np.exp(1j * system.base * np.outer(h * (step + nodes), system.harmonics))
        c, k = (phases @ both).real.reshape(2, _STAGES, n, n)
        stages = factors[:, None] @ np.stack([c, k], axis=2)
        loads = c @ rate + k @ (q + h * nodes[:, None, None] * rate)
        matrix = inertia + stages.reshape(inertia.shape)
        acceleration = -np.linalg.solve(matrix, loads.reshape(-1, 2 * n)).reshape(_STAGES, -1)
        states[step + 1, 0] = q + h * rate + (twice[-1] @ acceleration).reshape(q.shape)
        states[step + 1, 1] = rate + (once[-1] @ acceleration).reshape(q.shape)
    return states.reshape(-1, 2 * n, 2 * n)


def harmonic_balance(system: PeriodicSystem, force: Array, kept: Array) -> Array:
    """The periodic motion's Fourier coefficients at the harmonics `kept`: (harmonic, n).

    `force` holds coefficients at the system's own harmonics, all of which must be kept.
    """
    n, omega = len(system.mass), system.base * kept
    matrix = np.zeros((len(kept), len(kept), n, n), complex)
    matrix[range(len(kept)), range(len(kept))] = -(omega**2)[:, None, None] * system.mass
    rows, columns, terms = np.nonzero((kept[:, None] - kept)[..., None] == system.harmonics)
    rates = 1j * omega[columns, None, None]
    matrix[rows, columns] += system.stiffness[terms] + rates * system.damping[terms]
    loads = (kept[:, None] == system.harmonics) @ force
    square = matrix.transpose(0, 2, 1, 3).reshape(loads.size, loads.size)
    return np.linalg.solve(square, loads.ravel()).reshape(loads.shape)


def state_modes(omega: Array, coriolis: Array) -> Pair:
    """The frequencies of q'' + G q' + omega^2 q = 0, ascending from the most negative.

    Their vectors are of (omega q, q'), and orthonormal.
    """
    spring = np.diag(omega)
    return np.linalg.eigh(-1j * np.block([[0 * spring, spring], [-spring, -coriolis]]))


_MOST_DOFS, _LOWER_MODES = 360, 240
_UNIT_MATRICES = np.eye(9).reshape(3, 3, 3, 3)
_HIGHEST = 1e13  # per rev squared: a shape above this has no mass but round-off
SLOWEST = 1e-7  # per rev: a free hinge is given this frequency, so that its mode has a shape
_MORE_MODES = 10
_RESPONSE_MODES = 20


class Rotation(NamedTuple):
    """Coefficients of exp(i * harmonic * base * time), each (harmonic, 3, 3).

    A point at r that moves at v among these axes has the further acceleration 2 W v + A r.
    """

    harmonics: Array
    base: float
    cross: Array  # W: the cross product with the angular velocity
    gradient: Array  # A = W' + W W
    spin_gradient: Array  # the part of A that is there without precession

    @property
    def constant(self) -> Array:
        """1 for the constant term and 0 for the rest, as a factor of matrices."""
        return np.asarray((self.harmonics == 0)[:, None, None], float)


def rotation(ratio: float, cycle: Cycle, cone: float) -> Rotation:
    """Spin, and a precession `ratio` times as fast, which at time 0 is greatest and about y."""
    turns, swings = cycle.revolutions, cycle.swings
    own = np.array([0, turns + swings, turns - swings, -turns - swings, swings - turns])
    forward = ratio / 4 * np.array([0, 1, 1j])  # of cos(nu t) (cos t, -sin t)
    velocity = np.array([[1, 0, 0], forward, forward, forward.conj(), forward.conj()])
    terms = skew(velocity @ energy.shaft_axes(cone).T)
    harmonics = distinct((own[:, None] + own).ravel())
    cross = np.tensordot(harmonics[:, None] == own, terms, 1)
    squared = np.tensordot(harmonics[:, None, None] == own[:, None] + own, terms[:, None] @ terms)
    gradient = 1j * harmonics[:, None, None] / turns * cross + squared
    spin = (harmonics == 0)[:, None, None] * (terms[0] @ terms[0]).real
    return Rotation(harmonics, 1 / turns, cross, gradient, spin)


def orders(cycle: Cycle, highest: int) -> dict[int, int]:
    """Each harmonic from 0 up that the powers of the precession reach, with the least power."""
    reached: dict[int, int] = {}
    for order in range(highest + 1):
        counts = range(-order, order + 1, 2)
        for harmonic in (a * cycle.revolutions + b * cycle.swings for a in counts for b in counts):
            reached.setdefault(abs(harmonic), order)
    return dict(sorted(reached.items()))


def _by_entry(term: Callable[[Array], Array]) -> Array:
    """A term that is linear in a 3 by 3 matrix, for each entry of it: (3, 3, ...)."""
    return np.array([[term(unit) for unit in row] for row in _UNIT_MATRICES])


def _products(at: slender.GaussPoints) -> Array:
    """The integral over the mass of d_i d_j: (3, 3, dof + 2, dof + 2).

    The last two displacements d are `POSITION` and `OUTWARD`.
    """
    motions = [np.pad(motion, ((0, 0), (0, 2))) for motion in at.motions]
    position, outward = np.zeros((2, *motions[0].shape))
    position[:, POSITION] = outward[:, OUTWARD] = 1.0
    columns = [*motions, position, outward]
    return _by_entry(lambda unit: energy.assemble(energy.first_order(at.of, unit), columns))


def _arms(at: slender.GaussPoints) -> Array:
    """The integral over the mass of d_i r_j: (3, 3, dof). Stretch is too small to be an arm."""

    def term(unit: Array) -> Array:
        section = energy.first_order(at.of, unit)[..., POSITION]
        each = [section[:, i] @ motion for i, motion in enumerate(at.motions) if i != AXIAL]
        return np.asarray(sum(each))

    return _by_entry(term)


class Equations:
    """A structure with its inertia forces. A `basis` holds shapes over its dofs, as columns.

    `products` and `arms` are over `coordinates`: the degrees of freedom themselves, or a very fine
    mesh's lower modes, which keeps the memory small.
    """

    def __init__(self, structure: slender.Structure, precone: float, top_speed: float) -> None:
        self.structure, self.cone = structure, math.radians(precone)
        self.root = min(beam.blade.root for beam in structure.beams)
        shapes = self.coordinates = np.eye(len(structure.mass))
        if len(shapes) > _MOST_DOFS:
            shapes = structure.solve(top_speed, _LOWER_MODES).vectors
            self.coordinates = shapes.T @ structure.mass
        self.products = structure.integrate(_products, shapes)
        self.arms = structure.integrate(_arms, shapes)
        self._moving = self.products[..., :POSITION, :POSITION]
        self._stiffness = structure.integrate(
            lambda at: _by_entry(partial(energy.rotation_stiffness, at)), shapes
        )
        if len(structure.beams) > 1:
            # What the terms of the structure's own mass leave is the blade's pull on its paths.
            own = structure.integrate(lambda at: energy.centrifugal_stiffness(at, self.cone))
            pull = (structure.centrifugal(top_speed) - own) / math.cos(self.cone) ** 2
            self._stiffness[2, 2] -= shapes.T @ pull @ shapes

    def spin_coriolis(self, basis: Array) -> Array:
        """The Coriolis forces of spin alone, for a unit rate of each shape."""
        return self._applied(2 * energy.spin_cross(self.cone), self._moving, basis)

    def couplings(self, turning: Rotation, basis: Array) -> Pair:
        """By harmonic: each shape's Coriolis forces, and the stiffness that precession adds."""
        coriolis = self._applied(2 * turning.cross, self._moving, basis)
        added = turning.gradient - turning.spin_gradient
        return coriolis, self._applied(added, self._stiffness, basis)

    def _applied(self, entries: Array, integrals: Array, basis: Array) -> Array:
        return np.tensordot(entries, self.coordinates.T @ (integrals @ (self.coordinates @ basis)))

    def forces(self, turning: Rotation) -> Array:
        """By harmonic, the forces on the undeflected blade."""
        per_entry = self.products[..., :POSITION, POSITION] @ self.coordinates
        return -np.tensordot(turning.gradient, per_entry)

    def system(self, speed: float, turning: Rotation, decay: float, basis: Array) -> PeriodicSystem:
        """Equation 38, with the Coriolis matrix, and a damping of 2 * decay * M."""
        mass = basis.T @ self.structure.mass @ basis
        steady = basis.T @ self.structure.stiffness(speed) @ basis / speed**2
        coriolis, added = (basis.T @ forces for forces in self.couplings(turning, basis))
        damping = coriolis + turning.constant * 2 * decay * mass
        stiffness = added + turning.constant * steady
        return PeriodicSystem(mass, damping, stiffness, turning.harmonics, turning.base)


def shifted_stiffness(structure: slender.Structure, speed: float) -> Array:
    """Per speed squared, with the mass added, so that a free hinge has some too."""
    return np.asarray(structure.stiffness(speed) / speed**2 + structure.mass)


def residual_shapes(
    structure: slender.Structure, speed: float, modes: Array, loads: Array, least: float
) -> Array:
    """What the modes leave of the deflections under `loads`, which are columns, per speed squared.

    The shapes have unit energy. Those on which the loads do less work than `least` are dropped.
    """
    definite = shifted_stiffness(structure, speed)
    unit = modes / np.sqrt((modes * (definite @ modes)).sum(axis=0))
    real = np.hstack([loads.real, loads.imag])
    real = real[:, np.abs(real).max(axis=0) > 0]
    left = real - definite @ unit @ (unit.T @ real)
    shapes = np.linalg.solve(definite, left)
    work, coordinates = np.linalg.eigh(left.T @ shapes)
    kept = work > max(least, 1e-12 * work.max(initial=0.0))
    return np.asarray(shapes @ coordinates[:, kept] / np.sqrt(work[kept]))


def extended_modes(
    structure: slender.Structure, speed: float, modes: slender.Solution, loads: Array, least: float
) -> Pair:
    """The modes, then their `residual_shapes` as modes: per rev, and vectors of unit mass."""
    shapes = residual_shapes(structure, speed, modes.vectors, loads, least)
    mass = shapes.T @ structure.mass @ shapes
    if mass.max(initial=0.0) < 1 / _HIGHEST:
        return modes.omega / speed, modes.vectors
    stiffness = np.eye(len(mass)) - mass
    eigenvalues, coordinates = lowest_eigenpairs(stiffness, mass, len(mass), 1.0, _HIGHEST)
    omega = np.concatenate([modes.omega / speed, np.sqrt(eigenvalues)])
    return omega, np.hstack([modes.vectors, shapes @ coordinates])


def periodic_motion(
    equations: Equations, speed: float, turning: Rotation, decay: float, kept: Array
) -> Array:
    """The Fourier coefficients of every degree of freedom: (harmonic, dof)."""
    structure, forces = equations.structure, equations.forces(turning)
    modes = structure.solve(speed, _RESPONSE_MODES)
    unit = modes.vectors / np.hypot(modes.omega / speed, 1)
    deflections = np.linalg.solve(shifted_stiffness(structure, speed), forces.T)
    work = np.abs((forces.T.conj() * deflections).sum(axis=0))
    loads = forces.T[:, work > 0] / np.sqrt(work[work > 0])
    basis = np.hstack([unit, residual_shapes(structure, speed, unit, loads, 1e-14)])
    system = equations.system(speed, turning, decay, basis)
    return np.asarray(harmonic_balance(system, forces @ basis, kept) @ basis.T)


def tip_flexibility(structure: slender.Structure, rotor: Rotor) -> Array | None:
    """Flap and lag of the tip at rest, per unit of each force there. None on a free hinge."""
    if 0.0 in rotor.hinge_springs:
        return None
    tip = structure.motions[0].values[:2, -1]
    flexibility = tip @ np.linalg.solve(structure.elastic, tip.T)
    return snap(flexibility, noise=1e-13)


def coupled_modes(equations: Equations, speed: float, count: int) -> tuple[Mode, ...]:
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
    per_rev, states = state_modes(np.maximum(omega, SLOWEST), coriolis)
    upper = slice(len(omega), None)
    per_rev, rates = per_rev[upper][wanted], states[upper, upper][:, wanted]
    # This phase makes the real part as large as it can be.
    coordinates = (rates * np.exp(-0.5j * np.angle((rates * rates).sum(axis=0)))).real
    omega = speed * snap(per_rev, 2 * SLOWEST, 1.0)
    return structure.modes(plain._replace(omega=omega, vectors=basis @ coordinates), count)
