"""The cases that a deck states, and each as what acts on the beam: loads, weight and air."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain, pairwise, product

import numpy as np

from bladecli.beam.elements import MOST_LUMPS, ExactBeam, LoadRadii
from bladecli.beam.equations import AirLoads, Forcing
from bladecli.model import Blade, Deck
from bladecli.model.rotor import Case, LineLoad, LoadCase, Loading, OperatingPoint, Rotor, Wind
from bladecli.numerics import Array, Grid, Pair, distinct, snap
from .axes import gravity_direction, pitch_of
from .liquid import added_mass

FLAP, LAG, AXIAL, TORQUE = range(4)  # the columns of `applied`
OPERATING = "operating point"  # the name of the load cases that a verdict adds
_UNLOADED = LoadCase(name="")


def load_radii(loads: LoadCase, blade: Blade) -> Pair:
    """Where the load per length has its corners, and where the point loads act.

    A curved blade's tip is nearer than its straightened one, so a load beyond it moves to it.
    """
    corners = loads.line.radius if loads.line else np.zeros(0)
    points = np.array([point.radius for point in loads.points])
    root = min(member.root for member in blade.members)
    return corners.clip(root, blade.tip), points.clip(root, blade.tip)


def applied(
    deck: Deck, blade: Blade, grid: Grid, loading: Loading, stretch: Array | float = 1.0
) -> Array:
    """The loads from outside the blade, with their Gauss weights: (point, 4).

    `stretch` is the axis' length per unit of radius. The air loads of `flow` are not among them.
    """
    loads = loading.loads
    spread = per_length(loads.line, grid) if loads.line else np.zeros((len(grid.points), 4))
    if loads.wind and loads.wind.drag_coefficient:
        tip = deck.blade.angle(loading.case.nose_up)[-1]
        normal = snap(np.array([math.cos(tip), math.sin(tip)]))
        chord = blade.interpolate(blade.column("chord"), grid.points)
        if blade.chord is None and deck.aero:
            chord = np.interp(grid.points, deck.aero.blade.radius, deck.aero.blade.chord, left=0)
        spread[:, :AXIAL] += wind_pressure(loads.wind, deck) * np.outer(chord, normal)
    sizes = np.reshape([(p.flap, p.lag, p.axial, p.torque) for p in loads.points], (-1, 4))
    lumps = grid.lump(load_radii(loads, blade)[1], sizes)
    return np.asarray(spread * (grid.weights * stretch)[:, None] + lumps)


def per_length(line: LineLoad, grid: Grid) -> Array:
    """At the points, in the columns of `applied`."""
    values = np.zeros((len(grid.points), 4))
    for i, load in ((FLAP, line.flap), (LAG, line.lag), (TORQUE, line.torque)):
        if load is not None:
            values[:, i] = np.interp(grid.points, line.radius, load, left=0, right=0)
    return values


def wind_pressure(wind: Wind, deck: Deck) -> float:
    """The force on a unit of planform area."""
    return deck.air.density * wind.speed * abs(wind.speed) / 2 * (wind.drag_coefficient or 0.0)


def stated_points(deck: Deck) -> list[OperatingPoint]:
    """Every operating point that the deck states: the rotor's, and the operating speed."""
    points = operating_points(deck, _UNLOADED)
    named = points_at(deck, deck.operating_rpm) if deck.operating_rpm else []
    return list(dict.fromkeys(points + named))


def points_at(deck: Deck, rpm: float) -> list[OperatingPoint]:
    """At one speed: each pitch and flow, or each place where the schedule reaches that speed."""
    rotor = deck.rotor
    if not rotor.schedule:
        return _in_each_flow(deck, [rotor.case(rpm, pitch) for pitch in rotor.pitch])
    found = [row for row in rotor.schedule if row.case.rpm == rpm]
    for ends in pairwise(rotor.schedule):
        first, second = (point.case.rpm - rpm for point in ends)
        found += [rotor.between(ends, first / (first - second))] if first * second < 0 else []
    flowless = rotor.schedule[0].flow is None
    return _in_each_flow(deck, [point.case for point in found]) if flowless else found


def _in_each_flow(deck: Deck, cases: Iterable[Case]) -> list[OperatingPoint]:
    return [OperatingPoint(case, flow) for case in cases for flow in deck.flow or (None,)]


def operating_points(deck: Deck, loads: LoadCase) -> list[OperatingPoint]:
    """Where a load case acts: at its own speeds, pitches and flows, or else at the rotor's.

    On a schedule, a flow alone takes the speed and the pitch that the schedule has there.
    """
    rotor, rows = deck.rotor, deck.rotor.schedule
    if not (loads.rpm or loads.pitch or loads.flow):
        return list(rows) if rows and rows[0].flow is not None else _in_each_flow(deck, rotor.cases)
    if rows and not (loads.rpm or loads.pitch):
        if rows[0].flow is not None:
            return [rotor.at_flow(flow) for flow in loads.flow]
        cases = [row.case for row in rows]
    elif rows and not (loads.rpm and loads.pitch):
        each = (product(loads.pitch or [c.pitch], loads.rpm or [c.rpm]) for c, _ in rows)
        cases = [rotor.case(rpm, pitch) for pitch, rpm in dict.fromkeys(chain(*each))]
    else:
        pitches, speeds = loads.pitch or rotor.pitch, loads.rpm or rotor.rpm
        cases = [rotor.case(rpm, pitch) for pitch in pitches for rpm in speeds]
    return [OperatingPoint(case, flow) for case in cases for flow in loads.flow or (None,)]


