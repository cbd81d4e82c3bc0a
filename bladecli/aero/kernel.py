"""The upwash that a row of oscillating point loads induces: the kernel of Smith's cascade.

The model is Smith's (ARC R&M 3709): unloaded flat plates in uniform subsonic flow. Lengths are in
chords and speeds in the relative speed. Blade m has its leading edge at m s (sin, cos) of the
stagger and moves as exp(i (omega t + m phase)); `lam` is omega c / V, and angles are in radians.
Near the load the kernel is K(x) = -beta/(2 pi x) + G(x) ln|x| + H(x), with G and H smooth.

Only the few pressure waves that can come near resonance are not smooth in the frequency and the
phase. They and the wakes are still computed for each case. The many others are summed once, on a
grid, which is several times quicker wherever there are more cases than points in the grid.

The tail of a sum is an integral. With a = n + 1/2, f analytic to the right of a, and
w(t) = 1/(exp(2 pi t) + 1),

    f(n + 1) + f(n + 2) + ... = int_a^inf f dr - i int_0^inf [f(a + it) - f(a - it)] w(t) dt.
"""

import math
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.numerics import Array, Pair, gauss
from bladecli.numerics.rotations import wrapped

CLEARANCE = 3  # terms that must lie between the last singularity of f and the tail
FASTEST = 2.0  # the largest |rate| that the rule can follow
FREQUENCIES, PHASES = 14, 19  # terms in the Chebyshev series of a kernel's table
LOG_FREQUENCIES = 24  # for G, whose waves are shorter
_SIDES = np.array([1j, -1j])[:, None, None]  # downstream of the load, and upstream
_MOST_TERMS = 1_000_000
_OFF_RESONANCE = 1e-7  # K is infinite at resonance, but the air loads have a limit
GRID_POINTS = FREQUENCIES * PHASES
_MARGIN = 2.0  # radians of phase: a wave that comes this near a singularity is not interpolated
_TOLERANCE = 1e-7  # on the last terms of each series, as a fraction of the kernel's size


def tail_rule(last: int, rate: complex, digits: float) -> Pair:
    """Complex nodes and weights that sum f(r) over the integers beyond `last`.

    Far out, f goes as exp(-c rate r) for any c from 1 to FASTEST/|rate|.
    """
    efolds = digits * math.log(10)
    step = 5.5 / efolds
    # The first integral follows the ray on which f decays without oscillating.
    u = np.arange(-math.log(efolds), math.log(2 + efolds / (CLEARANCE * abs(rate))) + step, step)
    along = CLEARANCE * np.exp(u - np.exp(-u)) * abs(rate) / rate
    t, w = _odd_gauss(math.ceil(0.8 * digits))
    nodes = last + 0.5 + np.concatenate([along, 1j * t, -1j * t])
    return nodes, np.concatenate([step * along * (1 + np.exp(-u)), -1j * w, 1j * w])


@cache
def _odd_gauss(order: int) -> Pair:
    """The Gauss rule for odd functions of t against w(t), by the Lanczos process in t^2."""
    x, weights = gauss(150)
    t = 25 * x
    measure = 25 * weights * t / (np.exp(2 * np.pi * t) + 1)
    basis = np.sqrt(measure / measure.sum())[:, None]
    while basis.shape[1] < order:
        basis = np.linalg.qr(np.column_stack([basis, t * t * basis[:, -1]]))[0]
    squares, vectors = np.linalg.eigh(basis.T @ (basis * (t * t)[:, None]))
    return np.sqrt(squares), measure.sum() * vectors[0] ** 2 / np.sqrt(squares)


class Cases:
    """Each frequency is a `fraction`, up to 1, of a cascade's highest. Phases are in radians."""

    def __init__(self, fraction: Array, phase: Array) -> None:
        self.fraction, self.phase = fraction, wrapped(phase)

    @cached_property
    def frequency_terms(self) -> Array:
        return chebyshev(2 * self.fraction - 1, LOG_FREQUENCIES)

    @cached_property
    def grid_terms(self) -> Array:
        """Each product of a polynomial in the frequency and one in the phase: (case, term)."""
        of_phase = chebyshev(self.phase / np.pi, PHASES)
        products = self.frequency_terms[:, :FREQUENCIES, None] * of_phase[:, None]
        return np.asarray(products.reshape(len(of_phase), -1))


def chebyshev(x: Array, count: int) -> Array:
    """(point, degree). numpy's `chebvander` loops over degrees, which is slow for few points."""
    return np.asarray(np.cos(np.arccos(x)[:, None] * np.arange(count)))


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


def _check_terms(count: float) -> None:
    if count > _MOST_TERMS:
        cure = "Use a smaller spacing, frequency or stagger."
        raise SolutionError(f"the cascade has too many pressure waves to sum. {cure}")


