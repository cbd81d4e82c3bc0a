"""What `moments` finds, by the correct method or by the 1978 arithmetic."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.model.loads import Loading
from bladecli.model.section import Material, SectionGeometry
from bladecli.numerics.arrays import Array
from bladecli.rotor.response import Response
from bladecli.section.strengths import strengths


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
        sense = "tension" if self.stress > 0 else "compression"
        return {"along": sense, "across": f"{sense} across the fibres", "shear": "shear"}[self.kind]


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
        across = self.transverse_tension, self.transverse_compression
        return self.tension, self.compression, *across, self.shear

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


class MomentsResult(NamedTuple):
    mass: float
    weight: float
    rotor_inertia: float  # of this one blade, coned, about the shaft
    sections: Stations
    cases: tuple[StaticCase, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    theory: str = "slender"