def loadings(deck: Deck) -> list[Loading]:
    """Each load case at its pitches, speeds, flows, azimuths and yaws, the last fastest."""
    return [
        Loading(case, loads, gravity, yaw_rate, flow if deck.aero else None, wind_yaw)
        for loads in deck.load_cases or (LoadCase(),)
        for case, flow in operating_points(deck, loads)
        for gravity in loads.gravity or (None,)
        for yaw_rate in loads.yaw_rates or (None,)
        for wind_yaw in (loads.wind and loads.wind.yaw) or (None,)
    ]


def with_operating_cases(deck: Deck) -> Deck:
    """The deck with a load case for each stated operating point, under no other load.

    A verdict is taken on this deck, so that no case that is added can hide those points.
    """
    bare = {(one.case, one.flow) for one in loadings(deck) if not one.loads.has_given_loads}
    points = ((case, flow if deck.aero else None) for case, flow in stated_points(deck))
    added = tuple(
        LoadCase(OPERATING, rpm=(at.rpm,), pitch=(at.pitch,), flow=() if flow is None else (flow,))
        for at, flow in dict.fromkeys(points)
        if (at.rpm or flow) and (at, flow) not in bare
    )
    return replace(deck, load_cases=(deck.load_cases or (LoadCase(),)) + added)


def preloaded(deck: Deck, points: Iterable[OperatingPoint]) -> list[Loading]:
    """The steady loads that each case of `modes` or `campbell` vibrates about."""
    loads = deck.preload or _UNLOADED
    gravity, flow = (*loads.gravity, None)[0], (*loads.flow, None)[0]
    scheduled = deck.aero is not None  # without polars, the schedule's flow only labels its rows
    storm = loads.wind.yaw[0] if loads.wind and loads.wind.yaw else None
    return [
        Loading(case, loads, gravity, None, own if scheduled and own is not None else flow, storm)
        for case, own in points
    ]


def rotor_points(rotor: Rotor) -> tuple[OperatingPoint, ...]:
    """The rotor's cases, with the schedule's flows."""
    return rotor.schedule or tuple(map(OperatingPoint, rotor.cases))


def unloaded_flow(deck: Deck) -> tuple[str, ...]:
    """A warning, if the deck states a flow that does not load the blade."""
    unloaded = deck.aero is None and any(point.flow is not None for point in stated_points(deck))
    warning = "The flow brings no load, since the deck has no polars. Give `aero.polar`."
    return (warning,) if unloaded else ()


_MOST_CORNERS = 400  # of the loads per length: more are sampled, and not integrated exactly


def forcing(deck: Deck, beam: ExactBeam, loading: Loading) -> Forcing:
    """The steady loads. Yawing is not among them: see `periodic`."""
    grid, cone = beam.grid, math.radians(deck.rotor.precone)
    members = zip(beam.blade.members, grid.grids, grid.spans, strict=True)
    each = [
        applied(deck, member, own, _borne_by(loading, deck.blade, i), beam.stretch[span])
        for i, (member, own, span) in enumerate(members)
    ]
    loads = grid.joined(each)
    weight = loading.gravity and gravity_direction(loading.gravity, deck.rotor.precone)
    return Forcing(
        spin=loading.case.speed * np.array([math.cos(cone), 0.0, math.sin(cone)]),
        pitch=pitch_of(beam.blade, loading.case),
        dead=np.column_stack([loads[:, :TORQUE], np.zeros((len(loads), 2)), loads[:, TORQUE]]),
        acceleration=None if weight is None else deck.units.gravity * weight,
        air=_air_loads(deck, beam, loading) if loading.in_air else None,
        added_mass=added_mass(deck, beam) if deck.air.is_liquid else None,
    )


def _air_loads(deck: Deck, beam: ExactBeam, loading: Loading) -> AirLoads:
    from .air import BladeInAir

    return BladeInAir(deck, beam, loading)


def air_notes(deck: Deck, loadings: Iterable[Loading]) -> tuple[str, ...]:
    """What the air loads of these cases assume, if there are any."""
    if not any(loading.in_air for loading in loadings):
        return ()
    from . import air

    return air.air_notes(deck)


def _borne_by(loading: Loading, blade: Blade, member: int) -> Loading:
    """A load path bears the point loads inboard of the clevis, and wind if it has a chord."""
    loads = loading.loads
    if not blade.paths:
        return loading
    points = tuple(point for point in loads.points if (point.radius < blade.root) == bool(member))
    wind = None if member and blade.members[member].chord is None else loads.wind
    return loading._replace(loads=loads._replace(points=points, wind=wind))


def radii_of(deck: Deck, loadings: Sequence[Loading]) -> LoadRadii:
    """Those of all these cases."""
    corners, steps, points = [np.zeros(0)], [np.zeros(0)], [np.zeros(0)]
    for loads in {id(loading.loads): loading.loads for loading in loadings}.values():
        line, at = load_radii(loads, deck.blade)
        bends = line[_bends(loads.line)] if loads.line else line
        corners.append(bends[:: 1 + len(bends) // _MOST_CORNERS])
        steps += [line[:1], line[-1:], line[1:][np.diff(line) == 0][:_MOST_CORNERS]]
        sizes = [-math.hypot(*point[1:]) for point in loads.points]
        points.append(at[np.argsort(sizes, kind="stable")[:MOST_LUMPS]])
    if any(loading.in_air for loading in loadings):
        from . import air

        corners.append(air.corners(deck))
    every = (corners + steps, steps, points)
    return LoadRadii._make(distinct(np.concatenate(radii)) for radii in every)


def _bends(line: LineLoad) -> Array:
    """Whether each radius is one at which a load is not constant."""
    loads = np.array([load for load in (line.flap, line.lag, line.torque) if load is not None])
    changes = np.diff(loads).any(axis=0)
    return np.asarray(np.append(changes, False) | np.append(False, changes))