class Kernel:
    """K and G at the distances +x and -x, to `digits` digits for any `lam` up to `highest`."""

    def __init__(self, row: BladeRow, x: Array, highest: float, digits: float) -> None:
        self.row, self.x, self.highest = row, x, highest
        self._choose_waves(row, x, highest, digits)
        for_pole = digits * math.log(10) / (2 * math.atanh(min(row.beta, 0.999)))
        self._angles = 3 + math.ceil(for_pole + highest * row.mach / row.beta**2)
        _check_terms(self._angles * len(x))
        # A measure of the memory that one case takes:
        self.terms = max(2 * len(self._wave), self._angles * len(x))

    def _choose_waves(self, row: BladeRow, x: Array, highest: float, digits: float) -> None:
        """Which pressure waves are summed at each distance, with all those sums laid end to end."""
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
        self._starts = np.cumsum(counts) - counts  # the first term of each distance
        self._wave = np.arange(counts.sum()) + (first - self._starts).repeat(counts)  # by term
        self._distance = x.repeat(counts)  # by term
        # Each is (side, 1, wave):
        self._orders, self._weights = (np.array([[v], [v.conj()]]) for v in (orders, weights))

    def samples(self, cases: Cases) -> Array:
        """K on its two sides, and then G: (case, 4, x)."""
        lam = self.highest * cases.fraction
        return np.concatenate([self.upwash(lam, cases.phase), self.log_factor(lam)], axis=1)

    def upwash(self, lam: Array, phase: Array) -> Array:
        """K as (case, side, x), for cases of `lam` and `phase`."""
        lam, phase = lam[:, None], wrapped(phase)[:, None]
        amplitude, exponent = pressure_waves(self.row, self._orders, lam, phase)
        travel = np.exp(exponent.take(self._wave, axis=2) * self._distance)
        terms = (self._weights * amplitude).take(self._wave, axis=2) * travel
        kernel = np.add.reduceat(terms, self._starts, axis=2)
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


def pressure_waves(row: BladeRow, orders: Array, lam: Array, phase: Array) -> Pair:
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


class KernelTable:
    """Stands in for a `Kernel`, for `lam` up to its highest, if its grid `resolves` the waves."""

    def __init__(self, kernel: Kernel) -> None:
        self._row, self._x, self._highest = kernel.row, kernel.x, kernel.highest
        self._orders = _singular_orders(kernel)
        (lam, to_lam), (phase, to_phase) = _nodes(FREQUENCIES), _nodes(PHASES)
        lam = (lam + 1) * kernel.highest / 2
        grid = lam.repeat(PHASES), np.tile(np.pi * phase, FREQUENCIES)
        smooth = kernel.upwash(*grid) - self._singular_part(*grid)
        series = to_phase @ smooth.reshape(FREQUENCIES, PHASES, -1)
        series = np.tensordot(to_lam, series, 1)
        lam, to_lam = _nodes(LOG_FREQUENCIES)
        log_factor = kernel.log_factor((lam + 1) * kernel.highest / 2)
        log_series = to_lam @ log_factor.reshape(LOG_FREQUENCIES, -1)
        # Near the load the kernel is beta/(2 pi x), which sets its size.
        size = kernel.row.beta / (2 * np.pi * np.tile(kernel.x, 2))
        last_terms = np.vstack([series[-1], series[:, -1], log_series[-2:]])
        self.resolves = (np.abs(last_terms) / size).max() < _TOLERANCE
        # As pairs of reals, so that a real matrix can multiply them.
        self._series = series.reshape(GRID_POINTS, -1).view(float)
        self._log_series = log_series.view(float)

    def samples(self, cases: Cases) -> Array:
        """As `Kernel.samples`."""
        shape = len(cases.phase), 2, -1
        upwash = self._singular_part(self._highest * cases.fraction, cases.phase)
        upwash += (cases.grid_terms @ self._series).view(complex).reshape(shape)
        log_factor = (cases.frequency_terms @ self._log_series).view(complex).reshape(shape)
        return np.concatenate([upwash, log_factor], axis=1)

    def _singular_part(self, lam: Array, phase: Array) -> Array:
        lam, phase = lam[:, None], phase[:, None]
        amplitude, exponent = pressure_waves(self._row, self._orders, lam, phase)
        part = (amplitude[:, :, None] @ np.exp(exponent[..., None] * self._x))[:, :, 0]
        part[0] -= wakes(self._row, self._x, lam, phase)
        return np.asarray(part.swapaxes(0, 1))


def _singular_orders(kernel: Kernel) -> Array:
    """Wave r has the phase plus 2 pi r. It is singular at resonance, and where a wake is met."""
    row = kernel.row
    per_lam = [*row.resonances, -row.pitch_chord * math.sin(row.stagger), 0.0]
    low = kernel.highest * min(per_lam) - _MARGIN - math.pi
    high = kernel.highest * max(per_lam) + _MARGIN + math.pi
    return np.arange(math.ceil(low / (2 * math.pi)), math.floor(high / (2 * math.pi)) + 1.0)


def _nodes(count: int) -> Pair:
    """Chebyshev's points, and the matrix from values there to the series' coefficients."""
    points = np.cos(np.pi * (np.arange(count) + 0.5) / count)
    return points, np.linalg.inv(chebyshev(points, count))
