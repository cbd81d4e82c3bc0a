"""A layup's section as bays of walls, each with its stiffness by classical lamination theory.

The axes are z along the span, s across the strip, and n normal to it. Strains are in the order
zz, ss, zs, followed by the three curvatures.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from bladecli.model import Material
from bladecli.numerics import Array
from bladecli.section.geometry.curves import LOWER, UPPER
from bladecli.section.geometry.perimeter import Perimeter
from bladecli.section.mesh.layup import Layer, Layup
from bladecli.section.warping.laminate import IN_PLANE, to_ply_axes

ASSUMED_POISSON = 0.3
_SOFT = 0.1  # a core or a soft fill has less than this fraction of its faces' E or G
_SLIGHT = 0.02  # of the bending stiffness: a coat that adds less is no core
_NARROWEST = 1e-3  # of the chord
_SHEET = 0.15  # of the chord: a deeper solid breaks long before it buckles locally
_SHORTEST_WEDGE = 2.0  # in walls: a shorter stretch of solid is only a wall that turns the nose


class Ply(NamedTuple):
    layer: str
    material: Material
    thickness: float
    angle: float  # degrees from z toward s


class Wall(NamedTuple):
    plies: tuple[Ply, ...]  # from the face toward +n
    neutral: float  # the depth of the neutral surface under the first ply's face
    stiffness: Array  # 6 by 6, about that surface
    spanwise: float  # force per width and strain along the span, with the other forces zero
    core_shear: float  # the transverse shear stiffness of a sandwich; infinite without a core
    faces: Array  # 3 by 3: the bending stiffness that a sandwich's faces have by themselves

    @property
    def layers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(ply.layer for ply in self.plies))


def has_assumed_constants(material: Material) -> bool:
    """Whether the deck leaves the stiffness across the span open."""
    return material.poisson is None


@lru_cache(maxsize=256)
def wall_of(plies: tuple[Ply, ...]) -> Wall:
    sheets = np.array([_plane_stress(ply.material, ply.angle) for ply in plies])
    thickness = np.array([ply.thickness for ply in plies])
    depth = np.cumsum(thickness) - thickness / 2
    # Taken across the strip, where a coupling of stretch and bending would lock the element.
    neutral = float(np.average(depth, weights=sheets[:, 1, 1] * thickness))
    height = neutral - depth
    moments = thickness * np.array([np.ones_like(height), height, height**2 + thickness**2 / 12])
    a, b, d = np.tensordot(moments, sheets, 1)
    compliance = _core_compliance(plies, depth) + _lining_compliance(plies, depth)
    return Wall(
        plies=plies,
        neutral=neutral,
        stiffness=np.vstack([np.hstack([a, b]), np.hstack([b, d])]),
        spanwise=float(1 / np.linalg.inv(a)[0, 0]),
        core_shear=1 / compliance if compliance else np.inf,
        faces=_face_bending(plies) if compliance else np.zeros((3, 3)),
    )


def runs_of(plies: Sequence[Ply]) -> list[tuple[bool, tuple[Ply, ...]]]:
    """Neighbours that are all soft in shear, or all stiff; each with whether it is soft."""
    least = _SOFT * max(shear_modulus(ply.material) for ply in plies if ply.layer)
    groups = groupby(plies, lambda ply: shear_modulus(ply.material) < least)
    return [(soft, tuple(run)) for soft, run in groups]


def own_bending(wall: Wall) -> Array:
    """Its bending stiffness under no membrane force."""
    return np.linalg.inv(np.linalg.inv(wall.stiffness)[3:, 3:])


def _face_bending(plies: tuple[Ply, ...]) -> Array:
    faces = (own_bending(wall_of(run)) for soft, run in runs_of(plies) if not soft and run != plies)
    return sum(faces, np.zeros((3, 3)))


def _moduli(material: Material) -> Array:
    return np.array([material.modulus, shear_modulus(material)])


def shear_modulus(material: Material) -> float:
    return material.shear_modulus or material.modulus / (2 * (1 + ASSUMED_POISSON))


@lru_cache(maxsize=1024)
def _plane_stress(material: Material, angle: float) -> Array:
    """Stress per strain in the wall's axes."""
    poisson = ASSUMED_POISSON if material.poisson is None else material.poisson
    compliance = np.diag(1 / np.array([material.modulus, material.across, shear_modulus(material)]))
    compliance[0, 1] = compliance[1, 0] = -poisson / material.modulus
    turn = to_ply_axes(np.array(angle))[IN_PLANE, IN_PLANE]
    return np.asarray(turn.T @ np.linalg.inv(compliance) @ turn)


