"""The descriptions by shape have a straight axis."""

from __future__ import annotations

from bladecli.formats.syntax.entry import Entry


def refuse_curved_axis(entry: Entry) -> Entry:
    for key in ("sweep", "prebend"):
        if entry[key]:
            raise entry[key].error(
                f"only a `blade` deck takes `{key}`. To get one, remove this key and run "
                "`bladecli convert FILE --to deck --theory exact`. It gives no stresses."
            )
    return entry
