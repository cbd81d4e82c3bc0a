"""The response each revolution to the blade's weight and to yawing, by harmonic balance.

A quantity is the real part of a sum of amplitudes times exp(i n azimuth), for n in `PER_REV`.
Azimuth 0 is straight up. Yawing is about the vertical, and turns the hub at a rate w that the blade
sees go round once per rev. The loads are those of spinning at W + w less those at W, and those of
the angular acceleration -W x w. They act on the vibration too, which is solved again under them.
So the answer is right to second order in the yaw rate over the spin.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bladecli.beam.equations import work_matrix
from bladecli.beam.shape import SmallMotions
from bladecli.beam.steady import Steady, restrained
from bladecli.errors import SolutionError
from bladecli.model import Deck, Gravity, Loading
from bladecli.numerics import Array, Z, about, skew, times
from .loads import gravity_direction
from .state import LinearModel, Solved, each_solved, linear_model

PER_REV = np.arange(3)
PERIODIC_MODES = 4  # that the mesh is refined for
_NEAR = 0.1  # per rev
_AZIMUTHS = np.arange(8) * np.pi / 4
_LEAST_DECAY = 1e-9  # per radian: it settles a resonant mode that nothing drives
_LARGE = 0.5  # of the blade's length


class Periodic(NamedTuple):
    """A small vibration about a steady shape, with a column for each of `PER_REV`."""

    motions: SmallMotions
    amounts: Array  # as `Balance.amounts`

    def at(self, azimuth: float) -> Periodic:
        """The one instant, as a single real column."""
        phases = np.exp(1j * PER_REV * azimuth)[:, None]
        motions = SmallMotions._make((field @ phases).real for field in self.motions)
        return Periodic(motions, (self.amounts @ phases).real)


def in_time(amplitudes: Array, instants: int) -> Array:
    """From (..., harmonic) to even steps of one revolution: (..., instant)."""
    turns = np.outer(np.arange(amplitudes.shape[-1]), np.arange(instants) / instants)
    return np.asarray((amplitudes @ np.exp(2j * np.pi * turns)).real)


def each_loaded(deck: Deck, loadings: Sequence[Loading]) -> Iterator[Solved]:
    """Each case's steady state. One that yaws has its lowest modes converged too."""
    for yaws, group in groupby(loadings, lambda one: bool(one.yaw_rate and one.case.rpm)):
        yield from each_solved(deck, list(group), PERIODIC_MODES if yaws else 0)


def case_warnings(deck: Deck, found: Solved) -> tuple[str, ...]:
    """Of its air loads; and, if it has modes, of one that is near resonance with no damping."""
    per_rev = found.vibration.omega / found.loading.case.speed if found.vibration else np.zeros(0)
    resonant = (
        f"In {found.loading._replace(gravity=None, yaw_rate=None)}, a mode lies at "
        f"{near:.3g} per rev. Its response then depends on damping: give `gyro.damping`."
        for near in per_rev[np.abs(per_rev - 1) < _NEAR]
        if not deck.damping
    )
    return (*found.air_warnings(deck), *resonant)


def _model(deck: Deck, found: Solved) -> LinearModel:
    return linear_model(found.steady, max(deck.damping, _LEAST_DECAY) * found.loading.case.speed)


def weight_response(deck: Deck, found: Solved, shaft_elevation: float) -> Periodic:
    """About a shape that bears no weight."""
    loads = found.steady.balance.mass[:, :, :3] @ _down(deck, shaft_elevation).T
    return _response(_model(deck, found), loads * deck.units.gravity, found.loading, "its weight")


def _down(deck: Deck, shaft_elevation: float) -> Array:
    """At each of `_AZIMUTHS`."""
    each = (Gravity(azimuth, shaft_elevation) for azimuth in np.degrees(_AZIMUTHS))
    return np.array([gravity_direction(gravity, deck.rotor.precone) for gravity in each])


def yaw_response(deck: Deck, found: Solved) -> Periodic:
    """A positive rate loads the blade toward the suction side at azimuth 0."""
    model, loading = _model(deck, found), found.loading
    balance, rate, speed = model.balance, loading.yaw_rate or 0.0, loading.case.speed
    if abs(rate) > speed:
        raise deck.place("moments").error(
            f"a yaw_rate of {abs(rate):g} rad/s is faster than the spin at {loading.case.rpm:g} "
            "rpm. Give it in rad/s, or raise the speed."
        )
    spin, root = balance.forcing.spin, about(Z, balance.forcing.pitch) @ balance.beam.root
    yaw, position = rate * _down(deck, 0.0), balance.shape.position + root
    rigid = np.stack([_turning(balance.mass, position, spin, w) for w in yaw], axis=2)
    first = _response(model, rigid, loading, "yawing").motions.motion[:, :3]
    moved, velocity = (in_time(first * (1j * speed * PER_REV) ** n, len(yaw)) for n in (0, 1))
    steady, turning = skew(spin), skew(yaw)
    gradient = (steady + turning) @ (steady + turning) - steady @ steady - skew(yaw @ steady.T)
    acceleration = np.einsum("tij,pjt->pit", gradient, moved)
    acceleration += 2 * np.einsum("tij,pjt->pit", turning, velocity)
    return _response(model, rigid - balance.mass[:, :, :3] @ acceleration, loading, "yawing")


def _turning(mass: Array, position: Array, spin: Array, yaw: Array) -> Array:
    """What this rate of yaw adds to the inertia loads of the steady shape: (point, 6)."""

    def momenta(rate: Array) -> Array:
        velocity = np.cross(rate, position)
        return times(mass, np.hstack([velocity, np.broadcast_to(rate, velocity.shape)]))

    def turning(rate: Array) -> Array:
        linear, angular = np.split(momenta(rate), 2, axis=1)
        couple = np.cross(rate, angular) + np.cross(np.cross(rate, position), linear)
        return np.hstack([np.cross(rate, linear), couple])

    return np.asarray(turning(spin) - turning(spin + yaw) - momenta(np.cross(yaw, spin)))


def _response(model: LinearModel, loads: Array, loading: Loading, cause: str) -> Periodic:
    """To loads (point, 6, instant) at `_AZIMUTHS`."""
    balance, omega = model.balance, PER_REV * loading.case.speed
    applied = np.fft.rfft(loads)[..., PER_REV] * np.where(PER_REV, 2, 1) / len(_AZIMUTHS)
    forces = work_matrix(model.motions.motion, applied)
    coordinates = np.zeros_like(forces)
    steady = restrained(Steady(balance, model.motions, model.stiffness))
    every, velocity = np.arange(len(model.mass)), model.damping + model.gyroscopic
    even = every[balance.beam.rotor.root == "teetering" :]  # both blades load a teeter hinge alike
    for n, (frequency, moving) in enumerate(zip(omega, (steady, every, even), strict=True)):
        matrix = model.stiffness + 1j * frequency * velocity - frequency**2 * model.mass
        coordinates[moving, n] = np.linalg.solve(matrix[np.ix_(moving, moving)], forces[moving, n])
    motions = model.motions.combined(coordinates)
    if np.abs(motions.motion[:, :3]).max() > _LARGE * balance.beam.blade.length:
        raise SolutionError(
            f"in {loading._replace(gravity=None)}, {cause} swings the blade too far "
            "for a small vibration: a mode lies near once or twice per rev. See `campbell`, and "
            "give the blade's damping as `gyro.damping`."
        )
    applied -= 2j * omega * model.decay * (balance.mass @ motions.motion)
    return Periodic(motions, balance.vibratory_loads(motions, omega, applied)[0])
