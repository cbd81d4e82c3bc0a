"""A windIO file's shape, layers and materials, as the `layup` and `materials` of a deck."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from bladecli.formats.descriptions.airfoil import RATIO, blended_airfoils
from bladecli.formats.descriptions.materials import LEAST_STRENGTH
from bladecli.formats.syntax import FRACTION, NOT_NEGATIVE, POSITIVE, Entry, Range
from bladecli.formats.syntax.yaml_tree import Node
from bladecli.numerics import Array, Pair, distinct
from bladecli.numerics.interpolation import pchip, with_kinks
from bladecli.section.geometry.airfoil import Airfoil
from bladecli.section.geometry.perimeter import Perimeter
from . import windio
from .windio_arcs import DIGITS, ENDS, PLACING, FileArcs, Outside, knots_and_values, only, sampled

_LAYER_KEYS = ("name", "material", "thickness", "n_plies", "fiber_orientation", "web", *PLACING)
_REACH = ("start_nd_grid", "end_nd_grid")
_STRUCTURE_KEYS = ("layers", "webs", "anchors", "joint", "root", "reference_axis")
_THICKNESS = Range(-1e-9, np.inf, "zero or more")  # with round-off
_POISSON = Range(-1, np.inf, "ratios above -1", open=True)
_THINNEST = 1.01e-5  # of the chord
_WIDEST_GAP, _TOLERANCE = 0.02, 0.003  # of the span; and of a value, between stations
_TAIL, _TAIL_CORNER = 0.005, np.radians(30)  # of the chord: how far a blunt edge may slant
_STRENGTHS = {
    "strength": ("Xt", 0),
    "compressive_strength": ("Xc", 0),
    "transverse_strength": ("Xt", 1),
    "transverse_compressive_strength": ("Xc", 1),
    "shear_strength": ("S", 0),
}


class LayeredBlade:
    """The blade of a file of either version. `top` is the whole file."""

    def __init__(self, top: Entry, hub: float) -> None:
        blade = top["components"]["blade"].required("Give a windIO turbine file that has a blade.")
        self.version, shape = windio.version_and_shape(blade)
        self._shape, self._top, self._hub = shape, top, hub
        is_old = self.version is windio.VERSION_1
        self._structure = structure = blade["internal_structure_2d_fem" if is_old else "structure"]
        structure["layers"].required("Give the blade's layers, or read its matrices by `import`.")
        only(structure, *_STRUCTURE_KEYS, "elastic_properties")
        if any((offset := shape["section_offset_x"])["values"].floats()):
            raise offset.error("this is not read. Move the reference_axis instead.")
        axis = (shape if is_old else blade)["reference_axis"]
        self._axis, self.notes = windio.axis_curves(axis, top, self.version)
        self._airfoils, ratios = _airfoils(shape, top["airfoils"], is_old)
        self._ratios = knots_and_values(shape["rthick"]) if shape["rthick"] else ratios
        self._span = self._stations()
        self.tip = self._radius(np.ones(1)).item()

    def _stations(self) -> Array:
        """Enough of the file's own for each of its curves to be straight between them."""
        shape, layers = self._shape, self._structure["layers"].items()
        placed = (*layers, *self._structure["webs"].items(), *self._structure["anchors"].items())
        keys = ("thickness", "fiber_orientation", *ENDS, "width", "offset_y_pa")
        entries = [shape[key] for key in ("chord", "twist", "pitch_axis", "section_offset_y")]
        entries += [item[key] for item in placed for key in keys if not item[key]["fixed"]]
        curves = [*self._axis, self._ratios, *(knots_and_values(x) for x in entries if x["grid"])]
        needed = np.concatenate([[0, 1], *map(_ends_of, layers)])
        own, even = np.concatenate([grid for grid, _ in curves]), np.arange(0, 1, _WIDEST_GAP)
        even = even[np.abs(even[:, None] - own).min(axis=1) > _WIDEST_GAP / 4]
        span = distinct(np.concatenate([needed, own, even]).round(DIGITS))
        values = np.array([pchip(*curve, span) for curve in curves])
        allowed = _TOLERANCE * (np.abs(values) + 0.2 * np.abs(values).max(axis=1, keepdims=True))
        return np.asarray(span[with_kinks(span, values, allowed, np.isin(span, needed), len(span))])

    def _radius(self, span: Array) -> Array:
        grid, z = self._axis[2]
        return np.asarray(self._hub + pchip(grid, z, span) - z[0])

    def layup(self, sense: int) -> Node:
        """`sense` is 1 for twist toward feather, and -1 for nose-up."""
        shape, span = self._shape, self._span
        chord = sampled(shape["chord"], span, NOT_NEGATIVE)
        twist = sampled(shape["twist"], span, self.version.twist) * self.version.degrees
        centre = sampled(shape["pitch_axis"] or shape["section_offset_y"], span)
        chord = chord.clip(0.002 * chord.max())
        centre = centre if shape["pitch_axis"] else centre / chord
        prebend, sweep = (pchip(*curve, span) for curve in self._axis[:2])
        ratios = pchip(*self._ratios, span)
        outlines = blended_airfoils(Entry(self._airfoils, "airfoils"), ratios)
        perimeter = Perimeter(Airfoil(*np.array(outlines).transpose(1, 0, 2)))
        outside = Outside(span, chord, np.radians(twist), centre, bool(sweep.any()), perimeter)
        keys = {"radius": self._radius(span), "chord": chord, "twist": sense * twist}
        keys["pitch_axis"] = centre
        keys |= {k: v for k, v in (("prebend", prebend), ("sweep", sweep)) if v.any()}
        layers = list(self._layers(FileArcs(self._structure, outside), outside))
        rest = {"thickness_ratio": ratios, "layers": layers, "airfoils": self._airfoils}
        return located(keys | self._joint() | rest, shape)

    def _joint(self) -> dict[str, Any]:
        joint = self._structure["joint"]
        if not (mass := joint["mass"].number(NOT_NEGATIVE, 0.0)):
            return {}
        radius = self._radius(np.array([joint["position"].number(FRACTION)]))
        return {"point_masses": [{"radius": radius, "mass": mass}]}

    def _layers(self, arcs: FileArcs, outside: Outside) -> Iterator[Node]:
        """The shells, and then each web that has layers."""
        webs = {web["name"].text(): web for web in self._structure["webs"].items()}
        stacks: dict[str, list[Entry]] = {}
        for layer in self._structure["layers"].items():
            if only(layer, *_LAYER_KEYS, *_REACH)["web"]:
                stacks.setdefault(layer["web"].among(webs, "web"), []).append(layer)
            else:
                ends = {"arc_start": arcs.end(layer, ENDS[0]), "arc_end": arcs.end(layer, ENDS[1])}
                yield located(self._layer(layer, outside) | ends, layer)
        for name, stack in stacks.items():
            web = only(webs[name], "name", "anchors", *PLACING, *_REACH)
            keys = {"name": name, "web_at": arcs.web_at(web, stack)} | self._reach(web, [0, 1])
            layers = [located(self._layer(layer, outside), layer) for layer in stack]
            yield located(keys | {"layers": layers}, web)

    def _layer(self, layer: Entry, outside: Outside) -> dict[str, Any]:
        """All but its place."""
        curve, span = layer["thickness"], self._span
        grid, values = knots_and_values(curve, _THICKNESS)
        thickness = pchip(grid, values, span)
        if layer["web"]:  # a web that runs out is known to `strength` by its straight taper
            tapers = np.interp(span, grid, values > 0) < 1
            straight = np.interp(self._radius(span), self._radius(grid), values)
            thickness = np.where(tapers, straight, thickness)
        keys: dict[str, Any] = {"name": layer["name"].text(), "material": layer["material"].node}
        keys["thickness"] = thickness * (thickness > _THINNEST * outside.chord)
        if layer["fiber_orientation"]:
            angle = sampled(layer["fiber_orientation"], span) * self.version.degrees
            keys |= {"angle": angle} if angle.any() else {}
        return keys | self._reach(layer, grid.tolist())

    def _reach(self, item: Entry, grid: list[float]) -> dict[str, Any]:
        """Its `span`, if that is not the whole blade."""
        ends = [item[key].number(FRACTION, end) for key, end in zip(_REACH, (0, 1), strict=True)]
        root, *radii, tip = self._radius(np.r_[0, np.clip(ends, grid[0], grid[-1]), 1])
        span = (np.array(radii) - root) / (tip - root)
        return {"span": span} if np.ptp(span) < 1 else {}

    def materials(self, changed: Entry, others: str) -> Node:
        """Those that the layers use or that `others` names. The deck's own keys are `changed`."""
        known = {x["name"].text(): x for x in map(windio.included, self._top["materials"].items())}
        used = {x["material"].among(known, "material") for x in self._structure["layers"].items()}
        wanted = (name for name in known if name in used or changed[name] or name.lower() in others)
        return located({x: _material(known[x], changed[x]) for x in wanted}, self._top["materials"])


