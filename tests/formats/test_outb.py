"""OpenFAST's binary output, in each of its formats."""

import struct
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strength_blades import bar, least, verdict
from support import BLADES, needs_blades, refused

from bladecli.errors import InputError, Place
from bladecli.formats.foreign.outb import read_outb

TIME = 5 + np.arange(200) / 10
LOADS = np.column_stack([0.02 * np.sin(TIME), 0.1 + 0.05 * np.cos(3 * TIME), 1 + 0 * TIME])
NAMES, UNITS = ["Time", "RootMxb1", "RootMyb1", "RootFzb1"], ["(s)", "(kN-m)", "(kN-m)", "(kN)"]


def binary(form, loads=LOADS):
    scale, offset = np.float32([1e6, 4e5, 100]), np.float32([0, -4e4, 20])
    width = 20 if form == 4 else 10
    parts = [struct.pack("<h", form), struct.pack("<h", width) * (form == 4)]
    parts.append(struct.pack("<iidd", 3, len(TIME), *((100, -7) if form == 1 else (5, 0.1))))
    parts.append((scale.tobytes() + offset.tobytes()) * (form != 3))
    parts += [
        struct.pack("<i", 6),
        b"A test",
        "".join(x.ljust(width) for x in NAMES + UNITS).encode(),
    ]
    parts.append(np.round(100 * TIME - 7).astype("<i4").tobytes() * (form == 1))
    values = loads if form == 3 else np.round(loads * scale + offset).astype("<i2")
    return b"".join([*parts, values.tobytes()])


def deck(path, content):
    path.write_bytes(content)
    return bar(strength={"fatigue": [{"history": str(path), "start": 7.05, "hours": 1000}]})


@pytest.mark.parametrize("form", [1, 2, 3, 4])
def test_each_format_gives_what_the_text_does(form, tmp_path):
    rows = [NAMES, UNITS, *np.column_stack([TIME, LOADS]).tolist()]
    text = "".join("\t".join(map(str, row)) + "\n" for row in rows).encode()
    expected, found = (
        least(verdict(deck(tmp_path / name, content)), "fatigue")["factor"]
        for name, content in (("run.out", text), ("run.outb", binary(form)))
    )
    assert found == pytest.approx(expected, rel=3e-5)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (binary(4)[:-3], "ends before"),
        (binary(2) + b"\0\0", "longer than its header"),
        (b"Time\tRootMxb1\n", "not OpenFAST's binary output"),
        (binary(3, np.where(TIME[:, None] > 6.05, np.nan, LOADS)), "row 12 holds no finite number"),
        (binary(4).replace(b"RootMyb1", b"TwrBsMyt"), "lacks blade 1's two bending moments"),
    ],
    ids=["cut", "long", "text", "nan", "channel"],
)
def test_a_damaged_file_is_refused(content, words, tmp_path):
    assert words in refused("strength", deck(tmp_path / "run.outb", content))


@settings(max_examples=100)
@given(form=st.integers(1, 4), at=st.integers(0, 11), byte=st.integers(0, 255))
def test_a_damaged_header_never_gives_another_shape(form, at, byte):
    raw = bytearray(binary(form))
    raw[at] = byte
    with suppress(InputError):
        assert read_outb(bytes(raw), Place("run.outb"), 1000).packed.shape == LOADS.shape


@needs_blades
def test_a_real_run_agrees_with_its_own_text():
    """OpenFAST 5.0.0 wrote both. The text has four digits."""
    run = BLADES.parent / "turbines" / "iea15mw-runs" / "turbulent"
    output = read_outb(run.with_suffix(".outb").read_bytes(), Place("run.outb"), 1000)
    lines = run.with_suffix(".out").read_text().splitlines()
    first = next(i for i, line in enumerate(lines) if line.startswith("Time"))
    assert output.names == lines[first].split()
    for i, column in enumerate(np.loadtxt(lines[first + 2 :]).T):
        assert output.channel(i) == pytest.approx(column, abs=6e-4 * np.abs(column).max())
