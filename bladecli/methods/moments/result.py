"""What `moments` finds: its sections at the deck's stations, its stresses and each part's peaks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.model import Blade, Loading, Material, Section, SectionGeometry, principal_axes
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, AXIAL, TORSION, compliances, term_sizes
from bladecli.model.section import by_station
from bladecli.numerics import Array, first_greatest, snap
from bladecli.rotor.response import Response
from bladecli.section.failure.recovery import COMPONENTS, KINDS, Recovery, by_sense
from bladecli.section.failure.stress import strength_of, strengths, stress_words

NOT_CHECKED = "Stress is along the span. Buckling and fatigue are not checked, nor is shear."
# A coupling is put in words above these fractions of the greatest that its stiffnesses allow.
_FLAP_COUPLING, _OTHER_COUPLING = 0.005, 0.02


class Couplings(NamedTuple):
    """By station, in the chord's axes. A twist is a nose-up rate, under no torque."""

    ga_flap: Array | None
    ga_lag: Array | None
    flap_compliance: Array  # curvature per moment
    lag_compliance: Array
    twist_per_flap_moment: Array  # that bends toward the suction side
    twist_per_lag_moment: Array  # that bends toward the trailing edge
    twist_per_tension: Array  # at the tension centre
    stiffness_matrix: Array | None  # (station, 6, 6), as in `model.matrices`
    mass_matrix: Array | None
    words: tuple[str, ...]  # which way each load turns the nose


class Stations(NamedTuple):
    """The sections at the deck's stations. A flap-only blade has no `ei_max`."""

    radius: Array
    twist: Array  # degrees nose-up
    mass: Array
    ei_min: Array
    ei_max: Array | None
    principal_angle: Array  # degrees from the chord, from x toward y
    gj: Array | None = None
    ea: Array | None = None
    geometry: SectionGeometry | None = None
    couplings: Couplings | None = None


class Peak(NamedTuple):
    """The greatest stress of one kind and sign in a part, and where it is."""

    stress: float
    part: str
    radius: float
    x: float
    y: float
    case: int  # the index of its case
    kind: str = "along"  # the fibres, which without an angle follow the span; "across"; or "shear"
    angle: float = 0.0  # of those fibres, in degrees

    @property
    def words(self) -> str:
        return stress_words(self.kind, self.stress)


class Peaks(NamedTuple):
    """Of one part or one material. A peak is None where there is no stress of that sign."""

    name: str
    material: Material
    tension: Peak | None
    compression: Peak | None
    # In a blade with angled plies alone:
    transverse_tension: Peak | None = None
    transverse_compression: Peak | None = None
    shear: Peak | None = None

    @property
    def each(self) -> tuple[Peak | None, ...]:
        return self[2:]

    @property
    def found(self) -> list[Peak]:
        return [peak for peak in self.each if peak]

    def strength(self, peak: Peak) -> float | None:
        """The material's strength against a stress of this kind and sign."""
        return strengths(self.material, peak.kind)[peak.stress < 0]

    def factor(self, peak: Peak) -> float | None:
        strength = self.strength(peak)
        return strength and strength / abs(peak.stress)

    @property
    def worst(self) -> Peak | None:
        """The peak of the least safety factor; the first, of those that differ by round-off."""
        factors = [(peak, factor) for peak in self.found if (factor := self.factor(peak))]
        least = min((factor for _, factor in factors), default=0.0)
        return next((peak for peak, factor in factors if factor <= least * (1 + 1e-9)), None)

    @property
    def safety_factor(self) -> float | None:
        return self.factor(self.worst) if self.worst else None


class Stresses(NamedTuple):
    """Along the fibres, which without an angle follow the span. Tension is positive."""

    upper: tuple[Array, ...]  # by station, at the points of its upper surface
    lower: tuple[Array, ...]
    radius: Array  # where the peaks were sought
    highest: Array  # (part, radius); zero where the part has no tension
    lowest: Array
    station_columns: Array  # each station's index in `radius`
    parts: tuple[Peaks, ...]
    ply_peaks: Array | None = None  # (part, kind, radius): across (two senses), and shear


