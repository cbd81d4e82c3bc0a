"""The forced response: against a separate computation, closed forms, and Newton's second law."""

import csv
import io

import numpy as np
import pytest
from pytest import approx
from solid_decks import precessing, slender, solid_deck
from support import DECKS, RPM, beam_u, report, run, run_deck, solved

import bladecli

LOADS = ("flap_moment", "lag_moment", "torque", "flap_shear", "lag_shear", "tension")


def amplitude(harmonic, key):
    return harmonic["cos"][key] - 1j * harmonic["sin"][key]


@pytest.mark.parametrize(
    ("twist", "expected"),
    [
        (0, [0.0390484, 0.0386142, 0.000146495, 0.000149358]),
        (30, [0.0321175, 0.0377242, 0.000168562, 0.000215747]),
    ],
)
def test_tip_motion_at_one_and_two_per_rev(twist, expected):
    shape = {"radius": [8.304, 14.304], "setting_angle": [-45, twist - 45]}
    found = precessing(solid_deck(200, {"elements": 6, "precession_ratio": 0.01}, **shape))
    tips = [h[key] for h in found["harmonics"] for key in ("tip_flap", "tip_lag")]
    assert tips == approx(expected, rel=1e-5)


@pytest.mark.parametrize(("stiffness", "tolerance"), [(1e4, 2e-4), (1e8, 2e-6)])
def test_a_stiff_blades_root_moment_is_the_gyroscopic_one(stiffness, tolerance):
    deck = beam_u(3.0, radius=[0.5, 1.5], mass=[2, 1], tip_mass=0.3, ei_flap=stiffness, ei_lag=None)
    once, _ = precessing(deck | {"gyro": {"precession_rate": 0.02}})["harmonics"]
    integral = 3 / 4 + 0.3 * 1.5  # of m r (r - r_root)
    assert once["root_flap_moment"] == approx(2 * 3.0 * 0.02 * integral, rel=tolerance)


def rigid_loads(time, ratio, swings, cone, pitch):
    """The root loads of a cloud of masses, from their paths in space, on the mirror-image rotor.

    The blade runs from radius 1 to 2. Its mass of 1 lies 0.1 ahead of the axis, with radii of
    gyration of 0.2 along the chord and 0.05 across it.
    """
    section = [(0.1 + a, b) for a in (-0.2, 0.2) for b in (-0.05, 0.05)]
    radius, ahead, above = np.array([(1.5 + z / 12**0.5, *p) for z in (-1, 1) for p in section]).T
    c, s = np.cos(pitch), np.sin(pitch)
    local = np.array([ahead * s + above * c, above * s - ahead * c, radius])  # flap, lag, outward

    def axes(t):
        outward, shaft = np.array([np.cos(t), np.sin(t), 0]), np.array([0, 0, 1])
        flap = shaft * np.cos(cone) - outward * np.sin(cone)
        along = outward * np.cos(cone) + shaft * np.sin(cone)
        tilt = ratio * t * np.sinc(swings * t / np.pi)
        turn = [[np.cos(tilt), 0, np.sin(tilt)], [0, 1, 0], [-np.sin(tilt), 0, np.cos(tilt)]]
        return turn @ np.array([flap, np.cross(outward, shaft), along]).T

    second = sum(w * axes(time + k / 100) for k, w in enumerate([-1, 16, -30, 16, -1], -2)) / 12e-4
    force, (flap, lag, out) = -axes(time).T @ second @ local / 8, local - [[0], [0], [1]]
    moments = [out * force[0] - flap * force[2], out * force[1] - lag * force[2]]
    return np.sum([*moments, flap * force[1] - lag * force[0], *force], axis=1)


@pytest.mark.parametrize("swings", [0, 0.5])
def test_root_loads_are_those_of_newtons_law_in_sign_and_phase(swings):
    section = {"cg_offset": 0.1, "inertia_normal": 0.04, "inertia_chord": 0.0025, "twist": 25}
    rigid = {"ei_flap": 1e12, "ei_lag": 1e12, "gj": 1e12}
    deck = beam_u(1.0, {"precone": 12, "pitch": 10}, radius=[1, 2], **section, **rigid)
    gyro = {"precession_ratio": 0.2, "precession_frequency_ratio": swings}
    found = precessing(deck | {"gyro": gyro})["harmonics"]
    times = np.arange(32) * np.pi / 8
    loads = np.array([rigid_loads(t, 0.2, swings, *np.radians([12, 35])) for t in times])
    ours = sum(
        np.outer(np.exp(1j * h["per_rev"] * times), [amplitude(h, f"root_{n}") for n in LOADS]).real
        for h in found
    )
    assert ours == approx(loads - loads.mean(axis=0), abs=1e-8)


def test_summed_forces_balance_the_springs_at_the_root():
    """A rigid blade on flap, lag and torsion springs, with every coupling at work."""
    rotor = {"root": "hinged", "lag_hinge": True, "flap_spring": 2, "lag_spring": 5, "precone": 6}
    inertia = {"inertia_normal": 4e-6, "inertia_chord": 1e-6, "twist": 30}
    rigid = {"ei_flap": 1e10, "ei_lag": 1e10, "gj": [3e-11, 3e-11, 1e10, 1e10]}
    deck = beam_u(1.0, rotor, radius=[1, 1 + 1e-6, 1 + 1e-6, 2], **inertia, **rigid)
    for harmonic in precessing(deck | {"gyro": {"precession_ratio": 0.1, "damping": 0.05}})[
        "harmonics"
    ]:
        motions = [amplitude(harmonic, f"tip_{name}") for name in ("flap", "lag", "torsion")]
        moments = [amplitude(harmonic, f"root_{name}") for name in LOADS[:3]]
        assert moments == approx(np.multiply(motions, [2, 5, np.radians(3e-5)]), rel=3e-5, abs=0)


