"""ElastoDyn's main and blade files, those of FAST 7, and OpenFAST's file that names them."""

from dataclasses import replace
from itertools import takewhile

from bladecli.formats.rotor import CONE, SPEED
from bladecli.formats.syntax import ANGLE, NOT_NEGATIVE, POSITIVE, Entry, Range, Source
from bladecli.model import Blade, Damping, PointMass
from .beamdyn import read_primary
from .lines import PERCENT, Lines, plain_label
from .reading import FEATHERING, Reading, fractions, present

COLUMNS = ("BlFract", "StrcTwst", "BMassDen", "FlpStff", "EdgStff")
_DAMPING = ("BldFlDmp(1)", "BldFlDmp(2)", "BldEdDmp(1)")
_TUNERS = ("FlStTunr(1)", "FlStTunr(2)")
_FACTORS = ("AdjBlMs", "AdjFlSt", "AdjEdSt")
_EITHER_WAY = Range(-SPEED.high, SPEED.high, "a speed in rpm")
_BY_BLADE = ("BlPitch", "PreCone", "TipMass", "BldFile")
_ELASTODYN, _BEAMDYN, _RIGID = 1, 2, 3  # the values of CompElast


def read_main(source: Source, entry: Entry) -> Reading:
    main = Lines(source)
    reading = read_blade(main.source_at(main.index("BldFile(1)"), "BldFile(1)"), entry)
    hub = main.number("HubRad", NOT_NEGATIVE)
    tip = main.number("TipRad", Range(hub, 1e30, f"a radius beyond HubRad, {hub:g}", open=True))
    mass = main.number("TipMass(1)", NOT_NEGATIVE, 0.0)
    return mounted(reading, main)._replace(
        origin="an ElastoDyn main file and its blade file",
        blade=replace(reading.blade, point_masses=(PointMass(1.0, mass),) if mass else ()),
        length=tip - hub,
    )


def mounted(reading: Reading, main: Lines) -> Reading:
    """A blade on the hub and the rotor of a main file."""
    count = main.find("NumBl")
    rotor = replace(
        reading.rotor,
        rpm=(abs(main.number("RotSpeed", _EITHER_WAY, 0.0)),),
        pitch=(main.number("BlPitch(1)", ANGLE, 0.0),),
        precone=main.number("PreCone(1)", CONE, 0.0),  # downwind, which is the suction side
        blades=None if count is None else main.count_at(count, "NumBl", 1, 1000),
    )
    notes = [
        f"The file's RotSpeed, {rotor.rpm[0]:g} rpm, and BlPitch, {rotor.pitch[0]:g} deg, are "
        "only a simulation's initial values. They apply unless a speed or a pitch is given."
    ]
    others = range(2, min(rotor.blades or 1, 3) + 1)
    if unlike := [name for name in _BY_BLADE if any(_differs(main, name, n) for n in others)]:
        notes.append(f"The blades differ in {', '.join(unlike)}. This is blade 1.")
    teeters = rotor.blades == 2 and main.is_on("TeetDOF")
    return reading._replace(
        hub=main.number("HubRad", NOT_NEGATIVE),
        rotor=rotor,
        title=_title(main) or reading.title,
        dropped=(*reading.dropped, *["the teeter hinge"] * teeters),
        notes=(*reading.notes, *notes),
    )


def _differs(main: Lines, name: str, blade: int) -> bool:
    first, other = f"{name}(1)", f"{name}({blade})"
    if main.word(other).lower() in ("", main.word(first).lower()):
        return False
    return name == "BldFile" or main.number(other) != main.number(first, default=0.0)


def read_blade(source: Source, entry: Entry) -> Reading:
    file = Lines(source)
    table = file.headed_table("NBlInpSt", COLUMNS)
    blade = Blade(
        fractions(table["BlFract"]),
        mass=NOT_NEGATIVE.check(table["BMassDen"]) * file.number("AdjBlMs", POSITIVE, 1.0),
        ei_flap=POSITIVE.check(table["FlpStff"]) * file.number("AdjFlSt", POSITIVE, 1.0),
        ei_lag=POSITIVE.check(table["EdgStff"]) * file.number("AdjEdSt", POSITIVE, 1.0),
        twist=-ANGLE.check(table["StrcTwst"]),
    )
    unused = [name for name in table if name not in COLUMNS and table[name].values.any()]
    dropped = present(
        ("the modal tuners FlStTunr", [file.number(label, default=1.0) - 1 for label in _TUNERS]),
        (f"{', '.join(unused)}, which ElastoDyn's own beam ignores too", bool(unused)),
    )
    _warn_of_factors(file)
    first, second, lag = (file.number(label, PERCENT, 0.0) / 100 for label in _DAMPING)
    flap = (first,) if first == second else (first, second)
    rotor = replace(FEATHERING, damping_ratio=Damping(flap, (lag,)))
    return Reading(
        "an ElastoDyn blade file", blade, rotor=rotor, title=_title(file), dropped=dropped
    )


def _warn_of_factors(file: Lines) -> None:
    """ElastoDyn reads by position, so a factor may stand under a label that is not its own."""
    missing = [label for label in _FACTORS if file.find(label) is None]
    known = {plain_label(label) for label in (*_DAMPING, *_TUNERS, *_FACTORS)}
    lines = range(file.index("NBlInpSt") + 1, len(file.texts))
    for index in takewhile(lambda i: "blfract" not in file.texts[i].lower(), lines):
        if missing and file.leading_numbers(index) and file.label(index) not in known:
            file.source.place().warn(
                f"The value on line {file.numbers[index]} has no known label, and is not used. "
                f"{', '.join(missing)} is taken as 1. If that is this value, label it so."
            )


def _title(file: Lines) -> str:
    """The second line; FAST 7 has a second rule before it."""
    return file.title(1) or (file.title(2) if file.texts[1:2] and file.texts[1][:2] == "--" else "")


def read_openfast(source: Source, entry: Entry) -> Reading:
    file = Lines(source)
    rotors = int(file.number("NRotors", default=1.0))
    repeats = rotors > 1  # from version 5, each further rotor repeats the labels of its files
    switch = file.index("CompElast", repeats)
    module = file.count_at(switch, "CompElast", _ELASTODYN, _RIGID)
    if module == _RIGID:
        message = "3 is Simplified ElastoDyn, whose blades are rigid. Give a model with 1 or 2."
        raise file.place(switch, "CompElast").error(message)
    main = file.source_at(file.index("EDFile", repeats), "EDFile")
    if module == _ELASTODYN:
        reading = read_main(main, entry)
    else:
        primary = file.source_at(file.index("BDBldFile(1)", repeats), "BDBldFile(1)")
        origin = "BeamDyn's two files, on the rotor of an ElastoDyn main file"
        reading = mounted(read_primary(primary, entry), Lines(main))._replace(origin=origin)
    notes = present((f"The file has {rotors} rotors. This is rotor 1.", repeats))
    return reading._replace(notes=reading.notes + notes)
