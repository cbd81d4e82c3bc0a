"""A blade's sections as BeamDyn needs them: finite stiffnesses, and the mass of a thin slice."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.matrices import (
    ABOUT_X,
    ABOUT_Y,
    AXIAL,
    TORSION,
    compliances,
    inverses,
)
from bladecli.numerics.arrays import Array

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


def with_finite_stiffness(blade: Blade) -> Blade:
    """Each rigid strain gets a large stiffness, in proportion to the bending stiffness there."""
    flap = blade.ei_flap
    lag = flap if blade.ei_lag is None else blade.ei_lag
    force = _RIGID_FORCE / blade.length**2
    large = {
        "ga_flap": force * flap,
        "ga_lag": force * lag,
        "ea": force * (flap + lag),
        "ei_lag": _RIGID_LAG * flap,
        "gj": _RIGID_TORSION * (flap + lag),
    }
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
