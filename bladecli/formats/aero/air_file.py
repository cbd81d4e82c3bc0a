"""Which of the other tools' files hold air data, and the further files that they name.

Every import passes through here, so it reads no polar and imports little.
"""

import os
import re
from contextlib import suppress

from bladecli.errors import InputError
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.syntax import Source, beside, read_source
from bladecli.model import limits

OPENFAST, AERODYN, WINDIO = "OpenFAST", "AeroDyn", "windIO"
# A word that is quick to look for, its place, and the kind of file that it marks.
_MARKS = (
    ("aerofile", r"""(?m)^[ \t;]*("[^"\n]*"|\S+)[ \t,;]+aerofile\b""", OPENFAST),
    ("numaffiles", r"(?m)^[ \t;]*\d+[ \t,;]+numaffiles\b", AERODYN),
    ("components", r"""(?m)^\{?[ \t]*["']?components["']?[ \t]*:""", WINDIO),
)


def air_kind(source: Source) -> str | None:
    text = source.text.lower()
    return next(
        (kind for word, mark, kind in _MARKS if word in text and re.search(mark, text)), None
    )


def airfoil_lines(main: Lines) -> range:
    """The lines of an AeroDyn main file that name its airfoil files."""
    at = main.index("NumAFfiles")
    lines = range(at + 1, at + 1 + main.count_at(at, "NumAFfiles", 1, limits.POLARS))
    if lines[-1] >= len(main.texts):
        message = "the file ends inside this list. Add the missing names, or lower the count."
        raise main.place(at, "NumAFfiles").error(message)
    return lines


def named_files(source: Source, kind: str) -> tuple[str, ...]:
    """The files that reading the air data will open, as far as they can be found."""
    paths = _included_files(source) if kind == WINDIO else _aerodyn_files(source, kind)
    return tuple(path for path in paths if os.path.isfile(path))


def _included_files(source: Source) -> list[str]:
    """Those that `!include` names, in this file and in them."""
    found: dict[str, str] = {}
    waiting = [source]
    while waiting and len(found) < limits.POLARS:
        holder = waiting.pop()
        for name in re.findall(r"""!include[ \t]+["']?([^\n"'#,}\]]+)""", holder.text):
            path = beside(holder.name, name.strip())
            if os.path.isfile(path) and os.path.realpath(path) not in found:
                found[os.path.realpath(path)] = path
                with suppress(InputError):
                    waiting.append(read_source(path))
    return list(found.values())


def _aerodyn_files(source: Source, kind: str) -> list[str]:
    try:
        main = Lines(source)
        if kind == OPENFAST:
            main = Lines(main.source_at(main.index("AeroFile", repeats=True), "AeroFile"))
        lines = [*airfoil_lines(main), main.index("ADBlFile(1)")]
    except InputError:  # it is raised again when the air data are wanted
        return []
    return [beside(main.source.name, main.value(index)) for index in lines]
