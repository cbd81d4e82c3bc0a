"""One blade's damped equations in the air, in its lowest modes and the hub's six motions.

The hub's motions are along and about its own axes, which turn with the blade. Their rows give the
force, and the moment about the moving hub, that it must add to move the blade so.

The air's loads on a small vibration are by strips, with the induced velocity frozen in the hub.
A strip with the semichord b meets the air at the speed U, along D. L lies across D. A vibration
changes the air's velocity, as the strip sees it, by dU along D and by v along L. Then

    force = rho b U [v ((cl' + cd) L + (cd' - cl) D) + 2 dU (cl L + cd D)]

at the quarter chord, with the like moment, and the steady loads turn with the strip.

Unsteady air takes v at three quarters of the chord, and lags it by R. T. Jones' fit to Wagner's
function: v becomes v / 2 + x1 + x2, with x' = (U / b) beta (A v - x). Each x is a polynomial along
the span, by Galerkin's method. Theodorsen's non-circulatory loads act at mid chord.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from bladecli.beam.equations import Balance, work_matrix
from bladecli.beam.naming import energy_fractions, main_directions, numbered, separation
from bladecli.beam.shape import SmallMotions, rigid_motions
from bladecli.model import DIRECTIONS, Deck
from bladecli.model.matrices import TORSION, inertias
from bladecli.numerics import Array, Z, about, legendre, skew, times
from bladecli.numerics.eigen import lowest_eigenpairs, quadratic
from bladecli.numerics.rotations import cross, dot
from .air import BentAir
from .axes import ground_axes
from .state import Solved, Vibration, kinetic_energies

_RIGID = 1000  # times the slowest motion: a mode above this is left out
_SAMPLES = (np.arange(16) + 0.5) / 16  # of the length, where shapes are compared between cases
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
