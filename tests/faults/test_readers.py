"""Files as other programs save them. Each is read as its program reads it."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from air_rotors import POLAR, first_case, needs_rotors, published, rows, turbine
from strength_blades import verdict
from support import DECKS, refused, run, run_deck, solved

import bladecli

HERE = Path(__file__).parent
AERODYN = ("--flow", 8, "--rpm", 110, "--set", "aero.hub_radius=0.5", "--set", "rotor.blades=3")


def loads(deck, *args):
    """Thrust and delivered power, by case."""
    cases = solved("airloads", HERE / deck if isinstance(deck, str) else deck, *args)["cases"]
    return np.array([(case["thrust"], -case["power"]) for case in cases])


def test_a_windio_axis_is_stretched_to_the_rotors_diameter():
    deck = HERE / "windio-rotor-diameter/rotor.yaml"
    assert loads(deck, "--flow", 8, "--rpm", 130, "--rigid")[0] == pytest.approx(
        [1655.1, 7530.4], abs=0.1
    )
    found = bladecli.load(deck)
    assert found.blade.tip == pytest.approx(4.1) and "rotor_diameter" in " ".join(found.notes)


@pytest.mark.parametrize(
    ("folder", "tolerance"),
    [
        ("elastodyn-nodal-axes", 1e-4),
        ("elastodyn-principal-axes", 1e-3),
        ("gauge-number-clash", 1e-9),
        ("map-channels-refused", 1e-9),
        ("elastodyn-nodal-refused", 0.015),  # the other is in the chord's axes, a degree away
    ],
)
def test_openfasts_channels_give_what_the_same_loads_give_as_a_table(folder, tolerance):
    found, right = (verdict(HERE / folder / f"{name}.yaml") for name in ("deck", "right"))
    assert found["safety_factor"] == pytest.approx(right["safety_factor"], rel=tolerance)


@pytest.mark.parametrize("folder", ["cpmin-read-as-cm", "polar-title-as-heading"])
def test_a_polar_gives_what_its_plain_columns_give(folder):
    deck = HERE / folder / "deck.yaml"
    found, plain = (
        solved("airloads", deck, *more) for more in ([], ["--set", "aero.polar=plain.dat"])
    )
    assert (found["cases"], found["warnings"]) == (plain["cases"], [])


@pytest.fixture(autouse=True)
def beside_the_polars(request, monkeypatch):
    if folder := getattr(request.node, "callspec", None) and request.node.callspec.params.get(
        "folder"
    ):
        monkeypatch.chdir(HERE / folder)


@pytest.mark.parametrize(
    ("folder", "real"),
    [
        ("flap-table-chosen", [2452.7, 11163.0]),
        ("aerodyn-one-row-polar", [2424.9, 10895.8]),
        ("aerodyn-without-blcrvang", [2452.5, 11165.7]),
    ],
)
def test_against_aerodyn_4(folder, real):
    """AeroDyn's driver integrates by trapezoids, and so lies about 1 % lower."""
    assert loads(f"{folder}/main.dat", *AERODYN)[0] == pytest.approx(real, rel=0.015)


def test_an_aerodyn_blade_with_more_rows_than_its_count(tmp_path):
    for path in (HERE / "flap-table-chosen").iterdir():
        (tmp_path / path.name).write_text(path.read_text().replace("31 NumBlNds", "25 NumBlNds"))
    assert "more than 25 rows follow" in run("airloads", tmp_path / "main.dat", *AERODYN).stderr


def version_13(count, labels, table):
    return (
        f"Invented section, Cl and Cd against alpha\nSecond title\n{count} Number of airfoil "
        f"tables in this file\n{labels} Table ID parameter\n14.0 Stall angle (deg)\n"
        f"0.0 Angle of attack for minimum CD (deg)\n0.01 Minimum CD value\n{rows(table)}EOT\n"
    )


def flapped(lift):
    return POLAR[:, 1:] + [lift, 0, 0]


