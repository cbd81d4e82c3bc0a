"""Histories in long tables and in OpenFAST's text output."""

import io
from types import SimpleNamespace

import numpy as np
import pytest
from strength_blades import bar, history_table
from support import refused

import bladecli
from bladecli.formats import histories as columns
from bladecli.methods.strength.cases import turned_loads
from bladecli.methods.strength.solver import with_histories
from bladecli.progress import silent

TIME = np.arange(20_100) / 100
FLAP = np.round(30 * np.sin(TIME) + 0.25, 3)
LONG = history_table(time=TIME, flap_moment=FLAP, lag_moment=-FLAP)


def deck_of(tmp_path, text, encoding="utf-8", **item):
    (tmp_path / "loads.out").write_bytes(text.encode(encoding))
    return bar(strength={"fatigue": [{"history": str(tmp_path / "loads.out")} | item]})


def read(deck):
    """The first item's loads at its first radius, and their axes."""
    store = io.BytesIO()
    item = with_histories(bladecli.load(deck), store, silent)[0].fatigue[0]
    loads, axes = item.series(0, store)
    return SimpleNamespace(
        loads=loads,
        axes=axes,
        radius=item.radii[0],
        times=item.times[0, 0],
        absent=item.absent,
        channels=item.channels,
    )


def output(channels, rows="0.0\t{}\n0.5\t{}\n"):
    """Channel i holds i, then ten times that."""
    units = [
        "(kN)" if "F" in name[2:].replace("Flp", "") else "(deg)" if "Pitch" in name else "(kN-m)"
        for name in channels
    ]
    values = np.arange(1, len(channels) + 1)
    top = "\nPredictions were generated using OpenFAST\n\nDescription: a test\n\n"
    body = rows.format(*("\t".join(f"{x:10.3E}" for x in values * size) for size in (1, 10)))
    return top + "\t".join(["Time", *channels]) + "\n" + "\t".join(["(s)", *units]) + "\n" + body


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (LONG, "utf-8"),
        ("Test run\n" + LONG.upper().replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (LONG.replace(",", ";").replace(".", ",") + ";;\n", "utf-8-sig"),
        (LONG.replace(",", "   "), "cp1252"),
    ],
    ids=["csv", "tabs", "semicolons", "spaces"],
)
def test_a_long_table_reads_alike_however_it_was_saved(text, encoding, tmp_path):
    found = read(deck_of(tmp_path, text, encoding, radius=0, axes="section"))
    assert np.array_equal(found.loads[:, [3, 4]], np.column_stack([FLAP, FLAP]))


@pytest.mark.parametrize(
    ("row", "words"), [("201,nan,1", "'nan'"), ("201,1", "2 values"), ("201,1,5,2,5", "5 values")]
)
def test_a_fault_deep_in_a_long_table_is_refused_at_its_line(row, words, tmp_path):
    message = refused("strength", deck_of(tmp_path, f"{LONG}{row}\n", radius=0, axes="section"))
    assert "20102" in message and words in message


def test_too_many_rows_are_refused_by_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(columns, "MOST_ROWS", 20_000)
    assert "limit of 20000 rows" in refused(
        "strength", deck_of(tmp_path, LONG, radius=0, axes="section")
    )


