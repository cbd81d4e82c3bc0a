"""One section of a layup as flat strips, each a part of a named panel.

A wall that lies on a fill keeps its stiffness and is given no load. So it can only wrinkle, and
the walls beside it get no support from the fill.
"""

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.model import Material
from bladecli.numerics import Array
from bladecli.section.geometry.curves import LOWER, UPPER
from .strips import Strips
from .walls import Bay, Ply, Profile, Wall, Web, cut_to, plies_of, thickness_of, wall_of

_WIDEST = 0.06  # of the chord
_FEWEST = 4  # strips in a flat wall
_TURN, _CORNER = 0.3, 0.35  # radians: the most in one strip, and the least that is a corner
_FACET = 0.5  # of sqrt(radius * thickness): a wider strip would buckle unlike the curved wall
_FILM = 0.01  # of a wall
_EDGES = ("front wall", "rear wall")
_SIDE_NAMES = {UPPER: "upper", LOWER: "lower"}


class Panel(NamedTuple):
    """What one strip is a part of."""

    name: str
    wall: Wall
    loaded: bool
    fills: tuple[Material | None, ...] = (None, None)  # toward +n, and toward -n


def strips_of(profile: Profile) -> tuple[Strips, list[Panel]]:
    """The strips of a section with walls, or of a sheet; and the panel of each."""
    drawing = _Drawing(profile)
    for index, bay in enumerate(drawing.bays):
        if bay.solid:
            drawing.add_solid(index)
        for side in (UPPER, LOWER):
            if bay.plies(side) and not bay.solid:
                drawing.add_wall(index, side)
    for web in profile.webs:
        drawing.add_web(web)
    fields = ("stiffness", "core_shear", "faces")
    walls = ([getattr(panel.wall, name) for panel in drawing.panels] for name in fields)
    drawn = drawing.nodes, drawing.joins, drawing.ends
    return Strips._make(map(np.array, (*drawn, *walls))), drawing.panels


