"""The upwash that a row of oscillating point loads induces along the chord of one blade.

The model is Smith's (ARC R&M 3709): unloaded flat plates in uniform subsonic flow. Lengths are in
chords and speeds in the relative speed. Blade m has its leading edge at m s (sin, cos) of the
stagger and moves as exp(i (omega t + m phase)); `lam` is omega c / V, and angles are in radians.
Near the load the kernel is K(x) = -beta/(2 pi x) + G(x) ln|x| + H(x), with G and H smooth.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.aero.cascade.cases import Cases, wrapped
from bladecli.aero.cascade.series import CLEARANCE, FASTEST, tail_rule
from bladecli.errors import SolutionError
from bladecli.numerics.arrays import Array

_SIDES = np.array([1j, -1j])[:, None, None]  # downstream of the load, and upstream
_MOST_TERMS = 1_000_000
_OFF_RESONANCE = 1e-7  # K is infinite at resonance, but the air loads have a limit


class BladeRow(NamedTuple):
    """A cascade and the flow through it."""

    mach: float
    pitch_chord: float
    stagger: float  # from the axial direction

    @property
    def beta(self) -> float:
        return math.sqrt(1 - self.mach**2)

    @property
    def axial_beta(self) -> float:
        return math.sqrt(1 - (self.mach * math.cos(self.stagger)) ** 2)

    @property
    def neighbour(self) -> complex:
        """Where the next blade lies, along the chord and across it, in Prandtl-Glauert's plane."""
        along, across = math.sin(self.stagger), self.beta * math.cos(self.stagger)
        return self.pitch_chord * complex(along, across)

    @property
    def resonances(self) -> tuple[float, float]:
        """The phases of acoustic resonance per unit of `lam`. A wave is cut on between them."""
        scale = self.pitch_chord * self.mach / self.beta**2
        middle = self.mach * math.sin(self.stagger)
        return scale * (middle - self.axial_beta), scale * (middle + self.axial_beta)

    def wavenumber(self, lam: float) -> float:
        """Of the shortest wave along the chord: the wake, or sound running upstream."""
        return lam * max(1.0, self.mach / (1 - self.mach))


class _Series(NamedTuple):
    """Which pressure waves are summed at each distance, with all those sums laid end to end."""

    orders: Array  # (side, 1, wave)
    weights: Array
    wave: Array  # by term
    x: Array  # by term
    starts: Array  # the first term of each distance


def _series(row: BladeRow, x: Array, highest: float, digits: float) -> _Series:
    # Far from cut-on, wave r goes as exp(-rate r x), or its conjugate.
    rate = -2j * math.pi * row.neighbour / (row.pitch_chord * row.axial_beta) ** 2
    near = math.ceil(row.wavenumber(highest) * row.pitch_chord / (2 * math.pi) + 0.5)
    # Where the series is slow, a few waves of complex order stand for the whole of its tail.
    slow = abs(rate) * x <= FASTEST
    last = near + np.where(slow, CLEARANCE, np.ceil(digits * math.log(10) / (rate.real * x)))
    _check_terms(2 * last.sum())
    tail = np.zeros((2, 0), complex)
    if slow.any():
        tail = np.array(tail_rule(near + CLEARANCE, rate * x.min(), digits))
    whole = np.arange(1, 2 * int(last.max()) + 2)
    whole = whole // 2 * (-1) ** whole  # 0, 1, -1, 2, -2, ...
    orders = np.concatenate([tail[0], -tail[0].conj(), whole])
    weights = np.concatenate([tail[1], tail[1].conj(), np.ones(len(whole))])
    first, end = np.where(slow, 0, tail.size), tail.size + 2 * last.astype(int) + 1
    counts = end - first
    starts = np.cumsum(counts) - counts
    wave = np.arange(counts.sum()) + (first - starts).repeat(counts)
    orders, weights = (np.array([[values], [values.conj()]]) for values in (orders, weights))
    return _Series(orders, weights, wave, x.repeat(counts), starts)


