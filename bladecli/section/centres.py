"""The offsets between a section's centres, as the columns that the exact beam takes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.section import Section
from bladecli.numerics.arrays import snap


def with_centres(blade: Blade, sections: Sequence[Section]) -> Blade:
    """The blade with every offset. Its reference axis is the pitch axis, or else the elastic axis.

    Where torsion is rigid, the elastic axis joins the tension centres.
    """
    found = [section.properties for section in sections]
    elastic = np.array([p.shear_centre or p.tension_centre for p in found])
    reference = elastic
    if sections[0].pitch_axis is not None:
        reference = np.array([(section.pitch_axis, 0.0) for section in sections])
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
