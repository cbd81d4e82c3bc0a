"""OpenFAST's primary file, which names the files that hold the blade."""

from __future__ import annotations

from bladecli.formats.beamdyn import reader as beamdyn
from bladecli.formats.elastodyn import reader as elastodyn
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.foreign.reading import Reading
from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.source import Source

_ELASTODYN, _BEAMDYN = 1, 2  # the values of CompElast that have a flexible blade


def read(source: Source, entry: Entry) -> Reading:
    file = Lines(source)
    module = file.count_at(file.index("CompElast"), "CompElast", _ELASTODYN, _BEAMDYN)
    main = file.source_at(file.index("EDFile"), "EDFile")
    if module == _ELASTODYN:
        return elastodyn.read_main(main, entry)
    primary = file.source_at(file.index("BDBldFile(1)"), "BDBldFile(1)")
    reading = elastodyn.mounted(beamdyn.read_primary(primary, entry), Lines(main))
    return reading._replace(origin="BeamDyn's two files, on the rotor of an ElastoDyn main file")
