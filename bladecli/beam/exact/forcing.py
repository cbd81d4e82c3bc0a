"""A deck's load case as what acts on the exact beam."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from bladecli.beam.exact.elements import ExactBeam
from bladecli.beam.exact.equations import AirLoads, Forcing
from bladecli.beam.exact.sampling import frames
from bladecli.beam.loads import TORQUE, applied, gravity_direction, gyroscopic, load_radii
from bladecli.model.deck import Deck
from bladecli.model.loads import LineLoad, Loading
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array, distinct
from bladecli.numerics.rotations import times

_MOST_CORNERS = 400  # of the loads per length: more are sampled, and not integrated exactly


def forcing(deck: Deck, beam: ExactBeam, loading: Loading) -> Forcing:
    blade, precone, radius = beam.blade, deck.rotor.precone, beam.grid.points
    loads = applied(deck, blade, beam.grid, loading, beam.at.stretch)
    acceleration = np.outer(radius, gyroscopic(loading, precone))
    if loading.gravity:
        acceleration += deck.units.gravity * gravity_direction(loading.gravity, precone)
    cone = math.radians(precone)
    return Forcing(
        spin=loading.case.speed * np.array([math.cos(cone), 0.0, math.sin(cone)]),
        pitch=0.0 if blade.ei_lag is None else math.radians(loading.case.nose_up),
        dead=np.column_stack([loads[:, :TORQUE], np.zeros((len(radius), 2)), loads[:, TORQUE]]),
        acceleration=acceleration if acceleration.any() else None,
        air=None if loading.flow is None else _air_loads(deck, beam, loading.case, loading.flow),
    )


def _air_loads(deck: Deck, beam: ExactBeam, case: Case, flow: float) -> AirLoads:
    from bladecli.beam.air import blade_elements

    air, radius = blade_elements(deck), beam.grid.points
    ahead, above = air.quarter_chord(radius)
    arm = times(frames(beam.blade, radius)[1], np.column_stack([above, -ahead, 0 * radius]))

    def of_twist(twist: Array) -> tuple[Array, Array]:
        loads, rates = air.linearised(case.speed, case.nose_up, flow, radius, twist)
        both = np.zeros((2, len(radius), 6))
        both[..., [0, 1, 5]] = np.swapaxes([(loads.flap, loads.lag, loads.moment), rates], 1, 2)
        values, slopes = both * beam.grid.weights[:, None]
        return values, slopes

    return AirLoads(arm, of_twist)


def load_edges(deck: Deck, loadings: Sequence[Loading]) -> tuple[Array, Array, Array]:
    """The radii at which the loads per length have corners, and steps; and of the point loads."""
    corners, steps, lumps = [np.zeros(0)], [np.zeros(0)], [np.zeros(0)]
    for loading in loadings:
        line, points = load_radii(loading.loads, deck.blade)
        bends = line[_bends(loading.loads.line)] if loading.loads.line else line
        corners.append(bends[:: 1 + len(bends) // _MOST_CORNERS])
        steps += [line[:1], line[-1:], line[1:][np.diff(line) == 0][:_MOST_CORNERS]]
        lumps.append(points)
    if any(loading.flow is not None for loading in loadings):
        from bladecli.beam import air

        corners.append(air.corners(deck))
    every = (np.concatenate(radii) for radii in (corners + steps, steps, lumps))
    all_corners, all_steps, all_lumps = map(distinct, every)
    return all_corners, all_steps, all_lumps


def _bends(line: LineLoad) -> Array:
    """Whether each radius is one at which a load is not constant."""
    loads = np.array([load for load in (line.flap, line.lag, line.torque) if load is not None])
    changes = np.diff(loads).any(axis=0)
    return np.asarray(np.append(changes, False) | np.append(False, changes))
