"""OpenFAST's binary output: a header, and then a row of channels for each instant.

Formats 1, 2 and 4 pack each value in two bytes, with a scale and an offset for each channel.
Format 3 holds doubles. Format 1 lists its times, and format 4 states the length of its names.
"""

from typing import NamedTuple

import numpy as np

from bladecli.errors import Place, printable
from bladecli.numerics import Array

_WITH_TIMES, _UNPACKED, _LONG_NAMES = 1, 3, 4
_CURE = "Run OpenFAST again to its end, and copy the file unchanged."


class BinaryOutput(NamedTuple):
    """The first name and unit are the time's."""

    names: list[str]
    units: list[str]
    time: Array
    packed: Array  # (row, channel)
    scale: Array
    offset: Array

    def channel(self, index: int) -> Array:
        """In its own unit. The index is that of its name."""
        if not index:
            return self.time
        values = self.packed[:, index - 1].astype(float)
        return np.asarray((values - self.offset[index - 1]) / self.scale[index - 1])


def read_outb(raw: bytes, place: Place, most_rows: int) -> BinaryOutput:
    position = 0

    def take(kind: str, count: int = 1) -> Array:
        nonlocal position
        start, position = position, position + count * np.dtype(kind).itemsize
        if count < 0 or position > len(raw):
            raise place.error(f"the file ends before its header says that it should. {_CURE}")
        return np.frombuffer(raw, kind, count, start)

    if (form := int(take("<i2")[0])) not in range(1, 5):
        raise place.error("this is not OpenFAST's binary output. If it is text, end it in .out.")
    width = max(int(take("<i2")[0]), 1) if form == _LONG_NAMES else 10
    (channels, rows), (first, second) = take("<i4", 2).tolist(), take("<f8", 2)
    place.limit(rows, most_rows, "rows")
    scaling = [] if form == _UNPACKED else [take("<f4", channels), take("<f4", channels)]
    take("u1", int(take("<i4")[0]))  # the description
    words = [printable(w.decode("latin-1")).strip() for w in take(f"S{width}", 2 * channels + 2)]
    ticks = take("<i4", rows) if form == _WITH_TIMES else None
    packed = take("<f8" if form == _UNPACKED else "<i2", rows * channels)
    if position != len(raw) or min(rows, channels) < 1:
        raise place.error(f"the file is empty, or longer than its header says. {_CURE}")
    scale, offset = scaling or (np.ones(channels), np.zeros(channels))
    time = first + second * np.arange(rows) if ticks is None else (ticks - second) / first
    names, units = words[: channels + 1], [unit.strip("()") for unit in words[channels + 1 :]]
    return BinaryOutput(names, units, time, packed.reshape(rows, channels), scale, offset)
