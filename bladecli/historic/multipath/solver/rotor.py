"""One speed and pitch, set up in the paper's non-dimensional lengths and forces."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.historic.multipath.solver import clevis, tension
from bladecli.historic.multipath.solver.beam import RotatingBeam, cell_table
from bladecli.historic.multipath.solver.clevis import Joint
from bladecli.historic.multipath.solver.equations import Spin
from bladecli.historic.multipath.solver.result import BLADE_POINTS, PATH_POINTS, Tensions
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array

_PATH_SHAPE_POINTS = 11


class ScaledRotor(NamedTuple):
    """Lengths are in units of `radius`, and forces in units of `force`. Time is in seconds."""

    radius: float
    force: float
    paths: tuple[RotatingBeam, ...]  # without the blade's pull
    blade: RotatingBeam
    joint: Joint

    @property
    def starting_tensions(self) -> Array:
        pull = self.blade.tension(self.blade.blade.radius[:1], inboard=True)
        return tension.starting(self.paths, float(pull[0]))

    def beams(self, at_clevis: Array) -> list[RotatingBeam]:
        """The paths at these tensions, then the blade."""
        pulled = zip(self.paths, at_clevis.tolist(), strict=False)
        return [*(path._replace(pull=pull) for path, pull in pulled), self.blade]

    def tensions(self, at_clevis: Array, passes: list[Array]) -> Tensions:
        """In the deck's units."""
        own = np.reshape([_tension(path, PATH_POINTS) for path in self.paths], (-1, PATH_POINTS))
        return Tensions(
            at_clevis=self.force * at_clevis,
            passes=self.force * np.array(passes),
            own=self.force * own,
            blade=self.force * _tension(self.blade, BLADE_POINTS),
        )


def scaled_rotor(deck: Deck, case: Case, shape_points: int) -> ScaledRotor:
    units, radius = deck.units, deck.blade.tip
    force = float(deck.blade.ei_flap[0]) / radius**2
    scaled = units._replace(metres=units.metres * radius, newtons=units.newtons * force)
    whole = deck.blade.converted(units, scaled)
    spin = Spin(case.speed, math.radians(deck.rotor.precone), case.nose_up)
    paths = tuple(
        RotatingBeam(path.beam, spin, _evenly(path.beam, _PATH_SHAPE_POINTS), is_path=True)
        for path in whole.paths
    )
    if paths:
        joint = clevis.rigid_clevis(whole.paths, [cell_table(path) for path in paths])
    else:
        springs = deck.rotor.hinge_springs
        joint = clevis.hub(*(None if k is None else k / (force * radius) for k in springs))
    blade = RotatingBeam(replace(whole, paths=()), spin, _evenly(whole, shape_points))
    return ScaledRotor(radius=radius, force=force, paths=paths, blade=blade, joint=joint)


def _evenly(blade: Blade, count: int) -> Array:
    return np.linspace(blade.root, blade.tip, count)


def _tension(beam: RotatingBeam, count: int) -> Array:
    return beam.tension(_evenly(beam.blade, count), inboard=True)
