"""OpenFAST's primary file, which names the files that hold the blade."""

from __future__ import annotations

from bladecli.errors import InputError
from bladecli.formats.elastodyn import reader as elastodyn
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.foreign.reading import Reading
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source

_ELASTODYN, _BEAMDYN, _RIGID = 1, 2, 3  # the values of CompElast
_UNDER_WATER = (
    "MHK is not 0, so the rotor turns under water. The water's added mass is left out, and the "
    "true frequencies may be less than half of these. Add it to the blade's mass."
)


def read(source: Source, entry: Entry) -> Reading:
    file = Lines(source)
    rotors = int(file.number("NRotors", default=1.0))
    reading = _first_rotor(file, entry, repeats=rotors > 1)
    if rotors > 1:
        note = f"The file has {rotors} rotors. This is rotor 1."
        reading = reading._replace(notes=(*reading.notes, note))
    dry = file.word("MHK").lower().strip(".") in ("", "0", "f", "false")
    return reading if dry else reading.warned(_UNDER_WATER)


def _first_rotor(file: Lines, entry: Entry, repeats: bool) -> Reading:
    """From version 5, each further rotor repeats the labels of its files."""
    switch = file.index("CompElast", repeats)
    module = file.count_at(switch, "CompElast", _ELASTODYN, _RIGID)
    if module == _RIGID:
        message = "3 is Simplified ElastoDyn, whose blades are rigid. Give a model with 1 or 2."
        raise InputError(message, file.place(switch, "CompElast"))
    main = file.source_at(file.index("EDFile", repeats), "EDFile")
    if module == _ELASTODYN:
        return elastodyn.read_main(main, entry)
    from bladecli.formats.beamdyn.reader import read_primary

    primary = file.source_at(file.index("BDBldFile(1)", repeats), "BDBldFile(1)")
    reading = elastodyn.mounted(read_primary(primary, entry), Lines(main))
    return reading._replace(origin="BeamDyn's two files, on the rotor of an ElastoDyn main file")
