"""A layup meshed along its wall, so that layers end square and cost only their own cells.

The core is what would be left if the deepest wall ran all round. Where the section is too thin
for one, it is the mean line, at which walls that meet are stopped. A ray runs from each point of
the outline to the nearest point of the core. So rays are normal to a smooth wall, fan out round a
corner, and do not cross.

A slice runs up a lower ray, across the core, and out along an upper ray. Slices pass through the
ends of the layers and the faces of the webs. Between two slices lies a strip, with a band for each
layer. Each band is cut into cells at its neighbours' nodes. Lengths are over the chord.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array, distinct
from bladecli.section.geometry.airfoil import Airfoil
from bladecli.section.geometry.curves import LOWER, UPPER, Curve, inner_face, nearest_on
from bladecli.section.geometry.perimeter import Perimeter
from .elements import GAUSS, Quadrilaterals, Walls, quadrilaterals
from .layup import Layer, Layup, inner_walls
from .trapezoids import VOID, Cells, JoinedCells, SectionError

_SIDES = np.array([LOWER, UPPER])
_CLEARANCE = 0.004  # between the core and the deepest wall
_SAME_SLICE, _SAME_NODE = 5e-6, 1e-6
_SHORTEST = 1e-3  # a strip is shorter only between ends, faces and corners
_CORNER = 0.3  # radians
_AT_A_WEB = 0.03  # the arc on either side of its end
_FANNED = 1.5  # a ray that fans round a corner is up to this much longer than the wall is deep
_CROSSED = 0.01  # webs that cross by less are taken to touch
_NO_AREA, _LOST = 1e-15, 1e-3  # of a cell; and the share of all the area that may be in bad cells
_UP_A_WEB = np.linspace(0, 1, 7)


class _Rays(NamedTuple):
    """At each point of one outline: (side, point), from nose to tail, the lower first."""

    arc: Array
    outer: Array  # x + iy
    inner: Array

    @property
    def run(self) -> Array:
        """The mean of the two sides' arcs from the nose. It names a point on either."""
        return np.asarray((self.arc[0] - self.arc[1]) / 2)

    def at(self, runs: Array) -> "_Rays":
        """`runs` are (side, slice)."""
        own = self.run
        return _Rays(*(np.array([np.interp(runs[i], own, x[i]) for i in (0, 1)]) for x in self))


class _Shells(NamedTuple):
    """Of one station. Webs are among the layers, with no thickness."""

    thickness: Array  # (layer,)
    ends: Array  # (layer, stretch, 2), as arcs

    def depths(self, arc: Array) -> Array:
        """Of the outline and of each layer's inner face: (..., layer + 1)."""
        start, stop = self.ends[..., 0], self.ends[..., 1]
        covers = ((arc[..., None, None] - start) % 1 < stop - start).any(axis=-1)
        return np.concatenate([0 * arc[..., None], (covers * self.thickness).cumsum(-1)], axis=-1)

    def deepest(self, arc: Array, reach: float) -> Array:
        """The wall's greatest depth within reach of each of these."""
        after = self.edges + 1e-9
        within = self.depths(after)[:, -1] * ((after - arc[..., None] + reach) % 1 <= 2 * reach)
        return np.asarray(np.maximum(self.depths(arc - reach)[..., -1], within.max(-1, initial=0)))

    @property
    def edges(self) -> Array:
        return distinct(self.ends[self.thickness > 0].ravel() % 1)


class _Webs(NamedTuple):
    """The layers of one station's webs. A face is the line x - lean y = offset."""

    part: Array
    lean: Array
    offsets: Array  # (layer, 2): of the front and the back
    ends: Array  # (layer, 2): the arcs of its line