def located(value: Any, origin: Entry, name: str = "") -> Node:
    """A deck's tree, whose errors name this place in the file. A constant list is one number."""
    file, line = origin.node.file, origin.node.line
    if isinstance(value, Node):
        return value._replace(name=name)
    if isinstance(value, Mapping):
        return Node({k.lower(): located(x, origin, k) for k, x in value.items()}, file, line, name)
    if isinstance(value, np.ndarray):
        value = [float(f"{x:.9g}") + 0.0 for x in value.tolist()]
        value = value[0] if len(set(value)) == 1 else value
    if isinstance(value, list):
        return Node([located(item, origin) for item in value], file, line, name)
    return Node(value if isinstance(value, str) else repr(value), file, line, name)


def _ends_of(layer: Entry) -> Array:
    """The fractions of the span at which it begins, ends or runs out."""
    grid, values = knots_and_values(layer["thickness"].required("Give the layer's thickness."))
    changes = np.flatnonzero(np.diff(values > 0))
    return np.asarray(grid[np.r_[0, changes, changes + 1, -1]])


def _airfoils(shape: Entry, library: Entry, is_old: bool) -> tuple[Node, Pair]:
    """The list for `layup.airfoils`; and the airfoils' positions, with their thickness ratios."""
    grid, airfoils = windio.placed_airfoils(shape, library, is_old)
    ratios = [x["relative_thickness" if is_old else "rthick"].number(RATIO) for x in airfoils]
    first = {ratio: airfoils[ratios.index(ratio)] for ratio in ratios}
    for ratio, airfoil in zip(ratios, airfoils, strict=True):
        if ratio < 1 and airfoil["name"].text() != (name := first[ratio]["name"].text()):
            airfoil.warn(f"airfoils are blended by thickness, so {name} stands for this one.")
    items = [located({"thickness_ratio": ratio} | _points(x), x) for ratio, x in first.items()]
    apart = np.diff(grid, prepend=-1) > 0
    return located(items, library), (grid[apart], np.array(ratios)[apart])


