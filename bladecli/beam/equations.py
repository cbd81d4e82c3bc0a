"""The loads on a bent, turning blade, and the matrices of small motions about it.

A section with the 6 by 6 mass matrix M moves at V = (v, w), and has the momenta (p, h) = M V. In
axes that turn at W its inertia load is -(dp/dt + W x p, dh/dt + W x h + v x p). A small
displacement u and rotation a turn M with the section, and add (W x u + du/dt, da/dt) to V.
`Balance` holds these loads and their derivatives at each point, and sums them by virtual work.
"""

from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from bladecli.numerics import Array, Pair, Z, about, skew, times, turned
from bladecli.numerics.rotations import cross
from .elements import ExactBeam
from .shape import BentShape, SmallMotions


class AirState(Protocol):
    """The air's loads on one shape."""

    loads: Array  # (point, 6): forces, then moments

    @property
    def rates(self) -> Array:
        """Their change with a small motion of each section: (point, 6, 6)."""


class AirLoads(Protocol):
    """Loads that follow the shape."""

    arm: Array  # (point, 3): where they act, from the unloaded axis
    start: Array | None  # what it keeps of one shape, from which to solve the next

    def on(self, shape: BentShape) -> AirState: ...


class Forcing(NamedTuple):
    """What acts on the blade. Loads include the Gauss weights."""

    spin: Array  # the shaft's angular velocity
    pitch: float  # radians nose-up
    dead: Array  # (point, 6): forces, then moments, which keep their direction
    acceleration: Array | None = None  # a force per mass, such as gravity's
    air: AirLoads | None = None
    added_mass: Array | None = None  # (point, 6, 6): a liquid's, in the unloaded axes
    fraction: float = 1.0  # of all these that is applied


