"""An estimate of what helical fibres would do, for the runs that leave them out.

The theory is that of `helical`, with the integrals taken over a section's own polygons. Fibres
overstate the effect in a stout section, and a round one has none: it scales with 1 - J / Ip. A
drawn section takes that factor from the ellipse of the same second moments.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.model.blade import Blade
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, AXIAL, TORSION
from bladecli.model.section import Part, Section
from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import gauss
from bladecli.section.helical import SolidInterior, has_helical_fibres, helix_of, torsion_table

_CELLS = 24
_OF_SOLID, _OF_DRAWN = 0.01, 0.03  # the changes in the peak stress that matter
_E_OVER_G = 2.6  # where the deck gives no shear modulus
_LONG_SIDE = 0.1  # of the section's reach: stress may peak along such a side
_DEGREES = (0, 1, 1, 2)  # of the `_strains`, in x and y


class _Integrals(NamedTuple):
    """Of one section, per unit pretwist. Loads are the tension, and the moments about X and Y."""

    plane: Array  # (point, load): stress over strength
    helical: Array  # (point,): the same, per unit rate of twist
    coupling: Array  # (load,): the torque that the fibres carry
    stiffening: float  # of torsion, per pretwist squared
    gj: float  # without it


class Untwist(NamedTuple):
    """What the fibres change."""

    stress: float  # the fraction by which the peak stress grows
    twist: float  # the greatest change, in degrees nose-up
    twist_without: float  # the size of the greatest elastic twist without them


class Pretwist:
    """A blade at some places along its span."""

    def __init__(self, sections: Sequence[Section], whole: Blade) -> None:
        self._whole = whole
        self.radius, self._rate, nearest = _places(sections, whole)
        found = {i: _integrals(sections[i]) for i in set(nearest)}
        self._integrals = [found[i] for i in nearest]
        self._gj = np.array([one.gj for one in self._integrals])
        self._stiffening = self._rate**2 * [one.stiffening for one in self._integrals]
        self._torsion = torsion_table(whole)[nearest]
        if whole.gj is None or isinstance(sections[0].interior, SolidInterior):
            self._torsion[:, :6] = np.outer(1 / self._gj, np.eye(6)[TORSION])  # without fibres

    def torsion_frequency(self) -> float:
        """The fraction by which the first one rises at rest, by Rayleigh's quotient."""
        at = self._whole.at(self.radius)
        inertia = at.inertia_chord + at.inertia_normal + at.mass * at.cg_offset**2
        widths = np.convolve(np.diff(self.radius), [0.5, 0.5])
        torque = np.cumsum((widths * inertia * (self.radius - self.radius[0]))[::-1])[::-1]
        weights = widths * torque**2
        without, stiffened = (weights @ (1 / gj) for gj in (self._gj, self._gj + self._stiffening))
        return float(np.sqrt(without / stiffened) - 1) if stiffened else 0.0

    def under(self, loads: Array) -> Untwist:
        """`loads` are (place, state, 6), about the reference axis."""
        found = [self._at(i, own, own[:, AXIAL]) for i, own in enumerate(loads)]
        without, rate, before, after = map(np.array, zip(*found, strict=True))
        change = self._twist(rate - without).ravel()
        return Untwist(
            stress=_growth(before.max(), after.max()),
            twist=float(change[np.abs(change).argmax()]),
            twist_without=float(np.abs(self._twist(without)).max()),
        )

    def at_root(self, loads: Array, tension: Array) -> float:
        """The growth of the root's peak stress under amplitudes (state, 6) and steady tensions."""
        return _growth(*self._at(0, loads, tension)[2:])

    def _at(self, place: int, loads: Array, tension: Array) -> tuple[Array, Array, float, float]:
        """The rates of twist without the fibres and with them, and then the peak stresses."""
        of, pretwist, torsion = self._integrals[place], self._rate[place], self._torsion[place]
        bending, torque = loads[:, [AXIAL, ABOUT_X, ABOUT_Y]].T, of.gj * loads @ torsion[:6]
        stiffness = of.gj + torsion[6] * tension.clip(0)
        rate = (torque - pretwist * of.coupling @ bending) / (stiffness + self._stiffening[place])
        plane = bending.T @ of.plane.T
        whole = plane + (pretwist * rate)[:, None] * of.helical
        return torque / stiffness, rate, np.abs(plane).max(), np.abs(whole).max()

    def _twist(self, rate: Array) -> Array:
        cells = (rate[1:] + rate[:-1]) * np.diff(self.radius)[:, None] / 2
        return np.asarray(np.degrees(np.cumsum(cells, axis=0)))


def _growth(before: float, after: float) -> float:
    return float((after - before) / max(before, 1e-6 * after, 1e-300))


def is_pretwisted(blade: Blade) -> bool:
    """A step in the twist is no pretwist."""
    return bool(np.diff(blade.twist)[np.diff(blade.radius) > 0].any())


def stress_effect(growth: float, solid: bool) -> str | None:
    """The change in the peak stress as words that follow "may", if it is enough to matter."""
    if abs(growth) <= (_OF_SOLID if solid else _OF_DRAWN):
        return None
    size = "severalfold" if growth > 2 else f"by about {100 * abs(growth):.0f} %"
    return f"{'raise' if growth > 0 else 'lower'} the peak stress {size}"


