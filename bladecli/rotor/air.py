"""The air's steady loads on the bent blade, as forces on the beam.

The sections meet the air on the air data's own axis, moved and turned as the beam deflects.
Their loads act on the beam's axis, so a prebend that only the air data have is no lever.
"""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from bladecli.aero.bem import Airflow, BladeElements, Pose, SpanLoads
from bladecli.aero.validity import Validity
from bladecli.beam.elements import ExactBeam
from bladecli.beam.shape import BentShape, rotation_at
from bladecli.errors import SolutionError
from bladecli.model import Deck, Loading, OperatingPoint
from bladecli.numerics import Array
from bladecli.numerics.rotations import Z, about, cross, dot, skew, times
from .axes import ground_axes, pitch_of

_BY_REYNOLDS = (
    "The polars are linear in the logarithm of the Reynolds number, which is that of the "
    "undisturbed air. Beyond their range, the nearest holds."
)
_MOST_CORNERS = 40
_TOWARD_TIP = np.array([0.9, 0.96, 0.985, 0.996, 0.9995, 1])  # where the tip loss sets in


@lru_cache(maxsize=1)
def blade_elements(deck: Deck) -> BladeElements:
    """Made once for all the cases of a run."""
    return BladeElements(deck)


def is_flexible(deck: Deck) -> bool:
    """Whether the air loads follow the blade's deflection."""
    return deck.has_structure and not deck.rigid_air