@pytest.mark.parametrize(
    "text",
    [
        version_13(1, "0.0", POLAR),
        version_13(2, "1.0 3.0", np.hstack([POLAR, flapped(0.1)])),
        version_13(2, "-10 30", np.hstack([POLAR[:, :1], flapped(-0.1), flapped(0.3)])),
        version_13(2, "1.0", POLAR)
        + "3.0 Reynolds number in millions\n"
        + rows(POLAR * [1, 1.1, 1, 1]),
    ],
    ids=["one", "side by side", "a flap's", "one after the other"],
)
def test_polars_of_aerodyn_13(text):
    assert first_case(turbine(polar=text)).thrust == pytest.approx(first_case(turbine()).thrust)


def test_a_hawc2_pc_file_is_refused_by_name():
    text = "1 Invented set\n1\n1 6 24.1 an airfoil\n" + rows()
    assert "HAWC2 pc file" in refused("airloads", turbine(polar=text))


BODY = "6 0 85 4.6 1.3\n12 8 130 24 2.3\n"
SCHEDULES = {
    "HAWC2 opt": "2 wind speed [m/s]  pitch [deg]  rot. speed [rpm]  aero power [kw]  "
    "aero thrust [kn]\n" + BODY,
    "HAWC2 pwr": "#  V [m/s] 1  Pitch [deg] 2  Speed [rpm] 3  Pitch Q [Nm] 4  Tip x [m] 5\n" + BODY,
    "CCBlade": "# Wind speed (m/s) \t Pitch angle (deg) \t Rotor rotational speed (rpm) \t "
    "Rotor thrust (N)\t Rotor torque coefficient\n" + BODY.replace(" ", "\t"),
    "WISDEM": "Wind [m/s];Pitch [deg];Rotor Speed [rpm];Power [MW];Tip Speed [m/s]\n"
    + BODY.replace(" ", ";").replace(".", ","),
    "OpenFAST": "WS_[m/s],BldPitch1_[deg],RotSpeed_[rpm],P_[kW],T_[kN]\n" + BODY.replace(" ", ","),
}


@pytest.mark.parametrize("program", SCHEDULES)
def test_schedules_as_programs_save_them(program):
    deck = turbine({"rpm": None, "schedule": SCHEDULES[program]}, flow=None)
    found = bladecli.load(deck)
    assert [(p.flow, p.case.rpm, p.case.pitch) for p in found.rotor.schedule] == [
        (6, 85, 0),
        (12, 130, 8),
    ]
    assert "passed over" in found.notes[0]
    del deck["rotor"]["twist_sense"]
    assert "rotor.twist_sense" in refused("airloads", deck)


def test_a_schedule_with_long_headings():
    right = [[1326.5, 4716.2], [2300.2, 21621.7]]
    assert loads("schedule-headings/deck.yaml") == pytest.approx(np.array(right), abs=0.1)


def test_a_windio_file_without_structure_runs_on_a_schedule():
    row = "rotor.schedule={flow: [8], rpm: [110], pitch: [0]}"
    found = loads("windio-schedule-refused/rotor.yaml", "--set", row)
    assert found[0] == pytest.approx([2248.9, 11094.8], abs=0.1)


def test_a_schedules_pitch_in_radians():
    deck = HERE / "schedule-pitch-radians/deck.yaml"
    assert "not radians" in run_deck("airloads", deck).stderr
    named = ("--set", "rotor.schedule.pitch=0 0 0.096 0.1536 rad")
    assert solved("airloads", deck, *named)["warnings"] == []
    assert loads(deck, *named)[-1] == pytest.approx([2085, 19738], rel=1e-3)


def test_a_row_of_units_is_converted():
    assert solved("airloads", HERE / "units/a.yaml")["cases"][0]["flow"] == 8.04672
    assert verdict(HERE / "units/h.yaml")["safety_factor"] == pytest.approx(0.5333, abs=1e-4)


@pytest.mark.parametrize("row", ["1000\t1,500", "#N/A\t1500"])
@pytest.mark.parametrize("count", [1100, 21_000])
def test_a_long_history_is_refused_as_a_short_one_is(row, count, tmp_path):
    lines = [f"{i}\t{100 + 50 * (i % 2)}" for i in range(count)]
    lines[1000] = row
    (tmp_path / "h.txt").write_text("time\tflap_moment\n" + "\n".join(lines) + "\n")
    (tmp_path / "h.yaml").write_text((HERE / "units/h.yaml").read_text())
    assert "h.txt, line 1002" in refused("strength", tmp_path / "h.yaml")