class WallMesh:
    """Of one station. `joined` has its cells."""

    def __init__(
        self, rays: _Rays, shells: _Shells, webs: _Webs, radius: float, fine: bool
    ) -> None:
        feet = _feet(rays, webs, radius)
        runs = _slices(rays, np.append(shells.edges, _contacts(rays, shells)), feet, fine)
        self._rays, self._shells = rays.at(runs), shells
        self._depths = shells.depths((self._rays.arc[:, 1:] + self._rays.arc[:, :-1]) / 2)
        steps, inward = np.diff(self._rays.outer), self._rays.inner - self._rays.outer
        self._normals = _unit(-1j * _SIDES[:, None] * steps + 1e-9 * inward[:, 1:])
        web, middle = np.full(len(steps[0]), VOID), (runs[:, 1:] + runs[:, :-1]).mean(axis=0) / 2
        for part, (front, back) in zip(webs.part[::-1], feet.mean(axis=2)[::-1], strict=True):
            web[(front < middle) & (middle < back)] = part
        path = np.vstack([self._rays.outer[0], self._rays.inner, self._rays.outer[1]])
        along = np.abs(np.diff(path, axis=0, prepend=path[:1])).cumsum(axis=0)
        levels, owners, sides = self._bands(along, web)
        (cells, nodes, shape), bands = _cells(path, along, levels, owners)
        kept = _is_sound(cells, radius)
        self.joined = JoinedCells(Cells(*(x[..., kept] for x in cells)), nodes[:, kept], shape)
        self._sides = sides[bands[kept]]

    def _bands(self, along: Array, web: Array) -> tuple[Array, Array, Array]:
        """Their levels up the slices, (2, strip, band + 1); their parts; and their sides."""
        inward, normals = self._rays.inner - self._rays.outer, self._normals
        around = np.hstack([normals[::-1, :1], normals, normals[::-1, -1:]])
        cosine = ((around[:, 1:] + around[:, :-1]).conj() * _unit(inward)).real.clip(0.2) / 2
        levels = []
        for end in (np.s_[..., :-1, None], np.s_[..., 1:, None]):
            lower, upper = np.minimum(self._depths / cosine[end], np.abs(inward)[end])
            _, floor, ceiling, top = along[end]
            levels.append(
                np.hstack([lower, floor + _UP_A_WEB * (ceiling - floor), top - upper[:, ::-1]])
            )
        shells = np.where(np.diff(self._depths) > 0, np.arange(len(self._shells.thickness)), VOID)
        middle = np.tile(web[:, None], len(_UP_A_WEB) + 1)
        sides = np.repeat([LOWER, 0, UPPER], [shells.shape[2], middle.shape[1], shells.shape[2]])
        return np.array(levels), np.hstack([shells[0], middle, shells[1, :, ::-1]]), sides

    def elements(self, layup: Layup) -> tuple[Quadrilaterals, Walls]:
        """`layup` is of this station alone."""
        elements = quadrilaterals(self.joined)
        walls, own = inner_walls(layup, elements), self._sides != 0
        side, strip, part = self._sides[own], elements.strip[own], elements.part[own]
        where = (side == UPPER).astype(int), strip
        normal, origin = (x[where][:, None, None] for x in (self._normals, self._rays.outer))
        depth = ((elements.at(GAUSS, GAUSS)[own] @ np.array([1, 1j]) - origin) / normal).real
        cover, thickness = self._depths[(*where, part)], self._shells.thickness[part]
        forward = -1j * side[:, None, None] * normal
        walls.tangent[own] = np.stack([forward.real, forward.imag], axis=-1)
        walls.depth[own] = (depth - cover[:, None, None]) / thickness[:, None, None]
        walls.side[own] = side
        return elements, walls


def wall_meshes(layup: Layup, fine: bool = False) -> Iterator[WallMesh]:
    """One for each station: `fine` for the areas, or else for the warping. There is no fill."""
    perimeter, layers = Perimeter(layup.airfoil), layup.layers
    thickness = np.array([layer.thickness / layup.chord for layer in layers]).T
    is_web = np.array([layer.is_web for layer in layers])
    ends = np.array([layer.arcs(perimeter) for layer in layers]).transpose(3, 0, 1, 2)
    shells = list(map(_Shells, thickness * ~is_web, ends))
    depth = _CLEARANCE + np.array([each.deepest(np.zeros(()), 0.5) for each in shells])
    cores, parts = _cores(layup.airfoil, depth), np.flatnonzero(is_web)
    lines = np.array([_web_lines(layup, layers[part], perimeter) for part in parts.tolist()])
    for i, radius in enumerate(layup.radius.tolist()):
        own = thickness[i, parts] > 2 * _SAME_SLICE
        line, outer = lines.reshape(-1, 5, len(depth))[own, :, i], perimeter.points[i]
        webs = _Webs(parts[own], line[:, 0], line[:, 1:3], line[:, 3:])
        rays = _Rays(perimeter.arcs[i], outer, _inner_ends(outer, cores[i], depth[i]))
        yield WallMesh(_cut_short(rays, shells[i], webs), shells[i], webs, radius, fine)


def together(each: Sequence[JoinedCells]) -> JoinedCells:
    """As the stations of one mesh."""
    _, slices, count = np.max([one.shape for one in each], axis=0).tolist()
    cells, nodes = [], []
    for station, one in enumerate(each):
        at, index = np.divmod(one.nodes, one.shape[2])
        nodes.append((station * slices + at) * count + index)
        cells.append(one.cells._replace(station=one.cells.station + station))
    joined = Cells(*map(np.hstack, zip(*cells, strict=True)))
    return JoinedCells(joined, np.hstack(nodes), (len(each), slices, count))


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.abs(vectors).clip(1e-30))


