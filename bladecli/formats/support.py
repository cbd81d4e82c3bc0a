"""The `support` and `drive_train` blocks, on top of what an imported turbine's files give."""

import math
from collections.abc import Callable

import numpy as np

from bladecli.model import DriveTrain, HubMode, Material, Nacelle, Support, Tower, limits
from bladecli.numerics import Array
from .rotor import damping_ratios
from .syntax import ANY, NOT_NEGATIVE, POSITIVE, Columns, Entry, Range, spread
from .syntax.entry import TILT

_COLUMNS = ("height", "mass", "ei_fore_aft", "ei_side", "diameter", "thickness")
_PIECES = 60  # of a tapered tube, whose stiffness is not linear
_HUB = "three motions and three rotations"
MOST_MODES = 40
_ReadMaterial = Callable[[Entry], Material]


def _kept(entry: Entry) -> bool:
    """Whether what a file gives for this key stands: `null` removes it."""
    return bool(entry) or entry.node.blank or not entry.node.name


def read_support(entry: Entry, given: Support, material: _ReadMaterial) -> Support:
    entry.allow("tower", "nacelle", "modes", "pivot", "hub_mass", "hub_inertia", "hub_cg")
    given = given if _kept(entry) else Support()
    support = Support(
        tower=_tower(entry["tower"], given.tower if _kept(entry["tower"]) else Tower(), material),
        nacelle=_nacelle(entry["nacelle"], given.nacelle if _kept(entry["nacelle"]) else Nacelle()),
        modes=_modes(entry["modes"]),
        pivot=entry["pivot"].number(default=0.0),
        hub_mass=entry["hub_mass"].number(NOT_NEGATIVE, given.hub_mass),
        hub_inertia=entry["hub_inertia"].number(NOT_NEGATIVE, given.hub_inertia),
        hub_cg=entry["hub_cg"].number(default=given.hub_cg),
        left_out=given.left_out,
    )
    if support.modes and support._replace(modes=()).is_flexible:
        message = "a tower or a yaw spring is given too. Set `tower` and `nacelle` to null."
        raise entry["modes"].error(message)
    if not support.modes:
        entry["pivot"].refuse("this goes with `modes`. Give those, or remove this.")
    if (
        entry["tower"]
        and support.tower.ei_fore_aft is not None
        and support.nacelle.overhang is None
    ):
        raise entry["nacelle"]["overhang"].error(
            "this is missing, and a tower needs a nacelle. Give its `mass`, and the `overhang` "
            "of the hub, which is negative upwind."
        )
    return support


def _tower(entry: Entry, given: Tower, material: _ReadMaterial) -> Tower:
    entry.allow(*_COLUMNS, "table", "damping_ratio", "material")
    columns = entry.with_lists(entry["table"].columns(_COLUMNS) if entry["table"] else {}, _COLUMNS)
    height = _heights(entry, columns) if "height" in columns else given.height

    def along(name: str, within: Range) -> Array | None:
        own: Array | None = getattr(given, name, None) if _kept(entry[name]) else None
        if name not in columns and own is None:
            return None
        if height is None:
            raise entry["height"].error(f"this is missing, and `{name}` goes by it. Give it.")
        if name in columns:
            return spread(columns[name], len(height), within, "heights")
        if own is not None and len(own) != len(height):
            raise entry[name].error("this is missing, and the file's is at other heights. Give it.")
        return own

    outline = given.outline
    if "diameter" in columns and len(columns["diameter"].values) == 1:
        outline = np.zeros(1), NOT_NEGATIVE.check(columns["diameter"])
    elif (diameter := along("diameter", NOT_NEGATIVE)) is not None and height is not None:
        outline = height - height[-1], diameter
    ratios = given.damping_ratio
    if entry["damping_ratio"]:
        ratios = (damping_ratios(entry["damping_ratio"]),) * 2
    if entry["material"] or "thickness" in columns:
        heights, per_length, stiffness = _tube(entry, columns, height, material)
        return Tower(heights, per_length, stiffness, stiffness, ratios, outline)
    mass, fore_aft, side = (along(name, POSITIVE) for name in _COLUMNS[1:4])
    for name, values in (("mass", mass), ("ei_fore_aft", fore_aft)):
        if values is None and any(x is not None for x in (mass, fore_aft, side)):
            raise entry[name].error("this is missing, and a tower that bends needs it. Give it.")
    unread = given.unread if fore_aft is None else None
    return Tower(
        height, mass, fore_aft, fore_aft if side is None else side, ratios, outline, unread
    )


def _tube(
    entry: Entry, columns: Columns, height: Array | None, read: _ReadMaterial
) -> tuple[Array, Array, Array]:
    """The heights, mass and bending stiffness of a round tower, from its wall."""
    for name in (name for name in _COLUMNS[1:4] if name in columns):
        raise columns[name].place.error("the wall is given too, and decides this. Keep one.")
    material = read(entry["material"].required("A tower's `thickness` needs it."))
    if height is None or not {"diameter", "thickness"} <= {*columns} or not material.density:
        cure = "Give the tower's `height`, `diameter` and `thickness`, and a `density` above zero."
        raise entry["material"].error(f"this goes with a wall. {cure}")
    sizes = (spread(columns[n], len(height), POSITIVE, "heights") for n in _COLUMNS[-2:])
    table = np.column_stack([height, *sizes])
    if (table[:, 1] < 2 * table[:, 2]).any():
        raise columns["thickness"].place.error("this is over half the diameter. Check its unit.")
    pieces = np.ceil(_PIECES * np.diff(height) / np.ptp(height)).clip(1).astype(int)
    rows = (np.linspace(table[i], table[i + 1], n, endpoint=False) for i, n in enumerate(pieces))
    height, outer, wall = np.vstack([*rows, table[-1]]).T
    area = np.pi * wall * (outer - wall)
    second_moment = area * (outer**2 + (outer - 2 * wall) ** 2) / 16
    return height, material.density * area, material.modulus * second_moment


