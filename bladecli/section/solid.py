"""A solid blade's sections, and its properties by the helical fibres of Sisto and Chang, chapter 4.

Those named properties serve the slender beam and the papers' methods. The exact beam takes the
matrices of the twisted bar's own warping. The axis of pretwist runs through the shear centres.
"""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.model import Blade, Material, Part, Section, SectionProperties, Solid, Surface
from bladecli.model.section import by_station
from bladecli.numerics import Array, Pair, distinct, gauss, legendre, snap
from .anisotropic import fully_solved, turned
from .build import MeshedInterior, Properties, reused, whole_blade
from .geometry.airfoil import Airfoil
from .geometry.curves import Curve
from .geometry.solid_map import boundary, sampled, torsion
from .mesh.elements import Quadrilaterals, Walls, level_walls, solid_elements
from .mesh.layup import Layer, Layup
from .mesh.trapezoids import rows_of
from .turning import BladeAxis, rates_of_turn
from .warping.laminate import Laminate
from .warping.torsion import rectangle_constant

# The slopes of a fibre to the axis at which equation 4 is rough, and has lost all meaning.
_ROUGH_HELIX, MOST_HELIX = 0.35, 1.0
_LEAST_INTERVALS, _MOST_INTERVALS = 10, 2000
_CHANGE = 0.014  # in the logarithm of a second moment: a line then errs by 1e-5 on average
_WARPING_SAMPLES = 9


class SolidSections(NamedTuple):
    """Sections by station, close enough for their properties to be linear in between."""

    radius: Array
    twist: Array  # degrees nose-up
    twist_rate: Array  # radians per length
    nodes: Array
    place: Array  # (station, point, 2): Gauss points, from the centroid
    weights: Array  # (station, point): the area that each stands for
    centroid: Array
    offset: Array  # of the shear centre from the centroid
    torsion_constant: Array
    shear_factors: Array  # (station, 3): the `shear_compliance` of a section's properties, times GA

    def integral(self, values: Array | float) -> Array:
        return np.asarray((self.weights * values).sum(axis=1))

    @property
    def distance_squared(self) -> Array:
        """Of each point from the axis of pretwist: equation 1."""
        return np.asarray(np.square(self.place - self.offset[:, None]).sum(axis=2))

    @property
    def helix(self) -> float:
        """The greatest slope of a fibre to the axis."""
        reach = np.linalg.norm(self.nodes - (self.centroid + self.offset)[:, None], axis=2)
        return float((np.abs(self.twist_rate) * reach.max(axis=1)).max())


def helix_fault(slope: float) -> str:
    """What is wrong with fibres of this slope, if anything."""
    found = f"the pretwist winds the outermost fibres at {np.degrees(np.arctan(slope)):.0f} degrees"
    if slope >= MOST_HELIX:
        return f"{found} to the axis, which is beyond beam theory. Twist it less, or more slowly."
    rough = f"{found} to the axis. The stiffnesses assume a small angle, and are rough."
    return rough if slope >= _ROUGH_HELIX else ""


def geometry(solid: Solid) -> SolidSections:
    """The given stations and enough between them. A change in the rate of twist is a step."""
    segment, fraction = _stations(solid)

    def linear(values: Array) -> Array:
        return np.asarray((values[segment].T * (1 - fraction) + values[segment + 1].T * fraction).T)

    nodes, radius = linear(solid.nodes), linear(solid.radius)
    place, weights, centroid = _centred(nodes)
    if solid.is_rectangle:
        constant = rectangle_constant(linear(solid.chord), linear(solid.thickness))
        offset, shear = np.zeros_like(centroid), np.tile([1.2, 1.2, 0.0], (len(radius), 1))
    else:
        constant, offset, shear = _general_torsion(nodes, (radius - radius[0]) / np.ptp(radius))
    if solid.torsion_constant is not None:
        stations = np.searchsorted(radius, solid.radius)[: len(solid.torsion_constant)]
        factors = solid.torsion_constant / constant[stations]
        constant = constant * np.interp(radius, radius[stations], factors)
    twist, rate = linear(90 - solid.setting_angle), _twist_rates(solid)[segment]
    torsional = offset, constant, shear
    return SolidSections(radius, twist, rate, nodes, place, weights, centroid, *torsional)


