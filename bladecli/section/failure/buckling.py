"""The least load at which one section of a layup buckles locally, as flat strips.

A wall that lies on a fill keeps its stiffness and is given no load. So it does not buckle here,
and the walls beside it get no support from the fill.
"""

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array
from bladecli.section.geometry.curves import LOWER, UPPER
from .strips import Bifurcation, StripModel, Strips
from .walls import Bay, Ply, Profile, Wall, Web, cut_to, thickness_of, wall_of

_WIDEST = 0.06  # of the chord
_FEWEST = 4  # strips in a flat wall
_TURN, _CORNER = 0.3, 0.35  # radians: the most in one strip, and the least that is a corner
_FACET = 0.5  # of sqrt(radius * thickness): a wider strip would buckle unlike the curved wall
_SIDE_NAMES = {UPPER: "upper", LOWER: "lower"}
HALF_WAVES = (0.02, 2.0)  # in chords
_NEARLY = 0.003  # of a strip's strain
_GREATEST_STRAIN = 0.5  # a wall that is stable at this strain does not buckle


class Panel(NamedTuple):
    """What one strip is a part of."""

    name: str
    wall: Wall
    loaded: bool


def strips_of(profile: Profile) -> tuple[Strips, list[Panel]]:
    """The strips of a section with a hollow bay, and the panel of each."""
    drawing = _Drawing(profile)
    for index, bay in enumerate(profile.bays):
        if bay.solid:
            drawing.add_wedge(index)
        for side in (UPPER, LOWER):
            if bay.plies(side) and not bay.solid:
                drawing.add_wall(index, side)
    for web in profile.webs:
        drawing.add_web(web)
    stiffness = np.array([panel.wall.stiffness for panel in drawing.panels])
    nodes, joins, ends = (np.array(x) for x in (drawing.nodes, drawing.joins, drawing.ends))
    return Strips(nodes, joins, ends, stiffness), drawing.panels


class _Drawing:
    """Cut i lies at the front of bay i."""

    def __init__(self, profile: Profile) -> None:
        self._profile, self._bays = profile, profile.bays
        self._cuts = np.array([*(bay.start for bay in self._bays), self._bays[-1].stop])
        self._shared: dict[Hashable, int] = {}
        self.nodes: list[complex] = []
        self.joins: list[tuple[int, int]] = []
        self.ends: list[Array] = []
        self.panels: list[Panel] = []

    def add_wall(self, index: int, side: int) -> None:
        bay, profile = self._bays[index], self._profile
        plies = bay.plies(side)
        thickness = thickness_of(plies)
        whole = _shell(plies, side)
        # A soft lining adds depth and no stiffness, so strips are sized for the equivalent sheet.
        sheet = min(thickness, float(np.sqrt(12 * whole.stiffness[4, 4] / whole.stiffness[1, 1])))
        points = _divided(self._path(index, side, thickness), sheet, profile.chord)
        middles = (points[1:] + points[:-1]) / 2
        # A shell stops at the mean line. Where it is steep it turns an edge, and is whole.
        level = np.abs(np.diff(points).imag) < 0.5 * np.abs(np.diff(points).real)
        room = np.where(level, profile.half_depth(middles.real), np.inf).clip(0.01 * thickness)
        panels, depths = [], []
        for middle, depth in zip(middles.real.tolist(), room.tolist(), strict=True):
            wall = whole if depth >= thickness else _shell(cut_to(plies, depth), side)
            panels.append(Panel(self._name(bay, side, middle), wall, bay.fill is None))
            depths.append(-wall.neutral if side == UPPER else min(depth, thickness) - wall.neutral)
        ends = self._node(index, side), self._node(index + 1, side)
        self._add(ends, _offset(points, np.array(depths)), panels)

    def add_wedge(self, index: int) -> None:
        bay, profile = self._bays[index], self._profile
        count = max(int(np.ceil((bay.stop - bay.start) / (_WIDEST * profile.chord))), 3)
        x = np.linspace(bay.start, bay.stop, count + 1)
        halves = profile.half_depth((x[1:] + x[:-1]) / 2).clip(1e-6 * profile.chord)
        stacks = (cut_to(bay.upper, h) + cut_to(bay.lower, h)[::-1] for h in halves.tolist())
        walls = list(map(wall_of, stacks))
        name = "trailing edge" if bay.start + bay.stop > profile.chord else "leading edge"
        panels = [Panel(name, wall, self._borders_a_hollow(index)) for wall in walls]
        heights = halves - [wall.neutral for wall in walls]
        ends = self._node(index, UPPER), self._node(index + 1, UPPER)
        self._add(ends, _offset(profile.middle(x), heights), panels)

    def add_web(self, web: Web) -> None:
        """It runs between the middles of the thinner walls beside it."""
        cut = int(np.abs(self._cuts - web.x).argmin())
        beside = self._beside(cut)
        if any(bay.solid for bay in beside):
            return
        bottom, top = (
            float(self._profile.height(side, web.x))
            - side * min(thickness_of(bay.plies(side)) for bay in beside) / 2
            for side in (LOWER, UPPER)
        )
        if top <= bottom:
            return
        wall = wall_of(web.plies)
        points = web.x + 1j * np.linspace(bottom, top, _FEWEST + 3)
        heights = np.full(len(points) - 1, thickness_of(web.plies) / 2 - wall.neutral)
        panel = Panel(" and ".join(wall.layers), wall, all(bay.fill is None for bay in beside))
        ends = self._node(cut, LOWER), self._node(cut, UPPER)
        self._add(ends, _offset(points, heights), [panel] * len(heights))

    def _add(self, between: tuple[int, int], ends: Array, panels: Sequence[Panel]) -> None:
        inner = range(len(self.nodes), len(self.nodes) + len(ends) - 1)
        self.nodes += ((ends[1:, 0] + ends[:-1, 1]) / 2).tolist()
        self.joins += pairwise([between[0], *inner, between[1]])
        self.ends += list(ends)
        self.panels += panels

    def _beside(self, cut: int) -> list[Bay]:
        return self._bays[max(cut - 1, 0) : cut + 1]

    def _borders_a_hollow(self, index: int) -> bool:
        """Whether the run of solid bays that holds this one ends at a hollow bay."""
        ahead, behind = self._bays[index::-1], self._bays[index:]
        ends = (next((bay for bay in run if not bay.solid), None) for run in (ahead, behind))
        return any(bay and bay.is_hollow for bay in ends)

    def _node(self, cut: int, side: int) -> int:
        """The two sides have one node at an edge of the outline or of a wedge."""
        beside, x = self._beside(cut), float(self._cuts[cut])
        common = len(beside) == 1 or any(bay.solid for bay in beside)
        key = (cut, 0 if common else side)
        if key not in self._shared:
            self._shared[key] = len(self.nodes)
            own = complex(x, float(self._profile.height(side, x)))
            self.nodes.append(complex(self._profile.middle(x)) if common else own)
        return self._shared[key]

    def _path(self, index: int, side: int, thickness: float) -> Array:
        """The outer face, from front to back. At a blunt edge it goes on to the mean line."""
        bay, profile = self._bays[index], self._profile
        inside = profile.x[(profile.x > bay.start) & (profile.x < bay.stop)]
        x = np.concatenate([[bay.start], inside, [bay.stop]])
        path = x + 1j * profile.height(side, x)
        if index == 0 and profile.half_depth(bay.start) > thickness:
            path = np.append(profile.middle(bay.start), path)
        if index == len(self._bays) - 1 and profile.half_depth(bay.stop) > thickness:
            path = np.append(path, profile.middle(bay.stop))
        return np.asarray(path[np.append(True, np.abs(np.diff(path)) > 1e-5 * profile.chord)])

    def _name(self, bay: Bay, side: int, x: float) -> str:
        chord, (front, back) = self._profile.chord, self._cuts[[0, -1]]
        if min(x - front, back - x) < 1e-5 * chord:
            return "front wall" if x < chord / 2 else "rear wall"
        middle = (bay.start + bay.stop) / 2 / chord
        if bay.stop - bay.start > 0.8 * chord:
            return f"{_SIDE_NAMES[side]} panel"
        where = "nose" if middle < 0.2 else "aft" if middle > 0.55 else "middle"
        return f"{_SIDE_NAMES[side]} {where} panel"