class StaticCase(NamedTuple):
    loading: Loading
    stiffness: Array  # (station, 2, 2) in the rotor's axes, flap then lag
    stations: Response
    span: Response  # at the stations, and at 40 or more places between
    hinge_angles: tuple[float, float]  # degrees, flap and lag
    slope: float  # the greatest, in degrees
    stresses: Stresses | None  # None without the sections' geometry
    paths: tuple[Response, ...] = ()  # along each load path, at the ends of ten equal cells
    thrust: float | None = None  # of the whole rotor, in a flow
    power: float | None = None
    tower_clearance: float | None = None


class MomentsResult(NamedTuple):
    mass: float
    weight: float
    rotor_inertia: float  # of this one blade, coned, about the shaft
    sections: Stations
    cases: tuple[StaticCase, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str


def station_table(blade: Blade, rows: Array, geometry: SectionGeometry | None) -> Stations:
    least, most, turn = blade.ei_flap, None, np.zeros_like(blade.radius)
    if blade.ei_lag is not None:
        turn, flap, lag = principal_axes(blade.ei_flap, blade.ei_lag, blade.ei_cross)
        least, most = np.minimum(flap, lag), np.maximum(flap, lag)[rows]
    gj, ea = (None if values is None else values[rows] for values in (blade.gj, blade.ea))
    radius, twist, mass, least = (x[rows] for x in (blade.radius, blade.twist, blade.mass, least))
    return Stations(radius, twist, mass, least, most, np.degrees(turn[rows]), gj, ea, geometry)


def geometry_of(sections: Sequence[Section]) -> SectionGeometry:
    names = ("chord", "area", "tension_centre", "mass_centre")
    chord, area, tension, mass = (by_station(sections, name) for name in names)
    shear = by_station(sections, "shear_centre") if sections[0].properties.shear_centre else None
    upper, lower = zip(*((s.upper.points, s.lower.points) for s in sections), strict=True)
    return SectionGeometry(chord, area, tension, mass, upper, lower, shear)


def couplings_of(blade: Blade, rows: Array, angled: bool) -> Couplings:
    """With angled plies, no coupling is worth saying too."""
    pull = np.tile(np.eye(6), (len(blade.radius), 1, 1))  # moves the tension to its centre
    pull[:, [ABOUT_Y, ABOUT_X], AXIAL] = -blade.tension_centre()
    compliance = pull.swapaxes(1, 2) @ compliances(blade) @ pull
    loads, signs = [ABOUT_Y, ABOUT_X, AXIAL], [1, -1, 1]
    greatest = term_sizes(np.abs(compliance))[:, TORSION, loads]
    twists = snap(compliance[:, TORSION, loads] * signs, greatest, 1e-5)
    flap, lag, axial = (twists / np.where(greatest > 0, greatest, 1.0)).T
    words = (
        *_nose("Bending toward the suction side", flap, _FLAP_COUPLING),
        *_nose("Bending toward the trailing edge", lag, _OTHER_COUPLING),
        *_nose("Tension", axial, _OTHER_COUPLING),
    )
    if angled and np.abs(flap).max() <= _FLAP_COUPLING:
        words = ("Bending toward the suction side does not twist the blade.", *words)

    own = blade.ga_flap, blade.ga_lag, blade.stiffness_matrix, blade.mass_matrix
    ga_flap, ga_lag, stiffness, mass = (None if x is None else x[rows] for x in own)
    flap, lag = (compliance[rows, axis, axis] for axis in (ABOUT_Y, ABOUT_X))
    by_flap, by_lag, by_pull = twists[rows].T
    return Couplings(ga_flap, ga_lag, flap, lag, by_flap, by_lag, by_pull, stiffness, mass, words)


def _nose(load: str, coupling: Array, least: float) -> list[str]:
    down, up = (coupling < -least).any(), (coupling > least).any()
    if down and up:
        return [f"{load} turns the nose down at some stations, and up at others."]
    way = "down, toward feather" if down else "up, toward stall"
    return [f"{load} turns the nose {way}."] if down or up else []


_SIGNS = (1, -1, 1, -1, 1)  # of `KINDS`
_NOISE = 1e-7  # of a case's greatest stress
_BATCH = 200  # cases at a time


def stresses(recovery: Recovery, loads: Array, rows: Array, columns: Array) -> Iterator[Stresses]:
    """Of each case, from loads (place, case, 6). The sections `rows` are at `columns`."""
    loads, parts = recovery.elastic(loads), recovery.sections[0].parts
    checked = np.array([_checked_kinds(part.material) for part in parts])
    surfaces = list(map(recovery.along_surfaces, columns.tolist(), rows.tolist()))
    for case in range(loads.shape[1]):
        if case % _BATCH == 0:
            greatest = recovery.greatest(loads[:, case : case + _BATCH])
        curves = snap(greatest[..., case % _BATCH] * checked[..., None], None, _NOISE)
        own = loads[:, case]
        at_stations = list(zip(surfaces, own[columns], strict=True))
        upper, lower = (
            tuple(snap(pair[side] @ load, curves.max(), _NOISE) for pair, load in at_stations)
            for side in (0, 1)
        )
        peaks = tuple(
            Peaks(part.name, part.material, *_peaks(recovery, i, curves[i], own, case))
            for i, part in enumerate(parts)
        )
        radius, of_plies = recovery.places.radius, curves[:, 2:] if recovery.angled else None
        yield Stresses(upper, lower, radius, curves[:, 0], -curves[:, 1], columns, peaks, of_plies)


def _peaks(
    recovery: Recovery, part: int, curves: Array, loads: Array, case: int
) -> Iterator[Peak | None]:
    """The greatest of each kind, with its point."""
    for kind, sign, curve in zip(KINDS, _SIGNS, curves, strict=True):
        if not curve.any():
            yield None
            continue
        place = first_greatest(curve, _NOISE)
        sample = recovery.nearest_sample(place, part, COMPONENTS[kind])
        sizes = by_sense(sample.under(loads[place, :, None]))[int(sign < 0), :, 0]
        point, radius = first_greatest(sizes, _NOISE), float(recovery.places.radius[place])
        (x, y), name = sample.points[point].tolist(), recovery.sections[0].parts[part].name
        angle = float(sample.unit.angle[point])
        yield Peak(sign * float(curve[place]), name, radius, x, y, case, kind, angle)


def _checked_kinds(material: Material) -> list[bool]:
    """A ply has all of them. Another material has those for which it is given a strength."""
    across = material.is_ply or bool(material.transverse_strength)
    return [True, True, across, across, material.is_ply or bool(material.shear_strength)]


def by_part(cases: Sequence[StaticCase]) -> list[Peaks]:
    found = (case.stresses.parts for case in cases if case.stresses)
    return [_worst(same[0].name, same) for same in zip(*found, strict=True)]


def by_material(cases: Sequence[StaticCase]) -> list[Peaks]:
    groups: dict[Material, list[Peaks]] = {}
    for part in by_part(cases):
        groups.setdefault(part.material, []).append(part)
    return [_worst(material.name, parts) for material, parts in groups.items()]


def weakest(cases: Sequence[StaticCase]) -> Peaks | None:
    """The material with the least safety factor, if any has a strength and a stress."""
    rated = [peaks for peaks in by_material(cases) if peaks.safety_factor]
    usage = np.array([1 / peaks.safety_factor for peaks in rated if peaks.safety_factor])
    return rated[first_greatest(usage)] if rated else None


def unrated(cases: Sequence[StaticCase]) -> list[str]:
    """The materials that no safety factor covers: they have a stress, and no strength."""
    return [one.name for one in by_material(cases) if one.found and not one.material.strength]


def missing_strengths(cases: Sequence[StaticCase]) -> list[tuple[str, str]]:
    """Each material and key for which a low default stands against one of its stresses."""
    peaks = ((one, peak) for one in by_material(cases) for peak in one.found)
    found = ((one.name, strength_of(one.material, p.kind, p.stress < 0)) for one, p in peaks)
    return list(dict.fromkeys((name, own.default) for name, own in found if own and own.default))


def _worst(name: str, group: Sequence[Peaks]) -> Peaks:
    kinds = (list(filter(None, x)) for x in zip(*(peaks.each for peaks in group), strict=True))
    worst = (x[first_greatest(np.abs([p.stress for p in x]))] if x else None for x in kinds)
    return Peaks(name, group[0].material, *worst)
