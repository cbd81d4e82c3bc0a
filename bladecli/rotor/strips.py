"""The air's loads on a small vibration, by strips, with the induced velocity frozen in the hub.

A strip with the semichord b meets the air at the speed U, along D. L lies across D. A vibration
changes the air's velocity, as the strip sees it, by dU along D and by v along L. Then

    force = rho b U [v ((cl' + cd) L + (cd' - cl) D) + 2 dU (cl L + cd D)]

at the quarter chord, with the like moment, and the steady loads turn with the strip.

Unsteady air takes v at three quarters of the chord, and lags it by R. T. Jones' fit to Wagner's
function: v becomes v / 2 + x1 + x2, with x' = (U / b) beta (A v - x). Each x is a polynomial along
the span, by Galerkin's method. Theodorsen's non-circulatory loads act at mid chord.
"""

from typing import NamedTuple

import numpy as np

from bladecli.beam.equations import Balance, work_matrix
from bladecli.numerics import Array, legendre, skew, times
from bladecli.numerics.rotations import cross, dot
from .air import BentAir

_LAGS = ((0.165, 0.0455), (0.335, 0.3))  # A and beta


class AirMatrices(NamedTuple):
    """The forces on the coordinates y, and the rates of the wake's states x.

    forces = by_motion[0] y + by_motion[1] y' + by_motion[2] y'' + by_wake x
    x' = decay x + shed[0] y + shed[1] y'
    """

    by_motion: Array
    by_wake: Array
    decay: Array
    shed: Array

    @classmethod
    def without_wake(cls, by_motion: Array) -> "AirMatrices":
        size = by_motion.shape[1]
        return cls(by_motion, np.zeros((size, 0)), np.zeros((0, 0)), np.zeros((2, 0, size)))


