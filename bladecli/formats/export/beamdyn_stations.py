"""The sections of a written BeamDyn blade file: finite, linear between stations, and integrable.

BeamDyn's matrices are linear between stations, and it has neither steps nor point masses. A step
becomes a steep ramp. A point mass becomes a narrow peak, which the rule integrates exactly.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from bladecli.formats.foreign.reading import along, present
from bladecli.model import Blade
from bladecli.model.matrices import (
    ABOUT_X,
    ABOUT_Y,
    AXIAL,
    TORSION,
    body_inertias,
    compliances,
    inertias,
    inverses,
    term_sizes,
)
from bladecli.numerics import Array, distinct
from .text import figure
from .written import FLAP_ONLY

# Each rigid strain: its name in a note, and its row of the matrices.
RIGID_STRAINS = {
    "ga_flap": ("flap shear", 0),
    "ga_lag": ("lag shear", 1),
    "ea": ("stretch", AXIAL),
    "ei_lag": ("lag bending", ABOUT_X),
    "gj": ("torsion", TORSION),
}
# These move the first six bending modes by under 0.02 %. Larger ones only hinder Newton's method.
_RIGID_FORCE = 1e6  # G A L^2 / E I, and E A L^2 / E I
_RIGID_LAG, _RIGID_TORSION = 1e5, 1e4  # times E I
_LEAST_GYRATION = 1e-5  # of the length: BeamDyn inverts its mass matrix
CLOSEST_POINTS = 4e-4  # metres: OpenFAST refuses a mesh with points 0.35 mm apart
TOLERANCE = 2e-4  # of a term's scale, midway between stations
_POINTS = 240  # at least: with 100, an element of order 18 errs by 0.06 %, and with 50 by 0.4 %
_MOST_REFINED = 8
_NARROW = 2e-4  # of the length: the width of a ramp, and half that of a peak
_MOST_ADDED = 400
_LARGE_STEP = 1.5  # the ratio of two stiffnesses
_HALF_WAVE = 0.05  # of the length, over pi: that of the sixth bending mode
_LEAST_POLAR = 1e-4  # of that, squared: a smaller polar inertia gives no low mode


def with_finite_stiffness(blade: Blade) -> Blade:
    """Each rigid strain gets a large stiffness, in proportion to the bending stiffness there."""
    flap = blade.ei_flap
    lag = flap if blade.ei_lag is None else blade.ei_lag
    force = _RIGID_FORCE / blade.length**2
    large = {"ga_flap": force * flap, "ga_lag": force * lag, "ea": force * (flap + lag)}
    large |= {"ei_lag": _RIGID_LAG * flap, "gj": _RIGID_TORSION * (flap + lag)}
    added: dict[str, Any] = {name: large[name] for name in large if name not in blade.columns()}
    if blade.stiffness_matrix is not None:
        stiffness = blade.stiffness_matrix.copy()
        for name, values in added.items():
            row = RIGID_STRAINS[name][1]
            stiffness[:, row, row] += values
        added["stiffness_matrix"] = stiffness
    # A coupling with a rigid strain had no effect, and must have none now.
    idle = {"ea": "coupling_axial", "ei_lag": "coupling_lag"}
    added |= {coupling: np.zeros(()) for name, coupling in idle.items() if name in added}
    return replace(blade, **added)


def stiffnesses(blade: Blade) -> Array:
    """The stiffness matrices of a blade without a rigid strain."""
    if blade.stiffness_matrix is not None:
        return blade.stiffness_matrix
    return inverses(compliances(blade))


def thin_slices(masses: Array, length: float) -> Array:
    """Mass matrices that BeamDyn accepts: M66 is M44 + M55, and no inertia is zero.

    Where the three inertias disagree, the polar one is kept, since torsion depends on it.
    """
    mass, slices = masses[:, AXIAL, AXIAL], masses.copy()
    lag, flap = masses[:, AXIAL, ABOUT_X] ** 2 / mass, masses[:, AXIAL, ABOUT_Y] ** 2 / mass
    own = np.array([masses[:, ABOUT_X, ABOUT_X] - lag, masses[:, ABOUT_Y, ABOUT_Y] - flap])
    least = mass * (_LEAST_GYRATION * length) ** 2
    own = np.maximum(own, least)
    scale = np.maximum(masses[:, TORSION, TORSION] - lag - flap, 2 * least) / own.sum(axis=0)
    centre = masses[:, AXIAL, ABOUT_X] * masses[:, AXIAL, ABOUT_Y] / mass
    product = centre + (masses[:, ABOUT_X, ABOUT_Y] - centre) * scale
    slices[:, ABOUT_X, ABOUT_Y] = slices[:, ABOUT_Y, ABOUT_X] = product
    slices[:, ABOUT_X, ABOUT_X] = lag + own[0] * scale
    slices[:, ABOUT_Y, ABOUT_Y] = flap + own[1] * scale
    slices[:, TORSION, TORSION] = slices[:, ABOUT_X, ABOUT_X] + slices[:, ABOUT_Y, ABOUT_Y]
    return slices


class WrittenStations(NamedTuple):
    radius: Array
    stiffness: Array
    mass: Array
    refine: int  # the intervals of the rule between two stations
    ramp: float  # the length that a step is spread over
    error: float  # the mean of the matrices' errors between stations, of a term's scale

    def approximations(self, blade: Blade) -> tuple[str, ...]:
        """Notes of how they differ from the blade."""
        given, ramp = blade.columns(), figure(self.ramp, 2)
        rigid = ", ".join(words for name, (words, _) in RIGID_STRAINS.items() if name not in given)
        return present(
            (FLAP_ONLY, blade.ei_lag is None),
            (f"BeamDyn has no rigid strain, so these are very stiff: {rigid}.", bool(rigid)),
            (f"Each step in the properties is spread over {ramp} m.", len(blade.steps)),
            (f"Each point mass is spread {ramp} m to each side.", len(blade.point_masses)),
        )

    def warnings(self) -> Iterator[str]:
        closest = np.diff(self.radius).min() / self.refine
        bending = np.log(np.einsum("nii->ni", self.stiffness)[:, [ABOUT_X, ABOUT_Y]])
        sudden = np.diff(self.radius) < 2 * self.ramp
        if (np.abs(np.diff(bending, axis=0))[sudden] > np.log(_LARGE_STEP)).any():
            yield (
                "BeamDyn's one element converges slowly at a step in stiffness: a twofold step "
                "puts its frequencies 0.4 % high, and a ninefold one 4 %. Raise --order to check."
            )
        if self.error > 5 * TOLERANCE:
            yield (
                f"between stations, BeamDyn's linear matrices differ from this blade's by "
                f"{100 * self.error:.2g} % on average. Give the blade its true shear and axial "
                "stiffnesses, or offsets that vary less."
            )
        if closest < 0.9 * CLOSEST_POINTS:
            yield (
                "the points lie under 0.35 mm apart, which only OpenFAST in double precision takes."
            )


def stations(blade: Blade) -> WrittenStations:
    """Those of a blade in SI that has some mass everywhere, and no rigid strain."""
    closest = min(CLOSEST_POINTS, blade.length / _POINTS)
    narrow = _NARROW * blade.length
    radius, error = _linear(blade, max(narrow, closest))
    shortest = 0.0 if blade.point_masses or len(blade.steps) else float(np.diff(radius).min())
    refine = int(np.clip(max(shortest, narrow) / closest, 1, _MOST_REFINED))
    ramp = max(narrow, refine * closest)
    radius = _apart(_around_lumps(blade, radius, ramp), ramp)
    longest = refine * max(blade.length / _POINTS, 2 * closest)
    counts = np.ceil(np.diff(radius) / longest - 1e-9).astype(int).tolist()
    pieces = map(np.linspace, radius[:-1], radius[1:], [count + 1 for count in counts])
    radius = np.concatenate([radius[:1], *(piece[1:] for piece in pieces)])
    refine = min(refine, math.ceil(_POINTS * np.diff(radius).max() / blade.length - 1e-9))
    at = blade.at(radius)
    mass = thin_slices(inertias(at) + _peaks(blade, at), blade.length)
    return WrittenStations(radius, stiffnesses(at), mass, refine, ramp, error)


def _linear(blade: Blade, shortest: float) -> tuple[Array, float]:
    """The blade's radii, with intervals halved until linear matrices will do; and their error."""
    radius = distinct(blade.radius)
    most = len(radius) + _MOST_ADDED
    while True:
        errors = _midway_errors(blade, radius)
        halved = (errors > TOLERANCE) & (np.diff(radius) > 2 * shortest)
        if not halved.any() or len(radius) + halved.sum() > most:
            return radius, float(errors @ np.diff(radius) / blade.length)
        radius = np.sort(np.append(radius, (radius[:-1] + radius[1:])[halved] / 2))


