"""The equations of what carries the rotor: a tower or an airframe, and the drive train.

The support is undeflected. A steady force F at the arm r works on the second order of a rotation
a, by F.(a x (a x r)) / 2, so the thrust and the weight of the head change its stiffness.
"""

from typing import NamedTuple

import numpy as np

from bladecli.errors import InstabilityError
from bladecli.model import Deck, Places, Tower
from bladecli.numerics import Array, Grid, Pair, distinct, legendre, skew
from .axes import ground_axes

GENERATOR = "rotor speed"  # the name of a free generator's azimuth
_TERMS = 8  # of the tower's bending moment
_UP, _SHAFT = np.eye(3)[[2, 0]]


class _Part(NamedTuple):
    """Some coordinates. `top` is the motion of the tower's top, in the ground's axes."""

    names: list[str]
    matrices: Array  # stiffness, damping and mass
    top: Array  # (6, coordinate)


class SupportEquations:
    """`hub` is the hub's six motions in its fixed axes, per unit of each coordinate."""

    def __init__(self, deck: Deck, rotor_mass: float, tower_modes: int) -> None:
        self._deck, support = deck, deck.support
        nacelle, train = support.nacelle, deck.drive_train
        for fault in filter(None, (support.tower.unread, nacelle.unread)):
            cure = "`stability` needs this. To go without, set support=null."
            raise fault.place.error(f"{fault.message} {cure}")
        self._axes = ground_axes(0.0, nacelle.tilt, 0.0)
        self._arm = nacelle.shaft_height * _UP + (nacelle.overhang or 0.0) * self._axes[0]
        self._bodies = [
            (nacelle.mass, np.array(nacelle.cg)),
            (nacelle.bearing_mass, np.zeros(3)),
            (support.hub_mass, self._arm + support.hub_cg * self._axes[0]),
            (rotor_mass, self._arm),  # for its weight alone: the blades bring their own mass
        ]
        if support.modes:
            self._arm = -support.pivot * self._axes[0]
        parts = self._of_tower(tower_modes)
        self._bending = len(parts) * tower_modes  # the tower's coordinates come first
        parts += [*self._of_yaw(), *self._of_modes(), *self._of_train()]
        self.names = [name for part in parts for name in part.names]
        self._top = np.hstack([np.zeros((6, 0)), *(part.top for part in parts)])
        self.matrices, start = np.zeros((3, len(self.names), len(self.names))), 0
        for part in parts:
            own = slice(start, start := start + len(part.names))
            self.matrices[:, own, own] = part.matrices
        self._casing = np.kron(np.eye(2), self._axes) @ _carried(self._arm) @ self._top
        self.hub = self._casing.copy()
        of_train = np.arange(len(self.names)) >= len(self.names) - len(self._of_train())
        self.hub[3] += of_train
        free = of_train & np.array([name == GENERATOR for name in self.names], bool)
        generator = self._casing[3] + train.ratio * free
        self.matrices[2] += support.hub_inertia * np.outer(self.hub[3], self.hub[3])
        self.matrices[2] += train.generator_inertia * np.outer(generator, generator)
        self._add_bodies()

    @property
    def slowest(self) -> float:
        """About the lowest frequency that is not zero."""
        stiffness, mass = np.diag(self.matrices[0]), np.diag(self.matrices[2])
        held = (stiffness > 0) & (mass > 0)
        return float(np.sqrt(stiffness[held] / mass[held]).min(initial=np.inf))

    def turning(self, speed: float, thrust: float, moment: float) -> Array:
        """`matrices`, under the rotor's steady thrust and its moment about the shaft."""
        if (np.linalg.eigvalsh(self.matrices[0, : self._bending, : self._bending]) < 0).any():
            raise InstabilityError(
                "the tower buckles under its own weight and that of the nacelle and rotor. "
                "Stiffen it, and check the units."
            )
        train, turn, matrices = self._deck.drive_train, self._casing[3:], self.matrices.copy()
        spin = speed * (self._deck.support.hub_inertia + train.ratio * train.generator_inertia)
        across = turn.T @ skew(_SHAFT) @ turn
        matrices[0] += self._of_force(thrust * self._axes[0], self._arm) - moment / 2 * across
        matrices[1] -= spin * across
        return matrices

    def _of_force(self, force: Array, arm: Array) -> Array:
        second_order = (np.outer(force, arm) + np.outer(arm, force)) / 2 - force @ arm * np.eye(3)
        return np.asarray(-self._top[3:].T @ second_order @ self._top[3:])

    def _add_bodies(self) -> None:
        support, nacelle = self._deck.support, self._deck.support.nacelle
        if support.modes:  # they have the airframe's own mass, and its weight
            centre = (_carried(support.hub_cg * _SHAFT) @ self._casing)[:3]
            self.matrices[2] += support.hub_mass * centre.T @ centre
            return
        self.matrices[2] += self._top.T @ _mass_matrix(self._bodies[:-1]) @ self._top
        own = max(
            nacelle.yaw_inertia - nacelle.mass * (nacelle.cg[0] ** 2 + nacelle.cg[1] ** 2), 0.0
        )
        self.matrices[2] += own * np.outer(self._top[5], self._top[5])
        for mass, place in self._bodies:
            self.matrices[0] += self._of_force(-mass * self._deck.units.gravity * _UP, place)

    def _of_tower(self, count: int) -> list[_Part]:
        """In its modes with a rigid head, which give them their names."""
        tower, parts, head = self._deck.support.tower, [], _mass_matrix(self._bodies)
        ways = (("fore-aft", tower.ei_fore_aft, 0, 4, 1), ("side", tower.ei_side, 1, 3, -1))
        for (way, stiffness, along, about, sign), ratios in zip(
            ways, tower.damping_ratio, strict=True
        ):
            if stiffness is None:
                continue
            matrices, ends = _cantilever(
                tower, stiffness, ratios, head[0, 0], self._deck.units.gravity
            )
            top = np.zeros((6, _TERMS))
            top[along], top[about] = ends[0], sign * ends[1]
            modes = np.linalg.eigh(matrices[2] + top.T @ head @ top)[1][:, : -count - 1 : -1]
            modes *= np.sign(ends[0] @ modes)
            names = [f"tower {way} {n + 1}" for n in range(count)]
            parts.append(_Part(names, modes.T @ matrices @ modes, top @ modes))
        return parts

    def _of_yaw(self) -> list[_Part]:
        nacelle = self._deck.support.nacelle
        if nacelle.yaw_spring is None:
            return []
        return [_single("nacelle yaw", nacelle.yaw_spring, nacelle.yaw_damper, 0.0, np.eye(6)[5])]

    def _of_modes(self) -> list[_Part]:
        to_top = _carried(-self._arm) @ np.kron(np.eye(2), self._axes.T)
        modes = self._deck.support.modes
        return [_single(m.name, m.stiffness, m.damper, m.mass, to_top @ m.hub) for m in modes]

    def _of_train(self) -> list[_Part]:
        train, parts = self._deck.drive_train, []
        if train.generator == "free":
            parts.append(_single(GENERATOR, 0.0, train.generator_damper, 0.0, np.zeros(6)))
        if train.spring is not None:
            parts.append(_single("drive train", train.spring, train.damper, 0.0, np.zeros(6)))
        return parts