def test_a_uiuc_table_needs_its_tip_radius():
    deck = HERE / "uiuc-table/deck.yaml"
    assert "aero.tip_radius" in refused("airloads", deck)
    blade = bladecli.load(deck, ["aero.tip_radius=127 mm"]).aero.blade
    assert np.array([blade.radius, blade.chord, blade.twist]) == pytest.approx(
        np.array([[1, 5], [0.65, 0.25], [35, 10]])
    )


def test_a_turbine_under_cut_in_is_solved():
    assert len(solved("modes", HERE / "motoring/a.yaml")["cases"]) == 2


@needs_rotors
def test_the_nrel_5mw_motors_at_low_wind():
    found = loads(published("nrel5mw"), "--rpm", 12.1, "--flow", "2.5:4:0.5")
    assert len(found) == 4 and (found[:, 0] > 0).all() and found[0, 1] < 0


def test_a_pointed_tip():
    deck = HERE / "pointed-tip/deck.yaml"
    nearly, quite = (
        solved("modes", deck, *more)["mass"] for more in ([], ["--set", "layup.chord.3=0"])
    )
    assert quite == pytest.approx(nearly, rel=1e-3)
    assert "exceeds the chord" in refused("check", deck, "--set", "layup.layers.1.thickness=0.5")


def test_a_radius_that_is_off_by_round_off():
    assert verdict(HERE / "tip-radius/deck.yaml")["along_span"]["radius"][-1] == 0.6 * 3


def test_a_storm_meets_aerodyns_chord():
    """The moment of 1.3 q c about the root, with the chord linear between the file's stations."""
    span = np.linspace(0, 60, 6001)
    chord = np.interp(span, np.arange(0, 61, 12), [3.5, 4.2, 3.5, 2.7, 2, 1.2])
    moment = 1.3 * 0.5 * 1.225 * 70**2 * np.mean(chord * span) * 60
    stiff = ("--set", "blade.ei_flap=1e13", "--set", "blade.ei_lag=1e13")
    case = solved("moments", HERE / "prebend-arm/storm.yaml", *stiff)["cases"][0]
    assert case["flap_moment"][0] == pytest.approx(moment, rel=1e-3)


def test_diff_gives_a_halved_stiffness_as_half(tmp_path):
    deck, old, new = HERE / "diff-percent/a.yaml", tmp_path / "old.json", tmp_path / "new.json"
    run("moments", deck, "-o", old)
    run("moments", deck, "-o", new, "--set", "blade.ei_flap.3=5e5")
    assert "ei_min[2]: 1000000 -> 500000 (50 %" in run("diff", old, new, "--rtol", 0.1).stdout


def bladecli_process(*args, threads=1, **more):
    env = {"OPENBLAS_NUM_THREADS": str(threads), "OPENBLAS_THREAD_TIMEOUT": "4"}
    return subprocess.run([sys.executable, "-m", "bladecli", *args], env=env, check=False, **more)


def test_diff_finds_no_round_off_between_threads(tmp_path):
    paths = [tmp_path / f"{threads}.json" for threads in (1, 2)]
    for threads, path in enumerate(paths, 1):
        bladecli_process("modes", DECKS / "swept-strip.yaml", "-o", path, threads=threads)
    assert run("diff", *paths).exit_code == 0


def test_the_standard_input_is_not_overwritten(tmp_path):
    text, path = (DECKS / "helicopter.yaml").read_text(), tmp_path / "deck.yaml"
    path.write_text(text)
    with path.open() as deck:
        assert bladecli_process("modes", "-", "-o", path, stdin=deck).returncode == 2
    assert path.read_text() == text


def test_too_many_loads_for_json_are_refused(monkeypatch):
    monkeypatch.setattr("bladecli.methods.airloads.report._MOST_SECTIONS", 500)
    assert "--format csv" in refused("airloads", turbine(flow="4:20:1"), "--format", "json")