def _midway_errors(blade: Blade, radius: Array) -> Array:
    """How far the mean of each interval's two sections is from the section at its middle."""
    inner, outer = blade.at(radius[:-1]), blade.at(radius[1:], inboard=True)
    middle = blade.at((radius[:-1] + radius[1:]) / 2)
    compliance, mass = inverses(stiffnesses(middle)), inertias(middle)
    elastic = inverses((stiffnesses(inner) + stiffnesses(outer)) / 2) - compliance
    inertial = (inertias(inner) + inertias(outer)) / 2 - mass
    # An error in shear, stretch or rotary inertia matters only beside the bending of a half-wave.
    wave = (_HALF_WAVE * blade.length) ** 2
    compliance[:, :3, :3] += np.eye(3) * wave * compliance[:, ABOUT_Y, ABOUT_Y, None, None]
    mass[:, 3:, 3:] += np.diag([1, 1, _LEAST_POLAR]) * wave * mass[:, :1, :1]
    errors = np.abs([elastic / term_sizes(compliance), inertial / term_sizes(mass)])
    return np.asarray(errors.max(axis=(0, 2, 3)))


def _around_lumps(blade: Blade, radius: Array, ramp: float) -> Array:
    """With a station on each side of a step, and at and on each side of a point mass."""
    sides = np.add.outer(blade.steps, [-ramp / 2, ramp / 2])
    peaks = np.add.outer([point.radius for point in blade.point_masses], [-ramp, 0, ramp])
    kept = radius[~np.isin(radius, blade.steps)]
    return distinct(np.clip(np.concatenate([kept, sides.flat, peaks.flat]), blade.root, blade.tip))


def _apart(radius: Array, gap: float) -> Array:
    """No two are closer than `gap`. A crowd is sampled at that spacing, up to just beyond it."""
    kept, tip, slack = [float(radius[0])], float(radius[-1]), 1e-9 * gap
    for wanted in radius[1:-1].tolist():
        moved = min(max(wanted, kept[-1] + gap), tip - gap)
        if wanted > kept[-1] + slack and moved >= kept[-1] + gap - slack:
            kept.append(moved)
    return np.array([*kept, tip])


def _peaks(blade: Blade, at: Blade) -> Array:
    """The point masses as mass matrices per length, each divided between its two stations."""
    lengths = np.convolve(np.diff(along(at.axis())), [0.5, 0.5])
    peaks = np.zeros((len(at.radius), 6, 6))
    for point in blade.point_masses:
        thin = point._replace(inertia_flap=0.0, inertia_lag=0.0, cg_outboard=0.0)
        place = float(np.interp(point.radius, at.radius, np.arange(len(at.radius))))
        shares = np.maximum(1 - np.abs(np.arange(len(lengths)) - place), 0) / lengths
        peaks += shares[:, None, None] * body_inertias(replace(blade, point_masses=(thin,)))
    return peaks
