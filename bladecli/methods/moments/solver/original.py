"""Program MOMENTS as it ran in 1978: Appendix C."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from bladecli.beam.loads import AXIAL, applied, load_radii
from bladecli.beam.original import beam
from bladecli.beam.span import span
from bladecli.methods.moments.options import MomentsOptions
from bladecli.methods.moments.solver import stress
from bladecli.methods.moments.solver.notes import NOT_CHECKED
from bladecli.methods.moments.solver.result import MomentsResult, Response, StaticCase
from bladecli.methods.moments.solver.sections import station_table
from bladecli.methods.moments.solver.slender import checked_slope, shear_and_moment
from bladecli.methods.moments.solver.warnings import noted_warnings
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.model.section import Surface
from bladecli.numerics.arrays import Array, snap


def repeat(deck: Deck, blade: Blade, asked: Sequence[Loading]) -> MomentsResult:
    old = beam.old_blade(deck, blade)
    fibres = None if old.axis is None else _fibres(deck, old.axis)
    still = {(one.loads.name, one.case.pitch): one.loads for one in asked}
    cases = tuple(
        _case(deck, blade, old.blade, Loading(deck.rotor.case(0.0, pitch), loads), fibres, i)
        for i, ((_, pitch), loads) in enumerate(still.items())
    )
    ignored = {
        "rotation": any(one.case.rpm for one in asked),
        "gravity": any(one.gravity for one in asked),
        "`flow`": any(one.flow is not None for one in asked),
        "the root's springs and lag hinge": deck.rotor.root == "cantilever"
        and (any(k is not None for k in deck.rotor.hinge_springs) or bool(deck.rotor.pitch_spring)),
        "torque": any(one.loads.has_torque for one in asked),
        "axial loads": any(point.axial for one in asked for point in one.loads.points),
        "`yaw_rate`": any(one.yaw_rate for one in asked),
        "`large_slope: false`": not deck.options(MomentsOptions).large_slope,
    }
    warnings = beam.beyond_the_program(deck, blade, ignored) + noted_warnings(
        deck, cases, "slender"
    )
    radius, mass = old.blade.radius, old.blade.mass
    total, inertia = (np.diff(radius) @ beam.middles(mass * radius**n) for n in (0, 2))
    sections = station_table(old.blade, np.arange(len(radius)), old.geometry)
    return MomentsResult(
        mass=total / beam.GRAVITY_RATIO,
        weight=total * deck.units.gravity,
        rotor_inertia=inertia
        * math.cos(math.radians(deck.rotor.precone)) ** 2
        / beam.GRAVITY_RATIO,
        sections=sections._replace(twist=deck.rotor.sense * sections.twist),
        cases=cases,
        notes=(beam.ORIGINAL, *warnings, *([NOT_CHECKED] if fibres else [])),
        warnings=warnings,
    )


def _case(
    deck: Deck, blade: Blade, old: Blade, loading: Loading, fibres: stress.Fibres | None, index: int
) -> StaticCase:
    pitch = loading.case.pitch
    shear, moment = _bend(deck, blade, old, loading)
    stiffness = beam.rotor_stiffness(old, pitch)
    curvature = beam.curvatures(stiffness, moment)
    slope = checked_slope(beam.small_slopes(old.radius, curvature), loading)
    deflection = snap(beam.deflect(old.radius, curvature))
    stations = Response(old.radius, deflection, shear, moment, np.zeros_like(old.radius))
    stresses = None
    if fibres:
        rows = np.arange(len(old.radius))
        plane = _strain_plane(curvature, old.angle(pitch))
        places = stress.Places(
            old.radius,
            edge=rows,
            inner=rows,
            outer=rows,
            fraction=np.zeros(len(rows)),
            sections=rows,
        )
        strains = stress.Strains(places, plane)
        stresses = stress.stresses(fibres, strains, rows, index)
    return StaticCase(loading, stiffness, stations, stations, (0.0, 0.0), slope, stresses)


def _bend(deck: Deck, blade: Blade, old: Blade, loading: Loading) -> tuple[Array, Array]:
    """The shear and moment at each station. Function BEND had them exactly."""
    corners, lumps = load_radii(loading.loads, blade)
    along = span(blade, corners, lumps=lumps)
    shear, moment = shear_and_moment(
        along.grid, applied(deck, blade, along.grid, loading)[:, :AXIAL]
    )
    edges = stress.section_edges(old, along.grid.edges)
    return shear[edges], moment[edges]


def _strain_plane(curvature: Array, angle: Array) -> Array:
    """Lines 97 to 106: the strain is -(C1 Y + C2 X), with X and Y in the rotor's axes."""
    c1, c2 = curvature.T
    c, s = np.cos(angle), np.sin(angle)
    return np.column_stack([np.zeros_like(c), c1 * s - c2 * c, -c1 * c - c2 * s])


def _fibres(deck: Deck, axis: Array) -> stress.Fibres:
    """The tables' own points. No strength goes with them: these stresses must size nothing."""
    outlines = (
        stress.Outline(
            table.name,
            table.material._replace(strength=None, compressive_strength=None),
            np.stack([table.x, table.y], axis=2),
            np.abs(table.y).max(axis=1) > 0,
        )
        for table in deck.tables
    )
    upper, lower = (
        tuple(
            Surface(points, np.full(len(points), skin.material.modulus))
            for points in np.stack([skin.x, skin.y], axis=2)
        )
        for skin in beam.skin_tables(deck)
    )
    return stress.Fibres(axis, tuple(outlines), upper, lower)
