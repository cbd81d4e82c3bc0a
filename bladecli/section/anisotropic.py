"""Sections of plies, of open walls or of a twisted blade, from the full solution of a few.

Every section first has the stiffness K0 = P P' of its layers as uncoupled sheets, from exact
integrals. The true stiffness is P C P', where C changes slowly along the span. So C is solved at a
few sections and interpolated, with more wherever that proves to miss.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from bladecli.model import Section
from bladecli.model.matrices import blade_of_matrices, inverted, load_transfer, term_sizes
from bladecli.model.section import by_station
from bladecli.numerics import Array, snap
from bladecli.progress import reading
from . import build
from .mesh.trapezoids import SectionError
from .turning import BladeAxis, rates_of_turn, turns_much, within_reach
from .warping.giavotto import Turn
from .warping.plies import load_scales

_TOLERANCE = 0.008  # on a term of C at a new section; once that is added, a quarter is left
_TURNED_TOLERANCE = 0.02  # a beam models a strongly twisted blade no better than this
# Distances between the sections' `_shapes`.
_SAME, _CLOSE, _FAR, _BEND = 1e-6, 0.01, 0.6, 0.05
_MOST_WORK = 600_000  # the elements of all solved sections: about two minutes' work
_TOO_VARIED = (
    "the sections change too often along the span to solve in reasonable time. Use fewer "
    "stations, or give neighbouring plies of one material as one layer, such as (45/-45/0)s."
)
_OPEN = 0.25  # a `torsion_ratio`
_SAME_GJ = 0.02  # the two solutions differ by this much where both are as good as the outline


def fully_solved(sections: Sequence[Section], meshed: Sequence[Section]) -> list[Section]:
    """The sections with their full compliances.

    `meshed` has the properties of the outlines that the warping is solved on. C is taken against
    those, so that the outline's error cancels.
    """
    for section in (section for section in sections if not section.properties.joined):
        raise SectionError(
            f"the section at radius {section.radius:g} is in pieces that are not joined, or that "
            "touch only at a point. With angled plies it must be one piece: add a skin or a web."
        )
    uncoupled = np.linalg.cholesky(_uncoupled_stiffness(sections))
    span = _Span(sections, meshed)
    span.refine(0, len(sections) - 1)
    compliance = inverted(uncoupled @ span.corrections() @ uncoupled.swapaxes(1, 2))
    return [
        section._replace(interior=span.interiors[i], interpolated=span.neighbours(i), compliance=c)
        for i, (section, c) in enumerate(zip(sections, compliance, strict=True))
    ]


def turned(sections: Sequence[Section], rates: Array) -> list[Section]:
    """The same sections, in a bar whose axes turn at these rates."""
    found = []
    for section, rate in zip(sections, rates, strict=True):
        axis = np.array(section.reference_point) / section.chord
        turn = Turn(within_reach(section, rate) * section.chord, axis)
        found.append(section._replace(interior=replace(build.interior_of(section), turn=turn)))
    return found


def _uncoupled_stiffness(sections: Sequence[Section]) -> Array:
    """About each section's origin."""
    at_origin = [section._replace(pitch_axis=0.0) for section in sections]
    return build.blade_of(at_origin, np.zeros(len(sections)), ()).matrices()["stiffness_matrix"]


def _as_meshed(drawn: build.DrawnStations, sections: Sequence[Section]) -> list[Section]:
    """With the integrals of the coarser outline that the warping is solved on."""
    kept = {name: by_station(sections, name) for name in ("gj", "shear_centre", "shear_compliance")}
    coarse = build.with_columns(build.coarse_properties(drawn), **kept)
    return [s._replace(properties=found) for s, found in zip(sections, coarse, strict=True)]


def _shapes(sections: Sequence[Section]) -> Array:
    """Numbers that tell one section's shape, layup and turn from another's, whatever its size."""
    rows = []
    for section in sections:
        p, chord, turn = section.properties, section.chord, build.interior_of(section).turn
        stiffnesses = np.array([p.ei_flap, p.ei_lag, p.gj]) / (p.ea * chord**2)
        logarithms = np.log([*stiffnesses, p.area / chord**2]) / 2
        centres = 4 * np.array([*p.tension_centre, *section.elastic_centre]) / chord
        shares = np.array([part.material.modulus * part.area for part in section.parts])
        present = [3 * _BEND * bool(part.polygons) for part in section.parts]
        angles = [3 * np.radians(part.angles) / len(part.angles) ** 0.5 for part in section.parts]
        turning = 2 * turn.rate, 4 * turn.axis * turn.rate.any()
        rows.append(
            np.hstack([logarithms, centres, 2 * shares / shares.sum(), present, *angles, *turning])
        )
    return np.array(rows)