def _core_compliance(plies: Sequence[Ply], depth: Array) -> float:
    """c / (G d^2), for a core c thick between faces whose middles lie d apart."""
    moduli = np.array([_moduli(ply.material) for ply in plies])
    faces = np.minimum(np.maximum.accumulate(moduli), np.maximum.accumulate(moduli[::-1])[::-1])
    core = np.flatnonzero((moduli < _SOFT * faces).any(axis=1)).tolist()
    if not core:
        return 0.0
    weights = moduli[:, 0] * [ply.thickness for ply in plies]
    sides = slice(core[0]), slice(core[-1] + 1, None)
    outer, inner = (np.average(depth[face], weights=weights[face]) for face in sides)
    compliance = sum(plies[i].thickness / shear_modulus(plies[i].material) for i in core)
    return float(compliance / (inner - outer) ** 2)


def _lining_compliance(plies: Sequence[Ply], depth: Array) -> float:
    """Of soft layers with a face on one side, which give a fraction f of the bending stiffness.

    They carry f of the shear force, so by energy it is f^2 / (5/6 G c).
    """
    modulus, shear = np.array([_moduli(ply.material) for ply in plies]).T
    faces = np.flatnonzero(shear >= _SOFT * shear.max())
    within = slice(faces[0], faces[-1] + 1)
    thickness = np.array([ply.thickness for ply in plies])
    soft = np.ones(len(plies), bool)
    soft[within] = False
    if not soft.any():
        return 0.0

    def bending(own: slice) -> float:
        weights = (modulus * thickness)[own]
        height = depth[own] - np.average(depth[own], weights=weights)
        return float(weights @ (height**2 + thickness[own] ** 2 / 12))

    fraction = 1 - bending(within) / bending(slice(None))
    stiffness = 5 / 6 * (shear * thickness)[soft].sum()
    return float(fraction**2 / stiffness) if fraction > _SLIGHT else 0.0


class Bay(NamedTuple):
    start: float
    stop: float
    upper: tuple[Ply, ...]  # from the outside in, with angles toward the trailing edge
    lower: tuple[Ply, ...]
    solid: bool  # the two walls meet
    fill: Layer | None

    def plies(self, side: int) -> tuple[Ply, ...]:
        return self.upper if side == UPPER else self.lower

    @property
    def is_hollow(self) -> bool:
        return not self.solid and self.fill is None and bool(self.upper or self.lower)

    @property
    def has_soft_fill(self) -> bool:
        """Whether its walls could wrinkle on their fill."""
        if self.fill is None or self.solid:
            return False
        fill, plies = _moduli(self.fill.material), self.upper + self.lower
        return any((fill < _SOFT * _moduli(ply.material)).any() for ply in plies)


class Web(NamedTuple):
    x: dict[int, float]  # where its middle meets each side
    plies: tuple[Ply, ...]  # from the front, with angles toward the suction side


