"""`airloads` as a user runs it: the reports, the deck's keys, and where the model fails."""

import csv
import io
import json

import numpy as np
import pytest
from air_rotors import POLAR, first_case, propeller, rows, turbine
from support import DECKS, refused, report, run_deck, solved

import bladecli

INCH, POUND = 0.0254, 4.4482216152605
BEAM = {"radius": [0.5, 1.5, 3, 5], "mass": 5, "ei_flap": 1e5, "ei_lag": 1e6}


def warnings(deck, *args):
    result = run_deck("airloads", deck, *args, "--format", "json")
    found = json.loads(result.stdout)["warnings"]
    assert all(warning in result.stderr for warning in found)
    return " ".join(found)


def test_the_text_says_which_way_the_power_goes():
    assert "THE ROTOR DELIVERS" in report("airloads", turbine())
    assert "THE ROTOR ABSORBS" in report("airloads", propeller())
    assert "AT REST" in report("airloads", turbine(), "--rpm", 0)
    assert warnings(turbine()) == warnings(propeller()) == ""


def test_a_case_in_a_map_is_the_case_alone():
    cases = solved("airloads", turbine(), "--flow", "6,20", "--rpm", "60,110", "--pitch", "0,9")
    cases = cases["cases"]
    assert [(c["pitch"], c["rpm"], c["flow"]) for c in cases[:3]] == [
        (0, 60, 6),
        (0, 60, 20),
        (0, 110, 6),
    ]
    for case in cases:
        alone = first_case(turbine({"rpm": case["rpm"], "pitch": case["pitch"]}, flow=case["flow"]))
        assert (case["thrust"], case["power"]) == pytest.approx((alone.thrust, alone.power), 1e-10)
        assert case["flap_load"] == pytest.approx(alone.flap_load, rel=1e-6, abs=1e-5)


def test_the_coefficients_are_as_each_field_defines_them():
    wind = solved("airloads", turbine())["cases"][0]
    assert wind["turbine_cp"] == pytest.approx(-wind["power"] / (0.6125 * np.pi * 25 * 8**3))
    assert wind["propeller_ct"] is wind["hover_ct"] is None
    static, flying = solved("airloads", propeller(), "--flow", "0,-20")["cases"]
    assert flying["efficiency"] == pytest.approx(20 * flying["thrust"] / flying["power"])
    assert static["propeller_ct"] / static["hover_ct"] == pytest.approx(np.pi**3 / 4)
    ideal = static["thrust"] ** 1.5 / np.sqrt(2 * 1.225 * np.pi * 0.49)
    assert static["figure_of_merit"] == pytest.approx(ideal / static["power"])


def test_inches_and_pounds():
    deck = turbine(flow=8 / INCH) | {"units": "ips"}
    for key in ("radius", "chord"):
        deck["aero"][key] = [value / INCH for value in deck["aero"][key]]
    ips, si = first_case(deck), first_case(turbine())
    assert (ips.thrust * POUND, ips.power * POUND * INCH) == pytest.approx((si.thrust, si.power))
    assert f"DELIVERS {-si.power / 745.69987:.3f} HP" in report("airloads", deck)


def test_csv_by_case_and_by_radius():
    def table(*more):
        text = report("airloads", turbine(), "--flow", "7,8", "--format", "csv", *more)
        return list(csv.DictReader(io.StringIO(text)))

    case = first_case(turbine())
    assert [row["flow"][0] for row in table()] == ["7", "8"]
    assert float(table()[1]["power"]) == pytest.approx(case.power, rel=1e-6)
    loads = [float(row["flap_load"]) for row in table("--span")[-len(case.flap_load) :]]
    assert loads == pytest.approx(case.flap_load, abs=1e-4)


def test_the_picture(tmp_path):
    pytest.importorskip("matplotlib")
    report("airloads", turbine(), "--flow", "6:9:1", "--pitch", "0,5", "--plot", tmp_path / "a.svg")
    drawn = (tmp_path / "a.svg").read_text()
    assert all(words in drawn for words in ("Power delivered (W)", "Flow (m/s)", "5 deg"))


def test_the_shape_is_the_blades_own_or_a_table():
    shape = {key: turbine()["aero"][key] for key in ("radius", "chord", "twist")}
    bare = dict.fromkeys(shape)
    lines = [
        "radius chord twist polar",
        *(f"{r} {c} {t} foil" for r, c, t in zip(*shape.values(), strict=True)),
    ]
    decks = [
        turbine(**bare) | {"blade": BEAM | shape},
        turbine(**bare, polar=None, table="\n".join(lines)) | {"data": {"foil": rows()}},
        turbine(polar=POLAR.tolist()),
    ]
    assert [first_case(deck, "airloads.rigid=true").thrust for deck in decks] == pytest.approx(
        [first_case(turbine()).thrust] * 3
    )