class _Span:
    """The corrections C, as linear in the distance that the sections' shapes have moved."""

    def __init__(self, sections: Sequence[Section], meshed: Sequence[Section]) -> None:
        self._shapes, chord = _shapes(sections), by_station(sections, "chord")
        self._tolerance = _TURNED_TOLERANCE if build.is_turned(sections) else _TOLERANCE
        # Straight plies along the span leave C near 1, whatever the shape does.
        self._bend, self._far = (_BEND, _FAR) if build.is_coupled(sections) else (np.inf, 4 * _FAR)
        steps = np.linalg.norm(np.diff(self._shapes, axis=0), axis=1)
        self._along = np.append(0, np.cumsum(steps + 1e-12))
        uncoupled = np.linalg.cholesky(_uncoupled_stiffness(meshed))
        self._scaled = load_scales(chord)[:, :, None] * uncoupled * chord[:, None, None]
        self._work = 0
        # A run of sections that differ only in size has one solution.
        first = np.maximum.accumulate(np.arange(len(sections)) * np.append(True, steps > _SAME))
        self.interiors = [build.interior_of(sections[i]) for i in first]
        self.solved: dict[int, Array] = {}

    def _solve(self, index: int) -> Array:
        if index not in self.solved:
            if self._work > _MOST_WORK:
                raise SectionError(_TOO_VARIED)
            section = self.interiors[index].solved
            self._work += len(section.elements.part)
            factor = self._scaled[index]
            self.solved[index] = np.linalg.inv(factor.T @ section.compliance @ factor)
        return self.solved[index]

    def refine(self, inner: int, outer: int) -> None:
        """Solve these two sections, and as many between them as are needed."""
        reading(2, 3)(inner, len(self._along))
        ends = np.array([self._solve(inner), self._solve(outer)])
        length = self._along[outer] - self._along[inner]
        if outer - inner < 2 or length < _CLOSE:
            return
        fractions = (self._along[inner + 1 : outer] - self._along[inner]) / length
        line = self._shapes[inner] + np.outer(fractions, self._shapes[outer] - self._shapes[inner])
        bend = np.linalg.norm(self._shapes[inner + 1 : outer] - line, axis=1)
        pick = int(bend.argmax() if bend.max() > self._bend else np.abs(fractions - 0.5).argmin())
        fraction, middle = fractions[pick], inner + 1 + pick
        found = self._solve(middle)
        miss = np.abs(found - ends[0] - fraction * (ends[1] - ends[0])) / term_sizes(found[None])
        # Near an end, a parabola misses its chord by less than it does in the middle.
        allowed = self._tolerance * 4 * fraction * (1 - fraction)
        if miss.max() > allowed or bend.max() > self._bend or length > self._far:
            self.refine(inner, middle)
            self.refine(middle, outer)

    def neighbours(self, index: int) -> tuple[int, int, float] | None:
        """As a section's `interpolated`."""
        if index in self.solved:
            return None
        inner = max(row for row in self.solved if row < index)
        outer = min(row for row in self.solved if row > index)
        start, at, end = self._along[[inner, index, outer]].tolist()
        return inner, outer, (at - start) / (end - start)

    def corrections(self) -> Array:
        """At every section."""
        rows = sorted(self.solved)
        terms = np.array([self.solved[row].ravel() for row in rows]).T
        found = [np.interp(self._along, self._along[rows], values) for values in terms]
        return snap(np.transpose(found).reshape(-1, 6, 6), 1.0, 1e-6)


def _reduced(sections: Sequence[Section]) -> list[Section]:
    """With the slender beam's properties, which are those under no shear force.

    A turned section keeps the centres about which it was solved.
    """
    radius, chord, compliance = (by_station(sections, n) for n in ("radius", "chord", "compliance"))
    beam = blade_of_matrices(radius, inverted(compliance), np.zeros_like(compliance))
    columns = {name: beam.column(name) for name in ("ea", "ei_flap", "ei_lag", "ei_cross", "gj")}
    couplings = beam.coupling_flap, beam.coupling_lag, beam.coupling_axial
    if not build.is_turned(sections):
        shear = np.column_stack([-beam.column("shear_offset"), beam.column("shear_above")])
        tension = beam.tension_centre()[:, ::-1] * [-1, 1]
        shear, tension = (snap(centre, chord[:, None], 1e-6) for centre in (shear, tension))
        at_centre = load_transfer(shear).swapaxes(1, 2) @ compliance @ load_transfer(shear)
        columns |= {"tension_centre": tension, "shear_centre": shear}
        columns["shear_compliance"] = at_centre[:, [1, 0, 0], [1, 0, 1]]
    own = [section.properties for section in sections]
    found = build.with_columns(own, couplings=np.column_stack(couplings), **columns)
    return [s._replace(properties=p) for s, p in zip(sections, found, strict=True)]


def refined(
    drawn: build.DrawnStations, sections: Sequence[Section], axis: BladeAxis
) -> list[Section]:
    """Sections of plies, and those of a blade that turns much, are solved in full.

    So are open walls, whose GJ the bilinear elements overstate where a wall is steep.
    """
    rates = rates_of_turn(axis, drawn.radius, drawn.chord)
    angled, turns = any(angles.any() for angles in drawn.angles), turns_much(sections, rates)
    needed = turns or any(material.is_ply for material in drawn.materials)
    solvable = all(section.properties.shear_compliance for section in sections)
    if not angled and not (
        solvable and (needed or min(map(build.torsion_ratio, sections)) < _OPEN)
    ):
        return list(sections)
    try:
        whole = turned(sections, rates) if turns else sections
        solved = _reduced(fully_solved(whole, _as_meshed(drawn, sections)))
    except SectionError:
        if angled:
            raise
        return [section._replace(coarse=True) for section in sections]  # the reader warns of it
    pairs = zip(sections, solved, strict=True)
    excess = max((a.properties.gj or 0) / (b.properties.gj or 1) for a, b in pairs) - 1
    return solved if needed or excess > _SAME_GJ else list(sections)
