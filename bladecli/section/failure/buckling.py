"""The loads at which one thin-walled section buckles, wrinkles or flattens.

A load has six terms: the strain along the span at the origin, and its gradients along x and y;
then the shear forces along x and y, and the nose-up torque about the reference point.
"""

from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np

from bladecli.numerics import Array
from .panels import strips_of
from .strips import Bifurcation, StripModel, Strips
from .walls import Profile
from .wrinkling import faces_of

HALF_WAVES = (0.02, 2.0)  # in chords
_NEARLY = 0.003  # of a strip's strain
_GREATEST_STRAIN = 0.5  # a wall that is stable at this strain does not buckle
_SLIGHT_SHEAR = 1e-4  # of the greatest force along the span
_SHEAR_WEIGHTS = (-3.0, -0.75, 0.75, 3.0)  # against compression, in choosing among instants


class Buckle(NamedTuple):
    """Points and motions are x + iy."""

    panel: str
    layers: tuple[str, ...]
    crest: complex  # where it moves most
    half_wave: float | None  # a section that flattens has none
    ends: Array  # (strip, 2), drawn together at each node
    motion: Array  # (strip, 2), with a greatest size of 1


class ThinWalledSection:
    """`longest` is the longest half-wave that the blade has room for. `axis` is x + iy.

    A web that has only `unloaded` layers holds the walls beside it, and does not buckle itself.
    """

    def __init__(
        self, profile: Profile, axis: complex, longest: float, unloaded: Collection[str] = ()
    ) -> None:
        (self._strips, self._panels), self.is_sheet = strips_of(profile), profile.is_sheet
        ends, walls = self._strips.ends, [panel.wall for panel in self._panels]
        self._ends = self._strips.drawn_together
        self._spanwise = np.array([wall.spanwise for wall in walls])
        self._names = np.array([panel.name for panel in self._panels])
        self.layers = frozenset(name for wall in walls for name in wall.layers)
        idle = np.array([set(wall.layers) <= set(unloaded) for wall in walls])
        self.idle = list(dict.fromkeys(self._names[idle].tolist()))  # those webs, by name
        self._loaded = np.array([panel.loaded for panel in self._panels]) & ~idle
        self._forces = np.zeros((6, len(ends), 3))  # as `StripModel` takes them, per unit of load
        self._forces[:3, :, :2] = _planar(ends) * self._spanwise[:, None]
        self._forces[3:, :, 2] = _shear_flows(self._strips, self._spanwise, axis)
        shortest, usual = (profile.chord * each for each in HALF_WAVES)
        self._half_waves = min(shortest, longest / 2), min(usual, longest)

    @cached_property
    def _model(self) -> StripModel:
        return StripModel(self._strips)

    def release(self) -> None:
        """Free the matrices, which are built again if they are needed."""
        vars(self).pop("_model", None)

    def severest(self, loads: Array) -> Array:
        """The indices of a few of many loads, the worst first.

        Each strip is compressed by one of them nearly as much as by any of the rest, and each
        panel is sheared so too.
        """
        along, flow = self._forces[..., :2].mean(axis=2), self._forces[..., 2]
        panels = [self._names == name for name in dict.fromkeys(self._names)]
        mixed = [(along + w * flow)[:, own].mean(axis=1) for own in panels for w in _SHEAR_WEIGHTS]
        points = np.array([point / point[0] for point in (*along.T, *mixed)])
        least = np.array([(loads @ point).min() for point in points])
        enough = least + _NEARLY * (np.abs(least) + 0.1 * np.abs(least).max())
        rows, waiting = [], np.ones(len(points), bool)
        while waiting.any():
            strip = np.flatnonzero(waiting)[least[waiting].argmin()]
            rows.append(int((loads @ points[strip]).argmin()))
            waiting &= points @ loads[rows[-1]] > enough
            waiting[strip] = False
        return np.array(rows)

    def relieves(self, load: Array, other: Array) -> bool:
        """Whether this load eases any wall that the other one compresses or shears much."""
        own, others = np.tensordot([load, other], self._forces, 1) / self._spanwise[:, None]
        severity = np.column_stack([-others[:, :2], np.abs(others[:, 2])])
        own[:, 2] *= -np.sign(others[:, 2])
        return bool((own > _NEARLY * severity)[severity > 0.1 * severity.max()].any())

    def factor(
        self,
        held: Array,
        scaled: Array,
        below: float = np.inf,
        panel: str = "",
        rough: float = np.inf,
    ) -> Bifurcation | None:
        """The factor on `scaled` at which the section buckles, if that is `below` this one.

        Given a `panel`, the others bear only their tension, so the buckle is that panel's own.
        A factor above `rough` is wanted less closely.
        """
        forces = self._bearing(scaled, panel)
        strains = forces / self._spanwise[:, None]
        worst = max(-strains[:, :2].min(), np.abs(strains[:, 2]).max())
        if worst <= 1e-9 * strains.max():
            return None
        below = min(below, _GREATEST_STRAIN / worst)
        return self._model.least(self._bearing(held, panel), forces, self._half_waves, below, rough)

    def buckle(self, held: Array, scaled: Array, found: Bifurcation, panel: str = "") -> Buckle:
        """The shape that goes with what `factor` found."""
        motion = self._model.shape(self._bearing(held, panel), self._bearing(scaled, panel), found)
        sizes = np.abs(motion).sum(axis=1) * (self._names == panel if panel else 1)
        return self._buckle(int(np.round(sizes, 3).argmax()), found.half_wave, motion)

    def _buckle(self, strip: int, half_wave: float | None, motion: Array) -> Buckle:
        panel, crest = self._panels[strip], complex(self._strips.ends[strip].mean())
        return Buckle(panel.name, panel.wall.layers, crest, half_wave, self._ends, motion)

    def _bearing(self, load: Array, panel: str) -> Array:
        forces: Array = np.tensordot(load, self._forces, 1) * self._loaded[:, None]
        if panel:
            others = self._names != panel
            forces[others] = forces[others].clip(0) * [1, 1, 0]
        if np.abs(forces[:, 2]).max() < _SLIGHT_SHEAR * -forces[:, :2].min():
            forces[:, 2] = 0.0
        return forces

    def rough_usage(self, load: Array) -> dict[str, float]:
        """By panel, its load over that which buckles a curved plate: enough to rank sections."""
        forces = self._bearing(load, "")
        usage = (0.75 * np.abs(forces[:, 2]) - forces[:, :2].mean(axis=1)) / self._resistance
        return {name: usage[self._names == name].max() for name in set(self._names.tolist())}

    @cached_property
    def _resistance(self) -> Array:
        steps, d = np.diff(self._strips.ends)[:, 0], self._strips.stiffness[:, 3:, 3:]
        width = (self._names == self._names[:, None]) @ np.abs(steps)
        turns = np.pad(np.abs(np.angle(steps[1:] / steps[:-1])), 1, "edge")
        curvature = np.minimum(turns[1:], turns[:-1]) / np.abs(steps)
        flat = 2 * np.pi**2 * (np.sqrt(d[:, 0, 0] * d[:, 1, 1]) + d[:, 0, 1] + 2 * d[:, 2, 2])
        plate = np.hypot(flat / width**2, 2 * curvature * np.sqrt(d[:, 1, 1] * self._spanwise))
        return np.asarray(1 / (1 / plate + 1 / self._strips.core_shear))

    def wrinkles(self, held: Array, scaled: Array) -> Iterator[tuple[float, Buckle]]:
        """Each face's factor on `scaled`."""
        for strips, layers, half_wave, usage in self._faces:
            inverse = usage @ scaled / (1 - usage @ held).clip(1e-9)
            strip, _, direction = np.unravel_index(inverse.argmax(), inverse.shape)
            if inverse.max() > 1e-9 * np.abs(inverse).max():
                joins, (first, second) = self._strips.joins, self._strips.ends[strips[strip]]
                normal = 1j * (second - first) / abs(second - first)
                motion = normal * (joins[..., None] == joins[strips[strip]]).any(axis=-1)
                found = self._buckle(strips[strip], float(half_wave[direction]), motion)
                yield 1 / inverse.max(), found._replace(panel=" and ".join(layers), layers=layers)

    @cached_property
    def _faces(self) -> list[tuple[list[int], tuple[str, ...], Array, Array]]:
        """Each one's strips, layers, half-waves, and usage: (strip, end, direction, load)."""
        found = []
        runs = groupby(range(len(self._panels)), lambda i: self._panels[i].wall.plies)
        for strips in (list(run) for _, run in runs):
            ends = self._strips.ends[strips]
            normal = 1j * np.diff(ends) / np.abs(np.diff(ends))
            flow = self._forces[:, strips, 2:].repeat(2, axis=2)
            for face in faces_of(self._panels[strips[len(strips) // 2]]):
                strain = np.pad(_planar(ends + face.height * normal), ((0, 3), (0, 0), (0, 0)))
                usage = np.einsum("kd,dlse->sekl", face.usage, np.array([strain, flow]))
                found.append((strips, face.layers, face.half_wave, usage))
        return found

    def flattening(self, load: Array) -> tuple[float, Buckle] | None:
        """The factor on a hollow section's bending at which the moment peaks, by Brazier's method.

        A fibre of force N, bent to a curvature c, presses toward the neutral axis with N c. If that
        does the work W on the section, whose bending has twice the energy U, the factor is
        (2/3) sqrt(U / 6 W).
        """
        x, y = load[1:3]
        if self.is_sheet or not (self._loaded.any() and (x or y)):
            return None
        bending, (motions, work) = self._pressing
        terms = np.array([x * x, x * y, y * y])
        motion, done = np.tensordot(terms, motions, 1), terms @ work @ terms
        factor = 2 / 3 * np.sqrt(load[1:3] @ bending @ load[1:3] / (6 * max(done, 1e-300)))
        if factor * np.abs(load[:3] @ _planar(self._strips.ends.ravel())).max() > _GREATEST_STRAIN:
            return None
        motion = (motion - motion.mean()) / np.abs(motion - motion.mean()).max()
        return factor, self._buckle(int(np.abs(motion).sum(axis=1).round(3).argmax()), None, motion)

    @cached_property
    def _pressing(self) -> tuple[Array, tuple[Array, Array]]:
        """The bending stiffness, and the distortion under each product of the two gradients."""
        weights, places, bending = _bending(self._strips, self._spanwise)
        x, y = (self._loaded[:, None] * weights * part for part in (places.real, places.imag))
        loads = -np.array([x + 0j, y + 1j * x, 1j * y])
        # Off the principal axes these have a torque, which shear flows along the walls take up.
        torque = (loads.conj() * places).imag.sum(axis=(1, 2))
        flows = np.diff(self._ends) * self._forces[5, :, 2:] / 2
        return bending, self._model.distortion(loads - torque[:, None, None] * flows)


def _planar(points: Array) -> Array:
    """The strain at these points, per unit of each of a load's first three terms."""
    return np.array([np.ones(points.shape), points.real, points.imag])


def _bending(strips: Strips, spanwise: Array) -> tuple[Array, Array, Array]:
    """Each end's share of EA, its place from the tension centre, and the 2 by 2 stiffness."""
    ends = strips.drawn_together
    steps = np.diff(ends)[:, 0]
    weights = (spanwise * np.abs(steps) / 2)[:, None].repeat(2, axis=1)
    places = ends - (weights * ends).sum() / weights.sum()
    arms, normals = _planar(places.ravel())[1:], _planar(1j * steps)[1:]
    own = normals * strips.stiffness[:, 3, 3] / np.abs(steps).clip(1e-300) @ normals.T
    return weights, places, arms * weights.ravel() @ arms.T + own


def _shear_flows(strips: Strips, spanwise: Array, axis: complex) -> Array:
    """Along each strip, per shear force along x and y and per torque: (3, strip).

    This is Saint-Venant's problem for thin walls, with any number of cells. The unknowns are the
    nodes' warping and the rate of twist. A shear force makes the bending stress grow.
    """
    weights, places, bending = _bending(strips, spanwise)
    ends, count = strips.drawn_together - axis, len(strips.nodes)
    width = np.abs(np.diff(strips.ends))[:, 0]
    stiffness = 1 / np.linalg.inv(strips.stiffness[:, :3, :3])[:, 2, 2] / width
    slip = np.zeros((len(width), count + 1))  # the shear strain, times the width
    np.add.at(slip, (np.arange(len(width))[:, None], strips.joins), [-1.0, 1.0])
    slip[:, -1] = (ends[:, 0] * ends[:, 1].conj()).imag
    matrix = slip.T * stiffness @ slip
    matrix[-1, -1] += 4 * strips.stiffness[:, 5, 5] @ width
    matrix[range(count), range(count)] *= 1 + 1e-10
    loads = np.zeros((count + 1, 3))
    growth = np.linalg.solve(bending, _planar(places.ravel())[1:] * weights.ravel())
    np.add.at(loads[:, :2], strips.joins.ravel(), growth.T)
    loads[-1, -1] = 1.0
    return np.asarray((slip @ np.linalg.solve(matrix, loads)).T * stiffness)
