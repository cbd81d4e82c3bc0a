"""The steady shape by Newton's method, from a start by Broyden's; and why there may be none."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from bladecli.errors import InstabilityError, SolutionError
from bladecli.model import DIRECTIONS
from bladecli.numerics import Array, Pair, skew
from .elements import ExactBeam
from .equations import Balance, Forcing, work_matrix
from .shape import SmallMotions, bent_shape, small_motions

_LONGEST_STEP = 0.5  # radians, so that Newton's method stays on its branch
_MOST_ITERATIONS = 25
_MODERATE, _NEARBY = 1.0, 0.1  # radians
_BALANCED = 1e-7  # of the deflection: a step this short is not taken
_STALLING = 2e-3  # the same where a section jumps in and out of stall, and no step is shorter
_CONTINUED = 2e-5  # and from one case in the air to the next: far finer than any polar
_SOFTEST, _CLEARLY = 12, 0.3  # coordinates, and the margin of stability that they must have
_LEAST_INCREMENT = 0.01  # of the load
_MOST_STRETCH = 0.2
_DIVERGES = (
    "the blade diverges: the air twists it faster than its stiffness resists. Stiffen it in "
    "torsion, move its elastic axis toward the quarter chord, or lower the speed."
)


class Steady:
    """A shape, the small motions about it, and their stiffness: each when it is first wanted.

    The motions are those of each degree of freedom, or else of each column of `basis`.
    """

    def __init__(self, balance: Balance, basis: Array | None = None) -> None:
        self.balance, self._basis = balance, basis
        self.inherited: Pair | None = None  # a neighbour's tangent and softest, for `guess`

    @cached_property
    def motions(self) -> SmallMotions:
        return small_motions(self.balance.beam, self.balance.shape, self._basis)

    @cached_property
    def stiffness(self) -> Array:
        """With the air loads held as they are."""
        return self.balance.stiffness(self.motions)

    @cached_property
    def air(self) -> Array | float:
        """What their change adds to it."""
        if self.balance.air is None:
            return 0.0
        motion = self.motions.motion
        return -work_matrix(motion, self.balance.about_axis(self.balance.air.rates) @ motion)

    @cached_property
    def tangent(self) -> Array:
        return self.stiffness + self.air

    def guess(self) -> "Guess":
        air, coordinates = self.balance.forcing.air, self.balance.shape.coordinates
        if air is None:
            return Guess(coordinates, self.stiffness)
        if self.inherited:
            return Guess(coordinates, *self.inherited, air.start)
        change = self.tangent - np.diag(self.balance.beam.stiffness)
        softest = np.linalg.eigh(change @ change.T + change.T @ change)[1][:, -_SOFTEST:]
        return Guess(coordinates, self.tangent, softest, air.start)


class Guess(NamedTuple):
    """From the solutions for loads close by."""

    coordinates: Array
    stiffness: Array
    softest: Array | None = None  # in air: the coordinates whose stiffness the loads change most
    air: Array | None = None  # the air loads' `start`


def linearised(beam: ExactBeam, coordinates: Array, forcing: Forcing) -> Steady:
    """About any shape, whether it is in balance or not."""
    return Steady(Balance(beam, bent_shape(beam, coordinates, forcing.pitch), forcing))


def steady(beam: ExactBeam, forcing: Forcing, guess: Guess | None = None) -> Steady:
    """The stable shape that the loads lead to from rest.

    A SolutionError says why there is none, in words that follow "at ... rpm, ".
    """
    rest, moving = np.zeros(len(beam.stiffness)), np.arange(len(beam.stiffness))
    if guess and not beam.hinges and (found := _continued(beam, forcing, guess)):
        return _checked(found, moving)
    unbent = Balance(beam, bent_shape(beam, rest, forcing.pitch), forcing)
    tangent = guess.stiffness if guess else np.diag(beam.stiffness)
    plain = not (beam.hinges or len(beam.loops) or forcing.air)
    if not plain or _load_ratio(unbent, compression=bool(guess)) > 1:
        start = Steady(unbent)
        moving = restrained(unbent, start.stiffness)
        _refuse_instability_at_rest(start, moving)
        tangent = start.tangent
    near = unbent
    if guess and len(moving) == len(rest):
        near = Balance(beam, bent_shape(beam, guess.coordinates, forcing.pitch), forcing)
    settled = _broyden(near, tangent, moving, _BALANCED / 10)
    found = _newton(Steady(settled), moving) if settled else None
    return _checked(found or _in_steps(beam, forcing, moving), moving)


def _continued(beam: ExactBeam, forcing: Forcing, guess: Guess) -> Steady | None:
    """A stable balance in the air, so near the guess that it lies on the same branch.

    The loads change the stiffness of a few coordinates far more than that of the rest. So the
    tangent is renewed, and stability is tested, in those alone.
    """
    if forcing.air is None or (basis := guess.softest) is None:
        return None
    forcing.air.start = guess.air
    near = Balance(beam, bent_shape(beam, guess.coordinates, forcing.pitch), forcing)
    settled = _broyden(near, guess.stiffness, np.arange(len(basis)), _CONTINUED)
    if settled is None or _turn(beam, settled.shape.coordinates - guess.coordinates) > _NEARBY:
        return None
    reduced, found = Steady(settled, basis), Steady(settled)
    if not _is_stable(reduced, np.arange(basis.shape[1]), _CLEARLY):
        return _newton(found, np.arange(len(basis)))
    renewed = basis @ (reduced.tangent - basis.T @ guess.stiffness @ basis) @ basis.T
    found.inherited = guess.stiffness + renewed, basis
    return found


def _load_ratio(balance: Balance, compression: bool) -> float:
    """Dunkerley's bound on the axial force over Euler's load; or on the compression alone."""
    beam, tension = balance.beam, balance.tension
    across = skew(beam.direction)
    bending = np.trace(across @ beam.at.compliance[:, 3:, 3:] @ -across, axis1=1, axis2=2)
    flexibility = beam.grid.integral(bending)
    force = np.maximum(-tension, 0) if compression else np.abs(tension)
    return float(force * beam.stretch * flexibility @ beam.grid.weights)


def restrained(balance: Balance, stiffness: Array) -> Array:
    """The degrees of freedom but for a teeter hinge, and any hinge that nothing holds."""
    beam = balance.beam
    scale = np.abs(balance.tension) @ beam.grid.weights
    moving = np.ones(len(beam.stiffness), bool)
    for i, (name, spring) in enumerate(beam.hinges.items()):
        teeters = name == "flap" and beam.rotor.root == "teetering"
        on_the_shaft = name == "lag" and beam.blade.root == 0  # spin cannot turn it back
        neutral = on_the_shaft or abs(stiffness[i, i]) <= 1e-9 * scale
        moving[i] = not teeters and not (spring == 0 and neutral)
    return np.flatnonzero(moving)


def _broyden(balance: Balance, tangent: Array, moving: Array, tolerance: float) -> Balance | None:
    """A balance near this one by Broyden's method, whose steps cost far less than Newton's.

    It gives up on a blade that bends far, where it might leave the branch that the loads follow.
    """
    beam, forcing, residual = balance.beam, balance.forcing, balance.residual()[moving]
    try:
        inverse = np.linalg.inv(tangent[np.ix_(moving, moving)])
    except np.linalg.LinAlgError:
        return None
    first = abs(residual @ inverse @ residual)
    for _ in range(_MOST_ITERATIONS):
        coordinates, step = balance.shape.coordinates.copy(), inverse @ residual
        if abs(step @ residual) <= tolerance**2 * (first + beam.stiffness @ coordinates**2):
            return balance
        coordinates[moving] += step
        if _turn(beam, coordinates) > _MODERATE:
            return None
        balance = Balance(beam, bent_shape(beam, coordinates, forcing.pitch), forcing)
        before, residual = residual, balance.residual()[moving]
        change = inverse @ (before - residual)
        if not step @ change:
            return None
        inverse += np.outer(step - change, step @ inverse) / (step @ change)
    return None


def _turn(beam: ExactBeam, coordinates: Array) -> float:
    """A bound on the angle by which any section turns."""
    curvature = np.linalg.norm(beam.strains[:, 3:, : len(coordinates)] @ coordinates, axis=1)
    return float(beam.grid.weights @ curvature + np.abs(coordinates[: len(beam.hinges)]).sum())


def _in_steps(beam: ExactBeam, forcing: Forcing, moving: Array) -> Steady:
    """By Newton's method, with the load's increment halved wherever that fails."""
    done, increment, coordinates = 0.0, 1.0, np.zeros(len(beam.stiffness))
    while increment >= _LEAST_INCREMENT:
        fraction = min(done + increment, 1.0)
        start = linearised(beam, coordinates, forcing._replace(fraction=fraction))
        found = _newton(start, moving)
        if found and fraction == 1:
            return found
        if found:
            done, coordinates = fraction, found.balance.shape.coordinates
        increment = increment * 1.5 if found else (fraction - done) / 2
    raise _no_shape(start, moving, done)


def _newton(state: Steady, moving: Array) -> Steady | None:
    """The stable balance near this state, if there is one."""
    beam, forcing, block = state.balance.beam, state.balance.forcing, np.ix_(moving, moving)
    reach = np.repeat([1 / beam.blade.length, 1.0], 3)
    for iteration in range(_MOST_ITERATIONS):
        balance, motions = state.balance, state.motions
        residual, step = balance.residual()[moving], np.zeros(len(beam.stiffness))
        tangent = state.tangent[block]
        try:
            step[moving] = np.linalg.solve(tangent, residual) if residual.any() else 0.0
        except np.linalg.LinAlgError:
            return None
        coordinates = balance.shape.coordinates
        size, whole = (np.abs(motions.motion @ q * reach).max() for q in (step, coordinates))
        stalling = forcing.air is not None and iteration > _MOST_ITERATIONS // 2
        if size <= (_STALLING if stalling else _BALANCED) * whole + 1e-14:
            return state if _is_stable(state, moving) else None
        state = linearised(beam, coordinates + step * min(_LONGEST_STEP / size, 1.0), forcing)
    return None


def _is_stable(state: Steady, moving: Array, margin: float = 0.0) -> bool:
    """With this `margin` of the elastic stiffness, which is the identity, taken away."""
    stiffness = state.stiffness[np.ix_(moving, moving)] - margin * np.eye(len(moving))
    return _is_definite(stiffness) and not _diverges(state, stiffness, moving)


def _is_definite(stiffness: Array) -> bool:
    try:
        np.linalg.cholesky(stiffness + stiffness.T)
    except np.linalg.LinAlgError:
        return False
    return True


def _diverges(state: Steady, stiffness: Array, moving: Array) -> bool:
    """Whether the air's stiffness cancels the blade's at some fraction of the dynamic pressure."""
    air, block = state.air, np.ix_(moving, moving)
    if isinstance(air, float):
        return False
    ratios = np.linalg.eigvals(np.linalg.solve(stiffness, -air[block]))
    return bool((ratios[ratios.imag == 0].real >= 1).any())


def _refuse_instability_at_rest(state: Steady, moving: Array) -> None:
    """Euler buckling and divergence, by linear theory. Past either, a far-off shape is stable."""
    balance, block = state.balance, np.ix_(moving, moving)
    if balance.air is None and balance.tension.min() >= 0:
        return
    slopes = skew(balance.shape.tangent) @ state.motions.motion[:, 3:]
    tension = balance.tension * balance.beam.grid.weights / balance.beam.stretch
    column = np.diag(balance.beam.stiffness) + work_matrix(slopes, tension[:, None, None] * slopes)
    if (balance.tension < 0).any() and not _is_definite(column[block]):
        raise InstabilityError(
            "the blade is statically unstable: it buckles as a whole under its compression. "
            "Stiffen it or its hinges, or lighten the load, and check its mass."
        )
    if _is_definite(column[block]) and _diverges(state, column[block], moving):
        raise InstabilityError(_DIVERGES)


def _checked(state: Steady, moving: Array) -> Steady:
    balance = state.balance
    beam, residual = balance.beam, balance.residual()
    gross = np.abs(balance.loads).sum(axis=0) @ ([beam.blade.length] * 3 + [1.0] * 3)
    for i, name in enumerate(beam.hinges):
        teeters = name == "flap" and beam.rotor.root == "teetering"
        if i not in moving and not teeters and abs(residual[i]) > 1e-7 * gross:
            cure = f"Give `rotor.{name}_spring`, or a speed and a hinge offset, or clamp the root."
            raise SolutionError(f"nothing holds the {name} hinge against its load. {cure}")
    lengths = np.linalg.norm(balance.shape.tangent, axis=1) / beam.stretch
    stretch = np.abs(lengths - 1)[beam.direction.any(axis=1)].max()
    if stretch > _MOST_STRETCH:
        raise SolutionError(
            f"the blade would stretch by {100 * stretch:.3g} %, which no elastic beam describes. "
            "Lighten the load or stiffen the blade, and check the units of both."
        )
    return state


def _no_shape(state: Steady, moving: Array, done: float) -> SolutionError:
    """`state` is just past the greatest load that has a stable shape."""
    stiffness = state.stiffness[np.ix_(moving, moving)]
    if _is_definite(stiffness) and _diverges(state, stiffness, moving):
        return InstabilityError(_DIVERGES)
    scale = np.sqrt(np.maximum(np.abs(np.diag(stiffness)), state.balance.beam.stiffness[moving]))
    scale[scale == 0] = 1.0
    weakest = np.linalg.eigh((stiffness + stiffness.T) / np.outer(scale, scale))[1][:, 0] / scale
    motion = np.abs(state.motions.motion[..., moving] @ weakest).max(axis=0)
    sizes = [motion[0], motion[1], motion[5] * state.balance.beam.blade.length / 2, motion[2]]
    return SolutionError(
        f"the blade has no steady shape: it is statically unstable past {100 * done:.0f} % of its "
        f"loads and rotation, and buckles mainly in {DIRECTIONS[int(np.argmax(sizes))]}. Stiffen "
        "it, lighten the load or lower the speed, and check the units."
    )
