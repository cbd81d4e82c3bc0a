"""ElastoDyn's mode shapes: polynomials in x^2 to x^6 that are 1 at the tip.

ElastoDyn applies the twist itself, so each shape is that of an untwisted cantilever bending in
one plane. Spin softening lowers the lag frequency and leaves its shape as it is.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.analysis import fe
from bladecli.analysis.span import span
from bladecli.errors import SolutionError
from bladecli.model.blade import Blade, PointMass
from bladecli.model.mode import Mode
from bladecli.model.rotor import Rotor
from bladecli.numerics.arrays import Array

POWERS = np.arange(2, 7)
DECIMALS = 6
_X = np.linspace(0, 1, 201)


class Fit(NamedTuple):
    """The errors of shape are shares of the mode's largest deflection."""

    name: str
    coefficients: Array  # of POWERS, rounded to DECIMALS, with a sum of 1
    rms_error: float
    largest_error: float
    frequency_error: float  # of the polynomial's Rayleigh quotient, relative


def fitted(blade: Blade, speed: float) -> tuple[Fit, ...]:
    """Flap 1, flap 2 and lag 1 of a blade that has `ei_lag`, at a speed in rad/s."""
    points = tuple(PointMass(point.radius, point.mass) for point in blade.point_masses)
    fits = []
    for plane, stiffness, count in (("flap", blade.ei_flap, 2), ("lag", blade.ei_lag, 1)):
        beam = Blade(blade.radius, blade.mass, np.asarray(stiffness), point_masses=points)
        softening = speed**2 if plane == "lag" else 0.0
        for number, mode in enumerate(_modes(beam, speed, count), 1):
            coefficients, errors = _least_squares(mode.shape.flap)
            ratio = (_rayleigh(beam, speed, coefficients) - softening) / (mode.omega**2 - softening)
            rms, largest = float(np.sqrt(np.mean(errors**2))), float(np.abs(errors).max())
            fits.append(Fit(f"{plane} {number}", coefficients, rms, largest, ratio**0.5 - 1))
    return tuple(fits)


def _modes(beam: Blade, speed: float, count: int) -> tuple[Mode, ...]:
    radii = np.linspace(beam.root, beam.tip, len(_X))
    structure, solved = fe.converged(beam, Rotor(), 0.0, [speed], count, radii)
    modes = structure.modes(solved[speed], count)
    if len(modes) < count or any(abs(mode.shape.flap[-1]) < 1e-6 for mode in modes):
        raise SolutionError(
            "the blade has no second flap mode that moves its tip, which ElastoDyn needs. "
            "Check its mass and its tip mass."
        )
    return modes


def _least_squares(shape: Array) -> tuple[Array, Array]:
    """The coefficients, and the error at each point. The last power makes up the sum of 1."""
    terms = _X[:, None] ** POWERS
    rest = shape / shape[-1] - terms[:, -1]
    first = np.linalg.lstsq(terms[:, :-1] - terms[:, -1:], rest, rcond=None)[0].round(DECIMALS)
    coefficients = np.append(first, round(1 - first.sum(), DECIMALS)) + 0.0
    return coefficients, terms @ coefficients * shape[-1] - shape


def _rayleigh(beam: Blade, speed: float, coefficients: Array) -> float:
    """The squared frequency that the polynomial gives, without spin softening."""
    sampled = span(beam, np.zeros(0), order=7)
    x = (sampled.grid.points[:, None] - beam.root) / beam.length
    value = x**POWERS @ coefficients
    slope = x ** (POWERS - 1) @ (POWERS * coefficients) / beam.length
    curvature = x ** (POWERS - 2) @ (POWERS * (POWERS - 1) * coefficients) / beam.length**2
    energy = sampled.at.ei_flap * curvature**2 + speed**2 * sampled.tension * slope**2
    return float(sampled.grid.weights @ energy / (sampled.mass @ value**2))
