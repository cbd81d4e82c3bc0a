"""The roots of the whole rotor at one operating point, named by their participation factors.

A state's participation in a root is the product of its left and right eigenvectors, which needs no
scaling. Cyclic coordinates are first combined into the backward and the forward whirl.
"""

import math
from collections.abc import Iterator, Mapping
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.errors import SolutionError
from bladecli.numerics import Array
from bladecli.numerics.floquet import step_transitions
from bladecli.rotor.support import GENERATOR
from bladecli.rotor.whole import WholeRotor

NEUTRAL = 1e-6  # a damping ratio that is not told from none
_AT_REST = 1e-4  # of the slowest motion: a root this near zero is a free one
_DEAD = 1e-10  # a multiplier under this is round-off
_STEP, _FEWEST_STEPS, _MOST_STEPS = 1.2, 24, 1500  # radians of the fastest motion; in a revolution
_LEAST_OWN = 0.2  # of the participation: a vibration with less in the structure is the wake's
_CIRCULAR = 0.3  # of a circle's area, for a support's mode to whirl
_WHIRLS = {"tilt": "backward", "yaw": "forward"}
# One root of each conjugate pair; and their vectors and participation, each by (state, root).
_Roots: TypeAlias = tuple[Array, Array, Array]


class DampedMode(NamedTuple):
    name: str
    whirl: str | None  # backward, collective, forward and so on, if it has such a pattern
    root: complex
    shares: Mapping[str, float]  # of the participation, from the greatest down
    shape: Array  # its motion, weighted by mass, by which it is followed from case to case
    curve: int = -1  # the same number as the mode that it was followed from

    @property
    def hz(self) -> float:
        return self.root.imag / (2 * math.pi)

    @property
    def growth_rate(self) -> float:
        return self.root.real

    @property
    def damping_ratio(self) -> float:
        return 0.0 - self.root.real / abs(self.root)

    @property
    def resolved(self) -> "DampedMode":
        """Without a growth rate that is mere round-off."""
        is_neutral = abs(self.damping_ratio) <= NEUTRAL
        return self._replace(root=complex(0.0, self.root.imag)) if is_neutral else self

    @property
    def grows(self) -> bool:
        return self.damping_ratio < -NEUTRAL


def damped_modes(rotor: WholeRotor) -> list[DampedMode]:
    """By rising frequency. The wake's roots are listed only if they grow.

    The drift of a free rotor's speed is left out. It is too slow for a frozen wake, which often
    makes it grow falsely, and it is a controller's to hold.
    """
    if not rotor.coordinates:
        return []
    names, whirls, combine = _whirling(rotor)
    values, right, participation = (_floquet if rotor.is_periodic else _constant)(rotor, combine)
    count = len(names)
    by_state, vectors = np.zeros((2, len(combine) + 1, len(values)), complex)
    by_state[rotor.states], vectors[rotor.states] = participation, right
    shares = (by_state[:count] + by_state[count : 2 * count]).real / by_state.real.sum(axis=0)
    for i, backward, speed in _regressing(rotor):
        slow = values.imag < speed
        shares[backward, slow], shares[i, slow] = shares[backward, slow] + shares[i, slow], 0.0
    omega = rotor.blade.omega
    slowest = max(rotor.speed, min([rotor.support.slowest, *omega[omega > 0]]))
    growing = values.real > NEUTRAL * np.abs(values)
    swinging = values.imag > np.abs(values.real)
    own = growing | (shares.sum(axis=0) > np.where(swinging, _LEAST_OWN, 0.5))
    own &= swinging | (np.take(names, shares.argmax(axis=0)) != GENERATOR)
    kept = np.flatnonzero((np.abs(values) > _AT_REST * slowest) & own)
    kept = kept[np.lexsort([-values[kept].real, values[kept].imag.round(9)])]
    rates, shares = vectors[count : 2 * count, kept], shares[:, kept] / shares[:, kept].sum(axis=0)
    chosen = _one_name_each(shares, values[kept].imag > 0)
    modes, shapes = [], rotor.shapes(rates)
    for k, (i, root) in enumerate(zip(chosen, values[kept].tolist(), strict=True)):
        order = np.argsort(-shares[:, k].round(9), kind="stable")
        greatest = {names[j]: float(shares[j, k]) for j in order if shares[j, k] > 0.05}
        whirl = whirls[i] or _whirl_of_hub(rotor, rates[:, k], root)
        modes.append(DampedMode(names[i], whirl, root, greatest, shapes[:, k]))
    return modes


def _whirling(rotor: WholeRotor) -> tuple[list[str], list[str | None], Array]:
    """Each coordinate's name and whirl, and the unitary matrix that gives the whirls' states.

    For a root above the real axis, q_c - i q_s lies at the blade's frequency less the speed.
    """
    index = {own: i for i, own in enumerate(rotor.coordinates)}
    combine, names, whirls = np.eye(len(index), dtype=complex), [], []
    for (mode, pattern), i in index.items():
        kind, _, order = pattern.partition(" ")
        if kind in _WHIRLS and rotor.speed:
            pair = [index[mode, f"{way} {order}".strip()] for way in _WHIRLS]
            combine[i, pair] = np.array([1, -1j if kind == "tilt" else 1j]) / 2**0.5
            pattern = f"{_WHIRLS[kind]} {order}".strip()
        names.append(mode if mode == "teeter" else f"{mode} {pattern}".strip())
        whirls.append(pattern.split()[0] if pattern and kind != "of" else None)
    whole = np.eye(rotor.states[-1] + 1, dtype=complex)
    whole[: 2 * len(index), : 2 * len(index)] = np.kron(np.eye(2), combine)
    return names, whirls, whole[np.ix_(rotor.states, rotor.states)]


