"""All the blades on their support, as a first-order system in multi-blade coordinates.

Blade k lies at the azimuth psi_k. Its coordinates are a sum of patterns over the blades: the
collective one, cos(n psi_k) and sin(n psi_k), and for an even count the differential one. Three or
more equal blades then give a constant system, by Coleman's transformation. Others stay periodic.
"""

from typing import NamedTuple

import numpy as np

from bladecli.model import Rotor
from bladecli.numerics import Array, about, skew
from .aeroelastic import BladeEquations
from .support import GENERATOR, SupportEquations

_SHAFT = np.array([1.0, 0.0, 0.0])


class Pattern(NamedTuple):
    """On blade k it is weights[k] cos(harmonic psi_k - phase)."""

    name: str
    weights: Array
    harmonic: int = 0
    phase: float = 0.0


def dampers_of(rotor: Rotor) -> Array:
    """By blade: the flap and the lag damper."""
    given, count = (rotor.flap_damper, rotor.lag_damper), rotor.blades or 1
    return np.column_stack([np.broadcast_to(own or 0.0, count) for own in given])


def is_periodic(rotor: Rotor, support: SupportEquations) -> bool:
    """Whether a turning rotor needs Floquet's method."""
    return bool(support.names and (rotor.blades == 2 or np.ptp(dampers_of(rotor), axis=0).any()))