class StripTheory:
    """`motion` is (point, 6, coordinate), and `hub_turn` each coordinate's rotation of the hub."""

    def __init__(self, balance: Balance, air: BentAir, motion: Array, hub_turn: Array) -> None:
        self._balance, self._air, self._all_motion = balance, air, motion
        blade, flow, exposed = air.blade, air.inflow, air.blade.exposed
        self._span, self._normal, self._speed = flow.pose.span, flow.pose.normal, flow.loads.speed
        self._aft, alpha = cross(self._span, self._normal), np.radians(flow.loads.alpha)[:, None]
        self._drag = np.cos(alpha) * self._aft + np.sin(alpha) * self._normal
        self._semichord = np.zeros(len(exposed))
        self._semichord[flow.inside] = flow.chord / 2
        self._mass = blade.elements.blade.air.density * self._semichord * flow.pose.stretch  # rho b
        self._spin = blade.speed * blade.elements.shaft
        self._wind = self._speed[:, None] * self._drag + self._radial()[:, None] * self._span
        self._arm = times(balance.shape.rotation, blade.arm)[exposed]
        self._turn = motion[exposed, 3:]
        # The hub moves the air data's own axis, which may lie off the beam's.
        off_axis = flow.pose.position - balance.position[exposed]
        self._shift = motion[exposed, :3] - skew(off_axis) @ hub_turn
        self._induced = -skew(self._wind - flow.undisturbed) @ hub_turn

    def _radial(self) -> Array:
        """The air's speed along the span. The induced velocity has no part away from the shaft."""
        flow, shaft = self._air.inflow, self._air.blade.elements.shaft
        in_plane = self._speed[:, None] * self._drag - flow.undisturbed
        in_plane -= dot(in_plane, self._span)[:, None] * self._span
        outward = flow.pose.position - np.outer(flow.pose.position @ shaft, shaft)
        along = np.maximum(dot(self._span, outward), np.linalg.norm(outward, axis=1) / 2 + 1e-100)
        return np.asarray(dot(flow.undisturbed, self._span) - dot(in_plane, outward) / along)

    def _velocity(self, along: Array, behind: Array | float) -> Array:
        """The change of the air's velocity along these directions, so many semichords behind the
        quarter chord: (2, strip, coordinate), for the coordinates and their rates."""
        arm = self._arm + (behind * self._semichord)[:, None] * self._aft
        shift = self._shift - skew(arm) @ self._turn
        wind = self._wind + cross(arm, self._spin)
        by_place = self._induced - skew(self._spin) @ shift + skew(wind) @ self._turn
        return np.array([(along[:, None] @ by_place)[:, 0], -(along[:, None] @ shift)[:, 0]])

    def _forces(self, loads: Array, sizes: Array) -> Array:
        """On the coordinates, of loads (strip, 6) per radius times sizes (..., strip, column)."""
        on_axis = self._balance.about_axis(self._air.by_point(loads)[..., None])
        work = (on_axis.swapaxes(1, 2) @ self._all_motion)[self._air.blade.exposed, 0]
        return np.asarray(work.T @ sizes)

    def matrices(self, wake_terms: int) -> AirMatrices:
        """Of unsteady air, with so many terms for each lag; with none, of steady air."""
        (cl, cd, cm), (lift_slope, drag_slope, moment_slope) = self._air.inflow.coefficients()
        lift, scale = cross(self._drag, self._span), (self._mass * self._speed)[:, None]

        def loads(across: Array, along: Array, moment: Array) -> Array:
            force = across[:, None] * lift + along[:, None] * self._drag
            couple = (2 * self._semichord * moment)[:, None] * self._span
            return np.asarray(scale * np.hstack([force, couple]))

        by_angle = loads(lift_slope + cd, drag_slope - cl, moment_slope)
        found = np.zeros((3, *[self._turn.shape[2]] * 2))
        found[:2] = self._forces(2 * loads(cl, cd, cm), self._velocity(self._drag, 0.0))
        turned = -skew(self._air.per_radius.reshape(-1, 2, 3)).reshape(-1, 6, 3) @ self._turn
        found[0] += work_matrix(
            self._all_motion, self._balance.about_axis(self._air.by_point(turned))
        )
        # Where the trailing edge leads, three quarters of the way along is the quarter chord.
        upwash = self._velocity(lift, (dot(self._drag, self._aft) > 0) * float(wake_terms > 0))
        found[:2] += self._forces(by_angle, upwash / 2 if wake_terms else upwash)
        found += self._non_circulatory() if wake_terms else 0.0
        if not (wake_terms and self._speed.any()):
            return AirMatrices.without_wake(found)
        shapes, weights = self._wake_shapes(wake_terms)
        weighted = shapes.T * weights * self._speed
        decay = -np.kron(np.diag([beta for _, beta in _LAGS]), weighted @ shapes)
        shed = np.concatenate([size * beta * weighted @ upwash for size, beta in _LAGS], axis=1)
        return AirMatrices(found, self._forces(by_angle, np.tile(shapes, len(_LAGS))), decay, shed)

    def _wake_shapes(self, count: int) -> tuple[Array, Array]:
        """Polynomials that are orthonormal with the semichord, and the strips' widths."""
        radius, loaded = self._air.inflow.pose.radius, self._air.inflow.inside
        weights = self._air.blade.beam.grid.weights[self._air.blade.exposed] * loaded
        low, high = radius[loaded][[0, -1]]
        terms = legendre(np.clip(2 * (radius - low) / (high - low) - 1, -1, 1), count)
        sizes, axes = np.linalg.eigh(terms.T * weights * self._semichord @ terms)
        kept = sizes > 1e-10 * sizes[-1]
        return terms @ axes[:, kept] / np.sqrt(sizes[kept]), weights

    def _non_circulatory(self) -> Array:
        """A liquid's inertia is not among them, since the beam has it."""
        b, mass = self._semichord[:, None], (np.pi * self._mass * self._semichord)[:, None]
        heave = mass * np.hstack([self._normal, -b / 2 * self._span])
        couple = -mass * b * np.hstack([0 * self._span, self._span])
        axes = np.array([cross(self._span, self._spin), self._span])
        spin = (axes[:, :, None] @ self._turn)[:, :, 0]  # about the span, by coordinate and rate
        found = np.zeros((3, *[self._turn.shape[2]] * 2))
        found[1:] = self._forces(heave, self._velocity(self._normal, 0.5))
        found[1:] += self._forces(couple * b / 8, spin)
        found[:2] += self._forces(couple * dot(self._wind, self._aft)[:, None] / 2, spin)
        found[2] *= self._balance.forcing.added_mass is None
        return found