def _regressing(rotor: WholeRotor) -> Iterator[tuple[int, int, float]]:
    """Each forward whirl, its backward one, and the frequency under which it is named so.

    A mode that is slower than the rotor regresses by whirling forward, at less than the speed.
    """
    harmonics = {pattern.name: pattern.harmonic for pattern in rotor.patterns}
    for i, (mode, pattern) in enumerate(rotor.coordinates):
        if pattern.startswith("yaw") and rotor.speed:
            backward = rotor.coordinates.index((mode, pattern.replace("yaw", "tilt")))
            yield i, backward, harmonics[pattern] * rotor.speed


def _constant(rotor: WholeRotor, combine: Array) -> _Roots:
    values, right = np.linalg.eig(rotor.state_matrix())
    upper = values.imag >= 0
    whirling = combine @ right
    participation = np.abs(whirling * _left(whirling).T)
    return values[upper].astype(complex), right[:, upper], participation[:, upper]


def _left(right: Array) -> Array:
    """A free motion's double root may have one eigenvector alone."""
    try:
        return np.linalg.inv(right)
    except np.linalg.LinAlgError:
        return np.linalg.pinv(right)


def _floquet(rotor: WholeRotor, combine: Array) -> _Roots:
    """A root's frequency is known up to multiples of the speed. That with most motion is taken.

    The states' motions are compared by their participations, averaged over a revolution.
    """
    speed, period = rotor.speed, 2 * np.pi / rotor.speed
    fastest = np.abs(np.linalg.eigvals(rotor.state_matrix()).imag).max() + 2 * speed
    if (steps := max(math.ceil(period * fastest / _STEP), _FEWEST_STEPS)) > _MOST_STEPS:
        raise SolutionError(
            "the rotor turns too slowly for Floquet's method: its modes reach "
            f"{fastest / speed:.0f} per rev. Raise the speed, or give 0 rpm."
        )
    each = list(step_transitions(lambda t: rotor.state_matrix(speed * t), period, steps))
    multipliers, right = np.linalg.eig(reduce(np.matmul, each[::-1]))
    alive = (np.abs(multipliers) > _DEAD) & (multipliers.imag >= 0)
    values, left = np.log(multipliers[alive].astype(complex)) / period, _left(right)[alive].T
    decay, rights, lefts = np.exp(-values * period / steps), [right[:, alive]], [left]
    for onward, back in zip(each[:-1], each[::-1], strict=False):
        rights.append(onward @ rights[-1] * decay)
        lefts.append(back.T @ lefts[-1] * decay)
    periodic, adjoint = np.array(rights), np.roll(lefts[::-1], 1, axis=0)
    harmonics = np.fft.fft(periodic, axis=0)
    spectra = np.abs(harmonics) ** 2 / (np.sum(np.abs(harmonics) ** 2, axis=0) + 1e-300)
    strongest = np.sum(np.abs(periodic * adjoint).mean(axis=0) * spectra, axis=1).argmax(axis=0)
    values += 1j * speed * np.fft.fftfreq(steps, 1 / steps)[strongest]
    found = values, harmonics[strongest, :, np.arange(len(values))].T, periodic, adjoint
    values, vectors, periodic, adjoint = (np.where(values.imag < 0, x.conj(), x) for x in found)
    participation = np.abs((combine @ periodic) * (combine.conj() @ adjoint)).mean(axis=0)
    return values, vectors, participation


def _one_name_each(shares: Array, vibrating: Array) -> list[int]:
    """The coordinate of each root. The greatest share is settled first, and takes its name."""
    chosen, left = shares.round(9).argmax(axis=0), np.where(vibrating, shares.round(9), 0.0)
    while left.size and left.max() > 0.1:
        coordinate, root = np.unravel_index(left.argmax(), left.shape)
        chosen[root], left[coordinate], left[:, root] = coordinate, 0.0, 0.0
    return list(chosen.tolist())


def _whirl_of_hub(rotor: WholeRotor, rates: Array, root: complex) -> str | None:
    """By the orbit of the hub; or by that of the shaft's end, if the hub only tilts."""
    if not (rotor.speed and root.imag and rotor.support.names):
        return None
    hub = rotor.support.hub @ rates[-len(rotor.support.names) :]
    y, z = hub[1:3] if np.abs(hub[1:3]).any() else hub[4:]
    sense = 2 * (y * z.conjugate()).imag / (abs(y) ** 2 + abs(z) ** 2 + 1e-300)
    return None if abs(sense) < _CIRCULAR else "forward" if sense > 0 else "backward"