def _check_terms(count: float) -> None:
    if count > _MOST_TERMS:
        raise SolutionError(
            "the cascade has too many pressure waves to sum. "
            "Use a smaller spacing, frequency or stagger."
        )


class Kernel:
    """K and G at the distances +x and -x, to `digits` digits for any `lam` up to `highest`."""

    def __init__(self, row: BladeRow, x: Array, highest: float, digits: float) -> None:
        self.row, self.x, self.highest = row, x, highest
        self._series = _series(row, x, highest, digits)
        for_pole = digits * math.log(10) / (2 * math.atanh(min(row.beta, 0.999)))
        self._angles = 3 + math.ceil(for_pole + highest * row.mach / row.beta**2)
        _check_terms(self._angles * len(x))

    @property
    def terms(self) -> int:
        """A measure of the memory that one case takes."""
        return max(2 * len(self._series.wave), self._angles * len(self.x))

    def samples(self, cases: Cases) -> Array:
        """K on its two sides, and then G: (case, 4, x)."""
        lam = self.highest * cases.fraction
        return np.concatenate([self.upwash(lam, cases.phase), self.log_factor(lam)], axis=1)

    def upwash(self, lam: Array, phase: Array) -> Array:
        """K as (case, side, x), for cases of `lam` and `phase`."""
        lam, phase = lam[:, None], wrapped(phase)[:, None]
        orders, weights, wave, x, starts = self._series
        amplitude, exponent = pressure_waves(self.row, orders, lam, phase)
        terms = (weights * amplitude).take(wave, axis=2) * np.exp(exponent.take(wave, axis=2) * x)
        kernel = np.add.reduceat(terms, starts, axis=2)
        kernel[0] -= wakes(self.row, self.x, lam, phase)
        return np.asarray(kernel.transpose(1, 0, 2))

    def log_factor(self, lam: Array) -> Array:
        """G as (case, side, x). It does not depend on the other blades."""
        mach, beta = self.row.mach, self.row.beta
        angle = np.pi * (np.arange(self._angles) + 0.5) / self._angles
        weights = mach**2 / beta * np.sin(angle) ** 2 / (1 + mach * np.cos(angle)) / self._angles
        travel = 1j * lam[:, None] * self.x
        sound = np.exp(travel[..., None] * (mach * (mach + np.cos(angle)) / beta**2)) @ weights
        waves = np.exp(-travel) + sound
        sides = np.stack([waves, waves.conj()], axis=1)
        return np.asarray(0.5j / np.pi * lam[:, None, None] * sides)


def pressure_waves(row: BladeRow, orders: Array, lam: Array, phase: Array) -> tuple[Array, Array]:
    """Each wave's upwash at the load, and its exponent per unit of |x|: (side, case, wave).

    `lam` and `phase` are (case, 1).
    """
    mach, s, stagger = row
    cos, sin, axial_beta = math.cos(stagger), math.sin(stagger), row.axial_beta
    b = (phase + 2 * np.pi * orders) / s  # the wavenumber along the row
    g = lam + b * sin
    e = (axial_beta * b) ** 2 - (mach * g) ** 2
    least = (_OFF_RESONANCE * mach * lam) ** 2 + 1e-200
    decay = np.sqrt(np.where(np.abs(e) < least, least, e) + 0j)  # imaginary where cut on
    a = mach**2 * cos / axial_beta**2 * g + _SIDES / axial_beta**2 * decay  # and across it
    kx, ky = a * cos + b * sin, b * cos - a * sin
    return ky * ky / (2j * s * decay * (lam + kx)), _SIDES * kx


def wakes(row: BladeRow, x: Array, lam: Array, phase: Array) -> Array:
    """The vorticity wave, which is the wakes of all the blades, downstream: (case, x)."""
    _, s, stagger = row
    fall = np.expm1(-s * math.cos(stagger) * lam)  # across one passage
    lag = np.sin((phase + s * math.sin(stagger) * lam) / 2)
    strength = fall * (2 + fall) / (fall**2 + 4 * (1 + fall) * lag**2)
    return np.asarray(-0.5 * lam * strength * np.exp(lam * (-1j * x)))