def _multi_blade(count: int) -> list[Pattern]:
    """Orthonormal over the blades. A cosine is followed by its sine."""
    same = np.full(count, count**-0.5)
    patterns = [Pattern("collective", same)]
    for n in range(1, (count + 1) // 2):
        order = f" {n}" * (n > 1)
        patterns.append(Pattern(f"tilt{order}", same * 2**0.5, n))
        patterns.append(Pattern(f"yaw{order}", same * 2**0.5, n, np.pi / 2))
    alternating = Pattern("differential", same * (-1) ** np.arange(count))
    return patterns + [alternating] * (count % 2 == 0)


class WholeRotor:
    """The state is the coordinates, their rates, and the wake's states.

    The coordinates are the blade's modes in each pattern, and then the support's. A free
    generator's azimuth is no state, since nothing depends on it.
    """

    def __init__(
        self, rotor: Rotor, speed: float, blade: BladeEquations, support: SupportEquations
    ):
        self.speed, self.blade, self.support = speed, blade, support
        count, self._dampers, self._shares = rotor.blades or 1, dampers_of(rotor), 1.0
        self.is_periodic = is_periodic(rotor, support) and speed > 0
        self.patterns, self._blades = self._arranged(rotor, count)
        self._of_support = support.turning(speed, count * blade.thrust, count * blade.moment)
        every = [(mode, pattern.name) for pattern in self.patterns for mode in blade.names]
        every += [(name, "") for name in support.names]
        taken = [only in ("", pattern.name) for pattern in self.patterns for only in blade.only]
        self._kept = np.flatnonzero(taken + [True] * len(support.names))
        self.coordinates = [every[i] for i in self._kept]
        self._wake = len(self.patterns) * len(blade.air.decay)
        size = len(self.coordinates)
        azimuth = [i for i, own in enumerate(self.coordinates) if own == (GENERATOR, "")]
        self.states = np.delete(np.arange(2 * size + self._wake), azimuth)

    def _arranged(self, rotor: Rotor, count: int) -> tuple[list[Pattern], int]:
        """The patterns, and the number of blades that they are over."""
        if not (self.support.names or rotor.root == "teetering"):
            first = np.sort(np.unique(self._dampers, axis=0, return_index=True)[1])
            names = [f"of blade {k + 1}" * (len(first) > 1) for k in first]
            self._dampers = self._dampers[first]
            return list(map(Pattern, names, np.eye(len(first)))), len(first)
        if count > 3 and not is_periodic(rotor, self.support):  # three stand for them all
            self._shares = count / 3
            scale = self._shares**0.5
            return [own._replace(weights=own.weights / scale) for own in _multi_blade(3)], 3
        return _multi_blade(count), count

    @property
    def masses(self) -> Array:
        """Of each of the support's coordinates, with the blades rigid."""
        of_blade, hub = self.blade.matrices[2, -6:, -6:], self.support.hub
        turns = (np.kron(np.eye(2), about(_SHAFT, psi)) @ hub for psi in (0.0, np.pi / 2))
        blades = sum(own.T @ of_blade @ own for own in turns) * self._blades * self._shares / 2
        return np.diag(np.abs(self.support.matrices[2] + blades))

    def shapes(self, motions: Array) -> Array:
        """Weighted by mass: the blades' at fixed radii in each pattern, and then the support's."""
        first = len(motions) - len(self.support.names)
        of_blades = np.kron(np.eye(len(self.patterns)), self.blade.shapes)[:, self._kept[:first]]
        of_support = self.masses[:, None] ** 0.5 * motions[first:]
        return np.vstack([of_blades @ motions[:first], of_support])

    @property
    def mistuning(self) -> Array:
        """The speed, less each support frequency and the blade's lowest: zero in ground resonance.

        A periodic rotor may also fail where it turns at a support frequency.
        """
        of_support = np.sqrt(np.diag(self.support.matrices[0]).clip(0) / self.masses)
        of_blade = [*np.sort(self.blade.omega)[:1], *[0.0] * self.is_periodic]
        return np.ravel(self.speed - np.add.outer(of_blade, of_support))

    def _on_blade(self, k: int, azimuth: float) -> tuple[Array, Array]:
        """The patterns' values, and the blade's own coordinates, each with two time derivatives."""
        psi, orders = azimuth + 2 * np.pi * k / self._blades, np.arange(3)[:, None]
        weight, harmonic, phase = np.array([(p.weights[k], *p[2:]) for p in self.patterns]).T
        angle = harmonic * psi - phase + orders * np.pi / 2
        values = weight * (harmonic * self.speed) ** orders * np.cos(angle)
        modes, first = len(self.blade.names), len(self.patterns) * len(self.blade.names)
        own = np.zeros((3, modes + 6, first + len(self.support.names)))
        own[:, :modes, :first] = np.kron(values[:, None], np.eye(modes))
        turn, rate = about(_SHAFT, -psi), -self.speed * skew(_SHAFT)
        turns = np.array([turn, rate @ turn, rate @ rate @ turn])
        own[:, modes:, first:] = np.kron(np.eye(2), turns) @ self.support.hub
        return values, own[..., self._kept]

    def equations(self, azimuth: float) -> tuple[Array, Array, Array]:
        """Stiffness, damping and mass; the wake's forces; and the wake's rates, by state."""
        size, air = len(self._kept), self.blade.air
        first = size - len(self.support.names)
        matrices, forces = np.zeros((3, size, size)), np.zeros((size, self._wake))
        rates, lags = np.zeros((self._wake, 2 * size + self._wake)), np.eye(len(air.decay))
        for k in range(self._blades):
            (values, changes, _), (own, rate, second) = self._on_blade(k, azimuth)
            stiffness, damping, mass = self.blade.matrices
            for hinge, damper in zip(("flap", "lag"), self._dampers[k], strict=True):
                if damper:
                    damping = damping + damper * np.outer(*[self.blade.hinges[hinge]] * 2)
            by_place = stiffness @ own + damping @ rate + mass @ second
            matrices += own.T @ np.array([by_place, damping @ own + 2 * mass @ rate, mass @ own])
            wake = np.kron(values, lags)
            forces += own.T @ air.by_wake @ wake
            shed = air.shed[0] @ own + air.shed[1] @ rate, air.shed[1] @ own
            rates += wake.T @ np.hstack([*shed, air.decay @ wake - np.kron(changes, lags)])
        matrices *= self._shares
        matrices[:, first:, first:] += self._of_support
        return matrices, self._shares * forces, self._shares * rates

    def state_matrix(self, azimuth: float = 0.0) -> Array:
        (stiffness, damping, mass), forces, rates = self.equations(azimuth)
        accelerations = np.linalg.solve(mass, np.hstack([-stiffness, -damping, forces]))
        whole = np.vstack([np.eye(len(mass), rates.shape[1], len(mass)), accelerations, rates])
        return np.asarray(whole[np.ix_(self.states, self.states)])