def _single(name: str, stiffness: float, damper: float, mass: float, top: Array) -> _Part:
    return _Part([name], np.reshape([stiffness, damper, mass], (3, 1, 1)), top[:, None])


def _carried(arm: Array) -> Array:
    """From a rigid body's six motions at one point to those at the end of this arm."""
    return np.block([[np.eye(3), -skew(arm)], [np.zeros((3, 3)), np.eye(3)]])


def _mass_matrix(bodies: list[tuple[float, Array]]) -> Array:
    return np.asarray(sum(mass * _carried(arm)[:3].T @ _carried(arm)[:3] for mass, arm in bodies))


def _cantilever(
    tower: Tower, stiffness: Array, ratios: tuple[float, ...], head: float, gravity: float
) -> Pair:
    """The matrices in the modes of the bare tower, and the top's shift and slope in each.

    The shapes are those of polynomial bending moments. The weight above each height softens it.
    """
    assert tower.height is not None and tower.mass is not None
    base, top = tower.height[[0, -1]]
    grid = Grid(distinct(np.append(tower.height, np.linspace(base, top, 21))), 4)
    places = Places.among(tower.height, grid.points)
    mass, weights = places.interpolate(tower.mass) * grid.weights, grid.weights
    moments = legendre(2 * (grid.points - base) / (top - base) - 1, _TERMS)
    curvature = moments / places.interpolate(stiffness)[:, None]
    slope = grid.integral(curvature)
    shift = grid.integral(slope)
    unit = np.linalg.inv(np.linalg.cholesky(moments.T * weights @ curvature)).T
    inverses, modes = np.linalg.eigh(unit.T @ (shift.T * mass @ shift) @ unit)
    inverses, modes = np.maximum(inverses[::-1], 0), unit @ modes[:, ::-1]
    weight = gravity * (head + grid.beyond(mass)) * weights
    softened = np.eye(_TERMS) - modes.T @ (slope.T * weight @ slope) @ modes
    damping = 2 * np.sqrt(inverses) * [ratios[: n + 1][-1] for n in range(_TERMS)]
    ends = np.array([weights @ slope, weights @ curvature]) @ modes
    return np.array([softened, np.diag(damping), np.diag(inverses)]), ends