def _points(airfoil: Entry) -> dict[str, Array]:
    """A blunt trailing edge is left open and made upright, so that it is no part of a surface."""
    x = airfoil["coordinates"]["x"].numbers()
    points = x + 1j * airfoil["coordinates"]["y"].per_station(len(x), of="values of x")
    points = points[np.abs(np.diff(points, prepend=np.inf)) > 1e-9]
    for _ in range(2):  # from either end
        steps = np.diff(points)
        on_edge = (np.abs(steps.imag) > np.abs(steps.real)) & (points[1:].real > x.max() - _TAIL)
        corner = int(np.append(on_edge, False).argmin()) % max(len(steps), 1)
        if corner and abs(np.angle(steps[corner] / steps[corner - 1])) > _TAIL_CORNER:
            points = points[corner:]
        points = points[::-1]
    if points[[0, -1]].real.min() > x.max() - _TAIL:
        points[[0, -1]] = points.real.max() + 1j * points[[0, -1]].imag
    return {"x": points.real, "y": points.imag}


def _material(given: Entry, changed: Entry) -> Node:
    """It is a ply unless its constants are isotropic. A strength of 0 is unknown."""
    modulus, poisson = given["E"].numbers(POSITIVE), given["nu"].numbers(_POISSON)
    isotropic = modulus[0] / (2 * (1 + poisson[0]))
    shear = given["G"].numbers(POSITIVE)[0] if given["G"] or len(modulus) > 1 else isotropic
    keys = {"modulus": modulus[0], "poisson": poisson[0]}
    keys["density"] = given["rho"].number(NOT_NEGATIVE)
    across = modulus[:2][-1]
    if is_ply := across != modulus[0] or abs(shear / isotropic - 1) > 0.01:
        keys |= {"transverse_modulus": across, "shear_modulus": shear}
        if -1 < poisson[-1] < 0.95 - 2 * poisson[0] ** 2 * across / modulus[0]:
            keys["transverse_poisson"] = poisson[-1]
    if (slope := given["m"].floats(default=(0.0,))[0]) >= 2:
        keys["fatigue_slope"] = slope
    keys |= _strengths(given, changed, LEAST_STRENGTH * modulus[0], is_ply)
    return located({key: float(value) for key, value in keys.items()}, given)


def _strengths(given: Entry, changed: Entry, least: float, is_ply: bool) -> dict[str, float]:
    """One in compression goes with that in tension, from the file or from the deck."""
    found: dict[str, float] = {}
    for key, (name, index) in _STRENGTHS.items():
        value = given[name].floats(NOT_NEGATIVE, (0.0,))[: index + 1][-1]
        tension = key.replace("compressive_", "")
        paired = tension == key or tension in found or changed[tension]
        if not (value and paired and (is_ply or not index)) or changed[key]:
            continue
        if value >= least:
            found[key] = value
        else:
            given[name].warn(
                f"a strength of {value:g} Pa cannot be meant, and is left out. "
                f"Set materials.{given['name'].text()}.{key}."
            )
    return found