def _heights(entry: Entry, columns: Columns) -> Array:
    """One number is the top's, above a base at zero."""
    column = columns["height"]
    if len(column.values) == 1:
        return np.append(0.0, POSITIVE.check(column))
    entry.place.limit(len(column.values), limits.TOWER_STATIONS, "heights")
    if (falls := np.diff(column.values) < 0).any() or not np.ptp(column.values):
        raise column.at(int(falls.argmax()) + 1).error("list the heights from the base to the top.")
    return column.values


def _nacelle(entry: Entry, given: Nacelle) -> Nacelle:
    entry.allow(*Nacelle._fields[:-1])
    mass, cg = entry["mass"].number(NOT_NEGATIVE, given.mass), given.cg
    if entry["cg"]:
        cg = _exactly(entry["cg"], 3, "downwind, to the left and up, from the tower's top")
    least, spring = mass * (cg[0] ** 2 + cg[1] ** 2), entry["yaw_spring"]
    inertia = entry["yaw_inertia"].number(NOT_NEGATIVE, max(given.yaw_inertia, least))
    if inertia < least * (1 - 1e-6):
        message = f"about the tower's axis, the mass at `cg` alone has {least:.6g}. Give more."
        raise entry["yaw_inertia"].error(message)
    own = given.yaw_spring if _kept(spring) else None
    if own is None and not spring and given.unread is None:
        entry["yaw_damper"].refuse("the yaw bearing is rigid. Give `yaw_spring`, or remove this.")
    return Nacelle(
        mass=mass,
        cg=cg,
        yaw_inertia=inertia,
        bearing_mass=entry["bearing_mass"].number(NOT_NEGATIVE, given.bearing_mass),
        yaw_spring=spring.number(NOT_NEGATIVE) if spring else own,
        yaw_damper=entry["yaw_damper"].number(NOT_NEGATIVE, given.yaw_damper),
        shaft_height=entry["shaft_height"].number(default=given.shaft_height),
        overhang=entry["overhang"].number() if entry["overhang"] else given.overhang,
        tilt=entry["tilt"].number(TILT, given.tilt),
        unread=None if spring.node.name else given.unread,
    )


def _exactly(entry: Entry, count: int, meaning: str) -> tuple[float, ...]:
    values = entry.required(f"Give {count} numbers: {meaning}.").column().values
    if len(values) != count:
        raise entry.error(f"found {len(values)} numbers; give {count}: {meaning}.")
    return tuple(values.tolist())


def _modes(entry: Entry) -> tuple[HubMode, ...]:
    entry.place.limit(len(entry.items()), MOST_MODES, "modes")
    found: dict[str, HubMode] = {}
    for number, item in enumerate(entry.items(), 1):
        item.allow(*HubMode._fields, "hz", "damping_ratio")
        item.either("stiffness", "hz")
        item.either("damper", "damping_ratio")
        name, mass = item["name"].text(f"support {number}"), item["mass"].number(POSITIVE)
        if name.lower() in found:
            raise item["name"].error("another mode has this name. Choose one of its own.")
        hz = item["hz"].optional(NOT_NEGATIVE)
        of_hz = None if hz is None else mass * (2 * math.pi * hz) ** 2
        stiffness = item["stiffness"].number(NOT_NEGATIVE, of_hz)
        ratio = damping_ratios(item["damping_ratio"], most=1)[0]
        damper = item["damper"].number(NOT_NEGATIVE, 2 * ratio * math.sqrt(stiffness * mass))
        found[name.lower()] = HubMode(name, mass, stiffness, damper, _exactly(item["hub"], 6, _HUB))
    return tuple(found.values())


def read_drive_train(entry: Entry, given: DriveTrain) -> DriveTrain:
    entry.allow(*DriveTrain._fields)
    if not _kept(entry):
        return DriveTrain()
    usual = "free" if given == DriveTrain() and entry["generator_inertia"] else given.generator
    spring = given.spring if _kept(entry["spring"]) else None
    train = DriveTrain(
        generator=entry["generator"].choice("free", "fixed", default=usual),
        generator_inertia=entry["generator_inertia"].number(NOT_NEGATIVE, given.generator_inertia),
        ratio=entry["ratio"].number(ANY, given.ratio),
        spring=entry["spring"].optional() or spring,
        damper=entry["damper"].number(NOT_NEGATIVE, given.damper),
        generator_damper=entry["generator_damper"].number(NOT_NEGATIVE, given.generator_damper),
    )
    if train.spring is None:
        entry["damper"].refuse("the shaft is rigid. Give its `spring`, or remove this.")
    elif entry and train.generator == "free" and not train.generator_inertia * train.ratio:
        message = "a free generator beyond a spring needs an inertia and a `ratio`. Give them."
        raise entry["generator_inertia"].error(message)
    return train