def test_root_stress_is_that_of_the_moments_at_a_corner():
    deck = solid_deck(100, {"precession_rate": 1}, setting_angle=60, thickness=0.25)
    for harmonic in precessing(deck)["harmonics"]:
        flap, lag, tension = (amplitude(harmonic, f"root_{LOADS[i]}") for i in (0, 1, 5))
        across, along = 3**0.5 / 2 * flap + lag / 2, 3**0.5 / 2 * lag - flap / 2
        corners = [
            abs(tension / 0.25 + a * 6 * across / 0.25**2 + b * 6 * along / 0.25)
            for a in (-1, 1)
            for b in (-1, 1)
        ]
        assert harmonic["root_stress"] == approx(max(corners), rel=1e-9)


def test_two_load_paths_in_one_place_are_one_beam():
    inner = {"radius": [0.1, 0.3], "mass": 0.5, "ei_flap": 0.5, "ei_lag": 2, "ea": 5e3}
    split = beam_u(3.0, radius=[0.3, 1], ea=1e4, twist=20, paths=[inner | {"twist": 20}] * 2)
    whole = beam_u(3.0, radius=[0.1, 1], ea=1e4, twist=20)
    gyro = {"gyro": {"precession_ratio": 0.2}}
    one, other = (precessing(deck | gyro) for deck in (split, whole))
    assert one["detuning"] == approx(other["detuning"], rel=1e-6)
    for ours, theirs in zip(one["harmonics"], other["harmonics"], strict=True):
        assert ours["sin"] == approx(theirs["sin"], rel=1e-6)


def test_a_very_fine_mesh_gives_the_converged_response():
    fine, converged = (
        precessing(slender(speed=700, precession_ratio=0.1, elements=n)) for n in (61, None)
    )
    assert fine["detuning"] == approx(converged["detuning"], abs=1e-6)
    for ours, theirs in zip(fine["harmonics"], converged["harmonics"], strict=True):
        assert ours["sin"] == approx(theirs["sin"], rel=1e-5)


def test_a_central_hinge_needs_damping_and_then_follows_the_shaft():
    deck = beam_u(1.0, {"root": "hinged"}, ei_flap=1e8, ei_lag=None)
    deck["gyro"] = {"precession_ratio": 1e-5}
    assert "has no bound. Give `damping`" in run_deck("gyro", deck).stderr
    assert precessing(deck)["harmonics"] == []
    once, _ = precessing(deck | {"gyro": deck["gyro"] | {"damping": 0.4}})["harmonics"]
    assert (once["tip_flap"], once["root_flap_moment"]) == approx((1e-5 / 0.4, 0), rel=1e-7)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (beam_u(1.0, {"root": "hinged", "lag_hinge": True, "flap_spring": 1}), "nothing holds lag"),
        (beam_u(1.0, {"root": "hinged", "flap_spring": 0.02}), "depends on `damping`"),
        (beam_u(20.0), "too far for linear theory"),
    ],
)
def test_an_unreliable_response_gets_a_warning(deck, words):
    result = run_deck("gyro", deck | {"gyro": {"precession_ratio": 0.05}})
    assert (result.exit_code, words in result.stderr) == (0, True)


@pytest.mark.parametrize("name", ["small-turbine", "wf1", "bearingless"])
def test_yaw_loads_of_any_description_are_near_the_rigid_blades(name):
    """At 3 rpm these blades are stiff."""
    path, settings = DECKS / f"{name}.yaml", ["--rpm", 3, "--pitch", 0, "--set", "rotor.precone=0"]
    found = solved("gyro", path, *settings, "--set", "gyro.precession_rate=0.001")
    once, _ = found["cases"][0]["precessions"][0]["harmonics"]
    blade = bladecli.load(path).blade
    rigid = 2 * 3 / RPM * 0.001 * blade.mass_moment(1)
    assert once["root_flap_shear"] == approx(rigid, rel=2e-3)
    assert (once["root_stress"] is None) == (name == "bearingless")


def test_the_csv_holds_every_kind_of_record():
    deck = slender(speed=500, precession_ratio=0.1, scan=[980, 1020], pretwist=10)
    rows = list(csv.DictReader(io.StringIO(report("gyro", deck, "--format", "csv"))))
    by_kind = {row["record"]: row for row in rows if not row["pretwist"]}
    assert list(by_kind) == ["static", "mode", "stability", "response", "unstable"]
    found = solved("gyro", deck)
    twice = found["cases"][0]["precessions"][0]["harmonics"][1]
    assert float(by_kind["response"]["tip_lag"]) == approx(twice["tip_lag"], rel=1e-5)
    assert float(by_kind["unstable"]["rpm_to"]) == approx(found["unstable"][0]["rpm"][1], rel=1e-6)
    assert sum(row["pretwist"] == "10.00000" for row in rows) == 7


def test_the_picture_has_a_panel_for_each_part(tmp_path):
    more = [
        "--rpm",
        "0,3000,6000",
        "--set",
        "gyro.pretwist=[0,30]",
        "--set",
        "gyro.scan_rpm=[9000,9900]",
    ]
    result = run("gyro", DECKS / "precession-beam.yaml", *more, "--plot", tmp_path / "a.svg")
    assert result.exit_code == 0
    picture = (tmp_path / "a.svg").read_text()
    for words in ("lag 1 + lag 1 = 2P", "Root moment", "Pretwist", "Frequency (Hz)"):
        assert words in picture
    assert "mathdefault" not in picture
