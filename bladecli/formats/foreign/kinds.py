"""Which tool's file a text is, judged by its content; and the reader of each kind."""

from __future__ import annotations

import re
from collections.abc import Callable
from enum import Enum, auto
from typing import TYPE_CHECKING

from bladecli.formats.foreign.unsupported import labelled, refuse_unsupported
from bladecli.formats.syntax.source import Source

if TYPE_CHECKING:
    from bladecli.formats.foreign.reading import Reading
    from bladecli.formats.syntax.entry import Entry


class FileKind(Enum):
    OPENFAST = auto()
    ELASTODYN_MAIN = auto()
    ELASTODYN_BLADE = auto()
    BMODES_MAIN = auto()
    BMODES_TABLE = auto()
    BEAMDYN_PRIMARY = auto()
    BEAMDYN_BLADE = auto()
    WINDIO = auto()
    HAWC2_HTC = auto()
    HAWC2_ST = auto()


_LABELS = {
    "nblinpst": FileKind.ELASTODYN_BLADE,
    "tiprad": FileKind.ELASTODYN_MAIN,
    "hubrad": FileKind.ELASTODYN_MAIN,
    "compelast": FileKind.OPENFAST,
    "beam_type": FileKind.BMODES_MAIN,
    "hub_rad": FileKind.BMODES_MAIN,
    "n_secs": FileKind.BMODES_TABLE,
    "member_total": FileKind.BEAMDYN_PRIMARY,
    "kp_total": FileKind.BEAMDYN_PRIMARY,
    "station_total": FileKind.BEAMDYN_BLADE,
}
# The files that have no labels: a word that is quick to look for, its pattern, and the kind.
_MARKS = (
    ("bmodes", r"\A\W*bmodes\b.{0,40}input file", FileKind.BMODES_MAIN),
    ("begin", r"(?m)^[ \t]*begin[ \t]+(main_body|new_htc_structure)\b", FileKind.HAWC2_HTC),
    ("continue_in_file", r"(?m)^[ \t]*continue_in_file[ \t].*;", FileKind.HAWC2_HTC),
    ("$", r"(?m)^[ \t]*\$[ \t]*\d+[ \t,;]+\d+\b", FileKind.HAWC2_ST),
    ("components", r"""(?m)^\{?[ \t]*["']?components["']?[ \t]*:""", FileKind.WINDIO),
)


def kind_of(source: Source) -> FileKind | None:
    """The kind of file, if it is another tool's. One that is known but not read is refused."""
    text = source.text.lower()
    label = labelled(text, _LABELS)
    if label in ("tiprad", "hubrad") and "bldfile" not in text:  # other programs have these too
        refuse_unsupported(source)
    if label:
        return _LABELS[label]
    for word, pattern, kind in _MARKS:
        if word in text and re.search(pattern, text):
            return kind
    refuse_unsupported(source)
    return None


def reader(kind: FileKind) -> Callable[[Source, Entry], Reading]:
    """The reader, imported only when a file needs it."""
    if kind is FileKind.OPENFAST:
        from bladecli.formats.openfast import read
    elif kind is FileKind.ELASTODYN_MAIN:
        from bladecli.formats.elastodyn.reader import read_main as read
    elif kind is FileKind.ELASTODYN_BLADE:
        from bladecli.formats.elastodyn.reader import read_blade as read
    elif kind is FileKind.BMODES_MAIN:
        from bladecli.formats.bmodes.reader import read_main as read
    elif kind is FileKind.BMODES_TABLE:
        from bladecli.formats.bmodes.sections import read
    elif kind is FileKind.BEAMDYN_PRIMARY:
        from bladecli.formats.beamdyn.reader import read_primary as read
    elif kind is FileKind.BEAMDYN_BLADE:
        from bladecli.formats.beamdyn.reader import read_blade as read
    elif kind is FileKind.WINDIO:
        from bladecli.formats.windio.reader import read
    elif kind is FileKind.HAWC2_HTC:
        from bladecli.formats.hawc2.reader import read
    else:
        from bladecli.formats.hawc2.st import read
    return read