class _Drawing:
    """Cut i lies at the front of bay i."""

    def __init__(self, profile: Profile) -> None:
        self._profile, self._is_sheet, self.bays = profile, profile.is_sheet, profile.bays
        if self._is_sheet:
            self.bays = [bay._replace(solid=bay.solid or bool(bay.fill)) for bay in profile.bays]
        self._cuts = np.array([*(bay.start for bay in self.bays), self.bays[-1].stop])
        self._shared: dict[Hashable, int] = {}
        self.nodes: list[complex] = []
        self.joins: list[tuple[int, int]] = []
        self.ends: list[Array] = []
        self.panels: list[Panel] = []

    def add_wall(self, index: int, side: int) -> None:
        bay, profile = self.bays[index], self._profile
        plies = bay.plies(side)
        thickness = thickness_of(plies)
        whole = _shell(plies, side)
        # A soft lining adds depth and no stiffness, so strips are sized for the equivalent sheet.
        sheet = min(thickness, float(np.sqrt(12 * whole.stiffness[4, 4] / whole.stiffness[1, 1])))
        points = _divided(self._path(index, side, thickness), sheet, profile.chord)
        middles = (points[1:] + points[:-1]) / 2
        # A shell stops at the mean line. Where it is steep it turns an edge, and is whole.
        level = np.abs(np.diff(points).imag) < 0.5 * np.abs(np.diff(points).real)
        room = np.where(level, profile.half_depth(middles.real), np.inf).clip(_FILM * thickness)
        panels, depths, fills = [], [], (None, _material(bay))[::side]
        for middle, depth in zip(middles.tolist(), room.tolist(), strict=True):
            name, loaded = self._name(bay, side, middle.real), not bay.fill
            wall = whole if depth >= thickness else _shell(cut_to(plies, depth), side)
            if name in _EDGES and (own := profile.edge_plies(middle)) is not None:
                # A gap in the wall is drawn as a film that bears nothing.
                wall, loaded = _shell(own or cut_to(plies, _FILM * thickness), side), bool(own)
            panels.append(Panel(name, wall, loaded, fills))
            depths.append(
                -wall.neutral if side == UPPER else thickness_of(wall.plies) - wall.neutral
            )
        ends = self._node(index, side), self._node(index + 1, side)
        self._add(ends, _offset(points, np.array(depths)), panels)

    def add_solid(self, index: int) -> None:
        """Along the mean line: a wedge in which the two walls meet, or a stretch of a sheet."""
        bay, profile = self.bays[index], self._profile
        count = max(int(np.ceil((bay.stop - bay.start) / (_WIDEST * profile.chord))), 3)
        points = profile.middle(np.linspace(bay.start, bay.stop, count + 1))
        steps, middles = np.diff(points), (points[1:] + points[:-1]).real / 2
        halves = (profile.half_depth(middles) * steps.real / np.abs(steps)).clip(
            1e-6 * profile.chord
        )
        walls = [wall_of(_through(bay, half)) for half in halves.tolist()]
        name = "trailing edge" if bay.start + bay.stop > profile.chord else "leading edge"
        loaded = self._is_sheet or self._borders_a_hollow(index)
        panels = [Panel("sheet" if self._is_sheet else name, wall, loaded) for wall in walls]
        ends = self._node(index, UPPER), self._node(index + 1, UPPER)
        self._add(ends, _offset(points, halves - [wall.neutral for wall in walls]), panels)

    def add_web(self, web: Web) -> None:
        """It runs between the middles of the thinner walls beside it."""
        cuts = {side: int(np.abs(self._cuts - x).argmin()) for side, x in web.x.items()}
        beside = [bay for cut in cuts.values() for bay in self._beside(cut)]
        if any(bay.solid for bay in beside):
            return
        foot, head = (web.x[s] + 1j * self._profile.height(s, web.x[s]) for s in (LOWER, UPPER))
        cover = [
            min(thickness_of(b.plies(s)) for b in self._beside(cuts[s])) for s in (LOWER, UPPER)
        ]
        if (depth := (head - foot).imag) <= sum(cover) / 2:
            return
        fractions = np.linspace(cover[0] / 2 / depth, 1 - cover[1] / 2 / depth, _FEWEST + 3)
        wall, fills = wall_of(web.plies), (_material(beside[0]), _material(beside[-1]))
        heights = np.full(_FEWEST + 2, thickness_of(web.plies) / 2 - wall.neutral)
        panel = Panel(" and ".join(wall.layers), wall, not any(fills), fills)
        ends = self._node(cuts[LOWER], LOWER), self._node(cuts[UPPER], UPPER)
        self._add(ends, _offset(foot + fractions * (head - foot), heights), [panel] * len(heights))

    def _add(self, between: tuple[int, int], ends: Array, panels: Sequence[Panel]) -> None:
        inner = range(len(self.nodes), len(self.nodes) + len(ends) - 1)
        self.nodes += ((ends[1:, 0] + ends[:-1, 1]) / 2).tolist()
        self.joins += pairwise([between[0], *inner, between[1]])
        self.ends += list(ends)
        self.panels += panels

    def _beside(self, cut: int) -> list[Bay]:
        return self.bays[max(cut - 1, 0) : cut + 1]

    def _borders_a_hollow(self, index: int) -> bool:
        """Whether the run of solid bays that holds this one ends at a hollow bay."""
        ahead, behind = self.bays[index::-1], self.bays[index:]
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
        bay, profile = self.bays[index], self._profile
        inside = profile.x[(profile.x > bay.start) & (profile.x < bay.stop)]
        x = np.concatenate([[bay.start], inside, [bay.stop]])
        path = x + 1j * profile.height(side, x)
        if index == 0 and profile.half_depth(bay.start) > thickness:
            path = np.append(profile.middle(bay.start), path)
        if index == len(self.bays) - 1 and profile.half_depth(bay.stop) > thickness:
            path = np.append(path, profile.middle(bay.stop))
        return np.asarray(path[np.append(True, np.abs(np.diff(path)) > 1e-5 * profile.chord)])

    def _name(self, bay: Bay, side: int, x: float) -> str:
        chord, (front, back) = self._profile.chord, self._cuts[[0, -1]]
        if min(x - front, back - x) < 1e-5 * chord:
            return _EDGES[bool(x > chord / 2)]
        middle = (bay.start + bay.stop) / 2 / chord
        if bay.stop - bay.start > 0.8 * chord:
            return f"{_SIDE_NAMES[side]} panel"
        where = "nose" if middle < 0.2 else "aft" if middle > 0.55 else "middle"
        return f"{_SIDE_NAMES[side]} {where} panel"


def _material(bay: Bay) -> Material | None:
    return bay.fill.material if bay.fill else None


def _through(bay: Bay, half: float) -> tuple[Ply, ...]:
    """The plies of a solid bay where it is twice this deep, from the suction side."""
    upper, lower = cut_to(bay.upper, half), cut_to(bay.lower, half)[::-1]
    room = 2 * half - thickness_of(upper + lower)
    return upper + (plies_of(bay.fill, room, -1) if bay.fill and room > 1e-6 * half else ()) + lower


def _shell(plies: tuple[Ply, ...], side: int) -> Wall:
    """Strips run aft on both sides, so n points out of the upper wall and into the lower."""
    return wall_of(plies if side == UPPER else plies[::-1])


def _divided(path: Array, thickness: float, chord: float) -> Array:
    """The edges of strips along a path: at its corners, and closer where it curves."""
    steps = np.diff(path)
    turns = np.abs(_turns(steps))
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


def _turns(steps: Array) -> Array:
    """The angle through which a path turns at each of its points."""
    return np.concatenate([[0.0], np.angle(steps[1:] / steps[:-1]), [0.0]])


def _offset(points: Array, heights: Array) -> Array:
    """The ends of the strips between these points, each moved to its left and mitred."""
    steps = np.diff(points)
    along = steps / np.abs(steps)
    mitres = np.tan(_turns(steps) / 2)
    most = 0.4 * np.abs(steps)
    first, second = (np.clip(heights * m, -most, most) for m in (mitres[:-1], mitres[1:]))
    shifts = along * (1j * heights + np.array([first, -second]))
    return np.column_stack([points[:-1] + shifts[0], points[1:] + shifts[1]])
