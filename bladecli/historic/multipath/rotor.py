"""One speed and pitch in the paper's non-dimensional terms, with each load path's tension."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.model import Blade, Case, Deck
from bladecli.numerics import Array
from . import clevis
from .beam import RotatingBeam, cell_table, segments
from .clevis import Joint
from .equations import AXIAL, Spin
from .transfer import chain, sweep

PATH_POINTS, BLADE_POINTS = 21, 101  # equally spaced, at which the original lists its values


_SETTLED = 1e-7  # of the largest tension
_MOST_PASSES = 100
_PATH_SHAPE_POINTS = 11


class Tensions(NamedTuple):
    """A blade without load paths counts as one path of no length."""

    at_clevis: Array  # (path,): those that the modes were found with
    passes: Array  # (pass, path): at the clevis, to start with and after each iteration
    own: Array  # (path, PATH_POINTS): what each path's own mass adds along it
    blade: Array  # (BLADE_POINTS,)


def iterated(paths: Sequence[RotatingBeam], joint: Joint, first: Array, count: int) -> list[Array]:
    """The tensions at the clevis: `first`, then those after each of `count` passes."""
    passes = [first]
    while len(passes) <= count:
        done = len(passes) > 1 and _agree(*passes[-2:])
        passes.append(passes[-1] if done else _improved(paths, joint, passes[-1]))
    return passes


def settled(paths: Sequence[RotatingBeam], joint: Joint, passes: Sequence[Array]) -> Array:
    """The tensions to which these passes lead."""
    recent = list(passes[-2:])
    for _ in range(_MOST_PASSES):
        if len(recent) == 2 and _agree(*recent):
            return recent[-1]
        recent = [recent[-1], _improved(paths, joint, recent[-1])]
    raise SolutionError("the paths' tensions do not settle. Check their offsets and stiffnesses.")


def _agree(old: Array, new: Array) -> bool:
    return bool(np.abs(new - old).max() <= _SETTLED * np.abs(new).max())


def _improved(paths: Sequence[RotatingBeam], joint: Joint, tensions: Array) -> Array:
    """Equations 76 to 79: the paths at these tensions, at rest under the blade's pull."""
    if len(paths) < 2 or not tensions.any():
        return tensions
    each = [_static(path._replace(pull=pull)) for path, pull in zip(paths, tensions, strict=True)]
    motion = np.linalg.solve(joint.stiffness(each), joint.works[-1, AXIAL] * tensions.sum())
    ends = zip(each, joint.moves, strict=False)
    return np.array([stiffness[AXIAL] @ (moves @ motion) for stiffness, moves in ends])


def _static(path: RotatingBeam) -> Array:
    cells = cell_table(path)
    static = chain(path, cells, segments(path, cells, 0.0), 0.0)
    return np.asarray(sweep(static, np.zeros(1)).stiffness[0])


class ScaledRotor(NamedTuple):
    """Lengths are in units of `radius`, and forces in units of `force`. Time is in seconds."""

    radius: float
    force: float
    paths: tuple[RotatingBeam, ...]  # without the blade's pull
    blade: RotatingBeam
    joint: Joint

    @property
    def starting_tensions(self) -> Array:
        """Equation 91: on the blade's axis, the tension divides by the paths' axial stiffness."""
        pull = self.blade.tension(self.blade.blade.radius[:1], inboard=True)
        if len(self.paths) < 2:
            return pull
        stiffness = np.array([1 / c.total(c.stretching)[0] for c in map(cell_table, self.paths)])
        return np.asarray(pull * stiffness / stiffness.sum())

    def beams(self, at_clevis: Array) -> list[RotatingBeam]:
        """The paths at these tensions, then the blade."""
        pulled = zip(self.paths, at_clevis.tolist(), strict=False)
        return [*(path._replace(pull=pull) for path, pull in pulled), self.blade]

    def tensions(self, at_clevis: Array, passes: list[Array]) -> Tensions:
        """In the deck's units."""
        own = [path.tension(_evenly(path.blade, PATH_POINTS), True) for path in self.paths]
        blade = self.blade.tension(_evenly(self.blade.blade, BLADE_POINTS), True)
        each = at_clevis, np.array(passes), np.reshape(own, (-1, PATH_POINTS)), blade
        return Tensions._make(self.force * values for values in each)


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