def _shell(plies: Sequence[Ply], side: int) -> Wall:
    """Strips run aft on both sides, so n points out of the upper wall and into the lower."""
    return wall_of(plies if side == UPPER else plies[::-1])


def _divided(path: Array, thickness: float, chord: float) -> Array:
    """The edges of strips along a path: at its corners, and closer where it curves."""
    steps = np.diff(path)
    turns = np.pad(np.abs(np.angle(steps[1:] / steps[:-1])), 1)
    corners = np.flatnonzero(turns > _CORNER)
    turns[corners] = 0.0
    length, turn = np.abs(steps), (turns[1:] + turns[:-1]) / 2
    curved = np.maximum(turn / _TURN, np.sqrt(length * turn / thickness) / _FACET)
    needed = np.maximum(length / (_WIDEST * chord), np.minimum(curved, 2 * length / thickness))
    count, points = np.append(0, np.cumsum(needed)), [path[:1]]
    for first, last in pairwise([0, *corners.tolist(), len(steps)]):
        fewest = min(_FEWEST, 1 + int(length[first:last].sum() / thickness))
        strips = max(int(np.ceil(count[last] - count[first] - 1e-6)), fewest)
        marks = np.linspace(count[first], count[last], strips + 1)
        points.append(np.interp(marks[1:], count, path))
    return np.concatenate(points)


def _offset(points: Array, heights: Array) -> Array:
    """The ends of the strips between these points, each moved to its left and mitred."""
    steps = np.diff(points)
    along = steps / np.abs(steps)
    mitres = np.pad(np.tan(np.angle(along[1:] / along[:-1]) / 2), 1)
    most = 0.4 * np.abs(steps)
    first, second = (np.clip(heights * m, -most, most) for m in (mitres[:-1], mitres[1:]))
    shifts = along * (1j * heights + np.array([first, -second]))
    return np.column_stack([points[:-1] + shifts[0], points[1:] + shifts[1]])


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