@pytest.mark.parametrize(
    ("channels", "item", "axes"),
    [
        ("RootFxb1 RootFyb1 RootFzc1 RootMxb1 RootMyb1 RootMzc1", {}, "blade"),
        ("RootFxb2 RootFyb2 RootFzb2 RootMEdg2 RootMFlp2 RootMzb2 RootMyb1", {"blade": 2}, "blade"),
        ("B1RootFxr B1RootFyr B1RootFzr B1RootMxr B1RootMyr B1RootMzr", {}, "blade"),
        ("RootFxc1 RootFyc1 RootFzc1 RootMIP1 RootMOoP1 RootMzc1 BldPitch1", {}, "rotor"),
        (
            "Spn2FLxb1 Spn2FLyb1 Spn2FLzb1 Spn2MLxb1 Spn2MLyb1 Spn2MLzb1",
            {"gauge": 2, "radius": 0.5},
            "principal",
        ),
        *(
            (" ".join(f"B1N012{name}" for name in names.split()), {key: 12, "radius": 0.5}, axes)
            for names, key, axes in (
                ("FLx FLy FLz MLx MLy MLz", "node", "principal"),
                ("Fx Fy FzL Mx My Mz", "gauge", "principal"),
                ("FLxNT FLyNT FLz MLxNT MLyNT MLzNT", "node", "blade"),
                ("FxL FyL FzL MxL MyL MzL", "node", "blade"),
                ("_FxL _FyL _FzL _MxL _MyL _MzL", "node", "section"),
            )
        ),
        (
            "B1N3Fxl B1N3Fyl B1N3Fzl B1N3Mxl B1N3Myl B1N3Mzl B1N31Myl",
            {"gauge": 3, "radius": 0.5},
            "section",
        ),
    ],
)
def test_openfasts_channels_are_the_six_section_loads(channels, item, axes, tmp_path):
    found = read(deck_of(tmp_path, output(channels.split()), **item))
    assert found.loads == pytest.approx(np.outer([1e3, 1e4], np.arange(1, 7)))
    assert found.axes.name == axes
    assert found.axes.nose_up.tolist() == ([-7, -70] if axes == "rotor" else [0])


def test_openfasts_loads_are_converted_to_the_decks_units(tmp_path):
    deck = deck_of(tmp_path, output(["RootMxb1", "RootMyb1"])) | {"units": "ips"}
    assert read(deck).loads[0, 3] == pytest.approx(8850.746)


@pytest.mark.parametrize(
    ("text", "item", "words"),
    [
        (output(["RootMyb1"]), {}, "RootMxb1 and RootMyb1"),
        (output(["RootMxc1", "RootMyc1"]), {}, "add BldPitch1"),
        (output(["-RootMxb1", "RootMyb1"]), {}, "sign reversed"),
        (output(["RootMxb1", "RootMyb1"]).rstrip()[:-4], {}, "ends inside a number"),
        (output(["RootMxb1", "RootMyb1"]), {"radius": 0.5}, "without `gauge`"),
        (output(["RootMxb1", "RootMyb1"]), {"start": 0.2}, "two rows"),
        (output(["RootMxb1", "RootMyb1"]).replace("kN-m", "kN"), {}, "wrong dimension"),
        (output(["RootMxb1", "RootMyb1"]) + "1.0\t2.0\n", {}, "2 values"),
    ],
    ids=range(8),
)
def test_an_output_that_cannot_serve_is_refused(text, item, words, tmp_path):
    assert words in refused("strength", deck_of(tmp_path, text, **item))


def test_only_strength_reads_a_history(tmp_path):
    deck = deck_of(tmp_path, "no table", radius=0, axes="section")
    assert bladecli.modes(bladecli.load(deck)).cases
    assert "is an input" in refused("modes", deck, "-o", tmp_path / "loads.out")


@pytest.mark.parametrize(
    ("untwisted", "turned", "twist"),
    [
        ((-249519, 1346460), (-600674, 1230270), 15.595),  # BeamDyn's RootM.r and N001_M.L
        ((-221.703, 4254.2), (-1101.36, 4115.14), 12.0),  # ElastoDyn's RootM.c and RootM.b
        ((-932.154, 3077.06), (-1644.31, 2762.87), 13.905),  # its N005M.L and N005ML.
    ],
)
def test_loads_turn_as_in_a_run_of_openfast(untwisted, turned, twist):
    """The IEA 15 MW in OpenFAST 4.2.1. The angles are its twist or pitch, toward feather."""
    found = turned_loads(np.array([0, 0, 0, *untwisted, 0]), np.radians(-twist))
    # BeamDyn's root section is tilted by the prebend, which mixes in a little of the torque.
    assert found[3:5] == pytest.approx(turned, abs=1.5e-3 * np.hypot(*turned))
