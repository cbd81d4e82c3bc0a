"""ElastoDyn's mode shapes: polynomials in x^2 to x^6 that are 1 at the tip.

ElastoDyn applies the twist itself, so each shape is that of an untwisted cantilever bending in
one plane. Spin softening lowers the lag frequency and leaves its shape as it is.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.beam.span import span
from bladecli.errors import SolutionError
from bladecli.model.blade import Blade, PointMass
from bladecli.model.deck import Deck
from bladecli.model.mode import Mode
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Air, Rotor
from bladecli.model.units import SI
from bladecli.numerics.arrays import Array
from bladecli.output.blocks import Block
from bladecli.output.heading import plain
from bladecli.output.table import Column, table
from bladecli.rotor.loads import preloaded, rotor_points
from bladecli.rotor.state import converged

POWERS = np.arange(2, 7)
DECIMALS = 6
_X = np.linspace(0, 1, 201)
# ElastoDyn's stiffness comes from the curvature, which a fit of deflections alone lets stray.
_ENERGY_WEIGHT = 1e-3


class Fit(NamedTuple):
    """The errors of shape are fractions of the mode's largest deflection."""

    name: str
    coefficients: Array  # of POWERS, rounded to DECIMALS, with a sum of 1
    rms_error: float
    largest_error: float
    frequency_error: float  # of the polynomial's Rayleigh quotient, relative


class _Energies(NamedTuple):
    """The powers of x as shape functions of one beam."""

    x: Array  # by Gauss point
    mass: Array
    terms: Array  # (point, power)
    stiffness: Array  # (power, power), of bending and tension

    def rayleigh(self, coefficients: Array) -> float:
        """The squared frequency of a polynomial, without spin softening."""
        strain = coefficients @ self.stiffness @ coefficients
        return float(strain / (self.mass @ (self.terms @ coefficients) ** 2))


def fitted(blade: Blade, speed: float) -> tuple[Fit, ...]:
    """Flap 1, flap 2 and lag 1 of a blade that has `ei_lag`, at a speed in rad/s."""
    points = tuple(PointMass(point.radius, point.mass) for point in blade.point_masses)
    fits = []
    for plane, stiffness, count in (("flap", blade.ei_flap, 2), ("lag", blade.ei_lag, 1)):
        beam = Blade(blade.radius, blade.mass, np.asarray(stiffness), point_masses=points)
        energies = _energies(beam, speed)
        softening = speed**2 if plane == "lag" else 0.0
        for number, mode in enumerate(_modes(beam, speed, count), 1):
            coefficients = _closest(mode, energies)
            errors = _X[:, None] ** POWERS @ coefficients * mode.shape.flap[-1] - mode.shape.flap
            rms, largest = float(np.sqrt(np.mean(errors**2))), float(np.abs(errors).max())
            ratio = (energies.rayleigh(coefficients) - softening) / (mode.omega**2 - softening)
            fits.append(Fit(f"{plane} {number}", coefficients, rms, largest, ratio**0.5 - 1))
    return tuple(fits)


def _energies(beam: Blade, speed: float) -> _Energies:
    sampled = span(beam, np.linspace(beam.root, beam.tip, len(_X)), order=7)
    x, weights = (sampled.grid.points[:, None] - beam.root) / beam.length, sampled.grid.weights
    slope = POWERS * x ** (POWERS - 1) / beam.length
    curvature = POWERS * (POWERS - 1) * x ** (POWERS - 2) / beam.length**2
    bending = curvature.T * (weights * sampled.at.ei_flap) @ curvature
    tension = slope.T * (weights * sampled.tension) @ slope
    return _Energies(x[:, 0], sampled.mass, x**POWERS, bending + speed**2 * tension)


def _modes(beam: Blade, speed: float, count: int) -> tuple[Mode, ...]:
    radii = np.linspace(beam.root, beam.tip, len(_X))
    rotor = Rotor(rpm=(speed / RAD_PER_SEC_PER_RPM,))
    deck = Deck("", SI, rotor, Air(0.0, 1.0), beam, description="blade", stations=())
    vibration = converged(deck, preloaded(deck, rotor_points(rotor)), count)[1][0].vibration
    modes = vibration.modes(count, radii) if vibration else ()
    if len(modes) < count or any(abs(mode.shape.flap[-1]) < 1e-6 for mode in modes):
        raise SolutionError(
            "the blade has no second flap mode that moves its tip, which ElastoDyn needs. "
            "Check its mass and its tip mass."
        )
    return modes


def _closest(mode: Mode, energies: _Energies) -> Array:
    """The least mean square of the error, plus a small fraction of the error's strain energy."""
    shape, terms = mode.shape.flap, _X[:, None] ** POWERS
    at_points = np.interp(energies.x, _X, shape)
    inertia = mode.omega**2 * energies.mass * at_points  # a mode's elastic forces equal these
    weight = _ENERGY_WEIGHT / (inertia @ at_points)
    normal = np.ones((len(POWERS) + 1,) * 2)  # its last row and column hold the sum to 1
    normal[:-1, :-1] = terms.T @ terms / len(_X) + weight * energies.stiffness
    normal[-1, -1] = 0.0
    target = (shape @ terms / len(_X) + weight * inertia @ energies.terms) / shape[-1]
    first = np.linalg.solve(normal, np.append(target, 1.0))[:-2].round(DECIMALS)
    return np.asarray(np.append(first, round(1 - first.sum(), DECIMALS)) + 0.0)


def text(fits: Sequence[Fit], rpm: float) -> list[Block]:
    """How well the polynomials fit the modes."""
    errors = {
        "RMS ERROR\n(% OF PEAK)": [fit.rms_error for fit in fits],
        "LARGEST ERROR\n(% OF PEAK)": [fit.largest_error for fit in fits],
        "FREQUENCY ERROR\n(%)": [fit.frequency_error for fit in fits],
    }
    columns = [Column(name, [100 * e for e in each], decimals=3) for name, each in errors.items()]
    return [
        f"POLYNOMIALS FITTED TO THE UNTWISTED BLADE AT {plain(rpm)} RPM",
        *table([Column("MODE", [fit.name.upper() for fit in fits]), *columns]),
    ]
