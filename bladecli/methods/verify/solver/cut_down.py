"""The exact beam with only the slender one's physics, so that each can check the other.

It is linearised about its unloaded shape, under the tension alone, without Coriolis forces or the
rotary inertia of bending. Its elements, kinematics and inertia terms are still its own.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.beam.equations import Balance
from bladecli.beam.naming import shape_radii
from bladecli.beam.shape import bent_shape, small_motions
from bladecli.beam.steady import Steady
from bladecli.model.blade import PointMass
from bladecli.model.deck import Deck
from bladecli.model.mode import Mode
from bladecli.model.rotor import Case, OperatingPoint
from bladecli.rotor.forcing import forcing
from bladecli.rotor.linear import linear_model
from bladecli.rotor.loads import preloaded
from bladecli.rotor.state import EXTRA_MODES, converged
from bladecli.rotor.vibration import vibration

CUT_DOWN = (
    "The exact beam with the slender one's physics: straight and unloaded but for its tension, "
    "without shear, offsets, precone, rotary inertia or Coriolis forces."
)
_SLOPES = [3, 4]


def common_deck(deck: Deck) -> Deck:
    """A slender deck without the offsets and the precone, whose steady loads only one beam has."""
    blade = deck.blade.joined() or deck.blade
    points = tuple(
        PointMass(p.radius, p.mass, inertia_chord=p.inertia_chord, inertia_normal=p.inertia_normal)
        for p in blade.point_masses
    )
    return replace(
        deck,
        blade=replace(blade, cg_offset=np.zeros(()), point_masses=points),
        rotor=replace(deck.rotor.without_flow(), precone=0.0, pitch_spring=None),
        theory="slender",
        preload=None,
    )


def cut_down_modes(deck: Deck, case: Case, count: int) -> tuple[Mode, ...]:
    """`deck` is a `common_deck`."""
    radii, loading = shape_radii(deck.blade, count), preloaded(deck, [OperatingPoint(case)])[0]
    beam = converged(deck, [loading], count + EXTRA_MODES)[0]
    loads = forcing(deck, beam, loading)
    shape = bent_shape(beam, np.zeros(len(beam.stiffness)), loads.pitch)
    balance, motions = Balance(beam, shape, loads), small_motions(beam, shape)
    balance.moment[:] = balance.root_moment[:] = balance.gyroscopic[:] = 0.0
    for matrix in (balance.mass, balance.softening):
        matrix[:, _SLOPES] = matrix[:, :, _SLOPES] = 0.0
    state = Steady(balance, motions, balance.stiffness(motions))
    return vibration(linear_model(state), count + EXTRA_MODES).modes(count, radii)
