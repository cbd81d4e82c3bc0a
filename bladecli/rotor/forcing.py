"""A deck's load case as what acts on the beam, with the air loads that a `flow` brings."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from bladecli.aero.bem import BladeElements
from bladecli.aero.validity import check, flat_rotor
from bladecli.beam.elements import MOST_LUMPS, ExactBeam, LoadRadii
from bladecli.beam.equations import AirLoads, Forcing
from bladecli.model import Blade, Case, Deck, LineLoad, Loading
from bladecli.numerics import Array, Pair, distinct, times
from .loads import TORQUE, applied, gravity_direction, load_radii

_MOST_CORNERS = 400  # of the loads per length: more are sampled, and not integrated exactly
_MOST_AIR_CORNERS = 40
_TOWARD_TIP = np.array([0.9, 0.96, 0.985, 0.996, 0.9995, 1])  # where the tip loss sets in


@lru_cache(maxsize=1)
def blade_elements(deck: Deck) -> BladeElements:
    """Made once for all the cases of a run."""
    return BladeElements(deck)


def air_warnings(deck: Deck, loading: Loading, radius: Array, twist: Array) -> tuple[str, ...]:
    """Where the model of the air fails, given the elastic twist. It may refuse the case, too."""
    assert loading.flow is not None
    air = blade_elements(deck)
    of_case = check(air, loading.case, loading.flow, np.interp(air.radius, radius, twist))
    return (*air.blade.warnings, *flat_rotor(deck, air.blade), *of_case)


def air_notes(deck: Deck) -> tuple[str, ...]:
    blade = blade_elements(deck).blade
    twisting = (
        "The air loads are by blade-element momentum. They act at the quarter chord, with any "
        "pitching moment of the polars, and elastic twist changes the angle of attack."
    )
    return tuple(note for note in (twisting, blade.axis_note, *blade.notes) if note)


def pitch_of(blade: Blade, case: Case) -> float:
    """In radians nose-up. Pitch does not enter a blade that is flap only."""
    return 0.0 if blade.ei_lag is None else math.radians(case.nose_up)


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
        air=None if loading.flow is None else _air_loads(deck, beam, loading.case, loading.flow),
    )


def _borne_by(loading: Loading, blade: Blade, member: int) -> Loading:
    """A load path bears the point loads inboard of the clevis, and wind if it has a chord."""
    loads = loading.loads
    if not blade.paths:
        return loading
    points = tuple(point for point in loads.points if (point.radius < blade.root) == bool(member))
    wind = None if member and blade.members[member].chord is None else loads.wind
    return loading._replace(loads=loads._replace(points=points, wind=wind))


def in_the_air(beam: ExactBeam) -> Array:
    """The points that bear air loads, outward: the blade's, and those of a lone load path."""
    spans = beam.grid.spans[::-1] if len(beam.blade.paths) == 1 else beam.grid.spans[:1]
    return np.concatenate([np.arange(span.start, span.stop) for span in spans])


def _air_loads(deck: Deck, beam: ExactBeam, case: Case, flow: float) -> AirLoads:

    air, radius, exposed = blade_elements(deck), beam.grid.points, in_the_air(beam)
    ahead, above = air.quarter_chord(radius)
    arm = times(beam.at.axes, np.column_stack([above, -ahead, 0 * radius]))

    def of_twist(twist: Array) -> Pair:
        found = air.linearised(case.speed, case.nose_up, flow, radius[exposed], twist[exposed])
        both = np.zeros((2, len(radius), 6))
        both[:, exposed[:, None], [0, 1, 5]] = np.swapaxes([found[0][:3], found[1]], 1, 2)
        values, slopes = both * beam.grid.weights[:, None]
        return values, slopes

    return AirLoads(arm, of_twist)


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
    if any(loading.flow is not None for loading in loadings):
        blade = blade_elements(deck).blade  # between these, its loads are smooth
        stations = blade.radius[:: 1 + len(blade.radius) // _MOST_AIR_CORNERS]
        corners.append(np.append(stations, blade.tip * _TOWARD_TIP).clip(max=deck.blade.tip))
    every = (corners + steps, steps, points)
    return LoadRadii._make(distinct(np.concatenate(radii)) for radii in every)


def _bends(line: LineLoad) -> Array:
    """Whether each radius is one at which a load is not constant."""
    loads = np.array([load for load in (line.flap, line.lag, line.torque) if load is not None])
    changes = np.diff(loads).any(axis=0)
    return np.asarray(np.append(changes, False) | np.append(False, changes))
