"""Which blades need more than Saint-Venant's warping on bilinear elements, and get it."""

from __future__ import annotations

from collections.abc import Sequence

from bladecli.model.matrices import TORSION
from bladecli.model.section import Section
from bladecli.section.build import torsion_ratio
from bladecli.section.drawn import DrawnStations
from bladecli.section.mesh import SectionError

_OPEN = 0.25  # a `torsion_ratio`
ROUGH_GJ = 0.02


def refined(drawn: DrawnStations, sections: Sequence[Section]) -> list[Section]:
    """Sections of plies are solved in full.

    So are open walls, whose GJ the bilinear elements overstate where a wall is steep. If they
    do, the sections gain a `compliance` for the exact beam, and keep their slender properties.
    """
    angled = any(angles.any() for angles in drawn.angles)
    plies = any(material.is_ply for material in drawn.materials)
    solvable = all(section.properties.shear_compliance for section in sections)
    if not angled and not (solvable and (plies or min(map(torsion_ratio, sections)) < _OPEN)):
        return list(sections)
    from bladecli.section.anisotropic import fully_solved

    try:
        solved = fully_solved(drawn, sections)
    except SectionError:
        if angled:
            raise
        return list(sections)  # too intricate, and without angles these will serve
    if plies:
        return solved
    pairs = zip(solved, sections, strict=True)
    both = [full._replace(properties=section.properties) for full, section in pairs]
    return both if gj_excess(both) > ROUGH_GJ else list(sections)


def gj_excess(sections: Sequence[Section]) -> float:
    """The greatest fraction by which a section's GJ exceeds that of its full solution."""
    ratios = [
        section.properties.gj * section.compliance[TORSION, TORSION]
        for section in sections
        if section.properties.gj and section.compliance is not None
    ]
    return float(max(ratios, default=1.0)) - 1
