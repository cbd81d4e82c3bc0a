"""The coned, tilted and bent rotor: against closed forms, and against runs of OpenFAST 4.2.1."""

import shutil

import numpy as np
import pytest
from air_rotors import POLAR, first_case, rows, turbine
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DECKS, TURBINES, needs_blades, refused, run_deck, solved

import bladecli

IEA = TURBINES / "iea15mw"
BEAM = {"radius": [0.5, 5], "mass": 5, "ei_flap": 1e5, "ei_lag": 1e6, "gj": 2e3}
BEAM |= {"inertia_normal": 0.02}
STIFF = BEAM | {"ei_flap": 1e13, "ei_lag": 1e13, "gj": 1e13}
TOWER = {"nacelle": {"overhang": -0.9, "tilt": -5}, "tower": {"diameter": 0.4}}
# Flow, rpm and pitch; then thrust (kN), power (kW), tip flap (m) and root flap moment (kN m).
BEM_MOD_1 = [
    (8, 5.68, 0, 1345.7, 6974.7, 9.8327, 34853),
    (10.59, 7.56, 0, 2207.8, 15570, 14.73, 54985),
    (15, 7.56, 11.5, 798.56, 9493.1, 1.3943, 16040),
    (25, 7.56, 22.9, 247.55, 1204.1, -6.7555, -4775.4),
    (25, 7.56, 20, 904.97, 17711, -2.0072, 11999),
]
BEM_MOD_2 = [
    (10.59, 7.56, 0, 2220.4, 15658, 14.889, 55371),
    (15, 7.56, 11.5, 810.04, 9678.5, 1.546, 16403),
    (25, 7.56, 22.9, 349.95, 4184.2, -5.407, -1479),
    (25, 7.56, 20, 951.68, 18980, -1.372, 13496),
]


def scheduled(path, points, *more):
    flow, rpm, pitch = (list(column) for column in list(zip(*points, strict=True))[:3])
    schedule = f"rotor.schedule={{flow: {flow}, rpm: {rpm}, pitch: {pitch}}}"
    return bladecli.load(path, [schedule, *more])


@needs_blades
@pytest.mark.parametrize(("model", "points"), [(1, BEM_MOD_1), (2, BEM_MOD_2)])
def test_the_flexible_iea_15_mw_against_beamdyn(model, points, tmp_path):
    folder = shutil.copytree(IEA, tmp_path / "iea", copy_function=shutil.copyfile)
    main = folder / "ad.dat"
    main.write_text(main.read_text().replace("1                      BEM_Mod", f"{model} BEM_Mod"))
    found = bladecli.moments(scheduled(folder / "level.fst", points)).cases
    ours = [
        (c.thrust / 1e3, -c.power / 1e3, c.span.deflection[-1, 0], c.span.moment[0, 0] / 1e3)
        for c in found
    ]
    errors = np.abs(ours - np.array(points)[:, 3:]) / BEM_MOD_1[1][3:]
    assert (errors < [0.006, 0.025, 0.015, 0.006]).all()


@needs_blades
def test_the_rigid_tilted_iea_15_mw_against_aerodyn():
    points = [
        (5, 5, 2.9, 557.1, 2910.6),
        (10.59, 7.56, 0, 2483.7, 20054),
        (25, 7.56, 22.9, 752.08, 18773),
    ]
    found = bladecli.airloads(scheduled(IEA / "tilted.fst", points, "airloads.rigid=true")).cases
    ours = [(case.thrust / 1e3, -case.torque / 1e3) for case in found]
    assert ours == pytest.approx(np.array(points)[:, 3:], rel=0.017)


@needs_blades
def test_the_parked_iea_15_mw_against_aerodyn_and_beamdyn():
    """The root's moments in MN m, flapwise and edgewise, at a pitch of 90 degrees."""
    rigid = {
        0: (12.8, -1.31),
        8: (79.43, 9.76),
        -15: (-75.03, 14.85),
        15: (113.73, 27.56),
        -30: (-60.06, 7.0),
    }
    storm = ["rotor.pitch=90", f"moments.wind={{speed: 70, yaw: {list(rigid)}}}"]
    cases = bladecli.moments(
        bladecli.load(IEA / "level.fst", [*storm, "airloads.rigid=true"])
    ).cases
    ours = [-case.span.moment[0, ::-1] / 1e6 for case in cases]
    assert ours == pytest.approx(np.array([*rigid.values()]), abs=2.4)
    bent = bladecli.moments(bladecli.load(IEA / "level.fst", [*storm, "moments.wind.yaw=0"])).cases[
        0
    ]
    assert -bent.span.moment[0, 1] / 1e6 == pytest.approx(0.09, abs=0.8)
    assert bent.span.torsion[-1] == pytest.approx(-0.0573, rel=0.01)