def solid_blade(solid: Solid, of: SolidSections) -> Blade:
    """The common blade. Without a shear modulus it is rigid in torsion."""
    density, shear = solid.material.density, solid.material.shear_modulus
    x, y = of.place.transpose(2, 0, 1)
    area, fibres = of.integral(1.0), _fibre_stiffness(of) * solid.material.modulus
    # Stretch is free to relieve the rest, which puts bending about the tension centre.
    bending = fibres[:, 1:3, 1:3] - fibres[:, 1:3, :1] * fibres[:, :1, 1:3] / fibres[:, :1, :1]
    coupling = np.linalg.solve(fibres[:, :3, :3], fibres[:, :3, 3:])[..., 0]
    helical = fibres[:, 3, 3] - (fibres[:, 3, :3] * coupling).sum(axis=1)
    flap, lag, twisting = bending[:, 0, 0], bending[:, 1, 1], np.abs(of.twist_rate)
    return Blade(
        of.radius,
        mass=density * area,
        ei_flap=flap,
        ei_lag=lag,
        ei_cross=snap(bending[:, 0, 1], np.sqrt(flap * lag)),
        twist=of.twist,
        gj=None if shear is None else shear * of.torsion_constant + helical,
        ea=fibres[:, 0, 0],
        cg_offset=of.offset[:, 0],
        inertia_chord=density * of.integral(y * y),
        inertia_normal=density * of.integral(x * x),
        chord=np.ptp(of.nodes[..., 0], axis=1),
        tension_radius=np.sqrt(of.integral(of.distance_squared) / area),
        coupling_flap=snap(coupling[:, 1], twisting * np.sqrt(area), 1e-7),
        coupling_lag=snap(coupling[:, 2], twisting * np.sqrt(area), 1e-7),
        coupling_axial=fibres[:, 0, 3] / fibres[:, 0, 0],
        point_masses=solid.point_masses,
    )


def _fibre_stiffness(of: SolidSections) -> Array:
    """Equation 9 over each section, per unit modulus: stretch, flap, lag, rate of twist."""
    x, y = of.place.transpose(2, 0, 1)
    alpha, d2 = of.twist_rate[:, None], of.distance_squared
    helix = 1 - alpha**2 * d2 / 2
    strain = np.stack([helix, -y * helix, -x * helix, alpha * d2 * helix], axis=1)
    return np.asarray((strain * of.weights[:, None]) @ strain.transpose(0, 2, 1))


def _centred(nodes: Array) -> tuple[Array, Array, Array]:
    """Appendix C's five by five points from the centroid, their areas, and the centroid."""
    at = sampled(nodes, 5, 5)
    centroid = (at.area[..., None] * at.place).sum(axis=1) / at.area.sum(axis=1)[:, None]
    return at.place - centroid[:, None], at.area, centroid


def _second_moments(place: Array, weights: Array) -> Array:
    return np.asarray((place * weights[..., None]).transpose(0, 2, 1) @ place)


def _twist_rates(solid: Solid) -> Array:
    return np.asarray(-np.radians(np.diff(solid.setting_angle)) / np.diff(solid.radius))


def between(inner: Array, outer: Array, fractions: Array) -> Array:
    """The nodes of sections at these fractions of the way from one to another."""
    return np.asarray(inner + fractions[:, None, None] * (outer - inner))


def _stations(solid: Solid) -> Pair:
    """For each station to be built, the given segment that it is in, and how far along."""
    trial = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2
    changes = [_change(between(inner, outer, trial)) for inner, outer in pairwise(solid.nodes)]
    change = max(_CHANGE, sum(along[-1] for along in changes) / _MOST_INTERVALS)
    least = np.ceil(_LEAST_INTERVALS * np.diff(solid.radius) / np.ptp(solid.radius) - 1e-9)
    rates = _twist_rates(solid)
    ends_here = np.append(snap(np.diff(rates), np.abs(rates).max()) != 0, True)
    fractions = []
    for along, count, closed in zip(changes, least, ends_here, strict=True):
        edges = np.linspace(0, 1, int(max(count, 1)) + 1)
        pieces = [
            np.interp(np.linspace(a, b, int((b - a) / change) + 2)[1:-1], along, trial)
            for a, b in pairwise(np.interp(edges, trial, along))
        ]
        fractions.append(distinct(np.concatenate([edges if closed else edges[:-1], *pieces])))
    segment = np.repeat(np.arange(len(fractions)), [len(part) for part in fractions])
    return segment, np.concatenate(fractions)


def _change(nodes: Array) -> Array:
    """How far the second moments' logarithms have moved, from the first section to each."""
    moments = np.log(np.einsum("sii->si", _second_moments(*_centred(nodes)[:2])))
    return np.append(0.0, np.cumsum(np.abs(np.diff(moments, axis=0)).max(axis=1)))


def _general_torsion(nodes: Array, along: Array) -> tuple[Array, Array, Array]:
    """Torsion constants, shear centres' offsets and shear factors. `nodes` are linear in `along`.

    The warping is solved at a few sections, and interpolated as ratios that no size affects.
    """
    count = 1 if np.array_equal(nodes[0], nodes[-1]) else _WARPING_SAMPLES
    fractions = gauss(count)[0]
    samples = between(nodes[0], nodes[-1], fractions)
    found = np.array([torsion(section) for section in samples])
    _, weights, centroids = _centred(samples)
    ratios = np.column_stack([found[:, 0], found[:, 1:3] - centroids]) / _sizes(samples)
    ratios = np.hstack([ratios, found[:, 3:] * weights.sum(axis=1)[:, None]])
    fit = np.linalg.solve(legendre(2 * fractions - 1, count), ratios)
    values = snap(legendre(2 * along - 1, count) @ fit, 1.0, 1e-6)
    sized = values[:, :3] * _sizes(nodes)
    return sized[:, 0], sized[:, 1:], values[:, 3:]


