"""How `intmat` and `influence` place their stations, and halve them until they converge.

The spacing follows the blade, and not the number of stations that describe it. Each method brings
its own meshes and solver. Here are the spacing, the measure of convergence, and the extrapolation.
"""

from typing import TypeAlias

import numpy as np

from bladecli.beam.mesh import span
from bladecli.model import Blade
from bladecli.numerics import Array

SAME_RADIUS = 1e-7  # of the span
_STEEP = 0.005  # of the span: a change within this distance is as good as a step
_SLIGHT = 0.01  # a smaller relative jump, or point mass, needs no station of its own
_ROOT_LAYER = 0.03  # of the span: where a fast rotor bends most sharply
Errors: TypeAlias = tuple[float | None, ...]  # relative, by mode; None where there was no check


class MeshDensity:
    """Where stations should crowd. Equal steps of the density's integral equidistribute them.

    It is a blend of length, nearness to the root, and the wave numbers of bending and of tension.
    `fractions` are how much of the integral lies between each pair of `edges`.
    """

    def __init__(self, blade: Blade, edges: Array) -> None:
        along = span(blade, np.linspace(blade.root, blade.tip, 65), order=2)
        grid, at = along.grid, along.at.free_to_twist()
        densities = (
            (0.3, np.ones_like(grid.points)),
            (0.15, 1 / (grid.points - blade.root + _ROOT_LAYER * blade.length)),
            (0.35, (at.mass / at.ei_flap) ** 0.25),
            (0.2, np.sqrt(np.abs(along.tension) / at.ei_flap)),
        )
        integrals = [(weight, grid.integral_to_edges(density)) for weight, density in densities]
        blend = np.sum([w * each / each[-1] for w, each in integrals if each[-1] > 0], axis=0)
        self._edges, self._radius, self._cumulative = edges, grid.edges, blend / blend[-1]
        self._levels = np.interp(edges, self._radius, self._cumulative)
        self.fractions: Array = np.diff(self._levels)

    def divided(self, counts: Array) -> list[Array]:
        """For each pair of edges, the ends of its count of intervals, both edges among them."""
        pieces = []
        for i, count in enumerate(counts):
            steps = np.linspace(self._levels[i], self._levels[i + 1], count + 1)[1:-1]
            inner = np.interp(steps, self._cumulative, self._radius)
            pieces.append(np.concatenate([[self._edges[i]], inner, [self._edges[i + 1]]]))
        return pieces


def sharp_changes(blade: Blade, most: int) -> Array:
    """The radii of the largest steps, steep ramps and point masses, largest first."""
    blade = blade.free_to_twist()
    jumps = np.abs(np.diff(blade.mass)) * blade.length / blade.mass_moment() / 4
    for stiffness in (blade.ei_flap, blade.ei_lag):
        if stiffness is not None:
            jumps += np.abs(np.diff(np.log(stiffness)))
    jumps += np.abs(np.diff(blade.angle(0.0)))
    gaps = np.diff(blade.radius) / blade.length
    jumps[(gaps > _STEEP) | (jumps < 100 * gaps)] = 0.0
    masses = [10 * point.mass / blade.mass_moment() for point in blade.point_masses]
    places = [point.radius for point in blade.point_masses]
    radius = np.concatenate([blade.radius[:-1], blade.radius[1:], places])
    size = np.concatenate([jumps, jumps, masses])
    order = np.argsort(-np.round(size, 6), kind="stable")
    largest: Array = radius[order[size[order] > _SLIGHT]]
    return np.array(list(dict.fromkeys(largest.tolist()))[:most])


def apart(blade: Blade, radii: Array) -> Array:
    """Root, tip and the radii between, ascending, without any that all but repeats another."""
    least = SAME_RADIUS * blade.length
    inner = np.sort(radii[(radii > blade.root + least) & (radii < blade.tip - least)])
    kept = inner[np.diff(inner, prepend=blade.root) > least]
    return np.concatenate([[blade.root], kept, [blade.tip]])


def richardson(coarse: Array, fine: Array) -> Array:
    """Richardson extrapolation of a second-order method, from a mesh and its halving."""
    return np.asarray(fine + (fine - coarse) / 3)


def frequency_errors(omega: Array, reference: Array) -> Errors:
    """How far each frequency lies from that of a second solution, which may have fewer."""
    errors = [float(a / b - 1) if b else 0.0 for a, b in zip(omega, reference, strict=False)]
    return (*errors, *[None] * (len(omega) - len(errors)))


def exceeds(error: float | None, tolerance: float) -> bool:
    """An error that could not be estimated exceeds any tolerance."""
    return error is None or abs(error) > tolerance


def error_words(error: float | None) -> str:
    """For a warning about a result with this error."""
    return "could not be checked" if error is None else f"may be {100 * abs(error):.2g} % in error"