@needs_blades
def test_the_clearance_against_elastodyn():
    deck = {
        "units": "si",
        "import": str(IEA / "ed_tilted.dat"),
        "aero": {"import": str(IEA / "ad.dat")},
    }
    deck |= {
        "support": {"tower": {"diameter": 0}},
        "moments": {"flow": 8, "gravity": {"azimuth": 180}},
    }
    assert solved("moments", deck)["cases"][0]["tower_clearance"] == pytest.approx(23.23, abs=0.08)


def test_a_coned_rotor_is_a_flat_one_in_the_wind_and_at_the_speed_that_its_blades_meet():
    cos, polar = np.cos(np.radians(20)), rows(POLAR[:, :3])
    chord = (np.array(turbine()["aero"]["chord"]) / cos).tolist()  # the same solidity
    flat = first_case(turbine({"rpm": 110 * cos}, flow=8 * cos, chord=chord, polar=polar))
    coned = first_case(turbine({"precone": 20}, polar=polar))
    assert coned[2:4] == pytest.approx((flat.thrust * cos**2, flat.torque * cos**2))
    tilted = first_case(turbine(flow=8 / cos), "support.nacelle.tilt=20")
    assert tilted.thrust == pytest.approx(first_case(turbine()).thrust)


def test_a_parked_swept_blade_meets_the_wind_across_its_axis():
    """A wind along the pitch axis' normal meets a blade that leans by 45 degrees at cos 45."""
    shape = {"radius": [1, 3], "chord": 0.2, "twist": 0, "flow": 10}
    straight = turbine({"rpm": 0}, **shape) | {"blade": STIFF | {"radius": [1, 3]}}
    leaning = straight | {"blade": straight["blade"] | {"prebend": [0, 2]}}
    assert first_case(leaning).thrust == pytest.approx(first_case(straight).thrust / 2, rel=1e-4)


@settings(max_examples=4)
@given(st.floats(-15, 15), st.floats(-0.6, 0.6), st.floats(-0.6, 0.6), st.floats(0, 8))
def test_a_stiff_blade_has_the_rigid_loads_whatever_its_shape(cone, prebend, sweep, pitch):
    blade = STIFF | {"prebend": [0, prebend], "sweep": [0, sweep]}
    deck = turbine({"precone": cone, "pitch": pitch}) | {"blade": blade}
    stiff, rigid = first_case(deck), first_case(deck, "airloads.rigid=true")
    assert stiff[2:6] == pytest.approx(rigid[2:6], rel=3e-3, abs=2.0)
    assert stiff.flap_load == pytest.approx(rigid.flap_load, rel=1e-4)


def test_airloads_and_moments_agree_and_a_map_repeats_its_single_cases():
    deck = turbine(flow=[6, 6.5, 7, 7.5, 8], pitch_axis=0.4) | {"blade": BEAM}
    mapped, bent = (
        solved("airloads", deck)["cases"][-1],
        solved("moments", deck, "--set", "aero.flow=8")["cases"][0],
    )
    for key in ("thrust", "power"):
        assert mapped[key] == pytest.approx(bent[key], rel=1e-4)
    assert (mapped["flap"][-1], mapped["torsion"][-1]) == pytest.approx(
        (bent["flap"][-1], bent["torsion"][-1]), rel=2e-4
    )
    rigid = [
        solved(command, deck, "--rigid")["cases"][-1]["thrust"]
        for command in ("airloads", "moments")
    ]
    assert (
        rigid[0] == pytest.approx(rigid[1], rel=1e-3)
        and abs(rigid[0] / mapped["thrust"] - 1) > 0.02
    )


def test_a_point_that_diverges_is_left_out_of_a_map():
    deck = turbine({"rpm": [30, 40, 300]}, pitch_axis=0.7, flow=2) | {"blade": BEAM | {"gj": 1500}}
    found = solved("airloads", deck)
    assert [case["rpm"] for case in found["cases"]] == [30, 40]
    assert "diverges" in found["refused"][0]["reason"]