def _sizes(nodes: Array) -> Array:
    """The torsion constant of an ellipse of the same second moments, and the radii of gyration."""
    place, weights, _ = _centred(nodes)
    moments = _second_moments(place, weights)
    own = np.einsum("sii->si", moments)
    ellipse = 4 * np.linalg.det(moments) / own.sum(axis=1)
    return np.column_stack([ellipse, np.sqrt(own / weights.sum(axis=1)[:, None])])


def sections(solid: Solid, of: SolidSections, blade: Blade) -> list[Section]:
    """One for each station of `blade`. x is moved to begin at the leading edge."""
    shift = np.column_stack([of.nodes[..., 0].min(axis=1), np.zeros(len(of.radius))])
    nodes = of.nodes - shift[:, None]
    size = np.ptp(nodes, axis=1)  # (station, 2), which sets the scale of round-off
    centres = snap(np.array([of.centroid, of.centroid + of.offset]) - shift, size)
    outline = boundary(np.arange(0, 8, 2 if solid.is_rectangle else 0.125)) @ nodes
    intervals = 10 if solid.is_rectangle else 20
    sides = (boundary(_side(nodes[0], way, intervals)) @ nodes for way in (-1, 1))
    upper, lower = (snap(side, size[:, None]) for side in sides)
    modulus, given = np.full(intervals + 1, solid.material.modulus), set(solid.radius.tolist())
    layup, found = _as_layup(solid.material, of.radius, upper, lower), []
    interiors: dict[bytes, MeshedInterior] = {}  # sections of one shape have one solution
    for i, properties in enumerate(_properties(solid, of, blade, centres)):
        radius, shape = of.radius.item(i), (nodes[i] / size[i, 0]).round(12)
        parts = (Part("solid", solid.material, (outline[i],)),)
        surfaces = Surface(upper[i], modulus), Surface(lower[i], modulus)
        section = Section(radius, float(size[i, 0]), parts, *surfaces, properties, radius in given)
        interior = MeshedInterior(partial(_meshed, shape, solid.material), layup)
        found.append(section._replace(interior=interiors.setdefault(shape.tobytes(), interior)))
    return found


def _meshed(nodes: Array, material: Material) -> tuple[Quadrilaterals, Walls, list[Laminate]]:
    elements = solid_elements(nodes)
    return elements, level_walls(elements), [Laminate(material, np.zeros(1))]


def _as_layup(material: Material, radius: Array, upper: Array, lower: Array) -> Layup:
    """The same blade as one fill, for its buckling. The sides are (station, point, 2)."""
    chord, x = upper[:, -1, 0], np.tile(np.linspace(0, 1, upper.shape[1]), (len(radius), 1))
    sides = (
        Curve(*(side / chord[:, None, None]).transpose(2, 0, 1)).at(x) for side in (upper, lower)
    )
    fill = Layer("solid", material, (), 0 * chord, x[:, 0], x[:, -1], x[:, :1], fill=True)
    return Layup(radius, chord, Airfoil(x, *sides), (fill,))


@reused
def drawn_solid(solid: Solid, axis: BladeAxis) -> tuple[Blade, list[Section]]:
    """The whole blade and its sections."""
    shape = geometry(solid)
    blade = solid_blade(solid, shape)
    found = meshed = sections(solid, shape, blade)
    rates = rates_of_turn(axis, shape.radius, by_station(found, "chord"))
    if solid.material.shear_modulus and rates.any():
        if solid.torsion_constant is not None:
            plain = geometry(solid._replace(torsion_constant=None))
            meshed = sections(solid, plain, solid_blade(solid, plain))
        found = fully_solved(turned(found, rates), meshed)
    return whole_blade(blade, found), found


def _properties(solid: Solid, of: SolidSections, blade: Blade, centres: Array) -> Properties:
    """`centres` are the centroids, then the shear centres: (2, station, 2)."""
    columns = {n: c for n, c in blade.columns().items() if n in SectionProperties._fields}
    area, product = of.integral(1.0), solid.material.density * of.integral(of.place.prod(axis=2))
    columns["inertia_cross"] = snap(product, blade.inertia_chord + blade.inertia_normal)
    if shear_modulus := solid.material.shear_modulus:
        columns["shear_compliance"] = of.shear_factors / area[:, None] / shear_modulus
    columns |= {"tension_centre": centres[0], "mass_centre": centres[0], "shear_centre": centres[1]}
    return [SectionProperties(**row) for row in rows_of(area=area, **columns)]


def _side(nodes: Array, way: int, intervals: int) -> Array:
    """Steps from the leading to the trailing edge, `way` round, that land on every node passed."""
    x = np.round(nodes[:, 0] / nodes[:, 0].max(), 9)
    path = int(np.argmin(x)) + way * np.arange(8)
    last = int(np.argmax(x[path % 8]))
    path = path[np.flatnonzero(x[path[:last] % 8] == 0)[-1] : last + 1]
    landings = np.round(np.linspace(0, intervals, len(path)))
    return np.asarray(np.interp(np.arange(intervals + 1), landings, path))
