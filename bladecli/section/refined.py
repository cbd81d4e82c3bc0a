"""Which blades need more than Saint-Venant's warping on bilinear elements, and get it."""

from __future__ import annotations

from collections.abc import Sequence

from bladecli.model.section import Section
from bladecli.section.build import torsion_ratio
from bladecli.section.drawn import DrawnStations
from bladecli.section.mesh import SectionError

_OPEN = 0.25  # a `torsion_ratio`
_SAME_GJ = 0.02  # the two solutions differ by this much where both are as good as the outline


def refined(drawn: DrawnStations, sections: Sequence[Section]) -> list[Section]:
    """Sections of plies are solved in full.

    So are open walls, whose GJ the bilinear elements overstate where a wall is steep.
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
        return [section._replace(coarse=True) for section in sections]  # the reader warns of it
    pairs = zip(sections, solved, strict=True)
    excess = max((a.properties.gj or 0) / (b.properties.gj or 1) for a, b in pairs) - 1
    return solved if plies or excess > _SAME_GJ else list(sections)
