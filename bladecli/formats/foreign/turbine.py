"""The rest of an imported turbine: its tower, nacelle, hub and drive train, and any water.

A blade needs none of the files that hold the tower and the yaw spring. So a fault in one of those
is kept, and raised by the command that needs it.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from bladecli.errors import InputError
from bladecli.formats.rotor import fluid
from bladecli.formats.syntax import NOT_NEGATIVE, POSITIVE, Range, Source
from bladecli.formats.syntax.entry import TILT
from bladecli.model import SI, DriveTrain, Nacelle, Support, Tower, Units, limits
from bladecli.numerics import Pair
from .imported import FileKind, kind_of
from .lines import PERCENT, Lines
from .reading import fractions, present

_TOWER_FACTORS = {"TMassDen": "AdjTwMa", "TwFAStif": "AdjFASt", "TwSSStif": "AdjSSSt"}  # by column
_PLATFORM = ("PtfmSgDOF", "PtfmSwDOF", "PtfmHvDOF", "PtfmRDOF", "PtfmPDOF", "PtfmYDOF")
_MODULES = {
    "CompServo": "the controller",
    "CompSub": "the substructure",
    "CompHydro": "the sea's loads",
    "CompMooring": "the moorings",
}
_SEA_WATER = 1025.0  # kg/m^3: OpenFAST's default


class Turbine(NamedTuple):
    support: Support = Support()
    drive_train: DriveTrain = DriveTrain()
    water: float | None = None  # its density in kg/m^3, if the rotor turns under water


class _Scales(NamedTuple):
    """From SI to the deck's units. `moment` serves for inertias, springs and dampers too."""

    length: float
    mass: float
    moment: float


def read_turbine(source: Source, units: Units) -> Turbine:
    kind = kind_of(source)
    scales = _Scales(SI.factor(units, 0, 1), SI.factor(units, 1, -1), SI.factor(units, 1, 1))
    if kind is FileKind.WINDIO:
        return Turbine(_of_windio(source, scales))
    if kind is FileKind.ELASTODYN_MAIN:
        return _of_elastodyn(Lines(source), None, scales)
    if kind is not FileKind.OPENFAST:
        return Turbine()
    primary = Lines(source)
    turbine = _of_elastodyn(primary.named("EDFile"), primary, scales)
    is_marine = primary.is_on("MHK")
    water = primary.number("WtrDens", POSITIVE, _SEA_WATER) if is_marine else _older(primary)
    if not fluid(water, SI).is_liquid:
        return turbine
    support = turbine.support
    left_out = (*support.left_out, "the water about the tower and the nacelle")
    return turbine._replace(support=support._replace(left_out=left_out), water=water)


def _older(primary: Lines) -> float:
    """The density of a model from before MHK, in which the water stands for the air."""
    with suppress(InputError):
        return primary.named("AeroFile").number("AirDens")
    with suppress(InputError):
        return primary.number("AirDens")
    return 0.0


def _of_elastodyn(main: Lines, primary: Lines | None, scales: _Scales) -> Turbine:
    """A motion that the file switches off is rigid here too."""
    bends = any(main.is_on(f"Tw{way}DOF{n}") for way in ("FA", "SS") for n in (1, 2))
    tower, nacelle = _tower(main, scales) if bends else Tower(), _nacelle(main, scales)
    if primary:
        with suppress(InputError):  # the clearance then asks for a diameter
            tower = tower._replace(outline=_outline(primary.named("AeroFile"), main, scales))
    if primary and primary.is_on("CompServo") and main.is_on("YawDOF"):
        nacelle = _on_its_spring(nacelle, primary, scales)
    left_out = present(
        ("the tower's bending, which the file switches off", not bends),
        ("the yaw spring", main.is_on("YawDOF") and nacelle.yaw_spring is None),
        ("the platform's motions", any(map(main.is_on, _PLATFORM))),
        ("the teeter hinge", main.word("NumBl") == "2" and main.is_on("TeetDOF")),
        ("furling", main.is_on("Furling")),
        *((words, primary.is_on(label)) for label, words in _MODULES.items() if primary),
    )
    support = Support(
        tower,
        nacelle,
        hub_mass=main.number("HubMass", NOT_NEGATIVE, 0.0) * scales.mass,
        hub_inertia=main.number("HubIner", NOT_NEGATIVE, 0.0) * scales.moment,
        hub_cg=main.number("HubCM", default=0.0) * scales.length,
        left_out=left_out,
    )
    return Turbine(support, _drive_train(main, scales))


def _nacelle(main: Lines, scales: _Scales) -> Nacelle:
    def length(label: str) -> float:
        return main.number(label, default=0.0) * scales.length

    return Nacelle(
        mass=main.number("NacMass", NOT_NEGATIVE, 0.0) * scales.mass,
        cg=tuple(length(f"NacCM{axis}n") for axis in "xyz"),
        yaw_inertia=main.number("NacYIner", NOT_NEGATIVE, 0.0) * scales.moment,
        bearing_mass=main.number("YawBrMass", NOT_NEGATIVE, 0.0) * scales.mass,
        shaft_height=length("Twr2Shft"),
        overhang=length("OverHang") if main.word("OverHang") else None,
        tilt=main.number("ShftTilt", TILT, 0.0),
    )


