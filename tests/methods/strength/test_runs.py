"""Many runs of OpenFAST at many radii: equivalent loads, the Weibull wind, and the life."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strength_blades import bar, least, verdict
from support import TURBINES, needs_blades, refused

import bladecli
from bladecli.methods.strength.histories import Weibull

TIME = np.arange(401) / 20
BLADE = "--- blade ---\nSmall\n2 NBlInpSt\nBlFract StrcTwst BMassDen FlpStff EdgStff\n"
BLADE += "0 0 5 1e5 1e6\n1 0 5 1e5 1e6\n"
MAIN = (
    '--- ElastoDyn ---\nSmall\n3 NumBl\n{} TipRad\n{} HubRad\n4 BldNodes\n"blade.dat" BldFile(1)\n'
)
MAIN += "1 NBlGages\n3, 4 BldGagNd\n"


def save(path, wind, size, names=("RootM{}b1", "Spn1ML{}b1", "B1N001ML{}", "B1N004ML{}")):
    """At 0.5 Hz, the k-th place has a flap range of 2 size / k in N m, and half of that in lag."""
    wave = size * np.cos(np.pi * TIME) / 1e3
    loads = {n.format(x): wave / k / (1 + (x == "x")) for k, n in enumerate(names, 1) for x in "xy"}
    top = "\t".join(["Time", "Wind1VelX", *loads]) + "\n(s)\t(m/s)" + "\t(kN-m)" * len(loads)
    np.savetxt(
        path, np.column_stack([TIME, wind + 0 * TIME, *loads.values()]), header=top, comments=""
    )


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "blade.dat").write_text(BLADE)
    (tmp_path / "ed.dat").write_text(MAIN.format(9, 1))
    for name, wind, size in (("a", 6.1, 10), ("b", 5.9, 20), ("c", 14, 40)):
        save(tmp_path / f"{name}.out", wind, size)
    return tmp_path


def ranges(deck, load="flap_moment", slope=4):
    found = bladecli.strength(bladecli.load(deck)).equivalent_loads
    return {one.radius: one.range for one in found if (one.load, one.slope) == (load, slope)}


def imported(folder, strength=None, **item):
    fatigue = [{"history": str(folder / "*.out")} | item]
    return {
        "units": "si",
        "import": str(folder / "ed.dat"),
        "strength": {"fatigue": fatigue} | (strength or {}),
    }


def test_a_pattern_is_read_at_every_gauge_and_node_of_a_blade_without_geometry(folder):
    root = 2 * (0.5 * (10**4 + 20**4 + 40**4) / 3) ** 0.25
    assert ranges(imported(folder)) == pytest.approx(
        {1: root, 6: root / 2, 2: root / 3, 8: root / 4}
    )
    assert ranges(imported(folder, node=4), "lag_moment") == pytest.approx({8: root / 8})
    assert verdict(imported(folder))["verdict"] == "incomplete"


def test_a_node_never_stands_in_for_the_gauge_of_its_number(folder):
    for name in "abc":
        save(folder / f"{name}.out", 8, 1, ("B1N001ML{}",))
    assert list(ranges(imported(folder))) == [2]
    assert "gauge 1" in refused("strength", imported(folder, gauge=1))


def test_the_wind_shares_the_years_by_the_speed_nearest_to_each_run(folder):
    calm = 1 - math.exp(-math.pi / 4 * (10 / 8) ** 2)
    root = 2 * (0.5 * (calm * (10**4 + 20**4) / 2 + (1 - calm) * 40**4)) ** 0.25
    assert ranges(imported(folder, {"wind": {"mean": 8}}))[1] == pytest.approx(root)
    swapped = ranges(imported(folder, {"wind": {"mean": 8}}, flow=[14, 14, 6]))[1]
    assert swapped == pytest.approx(
        2 * (0.5 * ((1 - calm) * (10**4 + 20**4) / 2 + calm * 40**4)) ** 0.25
    )


@given(st.lists(st.floats(0, 30), min_size=1, max_size=20), st.floats(3, 12), st.floats(1, 4))
def test_the_shares_add_up_to_all_time(winds, mean, shape):
    shares = Weibull(mean, shape).shares(np.array(winds), np.arange(len(winds)) + 1.0, 0.45)
    assert shares.sum() == pytest.approx(1) and shares.min() >= 0


def test_the_damage_of_many_runs_is_that_of_each_as_an_item_of_its_own(folder):
    blade = bladecli.load(bar()).blade
    (folder / "ed.dat").write_text(MAIN.format(blade.tip, blade.root))
    calm, item = 1 - math.exp(-math.pi / 4 * (10 / 8) ** 2), {"turbine": str(folder / "ed.dat")}
    whole = {
        "years": 2,
        "wind": {"mean": 8},
        "fatigue": [item | {"history": str(folder / "*.out")}],
    }
    shares = {"a": calm / 2, "b": calm / 2, "c": 1 - calm}
    apart = [{"history": str(folder / f"{n}.out"), "hours": 17532 * x} for n, x in shares.items()]
    together, each = (verdict(bar(strength=own)) for own in (whole, {"fatigue": apart}))
    assert least(together, "fatigue")["damage"] == pytest.approx(
        least(each, "fatigue")["damage"], 1e-5
    )
    assert least(together, "stress")["factor"] == pytest.approx(
        least(each, "stress")["factor"], 1e-6
    )
    assert sum(factor is not None for factor in together["along_span"]["fatigue"]) == 4


@pytest.mark.parametrize(
    ("strength", "item", "words"),
    [
        ({}, {"history": "none/*.outb"}, "no file matches"),
        ({}, {"gauge": 2}, "1 gauges and 4 nodes"),
        ({}, {"gauge": [0, 1], "radius": 2}, "a radius of its own"),
        ({"wind": {"mean": 8}}, {"hours": 5}, "no `hours` or `count`"),
        ({"wind": {"mean": 8}}, {"flow": [1, 2]}, "2 values for 3 files"),
    ],
)
def test_refusals(strength, item, words, folder):
    assert words in refused("strength", imported(folder, strength, **item))


def test_runs_of_another_model_are_refused(folder):
    save(folder / "d.out", 8, 1, ("RootM{}b1",))
    assert "d.out" in refused("strength", imported(folder))
    save(folder / "a.out", 8, 1, ("B1N001ML{}", "B1N005ML{}"))
    assert "more nodes" in refused("strength", imported(folder))


@needs_blades
@pytest.mark.parametrize("name", ["turbulent.out", "turbulent.outb"])
def test_equivalent_loads_of_a_real_run_against_the_rainflow_package(name):
    item = {"history": str(TURBINES / "iea15mw-runs" / name), "start": 10}
    deck = {
        "units": "si",
        "import": str(TURBINES / "iea15mw/ed.dat"),
        "strength": {"fatigue": [item]},
    }
    expected = {("flap_moment", 10): (27108.6, 20067.3), ("lag_moment", 4): (23157.7, 11365.8)}
    for kind, (root, gauge) in expected.items():
        found = ranges(deck, *kind)
        assert list(found) == pytest.approx([3.97, 23.86])
        assert list(found.values()) == pytest.approx([1e3 * root, 1e3 * gauge], rel=1e-4)
