"""The least load at which one section of a layup buckles, and the shape of the buckle."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.section.buckling.bays import Profile
from bladecli.section.buckling.panels import strips_of
from bladecli.section.buckling.strips import Bifurcation, StripModel

HALF_WAVES = (0.02, 2.0)  # in chords
_GREATEST_STRAIN = 0.5  # a wall that is stable at this strain does not buckle


class Buckle(NamedTuple):
    """Points and motions are x + iy."""

    panel: str
    layers: tuple[str, ...]
    crest: complex  # where it moves most
    half_wave: float
    ends: Array  # (strip, 2), drawn together at each node
    motion: Array  # (strip, 2), with a greatest size of 1


class ThinWalledSection:
    """A load is a plane of strain: that at the origin, and its gradients along x and y.

    The strips have no transverse shear. For a sandwich wall, whose core shears, the factor is
    lowered by Dunkerley's sum 1 / factor = 1 / bending factor + force / shear stiffness. That is
    exact for a wide column, and a lower bound for a plate.
    """

    def __init__(self, profile: Profile, longest: float = np.inf) -> None:
        """`longest` is the longest half-wave that the blade has room for."""
        self._strips, self._panels = strips_of(profile)
        ends, walls = self._strips.ends, [panel.wall for panel in self._panels]
        loaded = np.array([[panel.loaded] for panel in self._panels])
        self._strains = np.array([np.ones(ends.shape), ends.real, ends.imag]) * loaded
        forces = self._strains * [[wall.spanwise] for wall in walls]
        self._core_strains = forces / [[wall.core_shear] for wall in walls]
        self._model = StripModel(self._strips, forces)
        shortest, usual = (profile.chord * each for each in HALF_WAVES)
        self._half_waves = min(shortest, longest / 2), min(usual, longest)

    @property
    def cored(self) -> list[str]:
        """The panels that are sandwiches."""
        return [panel.name for panel in self._panels if panel.wall.core_shear < np.inf]

    def severest(self, planes: Array) -> Array:
        """The indices of those of many planes that compress some strip most, the worst first."""
        points = self._strains.mean(axis=2).T
        rows = np.unique([(planes @ point).argmin() for point in points[points[:, 0] > 0]])
        return np.asarray(rows[np.argsort((planes[rows] @ points.T).min(axis=1), kind="stable")])

    def factor(self, held: Array, scaled: Array, below: float = np.inf) -> Bifurcation | None:
        """The factor on `scaled` at which the section buckles, if that is `below` this one."""
        strains = np.tensordot(scaled, self._strains, 1)
        if -strains.min() <= 1e-9 * strains.max():
            return None
        ceiling, shear = _GREATEST_STRAIN / -strains.min(), self._core_shear(held, scaled)
        bending = 1 / max(1 / below - shear, 1 / ceiling)
        found = self._model.least(held, scaled, self._half_waves, bending)
        if found is None and shear and bending == ceiling:
            found = Bifurcation(ceiling, self._half_waves[0])
        return found and found._replace(factor=found.factor / (1 + found.factor * shear))

    def buckle(self, held: Array, scaled: Array, found: Bifurcation) -> Buckle:
        """The shape that goes with what `factor` found."""
        bending = found.factor / (1 - found.factor * self._core_shear(held, scaled))
        motion = self._model.shape(held, scaled, found._replace(factor=bending))
        motion = motion[self._strips.joins]
        strip = int(np.round(np.abs(motion).sum(axis=1), 3).argmax())
        panel, crest = self._panels[strip], complex(self._strips.ends[strip].mean())
        joins, middles = self._strips.joins, np.zeros(len(self._strips.nodes), complex)
        np.add.at(middles, joins, self._strips.ends / np.bincount(joins.ravel())[joins])
        ends = middles[joins]
        return Buckle(panel.name, panel.wall.layers, crest, found.half_wave, ends, motion)

    def _core_shear(self, held: Array, scaled: Array) -> float:
        """The inverse of the factor at which a core would fail by shear crimping alone."""
        room = 1 + np.tensordot(held, self._core_strains, 1).clip(-1 + 1e-9, 0)
        return max(float((-np.tensordot(scaled, self._core_strains, 1) / room).max()), 0.0)