class Balance:
    """The loads on one shape, and the section loads that hold them.

    `force` and `moment` are what the blade outboard of each point exerts on it. `loads` holds
    those on each point, with the clevis' on the ends of the load paths. `mass`,
    `gyroscopic` and `softening` are 6 by 6 at each point: the loads that a small motion's
    acceleration, velocity and displacement take away.
    """

    def __init__(self, beam: ExactBeam, shape: BentShape, forcing: Forcing) -> None:
        self.beam, self.shape, self.forcing = beam, shape, forcing
        self.mass = turned(shape.rotation, beam.at.inertia)
        self.loads = forcing.fraction * forcing.dead
        self.air = forcing.air.on(shape) if forcing.air else None
        self._spin = forcing.spin * forcing.fraction**0.5
        if forcing.spin.any():
            self._add_spin()
        if forcing.acceleration is not None:
            self.loads += self.mass[:, :, :3] @ (forcing.acceleration * forcing.fraction)
        if self.air:
            self.loads += self.about_axis(self.air.loads[..., None])[..., 0]
        self._carry()
        if len(beam.blade.paths) > 1:
            self.loads += self._equal_shares(self.amounts[..., None])[..., 0]
            self._carry()
            self.loads += self._closing(self.section_loads(), shape.redundant[:, None])[..., 0]
            self._carry()

    def _carry(self) -> None:
        """Sum the loads inward. `amounts` are each point's force, and the couple of its length."""
        beam, shape = self.beam, self.shape
        self.force = beam.grid.beyond(self.loads[:, :3])
        couples = self.loads[:, 3:] + self._weighted(cross(shape.tangent, self.force))
        self.amounts = np.hstack([self.loads[:, :3], couples])
        self.moment, self.root_moment = beam.grid.beyond(couples), couples.sum(axis=0)
        trapeze = beam.at.trapeze.reshape(-1, 2, 3) @ shape.rotation.swapaxes(1, 2)
        # What the tension adds to the stiffness in torsion:
        self._trapeze = (trapeze[:, 0] * self.force + trapeze[:, 1] * self.moment).sum(axis=1)

    def _between_paths(self, loads: Array) -> Array:
        """Loads (path, 6, column) on the ends of the further paths, and their reactions."""
        by_point = np.zeros((len(self.loads), *loads.shape[1:]), loads.dtype)
        by_point[self.beam.grid.ends] = np.concatenate([-loads.sum(axis=0, keepdims=True), loads])
        return by_point

    def _equal_shares(self, amounts: Array) -> Array:
        """Of the blade's load on the clevis. They stand in directions where all paths are rigid."""
        paths = len(self.beam.blade.paths)
        share = amounts[self.beam.grid.spans[0]].sum(axis=0) / paths
        return self._between_paths(np.array([share] * (paths - 1)))

    def _closing(self, section_loads: Array, redundant: Array) -> Array:
        """The loads between the paths that, added to these, give the redundant strains."""
        if not len(redundant):
            return np.zeros(section_loads.shape)
        work = work_matrix(self.beam.strains[..., -len(redundant) :], self._weighted(section_loads))
        loads = self.shape.closure.T @ (redundant - work)
        return self._between_paths(loads.reshape(-1, 6, loads.shape[1]))

    @property
    def root(self) -> Array:
        """The root's position from the apex of the cone."""
        return np.asarray(about(Z, self.forcing.pitch) @ self.beam.root)

    @property
    def position(self) -> Array:
        """And each point's."""
        return np.asarray(self.shape.position + self.root)

    def _add_spin(self) -> None:
        spin = self._spin
        velocity = self._velocity = self.position @ skew(spin).T
        momenta = times(self.mass, np.hstack([velocity, np.broadcast_to(spin, velocity.shape)]))
        self._momenta = momenta.reshape(-1, 2, 3)
        self.loads -= (momenta.reshape(-1, 3) @ skew(spin).T).reshape(-1, 6)
        self.loads[:, 3:] -= cross(velocity, momenta[:, :3])

    @cached_property
    def moving_mass(self) -> Array:
        """With the liquid that a vibration carries along."""
        added = self.forcing.added_mass
        return self.mass if added is None else self.mass + turned(self.shape.rotation, added)

    @cached_property
    def _of_spin(self) -> Pair:
        """The gyroscopic matrices, and the spin's part of the softening."""
        if not self._spin.any():
            return np.zeros(self.mass.shape), np.zeros(self.mass.shape)
        spin, (linear, angular) = skew(self._spin), skew(self._momenta.swapaxes(0, 1))
        turning = np.zeros(self.mass.shape)  # the steady load is -turning @ momenta
        turning[:, :3, :3] = turning[:, 3:, 3:] = spin
        turning[:, 3:, :3] = skew(self._velocity)
        turning_mass = turning @ self.mass
        change = -turning_mass.swapaxes(1, 2)  # of the momenta, by a small motion
        change[:, :3, 3:] -= linear
        change[:, 3:, 3:] -= angular
        gyroscopic, softening = change + turning_mass, turning @ change
        gyroscopic[:, 3:, :3] -= linear
        softening[:, 3:, :3] -= linear @ spin
        return gyroscopic, softening

    @property
    def gyroscopic(self) -> Array:
        return self._of_spin[0]

    @cached_property
    def softening(self) -> Array:
        softening, forcing = self._of_spin[1].copy(), self.forcing
        if forcing.acceleration is not None:
            acceleration = forcing.acceleration * forcing.fraction
            weight = (self.mass[:, :, :3] @ acceleration).reshape(-1, 2, 3)
            turned_with_it = skew(weight).reshape(-1, 6, 3)
            softening[:, :, 3:] += turned_with_it - self.mass[:, :, :3] @ skew(acceleration)
        if self.air:
            softening[:, 3:, 3:] -= skew(forcing.fraction * self.air.loads[:, :3]) @ self._arm
        return softening

    @cached_property
    def _arm(self) -> Array:
        assert self.forcing.air is not None
        return skew(times(self.shape.rotation, self.forcing.air.arm))

    def about_axis(self, loads: Array) -> Array:
        """Air loads (point, 6, column) as they act on the axis."""
        moments = loads[:, 3:] + self._arm @ loads[:, :3]
        return np.asarray(self.forcing.fraction * np.concatenate([loads[:, :3], moments], axis=1))

    def _weighted(self, values: Array) -> Array:
        return np.asarray((values.T * self.beam.grid.weights).T)

    @property
    def tension(self) -> Array:
        """The force along each section's own axis."""
        return np.asarray((self.force * times(self.shape.rotation, self.beam.direction)).sum(1))

    def section_loads(self) -> Array:
        """The loads that strain the material, in the unloaded axes: (point, 6, 1)."""
        loads = np.hstack([self.force, self.moment])[..., None]
        return self._straining(loads, self.shape.twist_rate[:, None])

    def _straining(self, loads: Array, twist_rate: Array) -> Array:
        """Turned back with the sections, and less the torque that the tension carries."""
        own = in_axes(self.shape.rotation, loads)
        carried = self._trapeze[:, None] * twist_rate
        own[:, 3:] -= self.beam.direction[:, :, None] * carried[:, None]
        return own

    def residual(self) -> Array:
        """The force out of balance on each degree of freedom."""
        beam, loads = self.beam, self._weighted(self.section_loads())
        work = loads.ravel() @ beam.strains.reshape(loads.size, -1)
        work[: len(beam.hinges)] = self.shape.hinge_axes @ self.root_moment
        return np.asarray(work[: len(beam.stiffness)] - beam.stiffness * self.shape.coordinates)

    def stiffness(self, of: SmallMotions) -> Array:
        """The tangent stiffness, with the air loads held as they are."""
        rotation = of.motion[:, 3:]
        force, moment = skew(self._weighted(self.force)), skew(self._weighted(self.moment))
        turning = np.concatenate([force, moment], axis=1) @ rotation
        matrix = work_matrix(rotation, force @ of.slope) - work_matrix(of.strain, turning)
        if self.softening.any():
            matrix += work_matrix(of.motion, self.softening @ of.motion)
        matrix += of.twist_rate.T * self._weighted(self._trapeze) @ of.twist_rate
        springs = np.append(self.beam.stiffness, np.ones(len(self.beam.loops)))
        matrix += of.coordinates.T * springs @ of.coordinates
        if self.beam.hinges:  # the root turns the axes of all hinges, and each those after it
            angles, axes = of.coordinates[: len(self.beam.hinges)], self.shape.hinge_axes
            turning = axes @ skew(self.root_moment)
            before = turning @ of.root[3:] - np.triu(turning @ axes.T) @ angles
            matrix -= angles.T @ before
        return np.asarray(matrix)

    def vibratory_loads(
        self, modes: SmallMotions, omega: Array, applied: Array | float = 0.0
    ) -> Pair:
        """The `amounts` and the `section_loads` of vibration at these frequencies, by column.

        They follow from equilibrium alone, with any loads that are `applied` at the points.
        """
        motion = modes.motion
        loads = applied + omega**2 * (self.moving_mass @ motion) - self.softening @ motion
        if np.iscomplexobj(motion):
            loads -= 1j * omega * (self.gyroscopic @ motion)
        if len(self.beam.blade.paths) > 1:
            loads += self._equal_shares(self._carried(modes, loads)[0])
            redundant = modes.coordinates[len(self.beam.stiffness) :]
            loads += self._closing(self._carried(modes, loads)[1], redundant)
        return self._carried(modes, loads)

    def _carried(self, modes: SmallMotions, loads: Array) -> Pair:
        force = self.beam.grid.beyond(loads[:, :3])
        couples = skew(self.shape.tangent) @ force - skew(self.force) @ modes.slope
        couples = loads[:, 3:] + self._weighted(couples)
        steady = np.concatenate([skew(self.force), skew(self.moment)], axis=1)
        carried = np.concatenate([force, self.beam.grid.beyond(couples)], axis=1)
        section_loads = self._straining(carried + steady @ modes.motion[:, 3:], modes.twist_rate)
        return np.concatenate([loads[:, :3], couples], axis=1), section_loads


def in_axes(axes: Array, loads: Array) -> Array:
    """Forces and moments (point, 6, column), in each point's own axes."""
    halves = loads.reshape(len(loads), 2, 3, -1)
    return np.reshape(axes.swapaxes(1, 2)[:, None] @ halves, loads.shape)


def work_matrix(motions: Array, loads: Array) -> Array:
    """The work of each column of loads on each column of motions, summed over the points."""
    return np.asarray(motions.reshape(-1, motions.shape[-1]).T @ loads.reshape(-1, loads.shape[-1]))
