"""The blade's real modes at any speed, and how they move its strips."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.methods.flutter.solver.strips import AirStrips
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.model.mode import Mode
from bladecli.model.rotor import Case, OperatingPoint
from bladecli.numerics.arrays import Array
from bladecli.numerics.rotations import skew, times
from bladecli.rotor.linear import linear_model
from bladecli.rotor.loads import preloaded
from bladecli.rotor.state import EXTRA_MODES, converged, solved
from bladecli.rotor.vibration import vibration


class StripModes(NamedTuple):
    """The lowest modes at one speed, without Coriolis forces. They have unit mass."""

    omega: Array
    modes: tuple[Mode, ...]
    radius: Array  # of the points at which the motions are known
    length: Array  # that each point stands for
    plunge: Array  # (point, mode): of the elastic axis, normal to the chord
    pitching: Array  # (point, mode): nose-up


ModesAt: TypeAlias = Callable[[Case], StripModes]


def structure_of(deck: Deck, ends: Sequence[Case], count: int, radii: Array) -> ModesAt:
    """On one mesh for the speeds between the `ends`. The strips' edges are among `radii`."""

    def loading(case: Case) -> Loading:
        return preloaded(deck, [OperatingPoint(case)])[0]

    beam = converged(deck, [loading(case) for case in ends], count, radii)[0]

    def modes_at(case: Case) -> StripModes:
        model = linear_model(solved(deck, beam, loading(case), 0).steady)
        found = vibration(model._replace(gyroscopic=0 * model.mass), count + EXTRA_MODES)
        blade, motion = beam.grid.spans[0], model.motions.motion @ found.vectors[:, :count]
        rotation, turn = model.balance.shape.rotation, motion[:, 3:]
        elastic_axis = motion[:, :3] - skew(times(rotation, beam.at.shear_centre)) @ turn
        axes = (rotation @ beam.at.axes).swapaxes(1, 2)
        plunge, pitching = (axes @ elastic_axis)[blade, 0], (axes @ turn)[blade, 2]
        along = beam.grid.points[blade], (beam.grid.weights * beam.stretch)[blade]
        return StripModes(found.omega[:count], found.modes(count, radii), *along, plunge, pitching)

    return modes_at


def equal_elements_of(
    deck: Deck, elements: int, nose_up: float, count: int, radii: Array
) -> ModesAt:
    """The slender beam of Sisto and Chang, as this many of their elements."""
    from bladecli.historic.slender.refine import equal_elements

    structure = equal_elements(deck.blade, deck.rotor, nose_up, elements, radii)

    def modes_at(case: Case) -> StripModes:
        solution = structure.solve(case.speed, count + EXTRA_MODES)
        along = []
        for at in structure.blade_points(solution.vectors[:, :count]):
            cos, sin = np.cos(at.of.angle)[:, None], np.sin(at.of.angle)[:, None]
            plunge = cos * at.flap.value + sin * at.lag.value
            along.append((at.of.radius, at.of.length, plunge, at.torsion.value))
        columns = (np.concatenate(column) for column in zip(*along, strict=True))
        return StripModes(solution.omega[:count], structure.modes(solution, count), *columns)

    return modes_at


def strip_products(found: StripModes, strips: AirStrips) -> Array:
    """Each strip's integral of eta_ai eta_bj, for eta = (h/c, alpha): (strip, a, b, i, j)."""
    within = (np.searchsorted(strips.edges, found.radius) - 1).clip(0, len(strips.radius) - 1)
    eta = np.array([found.plunge / strips.chord[within, None], found.pitching])
    products = np.zeros((len(strips.radius), 2, 2, *[len(found.omega)] * 2))
    np.add.at(products, within, np.einsum("p,api,bpj->pabij", found.length, eta, eta))
    return products
