"""Program MOMENTS as it ran in 1978: Appendix C."""

import math
from collections.abc import Sequence

import numpy as np

from bladecli.beam.mesh import span
from bladecli.historic import original
from bladecli.historic.scope import left_out, single_beam
from bladecli.historic.slender.statics import checked_slope, shear_and_moment
from bladecli.model import Blade, Deck, Loading, PartTable
from bladecli.model.features import BENDING
from bladecli.numerics import Array, first_greatest, snap
from bladecli.rotor.loads import AXIAL, applied, load_radii
from bladecli.rotor.notes import of_load_cases
from bladecli.rotor.response import Response, station_places
from . import result
from .options import MomentsOptions


def repeat(deck: Deck, asked: Sequence[Loading]) -> result.MomentsResult:
    blade = single_beam(deck.slender(), "moments --original", "it without `original`")
    old = original.old_blade(deck, blade)
    still = {(one.loads.name, one.case.pitch): one.loads for one in asked}
    cases = tuple(
        _case(deck, blade, old, Loading(deck.rotor.case(0.0, pitch), loads), i)
        for i, ((_, pitch), loads) in enumerate(still.items())
    )
    ignored = {
        "rotation": any(one.case.rpm for one in asked),
        "gravity": any(one.gravity for one in asked),
        "the loads of the polars": any(one.in_air for one in asked),
        "the root's springs and lag hinge": deck.rotor.root == "cantilever"
        and (any(k is not None for k in deck.rotor.hinge_springs) or bool(deck.rotor.pitch_spring)),
        "torque": any(one.loads.has_torque for one in asked),
        "axial loads": any(point.axial for one in asked for point in one.loads.points),
        "`yaw_rate`": any(one.yaw_rate for one in asked),
        "`large_slope: false`": not deck.options(MomentsOptions).large_slope,
    }
    warnings = original.beyond_the_program(deck, blade, ignored) + tuple(of_load_cases(deck))
    notes, more = left_out(deck, BENDING | {"preload", "flow", "pitch_spring"})
    radius, mass = old.blade.radius, old.blade.mass
    total, inertia = (np.diff(radius) @ original.middles(mass * radius**n) for n in (0, 2))
    sections = result.station_table(old.blade, np.arange(len(radius)), old.geometry)
    coning = math.cos(math.radians(deck.rotor.precone)) ** 2
    return result.MomentsResult(
        mass=total / original.GRAVITY_RATIO,
        weight=total * deck.units.gravity,
        rotor_inertia=inertia * coning / original.GRAVITY_RATIO,
        sections=sections._replace(twist=deck.rotor.sense * sections.twist),
        cases=cases,
        notes=(original.ORIGINAL, *notes, *([result.NOT_CHECKED] if deck.tables else [])),
        warnings=warnings + more,
        theory="slender",
    )


def _case(
    deck: Deck, blade: Blade, old: original.OldBlade, loading: Loading, index: int
) -> result.StaticCase:
    pitch, radius = loading.case.pitch, old.blade.radius
    corners, lumps = load_radii(loading.loads, blade)
    grid = span(blade, corners, lumps=lumps).grid  # function BEND had these loads exactly
    loads = shear_and_moment(grid, applied(deck, blade, grid, loading)[:, :AXIAL])
    shear, moment = (values[station_places(old.blade, grid.edges)] for values in loads)
    stiffness = original.rotor_stiffness(old.blade, pitch)
    curvature = original.curvatures(stiffness, moment)
    slope = checked_slope(original.small_slopes(radius, curvature), loading)
    deflection = snap(original.deflect(radius, curvature))
    stations = Response(radius, deflection, shear, moment, np.zeros_like(radius))
    stresses = _stresses(deck, old, curvature, pitch, index) if deck.tables else None
    return result.StaticCase(loading, stiffness, stations, stations, (0.0, 0.0), slope, stresses)


def _stresses(
    deck: Deck, old: original.OldBlade, curvature: Array, pitch: float, case: int
) -> result.Stresses:
    """Lines 97 to 106: the strain is -(C1 Y + C2 X), with X and Y in the rotor's axes.

    It is taken at the tables' own points. No strength goes with them: they must size nothing.
    """
    assert old.axis is not None
    (c1, c2), angle, (x, y) = curvature.T[..., None], old.blade.angle(pitch)[:, None], old.axis.T
    c, s, radius = np.cos(angle), np.sin(angle), old.blade.radius

    def at_points(table: PartTable) -> Array:
        along, up = table.x - x[:, None], table.y - y[:, None]
        return table.material.modulus * snap((c1 * s - c2 * c) * along - (c1 * c + c2 * s) * up)

    def peak(table: PartTable, stress: Array, sign: int) -> result.Peak | None:
        at = np.unravel_index(first_greatest(sign * stress.ravel()), stress.shape)
        value, r, aft, up = map(float, (stress[at], radius[at[0]], table.x[at], table.y[at]))
        return result.Peak(value, table.name, r, aft, up, case) if sign * value > 0 else None

    each = [at_points(table) * table.y.any(axis=1, keepdims=True) for table in deck.tables]
    unrated = (t.material._replace(strength=None, compressive_strength=None) for t in deck.tables)
    parts = tuple(
        result.Peaks(table.name, material, peak(table, stress, 1), peak(table, stress, -1))
        for table, material, stress in zip(deck.tables, unrated, each, strict=True)
    )
    upper, lower = (tuple(at_points(skin)) for skin in original.skin_tables(deck))
    highest, lowest = ([end(own, axis=1, initial=0) for own in each] for end in (np.max, np.min))
    rows = np.arange(len(radius))
    return result.Stresses(upper, lower, radius, np.array(highest), np.array(lowest), rows, parts)
