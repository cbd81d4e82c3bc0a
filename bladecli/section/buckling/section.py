"""The least load at which one section of a layup buckles, and the shape of the buckle."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.numerics.arrays import Array
from bladecli.section.buckling.bays import Profile
from bladecli.section.buckling.panels import strips_of
from bladecli.section.buckling.strips import Bifurcation, StripModel

HALF_WAVES = (0.02, 2.0)  # in chords
_NEARLY = 0.003  # of a strip's strain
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
        """The indices of a few of many planes, the worst first.

        Each strip is compressed by one of them nearly as much as by any of the rest.
        """
        points = self._strains.mean(axis=2).T
        points = points[points[:, 0] > 0]
        least = np.array([(planes @ point).min() for point in points])
        enough = least + _NEARLY * (np.abs(least) + 0.1 * np.abs(least).max())
        rows, waiting = [], np.ones(len(points), bool)
        while waiting.any():
            strip = np.flatnonzero(waiting)[least[waiting].argmin()]
            rows.append(int((planes @ points[strip]).argmin()))
            waiting &= points @ planes[rows[-1]] > enough
            waiting[strip] = False
        return np.array(rows)

    def relieves(self, plane: Array, other: Array) -> bool:
        """Whether this plane eases any wall that the other one compresses much."""
        own, compression = np.tensordot([plane, -other], self._strains, 1)
        pressed = compression > 0.1 * compression.max()
        return bool((own > _NEARLY * compression)[pressed].any())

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
        """The shape that goes with what `factor` found, or the crimp of a core that governs."""
        bending = found.factor / (1 - found.factor * self._core_shear(held, scaled))
        motion = self._model.shape(held, scaled, found._replace(factor=bending))
        motion = motion[self._strips.joins]
        strip = int(np.round(np.abs(motion).sum(axis=1), 3).argmax())
        half_wave, crimping = found.half_wave, self._crimping(held, scaled)
        weakest = int((crimping.mean(axis=1) / (crimping.max() or 1.0)).round(9).argmax())
        if crimping.max() * bending > 1 and self._panels[weakest].name != self._panels[strip].name:
            strip, half_wave, motion = weakest, self._half_waves[0], self._crimp(weakest)
        panel, crest = self._panels[strip], complex(self._strips.ends[strip].mean())
        joins, middles = self._strips.joins, np.zeros(len(self._strips.nodes), complex)
        np.add.at(middles, joins, self._strips.ends / np.bincount(joins.ravel())[joins])
        ends = middles[joins]
        return Buckle(panel.name, panel.wall.layers, crest, half_wave, ends, motion)

    def _core_shear(self, held: Array, scaled: Array) -> float:
        """The inverse of the factor at which a core would fail by shear crimping alone."""
        return max(float(self._crimping(held, scaled).max()), 0.0)

    def _crimping(self, held: Array, scaled: Array) -> Array:
        """The same at each end of each strip."""
        room = 1 + np.tensordot(held, self._core_strains, 1).clip(-1 + 1e-9, 0)
        return np.asarray(-np.tensordot(scaled, self._core_strains, 1) / room)

    def _crimp(self, strip: int) -> Array:
        """The motion of every strip's ends when this one alone moves, normal to itself."""
        along = np.diff(self._strips.ends[strip])[0]
        joins = self._strips.joins
        return np.where(np.isin(joins, joins[strip]), 1j * along / abs(along), 0j)
