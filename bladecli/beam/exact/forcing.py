"""A deck's load case as what acts on the exact beam."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from bladecli.beam.exact.elements import ExactBeam
from bladecli.beam.exact.equations import Forcing
from bladecli.beam.loads import TORQUE, applied, gravity_direction, gyroscopic, load_radii
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.numerics.arrays import Array, distinct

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
    )


def load_edges(deck: Deck, loadings: Sequence[Loading]) -> tuple[Array, Array, Array]:
    """The radii at which the loads per length have corners, and steps; and of the point loads."""
    corners, steps, lumps = [np.zeros(0)], [np.zeros(0)], [np.zeros(0)]
    for loading in loadings:
        line, points = load_radii(loading.loads, deck.blade)
        corners.append(line[:: 1 + len(line) // _MOST_CORNERS])
        steps += [line[:1], line[-1:], line[1:][np.diff(line) == 0][:_MOST_CORNERS]]
        lumps.append(points)
    every = (np.concatenate(radii) for radii in (corners + steps, steps, lumps))
    all_corners, all_steps, all_lumps = map(distinct, every)
    return all_corners, all_steps, all_lumps