def corners(deck: Deck) -> Array:
    """The radii between which the air loads are smooth."""
    blade = blade_elements(deck).blade
    stations = blade.radius[:: 1 + len(blade.radius) // _MOST_CORNERS]
    return np.append(stations, blade.tip * _TOWARD_TIP).clip(max=deck.blade.tip)


def wind_of(deck: Deck, loading: Loading) -> Array:
    """The undisturbed air's velocity. A storm meets an upright blade, unless gravity places it."""
    if loading.wind_yaw is None or loading.loads.wind is None:
        return blade_elements(deck).wind(loading.flow or 0.0)
    azimuth, elevation = loading.gravity or (0.0, deck.support.nacelle.tilt)
    level = about(Z, -np.radians(loading.wind_yaw))[:, 0] * loading.loads.wind.speed
    return np.asarray(ground_axes(azimuth, elevation, deck.rotor.precone) @ level)


def undeflected_inflow(deck: Deck, loading: Loading, radius: Array) -> Airflow:
    elements, case = blade_elements(deck), loading.case
    pose = elements.undeflected(radius, case.nose_up)
    return Airflow(elements, pose, case.speed, wind_of(deck, loading))


def air_warnings(loading: Loading, inflow: Airflow) -> tuple[str, ...]:
    """Where the model fails, from the inflow at the elements' radii. It may refuse the case."""
    flow = loading.loads.wind.speed if loading.loads.wind else loading.flow or 0.0
    one_row = SpanLoads._make(values[None] for values in inflow.loads)
    validity = Validity(inflow.rotor, [loading.case], np.array([flow]), one_row, {})
    if refusals := validity.refusals():
        raise SolutionError(f"at {OperatingPoint(loading.case, flow)}, {refusals[0]}")
    return *inflow.rotor.blade.warnings, *validity.warnings()


class Totals(NamedTuple):
    """The first two are of all blades. The moments are one blade's, about the first radius."""

    thrust: float
    torque: float
    root_flap_moment: float
    root_lag_moment: float


class BladeInAir:
    """One case's air loads on one beam. `exposed` are the points that bear them."""

    def __init__(self, deck: Deck, beam: ExactBeam, loading: Loading) -> None:
        self.elements, self.beam, self.is_rigid = blade_elements(deck), beam, deck.rigid_air
        self.speed, self._wind = loading.case.speed, wind_of(deck, loading)
        self._pitch, self._nose_up = pitch_of(beam.blade, loading.case), loading.case.nose_up
        spans = beam.grid.spans[::-1] if len(beam.blade.paths) == 1 else beam.grid.spans[:1]
        self.exposed = np.concatenate([np.arange(span.start, span.stop) for span in spans])
        air = self.elements.blade  # its quarter chord lies ahead of the reference axis, and above
        ahead, above = (np.interp(beam.grid.points, air.radius, x) for x in (air.ahead, air.above))
        self.arm = times(beam.at.axes, np.column_stack([above, -ahead, 0 * ahead]))
        self._pitched = about(Z, self._pitch)
        self._tangent = beam.unloaded_tangent(self._pitch) @ self._pitched.T
        self._undeflected = self.elements.undeflected(beam.grid.points[self.exposed], self._nose_up)
        self.start: Array | None = None  # the inflow angles of the last shape

    def on(self, shape: BentShape) -> "BentAir":
        motion = self.beam.grid.integral(shape.tangent - self._tangent)[self.exposed]
        pose = self._moved(self._undeflected, motion, shape.rotation[self.exposed])
        inflow = Airflow(self.elements, pose, self.speed, self._wind, self.start)
        self.start = inflow.inflow_angles
        return BentAir(self, shape, inflow)

    def at(self, shape: BentShape, radius: Array) -> Airflow:
        """At any radii. Those inboard of the blade's root move as that does."""
        beam, on_blade = self.beam, radius.clip(self.beam.blade.root, self.beam.blade.tip)
        motion = beam.grid.integral_at(shape.tangent - self._tangent, 0, on_blade)
        undeflected = self.elements.undeflected(radius, self._nose_up)
        pose = self._moved(undeflected, motion, rotation_at(beam, shape, 0, on_blade))
        known = self._undeflected.radius
        near = None if self.start is None else np.interp(radius, known, self.start)
        return Airflow(self.elements, pose, self.speed, self._wind, near)

    def _moved(self, pose: Pose, motion: Array, rotation: Array) -> Pose:
        if self.is_rigid:
            return pose
        return pose.turned(rotation @ self._pitched.T)._replace(position=pose.position + motion)


class BentAir:
    """The air about one shape. `loads` are by point of the beam, with the Gauss weights."""

    def __init__(self, blade: BladeInAir, shape: BentShape, inflow: Airflow) -> None:
        self.blade, self.shape, self.inflow = blade, shape, inflow
        self.per_radius = np.hstack(
            [inflow.loads.force, inflow.loads.moment[:, None] * inflow.pose.span]
        )
        self.loads = self.by_point(self.per_radius)

    def by_point(self, per_radius: Array) -> Array:
        """From values per unit of radius at the exposed points."""
        weights, exposed = self.blade.beam.grid.weights, self.blade.exposed
        found = np.zeros((len(weights), *per_radius.shape[1:]))
        found[exposed] = (per_radius.T * weights[exposed]).T
        return found

    @cached_property
    def rates(self) -> Array:
        """A change in the air's direction counts as a twist, and one in its speed scales the loads.

        That is exact for twist and for a parked blade, and near enough for Newton's method.
        """
        if self.blade.is_rigid:
            return np.zeros((*self.loads.shape, 6))
        span, wind = self.inflow.pose.span, self.inflow.undisturbed
        along = wind - dot(wind, span)[:, None] * span
        along /= dot(along, along).clip(1e-100)[:, None]
        spin = np.broadcast_to(self.blade.speed * self.blade.elements.shaft, wind.shape)
        change = np.concatenate(
            [-skew(spin), skew(wind)], axis=2
        )  # of the wind, as a section sees it
        force, moment = self.inflow.twist_slopes()
        slopes = np.hstack([force - cross(span, self.per_radius[:, :3]), moment[:, None] * span])
        by_wind = slopes[..., None] * cross(along, span)[:, None]
        rates = (by_wind + 2 * self.per_radius[..., None] * along[:, None]) @ change
        rates[..., 3:] -= skew(self.per_radius.reshape(-1, 2, 3)).reshape(-1, 6, 3)
        return self.by_point(rates)

    @cached_property
    def along_span(self) -> Airflow:
        """At the radii of the blade elements."""
        return self.blade.at(self.shape, self.blade.elements.radius)

    def totals(self) -> Totals:
        elements, weights = self.blade.elements, self.blade.beam.grid.weights[self.blade.exposed]
        sums = elements.resultants(self.inflow.pose, self.inflow.loads) @ weights
        return Totals(*(sums * [elements.count, elements.count, 1, 1]).tolist())


def air_notes(deck: Deck) -> tuple[str, ...]:
    blade, tilt = blade_elements(deck).blade, deck.support.nacelle.tilt
    shape = "follow the blade's bending and twist" if is_flexible(deck) else "the blade is rigid"
    method = (
        "The air loads are by blade-element momentum. They act at the quarter chord, with any "
        f"pitching moment of the polars, and {shape}."
    )
    tilted = f"The flow is level, and only its part along the shaft, tilted by {tilt:g} deg, acts."
    several = _BY_REYNOLDS * any(polar.higher for polar in blade.polars)
    found = method, tilted * bool(tilt), several, blade.axis_note * deck.has_structure
    return tuple(filter(None, (*found, *blade.notes)))