def _web_lines(layup: Layup, web: Layer, perimeter: Perimeter) -> Array:
    """The lean, the two offsets and the two ends, by station."""
    foot, head = layup.web_line(web)
    lean = (head - foot).real / (head - foot).imag.clip(1e-9)
    ends = perimeter.arc_at(LOWER, web.start), perimeter.arc_at(UPPER, web.stop)
    return np.array([lean, *(layup.web_faces(web)[0] - lean * foot.imag), *ends])


def _cores(airfoil: Airfoil, depth: Array) -> Array:
    """Each side from the middle of its nose to that of its tail: (station, side, point)."""
    x, upper, lower = airfoil
    reach = np.minimum(depth[:, None], (upper - lower) / 2).clip(0, 0.49)
    nose, tail = x[:, :1], x[:, -1:]
    front = nose + (reach * (x - nose <= reach)).max(axis=1, keepdims=True)
    back = tail - (reach * (tail - x <= reach)).max(axis=1, keepdims=True)
    at = x[:, ::2].clip(front, back)
    pairs = (lower, LOWER), (upper, UPPER)
    floor, ceiling = (inner_face(Curve(x, y), depth, side, False).at(at) for y, side in pairs)
    mean = np.minimum(np.maximum(Curve(x, (upper + lower) / 2).at(at), ceiling), floor)
    sides = at[:, None] + 1j * np.stack([mean, np.maximum(mean, ceiling)], axis=1)
    middle = sides.mean(axis=1, keepdims=True).repeat(2, axis=1)
    return np.concatenate([middle[..., :1], sides, middle[..., -1:]], axis=-1)


def _inner_ends(outer: Array, core: Array, depth: float) -> Array:
    """Of the rays. As the core closes, opposite rays are drawn to one point."""
    index = np.arange(core.shape[1])
    places = np.array([nearest_on(core[side], outer[side])[1] for side in (0, 1)])
    places[:, 0], places[:, -1] = 0, index[-1]
    middle = places.mean(axis=0)
    opening = np.interp(middle, index, (core[1] - core[0]).imag / depth).clip(0, 1)
    places = np.maximum.accumulate(middle + opening * (places - middle), axis=1)
    return np.array([np.interp(places[side], index, core[side]) for side in (0, 1)])


def _cut_short(rays: _Rays, shells: _Shells, webs: _Webs) -> _Rays:
    """A web is straight only between the rays, so those at its ends stop just under the wall."""
    if not len(ends := webs.ends.ravel()):
        return rays
    apart, inward = np.abs(rays.arc[..., None] - ends), rays.inner - rays.outer
    enough = _FANNED * shells.deepest(ends, 1.5 * _AT_A_WEB)[apart.argmin(axis=-1)] + _CLEARANCE
    cut = (apart.min(axis=-1) < _AT_A_WEB) & (np.abs(inward) > enough)
    return rays._replace(inner=np.where(cut, rays.outer + enough * _unit(inward), rays.inner))


def _feet(rays: _Rays, webs: _Webs, radius: float) -> Array:
    """The runs of the rays that end on each web's faces: (layer, face, side)."""
    feet = np.zeros((len(webs.part), 2, 2))
    for i, side in np.ndindex(len(feet), 2):
        (front, back), inner = webs.offsets[i], rays.inner[side]
        passed = inner.real - webs.lean[i] * inner.imag
        near = np.abs(rays.arc[side] - webs.ends[i, side]) < _AT_A_WEB
        if (passed[near] <= front).any() and (passed[near] >= back).any():
            passed[: near.argmax()] = passed.min()  # longer rays ahead may reach past the web
        feet[i, :, side] = np.interp([front, back], np.maximum.accumulate(passed), rays.run)
        if front < passed.min() or back > passed.max():
            raise SectionError(
                f"at radius {radius:g} a web is within the wall of the nose or the tail. "
                "Move it, or end it sooner."
            )
    flat = feet.reshape(-1, 2)
    order = np.argsort(flat.sum(axis=1), kind="stable")
    parted = np.maximum.accumulate(flat[order])
    if (parted - flat[order] > _CROSSED).any():
        raise SectionError(f"at radius {radius:g} two webs cross. Part them.")
    flat[order] = parted
    return feet


def _contacts(rays: _Rays, shells: _Shells) -> Array:
    """The arcs at which a wall reaches the mean line, or leaves it."""
    room = np.abs(rays.inner - rays.outer) - shells.depths(rays.arc)[..., -1]
    before, after = room[:, :-1], room[:, 1:]
    meets = before * after < 0
    fraction = before[meets] / (before - after)[meets]
    return np.asarray(rays.arc[:, :-1][meets] + fraction * np.diff(rays.arc)[meets])