def _places(sections: Sequence[Section], whole: Blade) -> tuple[Array, Array, list[int]]:
    """Their radii, pretwists and sections: even steps, each with the section nearest to it.

    A solid's stress peaks where its pretwist changes, so it has places on both sides there.
    """
    radius = np.linspace(whole.root, whole.tip, _CELLS + 1)
    nearest = np.abs(radius[:, None] - whole.radius).argmin(axis=1).tolist()
    if not has_helical_fibres(sections):
        return radius, _pretwist(whole, radius), nearest
    steps = np.flatnonzero(np.diff(whole.radius) == 0)
    steps = steps[:: 1 + len(steps) // _CELLS]
    rows = sorted({*nearest, *steps.tolist(), *(steps + 1).tolist()})
    helices = [helix_of(sections[i]) for i in rows]
    return whole.radius[rows], np.array([h.pretwist if h else 0.0 for h in helices]), rows


def _pretwist(blade: Blade, radius: Array) -> Array:
    """Radians per length, as the mean over a short stretch round each radius."""
    turns = np.radians(np.diff(blade.twist)) * (np.diff(blade.radius) > 0)
    ends = (radius + np.array([[-1], [1]]) * blade.length / (4 * _CELLS)).clip(
        blade.root, blade.tip
    )
    inner, outer = np.interp(ends, blade.radius, np.append(0.0, np.cumsum(turns)))
    return np.asarray((outer - inner) / (ends[1] - ends[0]))


def _integrals(section: Section) -> _Integrals:
    of, parts = section.properties, [part for part in section.parts if part.polygons]
    axis = complex(*(of.shear_centre or of.tension_centre))
    start, end, owner = _sides(parts, axis)
    # The strains about the reference axis, from those about the axis of pretwist.
    offset, shift = axis - complex(*section.reference_point), np.eye(4)
    shift[1:3, 0] = offset.real, -offset.imag
    stiffness = shift @ _stiffness(start, end, np.array([*map(_modulus, parts)])[owner]) @ shift.T
    compliance = np.linalg.inv(stiffness[:3, :3])
    fitted = compliance @ stiffness[:3, 3]
    rated = all(part.material.strength for part in parts)
    moduli = [p.material.modulus / ((p.material.strength if rated else None) or 1.0) for p in parts]
    points, side = _outline(start, end)
    stress = (shift @ _strains(points) * np.array(moduli)[owner[side]]).T
    polar = of.ei_flap + of.ei_lag
    roundness = 4 * (of.ei_flap * of.ei_lag - of.ei_cross**2) / polar**2
    scale = 1.0 if isinstance(section.interior, SolidInterior) else 1 - roundness
    helix = helix_of(section)
    return _Integrals(
        plane=stress[:, :3] @ compliance,
        helical=scale * (stress[:, 3] - stress[:, :3] @ fitted),
        coupling=scale * fitted,
        stiffening=scale**2 * (stiffness[3, 3] - stiffness[3, :3] @ fitted),
        gj=helix.saint_venant if helix else of.gj or roundness * polar / _E_OVER_G,
    )


def _modulus(part: Part) -> float:
    """Along the span."""
    if not any(part.angles):
        return part.material.modulus
    from bladecli.section.laminate import membrane_moduli

    return float(membrane_moduli(part.material, np.array([part.angles]))[0][0])


def _sides(parts: Sequence[Part], origin: complex) -> tuple[Array, Array, Array]:
    """Where each starts and ends, as x + iy from `origin`; and the index of its part."""
    polygons = [polygon for part in parts for polygon in part.polygons]
    counts = np.array([*map(len, polygons)])
    start = np.concatenate(polygons) @ np.array([1, 1j]) - origin
    following, ends = np.arange(1, len(start) + 1), counts.cumsum()
    following[ends - 1] = ends - counts
    owner = [index for index, part in enumerate(parts) for _ in part.polygons]
    return start, start[following], np.repeat(owner, counts)


def _strains(points: Array) -> Array:
    """Per unit stretch, curvature about X and Y, and pretwist times rate of twist: (4, point)."""
    x, y = points.real, points.imag
    return np.array([np.ones(len(x)), x, -y, x * x + y * y])


def _stiffness(start: Array, end: Array, moduli: Array) -> Array:
    """The integrals of the strains' products, over a fan of triangles from the origin.

    A product of degree n has 2 / (n + 2) of its mean on a side as its mean over that triangle.
    """
    at, weights = gauss(3)
    strains = _strains((start + at[:, None] * (end - start)).ravel())
    sizes = np.outer(weights, moduli * (start.conj() * end).imag).ravel()
    return np.asarray((strains * sizes) @ strains.T / (np.add.outer(_DEGREES, _DEGREES) + 2))


def _outline(start: Array, end: Array) -> tuple[Array, Array]:
    """The vertices and points along the long sides, each with the index of its side."""
    long = np.flatnonzero(np.abs(end - start) > _LONG_SIDE * np.abs(start).max())
    between = start[long] + np.arange(1, 8)[:, None] / 8 * (end - start)[long]
    return np.append(start, between), np.append(np.arange(len(start)), np.tile(long, 7))