def test_a_step_in_the_chord():
    deck = turbine({"rpm": 0}, radius=[1, 2, 2, 4], chord=[0.4, 0.4, 0.1, 0.1], twist=0)
    wide = turbine({"rpm": 0}, radius=[1, 4], chord=0.2, twist=0, polar="0 0 1\n-180 0 1\n180 0 1")
    deck["aero"]["polar"] = wide["aero"]["polar"]
    assert first_case(deck).thrust == pytest.approx(first_case(wide).thrust, rel=1e-5)


def test_where_the_quarter_chord_lies():
    def ahead(deck, *settings):
        blade = bladecli.load(deck, settings).aero.blade
        return np.interp(1.5, blade.radius, blade.ahead)

    assert ahead(turbine()) == 0
    assert ahead(turbine(pitch_axis=0.4)) == pytest.approx(0.15 * 0.48)
    assert ahead(DECKS / "turbine.yaml") == pytest.approx(0.05 * 0.48)
    material = {"modulus": 7e10, "poisson": 0.3, "density": 2700}
    bar = {"radius": [1, 2], "chord": 0.2, "thickness": 0.02, "setting_angle": 90}
    solid = turbine(radius=None, chord=None, twist=None) | {"solid": bar | {"material": material}}
    assert ahead(solid) == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (propeller({"rpm": 3200}), "Mach number is 0.69"),
        (turbine({"rpm": 60}, flow=25), "in deep stall"),
        (turbine({"rpm": 60}, flow=25), "beyond the polars' data"),
        (turbine({"twist_sense": "nose_up"}), "rotor.twist_sense"),
        (turbine(twist=[0.38, 0.17, 0.05, 0]), "radians"),
        (turbine(flow=-8), "A turbine's flow is positive"),
        (propeller({"twist_sense": "feather"}, flow=0), "rotor.twist_sense"),
        (turbine() | {"blade": BEAM | {"radius": [0.5, 6]}}, "the blade at 6"),
        (turbine({"rpm": 0}, flow=0), "no load"),
    ],
)
def test_warnings(deck, words):
    assert words in warnings(deck)


def test_the_span_beyond_the_data():
    """At rest, the angle of attack is the twist's complement: past 20 deg on 3/4 of this span."""
    case = first_case(turbine({"rpm": 0}, radius=[1, 5], chord=0.3, twist=[80, 40]))
    assert case.beyond_data == pytest.approx(0.75, abs=0.03)
    assert first_case(turbine()).beyond_data == 0


@pytest.mark.parametrize("flow", [0.5, 5, 30])
def test_descent_is_refused(flow):
    assert "descent" in refused("airloads", propeller(flow=flow), status=3)
    flexible = propeller(flow=flow) | {"blade": BEAM | {"radius": [0.15, 0.7]}}
    for command in ("airloads", "moments"):
        assert "descent" in refused(command, flexible, status=3)


def test_a_refused_case_leaves_the_others():
    found = solved("airloads", propeller(), "--flow", "-20,0.5")
    assert [[case["flow"] for case in found[key]] for key in ("cases", "refused")] == [[-20], [0.5]]
    assert "1 case is left out" in " ".join(found["warnings"])
    assert "supersonic" in refused("airloads", propeller({"rpm": 5000}), status=3)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (turbine(flow=None), "aero.flow: this is missing"),
        (turbine({"blades": None}), "rotor.blades"),
        (turbine(polar=None), "aero.polar: this is missing"),
        (turbine(chord=None), "aero.chord: this is missing"),
        (turbine(radius=None), "aero.radius: this is missing"),
        (turbine(chord=0), "the chord is zero"),
        (turbine(polar=[rows(), rows()]), "2 polars for 4 radii"),
        (turbine(polar="tihn") | {"data": {"thin": rows()}}, "thin"),
        (turbine(hub_radius=0.6), "from 0 to the first station's, 0.5"),
        (turbine(**{"import": "a.dat"}), "`import` gives this too"),
        (turbine({"rpm": "1:1000:1"}, flow="1:200:1"), "exceed the limit"),
        (turbine(radius="1:3000:1", chord=1, twist=0), "exceed the limit of 2000"),
        ({"units": "si", "blade": BEAM}, "aero: this is missing"),
    ],
)
def test_bad_input(deck, words):
    assert words in refused("airloads", deck)


def test_other_commands_need_a_structure():
    assert "only `airloads` takes" in refused("modes", turbine())