class Profile:
    """The outline of a layup of one station, with its `webs` and `bays`, at their true size."""

    def __init__(self, layup: Layup) -> None:
        self.chord, self._layup = float(layup.chord[0]), layup
        self._layers = layup.by_chord().layers
        self.x, upper, lower = (values[0] * self.chord for values in layup.airfoil)
        self.surfaces = {UPPER: upper, LOWER: lower}
        self.webs = self._webs()
        edges = [x for one in self._layers if one.sides or one.fill for x in self._span(one)]
        cuts = self._spaced([*(x for web in self.webs for x in web.x.values()), *edges])
        self.bays = [bay for start, stop in pairwise(cuts) for bay in self._bays(start, stop)]

    @property
    def has_walls(self) -> bool:
        """Whether any bay is hollow, or has a fill soft enough for its walls to wrinkle on."""
        return any(bay.is_hollow or bay.has_soft_fill for bay in self.bays)

    @property
    def is_sheet(self) -> bool:
        """Whether it is solid throughout, and thin enough to buckle as a plate."""
        return not self.has_walls and 2 * float(self.half_depth(self.x).max()) < _SHEET * self.chord

    def height(self, side: int, x: Array | float) -> Array:
        return np.asarray(np.interp(x, self.x, self.surfaces[side]))

    def middle(self, x: Array | float) -> Array:
        """The points of the mean line, as x + iy."""
        return np.asarray(x + 0.5j * (self.height(UPPER, x) + self.height(LOWER, x)))

    def half_depth(self, x: Array | float) -> Array:
        return np.asarray((self.height(UPPER, x) - self.height(LOWER, x)) / 2)

    def edge_plies(self, point: complex) -> tuple[Ply, ...] | None:
        """At a point of a blunt edge, if layers may end there."""
        if not self._layup.along_wall:
            return None
        perimeter = Perimeter(self._layup.airfoil)
        up = (point - self.middle(point.real)).imag / self.chord / perimeter.length
        arc = up if point.real > self.chord / 2 else perimeter.nose - up
        each = ((x, x.arcs(perimeter)) for x in self._layup.layers if x.thickness[0])
        there = (x for x, arcs in each if any((arc - a) % 1 < b - a for a, b in arcs))
        return tuple(ply for layer in there for ply in plies_of(layer, layer.thickness[0], -1))

    def _span(self, layer: Layer) -> tuple[float, float]:
        start, stop = float(layer.start[0]), float(layer.stop[0])
        front = float(self.x[0]) if start <= 0 else start * self.chord
        return front, float(self.x[-1]) if stop >= 1 else stop * self.chord

    def _spaced(self, places: Sequence[float]) -> list[float]:
        """Both edges, and each of these places that is not too close to an earlier one."""
        cuts = [float(self.x[0]), float(self.x[-1])]
        for x in places:
            if cuts[0] < x < cuts[1] and min(abs(x - c) for c in cuts) > _NARROWEST * self.chord:
                cuts.append(x)
        return sorted(cuts)

    def _webs(self) -> list[Web]:
        """Webs that touch are one wall. Where they overlap, the earlier one counts."""
        webs = [one for one in self._layup.layers if one.is_web and one.thickness[0]]
        faces = [self._layup.web_faces(web)[:, :, 0] * self.chord for web in webs]  # side, face
        middles = [own.mean(axis=0) for own in faces]
        found: list[Web] = []
        reach = front = -np.inf
        for start, stop in pairwise(np.sort(np.ravel(middles)).tolist()):
            inside = [i for i, (a, b) in enumerate(middles) if a <= start < stop <= b]
            if not inside:
                continue
            web, own = webs[inside[0]], faces[inside[0]]
            plies = plies_of(web, float(web.thickness[0] * (stop - start) / np.ptp(own[0])), 1)
            if start - reach < 1e-5 * self.chord:
                plies = found.pop().plies + plies
            else:
                front = start
            lean = float(own[1, 0] - own[0, 0]) / 2
            found.append(
                Web({side: (front + stop) / 2 + side * lean for side in self.surfaces}, plies)
            )
            reach = stop
        return found

    def _bays(self, start: float, stop: float) -> list[Bay]:
        """Between two edges of layers: cut again wherever the inner faces meet or part."""
        middle = (start + stop) / 2
        present = [x for x in self._layers if self._span(x)[0] <= middle <= self._span(x)[1]]
        shells = [one for one in present if one.thickness[0] > 1e-9 * self.chord]
        upper, lower = (
            tuple(p for x in shells if side in x.sides for p in plies_of(x, x.thickness[0], -1))
            for side in (UPPER, LOWER)
        )
        bay = Bay(start, stop, upper, lower, False, next((x for x in present if x.fill), None))
        bays = []
        for front, back in self._solid_stretches(bay):
            bays.append(bay._replace(start=start, stop=front))
            bays.append(bay._replace(start=front, stop=back, solid=True))
            start = back
        return [one for one in (*bays, bay._replace(start=start)) if one.stop > one.start]

    def _solid_stretches(self, bay: Bay) -> list[tuple[float, float]]:
        x = np.linspace(bay.start, bay.stop, 2 + int(400 * (bay.stop - bay.start) / self.chord))
        middles, walls = (x[1:] + x[:-1]) / 2, []
        for side in (UPPER, LOWER):
            slope = np.diff(self.height(side, x)) / np.diff(x)
            walls.append(thickness_of(bay.plies(side)) * np.hypot(1, slope))
        gap = self.half_depth(middles) - np.minimum(*walls)
        solid = gap <= 0
        for i in np.flatnonzero(solid[1:] != solid[:-1]).tolist():
            x[i + 1] = middles[i] + (middles[i + 1] - middles[i]) * gap[i] / (gap[i] - gap[i + 1])
        changes = np.flatnonzero(np.diff(solid, prepend=False, append=False)).reshape(-1, 2)
        shortest = _SHORTEST_WEDGE * min(thickness_of(bay.upper), thickness_of(bay.lower))
        stretches = x[changes].tolist() if shortest else []
        return [(a, b) for a, b in stretches if b - a > shortest or solid.all()]


def is_hollow(layup: Layup) -> bool:
    """Whether any of its stations has a wall with nothing behind it."""
    profiles = (Profile(layup.at(np.array([float(i)]))) for i in range(len(layup.radius)))
    return any(bay.is_hollow for profile in profiles for bay in profile.bays)


def thickness_of(plies: Sequence[Ply]) -> float:
    return sum(ply.thickness for ply in plies)


def cut_to(plies: Sequence[Ply], depth: float) -> tuple[Ply, ...]:
    """The plies that lie within this depth of the first one's face."""
    kept = []
    for ply in plies:
        if depth > 0:
            kept.append(ply._replace(thickness=min(ply.thickness, depth)))
        depth -= ply.thickness
    return tuple(kept)


def plies_of(layer: Layer, thickness: float, sense: int) -> tuple[Ply, ...]:
    angles = (sense * layer.angles[0]).tolist()
    return tuple(Ply(layer.name, layer.material, thickness / len(angles), a) for a in angles)
