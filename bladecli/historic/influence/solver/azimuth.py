"""The harmonics of the moment, summed round the azimuth."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.numerics.arrays import Array, snap

_SAMPLES = 72  # in the shortest cycle, before each extreme is polished


class Envelope(NamedTuple):
    """By station. The peak is whichever extreme is the larger in size."""

    mean: Array
    alternating: Array  # half the range
    maximum: Array
    minimum: Array
    peak: Array
    peak_azimuth: Array  # degrees; the first of equal peaks


def history(orders: Sequence[int], amplitudes: Array, azimuth: Array) -> Array:
    """(station, azimuth) from complex amplitudes by (harmonic, station); azimuth in radians."""
    values: Array = (amplitudes.T @ np.exp(1j * np.outer(orders, azimuth))).real
    return values


def envelope(orders: Sequence[int], amplitudes: Array) -> Envelope:
    steady = np.array(orders) == 0
    scale = float(np.abs(amplitudes).max())
    maximum, highest = _greatest(orders, amplitudes)
    depth, lowest = _greatest(orders, -amplitudes)
    tied = snap(maximum - depth, scale) == 0
    upward = np.where(tied, highest <= lowest, maximum > depth)
    return Envelope(
        mean=amplitudes[steady].real.sum(axis=0),
        alternating=snap((maximum + depth) / 2, scale),
        maximum=maximum,
        minimum=-depth,
        peak=np.where(upward, maximum, -depth),
        peak_azimuth=np.where(upward, highest, lowest),
    )


def _greatest(orders: Sequence[int], amplitudes: Array) -> tuple[Array, Array]:
    """The best of many samples, then Newton's method on the slope."""
    n = np.array(orders)[:, None]
    samples, step = np.linspace(0, 2 * np.pi, _SAMPLES * max(*orders, 1), False, retstep=True)
    size = np.abs(amplitudes).sum(axis=0)
    values = history(orders, amplitudes, samples)
    azimuth = samples[np.argmax(values >= (values.max(axis=1) - 1e-9 * size)[:, None], axis=1)]
    for _ in range(4):
        parts = amplitudes * np.exp(1j * n * azimuth)
        slope, bend = -(n * parts.imag).sum(axis=0), (n**2 * parts.real).sum(axis=0)
        azimuth = azimuth + np.clip(slope / np.where(bend > 1e-9 * size, bend, np.inf), -step, step)
    value = (amplitudes * np.exp(1j * n * azimuth)).real.sum(axis=0)
    return value, np.round(np.degrees(azimuth), 6) % 360