def test_a_storm_has_the_polars_lift_and_drag():
    """Feathered, and yawed by 10 degrees: cl is 1.35 and cd 0.02, across the wind and along it."""
    deck = turbine({"pitch": 90}, radius=[1, 3], chord=0.2, twist=0, flow=None)
    deck |= {
        "blade": STIFF | {"radius": [1, 3]},
        "moments": {"wind": {"speed": 30, "yaw": [10, -11]}},
    }
    cases, force = solved("moments", deck)["cases"], 0.5 * 1.225 * 900 * 0.4
    for case, (yaw, cl, cd, _) in zip(cases, POLAR[[3, 1]], strict=True):
        cos, sin = np.cos(np.radians(yaw)), np.sin(np.radians(yaw))
        shears = case["root"]["flap_shear"], case["root"]["lag_shear"]
        assert shears == pytest.approx(
            (force * (cd * cos - cl * sin), -force * (cl * cos + cd * sin)), 1e-5
        )
    assert "parked" in refused("moments", deck, "--set", "moments.rpm=10")
    assert "polars" in refused("moments", deck, "--set", "aero=null")


@pytest.mark.parametrize("side", [-1, 1])
def test_the_clearance_of_a_stiff_blade_and_its_weight_on_a_tilted_shaft(side):
    nacelle = {"overhang": 0.9 * side, "tilt": 5 * side, "shaft_height": 1}
    deck = {
        "units": "si",
        "rotor": {"precone": 3 * side},
        "blade": STIFF,
        "moments": {"gravity": {"azimuth": 90}},
    }
    deck["support"] = {"nacelle": nacelle, "tower": {"height": [0, 10], "diameter": [1.2, 0.2]}}
    case, (tilt, lean) = solved("moments", deck)["cases"][0], np.radians([5, 8])
    below = 5 * np.cos(lean) - 1 - 0.9 * np.sin(tilt)
    assert case["tower_clearance"] == pytest.approx(
        0.9 * np.cos(tilt) + 5 * np.sin(lean) - 0.1 - below / 20
    )
    weight = 22.5 * 9.80665 * np.sin(tilt) * np.cos(np.radians(3))
    assert case["root"]["flap_shear"] == pytest.approx(-side * weight, rel=1e-5)


def test_require_holds_the_rotors_loads():
    deck = turbine(pitch_axis=0.1) | {"blade": BEAM, "support": TOWER}
    case = solved("moments", deck)["cases"][0]
    twist = np.degrees(case["torsion"][-1])
    values = {"thrust": case["thrust"], "power": -case["power"], "tip_twist": -twist}
    for name, value in (values | {"tower_clearance": case["tower_clearance"]}).items():
        key = "min" if name in ("power", "tower_clearance") else "max"
        for factor in (0.99, 1.01):
            result = run_deck("require", deck | {"require": {name: {key: float(factor * value)}}})
            assert result.exit_code == int((factor > 1) == (key == "min"))
    assert (
        run_deck(
            "require", deck | {"require": {"tip_twist": {"min": float(0.9 * twist)}}}
        ).exit_code
        == 1
    )
    bare = run_deck("require", DECKS / "helicopter.yaml", "--set", "require.tower_clearance.min=1")
    assert bare.exit_code == 1 and "INCOMPLETE" in bare.stdout


def xfoil(reynolds, factor):
    return f"XFOIL\n Mach = 0.000  Re = {reynolds / 1e6:.3f} e 6\n alpha CL CD\n" + rows(
        POLAR[:, :3] * [1, factor, 1]
    )


def test_polars_are_linear_in_the_logarithm_of_the_reynolds_number(tmp_path):
    """Parked, 30 m/s on a chord of 0.2 m is 400 000: midway between the two."""
    files = [tmp_path / name for name in ("high.pol", "low.pol")]
    for file, own in zip(files, ((1.6e6, 1.2), (1e5, 0.6)), strict=True):
        file.write_text(xfoil(*own))
    tables = "".join(
        f"{re} Re\n0 UserProp\n6 NumAlf\n{rows(POLAR * [1, k, 1, 1])}"
        for re, k in ((0.1, 0.6), (1.6, 1.2))
    )

    def lift(polar, viscosity=1.225 * 30 * 0.2 / 4e5):
        shape = {"radius": [1, 2, 3], "chord": 0.2, "twist": 0, "flow": 30, "polar": polar}
        return first_case(
            turbine({"rpm": 0, "pitch": 80}, **shape), f"air.viscosity={viscosity}"
        ).torque

    names, plain = list(map(str, files)), lift(rows())
    for form in (names, [names], {"1e5": names[1], "1.6e6": names[0]}, f"2 NumTabs\n{tables}"):
        assert lift(form) == pytest.approx(0.9 * plain)
    assert lift(names, 1e-9) == pytest.approx(1.2 * plain)
    assert "Reynolds" in refused("airloads", turbine(polar=[[names[0], names[0]]]))
