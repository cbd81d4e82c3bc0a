"""Which tool's file a text is, judged by its content."""

from __future__ import annotations

import re

from bladecli.errors import InputError
from bladecli.formats.syntax.source import Source

ELASTODYN_BLADE = "elastodyn.reader.read_blade"

# The label that marks a kind of file, and that kind's reader.
_READERS = {
    "nblinpst": ELASTODYN_BLADE,
    "tiprad": "elastodyn.reader.read_main",
    "hubrad": "elastodyn.reader.read_main",
    "compelast": "openfast.read",
    "beam_type": "bmodes.reader.read_main",
    "hub_rad": "bmodes.reader.read_main",
    "n_secs": "bmodes.reader.read_table",
    "member_total": "beamdyn.reader.read_primary",
    "kp_total": "beamdyn.reader.read_primary",
    "station_total": "beamdyn.reader.read_blade",
}
_NO_BLADES = {
    "ntwinpst": "an ElastoDyn tower file, and only blades are read",
    "numblnds": "an AeroDyn blade file, which holds no mass or stiffness",
}
_LABELLED = rf"(?m)^[ \t;]*[-+.\d][-+.,\w]{{0,40}}[ \t,;]+({'|'.join(_READERS | _NO_BLADES)})\b"
# The files that have no labels: a word that is quick to look for, its place, and the reader.
_MARKS = (
    ("bmodes", r"\A\W*bmodes\b.{0,40}input file", "bmodes.reader.read_main"),
    ("begin", r"(?m)^[ \t]*begin[ \t]+(main_body|new_htc_structure)\b", "hawc2.reader.read"),
    ("$", r"(?m)^[ \t]*\$[ \t]*\d+[ \t,;]+\d+\b", "hawc2.st.read"),
    ("components", r"""(?m)^\{?[ \t]*["']?components["']?[ \t]*:""", "windio.reader.read"),
)


def reader_of(source: Source) -> str | None:
    """The `module.function` that reads this file, if it is another tool's."""
    found = re.search(_LABELLED, source.text[:50_000].lower())
    if found and found[1] in _NO_BLADES:
        message = f"this is {_NO_BLADES[found[1]]}. Give ElastoDyn's main file or its blade file."
        raise InputError(message, source.place())
    if found:
        return _READERS[found[1]]
    text = source.text.lower()
    readers = (reader for word, mark, reader in _MARKS if word in text and re.search(mark, text))
    return next(readers, None)
