"""windIO's `!include`, which may put any block or list in a file of its own."""

from __future__ import annotations

from bladecli.formats.syntax.entry import Entry
from bladecli.formats.syntax.tree import parse
from bladecli.model import limits


class IncludingEntry(Entry):
    """An entry whose children are read from the files that they name. The tree keeps no tags."""

    def __getitem__(self, key: str) -> Entry:
        entry = super().__getitem__(key)
        for _ in range(limits.NESTING):
            value = entry.node.value
            if not (isinstance(value, str) and value.lower().endswith((".yaml", ".yml", ".json"))):
                return IncludingEntry(entry.node, entry.key)
            entry = Entry(parse(entry.source()), entry.key)
        raise entry.error("the files include each other without end. Look for a loop.")
