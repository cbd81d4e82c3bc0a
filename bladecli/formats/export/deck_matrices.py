"""The 6 by 6 matrices in a written deck, where its named properties do not say all."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.formats.descriptions.blade import BESIDE_MATRICES, MATRIX_TERMS
from bladecli.formats.export.written import figure
from bladecli.model.blade import COLUMNS, Blade
from bladecli.model.matrices import blade_of_matrices, compliances, inertias, term_sizes
from bladecli.numerics.arrays import Array, snap

_SAME = 1e-9  # of a term's scale
_DIGITS = 13  # a small GJ may be the difference of two large terms
_IMPLIED = ("m22", "m33")


def with_needed_matrices(blade: Blade) -> Blade:
    """The blade without matrices that its names repeat; else with the names that they reduce to."""
    blade = replace(
        blade, paths=tuple(p._replace(beam=with_needed_matrices(p.beam)) for p in blade.paths)
    )
    named = replace(blade, stiffness_matrix=None, mass_matrix=None)
    if blade.stiffness_matrix is None or _same_sections(blade, named):
        return named
    stiffness, mass = _rounded(blade.stiffness_matrix), _rounded(inertias(blade))
    reduction = blade_of_matrices(blade.radius, stiffness, mass).columns()
    names: dict[str, Any] = {n: reduction.get(n) for n in COLUMNS if n not in BESIDE_MATRICES}
    return replace(blade, stiffness_matrix=stiffness, mass_matrix=mass, **names)


def _same_sections(blade: Blade, named: Blade) -> bool:
    """At the stations and between them, where the one is linear in terms and the other in names."""
    inner, width = blade.radius[:-1], np.diff(blade.radius)
    between = np.concatenate([inner + width / 3, inner + 2 * width / 3])
    for one, other in ((blade, named), (blade.at(between), named.at(between))):
        for matrices in (compliances, inertias):
            wanted = matrices(one)
            if (np.abs(matrices(other) - wanted) > _SAME * term_sizes(np.abs(wanted))).any():
                return False
    return True


def _rounded(matrices: Array) -> Array:
    """As they will be read back."""
    clean = snap(matrices, term_sizes(np.abs(matrices)), 10.0**-_DIGITS)
    upper = np.array([float(figure(v, _DIGITS)) for v in clean.flat]).reshape(clean.shape)
    return np.asarray(np.triu(upper) + np.triu(upper, 1).transpose(0, 2, 1))


def matrix_cells(blade: Blade) -> dict[str, list[str]]:
    """The column of each term that is not zero, by its key."""
    matrices = blade.matrices()
    terms = {t: matrices[name][:, i, j] for t, (name, i, j) in MATRIX_TERMS.items() if matrices}
    return {
        term: [figure(value, _DIGITS) for value in values.tolist()]
        for term, values in terms.items()
        if (values.any() or term == "m11") and term not in _IMPLIED
    }