def _on_its_spring(nacelle: Nacelle, primary: Lines, scales: _Scales) -> Nacelle:
    try:
        servo = primary.named("ServoFile")
        spring, damper = (servo.number(x, NOT_NEGATIVE) for x in ("YawSpr", "YawDamp"))
    except InputError as error:
        return nacelle._replace(unread=error)
    return nacelle._replace(yaw_spring=spring * scales.moment, yaw_damper=damper * scales.moment)


def _drive_train(main: Lines, scales: _Scales) -> DriveTrain:
    spring = main.number("DTTorSpr", NOT_NEGATIVE, 0.0) * scales.moment * main.is_on("DrTrDOF")
    return DriveTrain(
        generator="free" if main.is_on("GenDOF") else "fixed",
        generator_inertia=main.number("GenIner", NOT_NEGATIVE, 0.0) * scales.moment,
        ratio=main.number("GBRatio", default=1.0),
        spring=spring or None,
        damper=main.number("DTTorDmp", NOT_NEGATIVE, 0.0) * scales.moment,
    )


def _tower(main: Lines, scales: _Scales) -> Tower:
    try:
        file, base = main.named("TwrFile"), main.number("TowerBsHt", default=0.0)
        top = main.number("TowerHt", Range(base, np.inf, "a height above TowerBsHt", open=True))
        table = file.headed_table("NTwInpSt", ("HtFract", *_TOWER_FACTORS))
        mass, fore_aft, side = (
            POSITIVE.check(table[name]) * file.number(factor, POSITIVE, 1.0)
            for name, factor in _TOWER_FACTORS.items()
        )
        first, second = (
            tuple(file.number(f"Twr{way}Dmp({n})", PERCENT) / 100 for n in (1, 2))
            for way in ("FA", "SS")
        )
        height = (base + (top - base) * fractions(table["HtFract"])) * scales.length
    except InputError as error:
        return Tower(unread=error)
    per_length, bending = scales.mass / scales.length, scales.moment * scales.length
    return Tower(height, mass * per_length, fore_aft * bending, side * bending, (first, second))


def _outline(aerodyn: Lines, main: Lines, scales: _Scales) -> Pair:
    at = aerodyn.index("NumTwrNds", repeats=True)
    count = aerodyn.count_at(at, "NumTwrNds", 2, limits.TOWER_STATIONS)
    start = aerodyn.next_numbers(at + 1, "NumTwrNds")
    names = ["TwrElev", "TwrDiam", *map(str, range(2, aerodyn.leading_numbers(start)))]
    table = aerodyn.table(start, count, names, "NumTwrNds")
    table["TwrElev"].check_outward()
    height = table["TwrElev"].values - main.number("TowerHt")
    return height * scales.length, POSITIVE.check(table["TwrDiam"]) * scales.length


def _of_windio(source: Source, scales: _Scales) -> Support:
    """Its shape alone. The tilt and the overhang are sizes, whichever side the rotor is on."""
    from bladecli.formats.syntax.yaml_tree import parse
    from . import windio

    top = windio.IncludingEntry(parse(source))
    parts = top["components"]
    version, _ = windio.version_and_shape(parts["blade"])
    shape = parts["drivetrain"]["outer_shape"] or parts["nacelle"]["drivetrain"] or parts["nacelle"]
    side = top["assembly"]["rotor_orientation"].choice("upwind", "downwind", default="upwind")
    sign, tower = 1.0 if side == "downwind" else -1.0, Tower()
    uptilt = (shape["uptilt"] or shape["uptilt_angle"]).number(version.cone, 0.0) * version.degrees
    nacelle = Nacelle(tilt=sign * uptilt + 0.0)
    if shape["overhang"]:  # it is measured level, and `distance_tt_hub` up to the hub's centre
        reach, tilt = shape["overhang"].number(NOT_NEGATIVE) * scales.length, np.radians(uptilt)
        height = shape["distance_tt_hub"].number(default=0.0) * scales.length - reach * np.tan(tilt)
        nacelle = nacelle._replace(overhang=float(sign * reach / np.cos(tilt)), shaft_height=height)
    with suppress(InputError):
        outer = parts["tower"]["outer_shape_bem"] or parts["tower"]["outer_shape"]
        axis = outer["reference_axis"] or parts["tower"]["reference_axis"]
        grid, diameter = windio.curve(outer["outer_diameter"], POSITIVE)
        z = windio.curve(axis["z"])
        height = np.interp(grid, *z) - z[1][-1]
        tower = Tower(outline=(height * scales.length, diameter * scales.length))
    return Support(tower, nacelle, left_out=("the tower, the drive train and the controller",))
