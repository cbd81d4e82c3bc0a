"""The blade as the exact beam takes it: with its centres' offsets, its shear, and its matrices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.matrices import (
    ABOUT_X,
    ABOUT_Y,
    AXIAL,
    SHEAR_X,
    SHEAR_Y,
    TORSION,
    compliances,
    inertias,
    inverses,
    term_sizes,
)
from bladecli.model.section import Section
from bladecli.numerics.arrays import Array, snap


def whole_blade(blade: Blade, sections: Sequence[Section]) -> Blade:
    """The slender `blade` of these sections, with all else that they hold.

    The reference axis joins their reference points. Shear is rigid if no section has any.
    """
    reference = np.array([section.reference_point for section in sections])
    whole = _with_centres(blade, sections, reference)
    if not any(section.properties.shear_compliance for section in sections):
        return whole
    along, across, cross = _shear_compliances(sections).T
    whole = replace(whole, ga_lag=1 / along, ga_flap=1 / across)
    if sections[0].compliance is None:
        compliance = compliances(whole)
        compliance[:, [SHEAR_X, SHEAR_Y], [SHEAR_Y, SHEAR_X]] += cross[:, None]
    else:
        transfer = load_transfer(reference)
        about_origin = np.array([section.compliance for section in sections])
        compliance = transfer.swapaxes(1, 2) @ about_origin @ transfer
        whole = replace(whole, gj=1 / compliance[:, TORSION, TORSION])
    mass = inertias(whole)
    product = np.array([[section.properties.inertia_cross] for section in sections])
    mass[:, [ABOUT_X, ABOUT_Y], [ABOUT_Y, ABOUT_X]] -= product
    return replace(whole, stiffness_matrix=inverted(compliance), mass_matrix=mass)


def inverted(matrices: Array) -> Array:
    """The inverses of positive definite matrices, exactly symmetric and free of round-off."""
    inverse = inverses(matrices)
    return snap(inverse, term_sizes(inverse), 1e-9)


def load_transfer(points: Array) -> Array:
    """The loads about the origin per load about each of these (x, y): (point, 6, 6)."""
    x, y = points.T
    transfer = np.tile(np.eye(6), (len(points), 1, 1))
    transfer[:, ABOUT_X, AXIAL], transfer[:, ABOUT_Y, AXIAL] = x, -y
    transfer[:, TORSION, SHEAR_X], transfer[:, TORSION, SHEAR_Y] = -x, y
    return transfer


def _with_centres(blade: Blade, sections: Sequence[Section], reference: Array) -> Blade:
    """Where torsion is rigid, the elastic axis joins the tension centres."""
    found = [section.properties for section in sections]
    elastic = np.array([p.shear_centre or p.tension_centre for p in found])
    chord = np.array([[section.chord] for section in sections])
    shear = snap(elastic - reference, chord, 1e-6)
    tension = snap(np.array([p.tension_centre for p in found]) - elastic, chord, 1e-6)
    mass = snap(np.array([p.mass_centre for p in found]) - elastic, chord, 1e-6)
    return replace(
        blade,
        shear_offset=0.0 - shear[:, 0],
        shear_above=shear[:, 1],
        tension_offset=0.0 - tension[:, 0],
        tension_above=tension[:, 1],
        cg_above=mass[:, 1],
    )


def _shear_compliances(sections: Sequence[Section]) -> Array:
    """A section in pieces has none of its own, and takes the nearest one's, scaled by its area."""
    found = [section.properties for section in sections]
    known = np.flatnonzero([p.shear_compliance is not None for p in found])
    between = np.interp(np.arange(len(found)), known, np.arange(len(known)))
    nearest = known[np.round(between).astype(int)]
    area = np.array([[p.area] for p in found])
    return np.asarray([found[i].shear_compliance for i in nearest] * (area[nearest] / area))