def _slices(rays: _Rays, edges: Array, feet: Array, fine: bool) -> Array:
    """Their runs: (side, slice). The two are alike but for the lean of the webs."""
    run, feet = rays.run, feet.reshape(-1, 2)
    closed = run[np.abs(rays.inner[1] - rays.inner[0]) < _SAME_NODE][:, None]
    clear = ((closed - feet[:, 0]) * (closed - feet[:, 1]) > 0).all(axis=1)
    pairs = np.sort(np.vstack([feet, closed[clear].repeat(2, axis=1), np.c_[run, run][[0, -1]]]), 0)
    mean, wanted = pairs.mean(axis=1), [feet.mean(axis=1), run[[0, -1]]]
    for side, way in enumerate((1, -1)):
        steps = np.diff(rays.outer[side])
        corners = run[1:-1][np.abs(np.angle(steps[1:] * steps[:-1].conj())) > _CORNER]
        ends = np.interp(way * edges, way * rays.arc[side], run)
        wanted.append(np.interp(np.append(corners, ends), pairs[:, side], mean))
    needed = np.sort(np.concatenate(wanted))
    needed = np.append(needed[np.diff(needed, prepend=-1) > _SAME_SLICE][:-1], run[-1])
    usual = run[:: 2 if fine else 4]
    usual = usual[np.diff(usual // _SHORTEST, prepend=-1) > 0]
    usual = usual[np.abs(usual[:, None] - needed).min(axis=1) > _SHORTEST / 2]
    chosen = np.sort(np.append(needed, usual))
    return np.array([np.interp(chosen, mean, pairs[:, side]) for side in (0, 1)])


def _cells(path: Array, along: Array, levels: Array, owners: Array) -> tuple[JoinedCells, Array]:
    """And the band of each. The slices' corners are `path`, at distances `along` them."""
    strip, band = np.nonzero(owners != VOID)
    spacing, last = 1 + along.max(), along.shape[1] - 1
    starts = spacing * np.arange(last + 1)  # lays the slices end to end
    ends = np.array([starts[strip + i] + levels[i, strip, [band, band + 1]] for i in (0, 1)])
    # The first and the last slice run in and out along one ray, so they are folded in two.
    mirrors = [
        2 * starts[i] + along[-1, i] - ends[end][:, strip + end == i]
        for end, i in ((0, 0), (1, last))
    ]
    marks = np.sort(np.concatenate([ends, *mirrors], axis=None))
    marks = marks[np.diff(marks, prepend=-1) > _SAME_NODE]
    first, final = np.searchsorted(marks, ends, "right").swapaxes(0, 1) - 1
    counts = (final - first).max(axis=0)
    own = np.repeat(np.arange(len(counts)), counts)
    step = np.arange(len(own)) - (np.cumsum(counts) - counts)[own] + np.c_[[0, 1]]
    corners = (
        first[:, None, own]
        + (step * (final - first)[:, None, own] + counts[own] // 2) // counts[own]
    )
    points = np.interp(marks, (starts + along).T.ravel(), path.T.ravel())[corners]
    nodes, count = _numbered(((marks + 0.5) // spacing).astype(int), last)
    cells = Cells(0 * own, strip[own], owners[strip, band][own], points[:, 0], points[:, 1])
    return JoinedCells(cells, nodes[corners].reshape(4, -1), (1, last + 1, count)), band[own]


def _is_sound(cells: Cells, radius: float) -> Array:
    """Where rays meet, a cell may have no area, or be a speck that is turned inside out."""
    _, run, rise = cells.at(GAUSS[[0, 0, 2, 2], None], GAUSS[[0, 2, 0, 2], None])
    areas = (run.conj() * rise).imag
    sound = areas.min(axis=0) > _NO_AREA
    if np.abs(areas[:, ~sound]).sum() > _LOST * areas.sum():
        raise SectionError(
            f"the outline at radius {radius:g} is too angular for its layers to follow it. Place "
            "them by `chord_range`, and merge neighbouring plies of one material."
        )
    return np.asarray(sound)


def _numbered(at: Array, last: int) -> tuple[Array, int]:
    """The nodes of marks that are on these slices, and the most on one slice."""
    below = np.arange(len(at)) - np.searchsorted(at, at)
    above = np.searchsorted(at, at, "right") - 1 - np.arange(len(at))
    index = np.where((at == 0) | (at == last), np.minimum(below, above), below)
    count = int(index.max(initial=0)) + 1
    return at * count + index, count
