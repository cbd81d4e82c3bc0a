"""Floquet stability and the scan. Expected bands were computed apart, with every freedom kept."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from solid_decks import bands, precessing, slender, solid_deck
from support import DECKS, RPM, beam_u, omegas, refused, report, run_deck, solved

import bladecli

# Precession ratio, then the edges and the peak's speed in rad/s, and its growth per radian.
QUARTER = [
    (0.01, 1302.95, 1331.28, 1316.97, 0.0023828),
    (0.05, 1248.95, 1390.37, 1316.19, 0.011926),
]
THIN_ONLY = [
    (0.01, 1324.6, 1356.55, 1340.39, 0.0025001),
    (0.05, 1266.2, 1427.04, 1341.92, 0.012514),
]
# Before those, the pretwist and the multiple of the spin that the two lowest modes add up to.
COMBINATIONS = [
    (30, 2, 0.05, 2042.55, 2050.35, 2046.44, 0.00060519),
    (30, 2, 0.1, 2034.55, 2064.26, 2049.28, 0.0023068),
    (30, 3, 0.1, 880.76, 882.4, 881.58, 0.00091954),
    (0, 2, 0.05, 2062.96, 2071.08, 2067.01, 0.00062696),
]


def check(band, low, high, peak, growth):
    assert [*band["speeds"], band["peak"]] == approx([low, high, peak], abs=0.01)
    assert band["growth"] == approx(growth, rel=5e-5)


def thin_only(speed=0.0, **gyro):
    """Carnegie's blade, straight, at a setting angle of -15 degrees, and rigid but across it."""
    stiffness = 30e6 * 0.0625**3 / 12
    shape = {"radius": [0, 6], "mass": 0.000735 * 0.0625, "twist": 105}
    deck = beam_u(speed, ei_flap=stiffness, ei_lag=1e10 * stiffness, **shape)
    return deck | {"units": "ips", "gyro": solid_deck(gyro={"elements": 6} | gyro)["gyro"]}


@pytest.mark.parametrize("row", QUARTER)
def test_the_first_tongue_of_a_straight_blade(row):
    gyro = {"elements": 6, "precession_ratio": row[0], "scan": [1200, 1450]}
    (band,) = bands(solid_deck(gyro=gyro, setting_angle=-15))
    check(band, *row[1:])
    assert (band["name"], band["per_rev"], band["order"]) == ("lag 1 + lag 1", 1, 1)


@pytest.mark.parametrize("row", THIN_ONLY)
def test_the_first_tongue_in_the_thin_direction_only(row):
    (band,) = bands(thin_only(precession_ratio=row[0], scan=[1200, 1450]))
    check(band, *row[1:])


def test_a_converged_tongue_lies_below_that_of_six_elements():
    """Six elements centre it on 1340.326 rad/s. Ritz's method with 25 polynomials gives this."""
    (band,) = bands(thin_only(precession_ratio=1e-4, elements=None, scan=[1300, 1400]))
    assert np.mean(band["speeds"]) == approx(1336.0558, rel=1e-6)


@pytest.mark.parametrize(("swings", "scan"), [(0, [1300, 1400]), (0.5, [580, 640])])
def test_the_tongue_is_the_single_modes(swings, scan):
    """At each edge, Hill's equation with the mode's own coefficients has a periodic solution."""
    (band,) = bands(thin_only(precession_ratio=0.01, precession_frequency_ratio=swings, scan=scan))
    for side, speed in enumerate(band["speeds"][::-1]):
        speeds = speed * np.sqrt([1 - 1e-4, 1, 1 + 1e-4])
        cases = solved("gyro", thin_only() | {"rotor": {"rpm": (speeds * RPM).tolist()}})["cases"]
        below, square, above = (case["modes"][0]["omega"] ** 2 for case in cases)
        q2 = (above - below) / (4e-4 * speed**2) + np.cos(np.radians(15)) ** 2
        theta = np.arange(128) * 4 * np.pi / 128
        swing = 0.01 * np.cos(swings * theta)
        bracket = swing * 0.5 * np.cos(theta) + swing**2 * (q2 - 1 + q2 * np.cos(2 * theta))
        series, n = np.fft.fft(bracket).real / 128, np.arange(-20, 21)
        centre = (1 + swings) / 2
        roots = np.linalg.eigvalsh(np.diag((centre + n / 2) ** 2) - series[n[:, None] - n])
        edges = np.sort(roots[np.argsort(np.abs(roots - centre**2))[:2]])
        assert square / speed**2 == approx(edges[side], abs=2e-9)


@pytest.mark.parametrize("row", COMBINATIONS)
def test_combination_resonances(row):
    twist, multiple, ratio, *expected = row
    (band,) = bands(slender(twist, precession_ratio=ratio, scan=[row[5] / 1.02, row[5] * 1.02]))
    check(band, *expected)
    assert (band["name"], band["per_rev"], band["order"]) == ("lag 1 + flap 1", multiple, multiple)


@pytest.mark.parametrize(("speed", "multiple"), [(2045.483, 2), (880.555, 3)])
def test_the_frequencies_cross_where_expected(speed, multiple):
    found = omegas(solved("gyro", slender(speed=speed))["cases"][0])
    assert found["lag 1"] + found["flap 1"] == approx(multiple * speed, rel=1e-6)


def test_a_converged_scan_of_the_shipped_deck_finds_every_band():
    deck = bladecli.load(DECKS / "precession-beam.yaml", ["gyro.elements=null"])
    steps = []
    found = bladecli.gyro(deck, lambda done, total: steps.append(done / total))
    (scan,) = found.beam.pitches[0].scans
    causes = [tuple(band.cause[:3]) for band in scan.bands]
    assert causes == [(1, 1, 4), (0, 1, 3), (0, 0, 2), (1, 1, 3), (0, 1, 2), (0, 2, 4)]
    assert scan.bands[1][:2] == approx((880.76, 882.4), rel=1e-4)
    assert scan.bands[4][:2] == approx((2034.55, 2064.26), rel=7e-4)
    assert steps == sorted(steps)
    assert steps[-1] == 1


def test_a_band_is_found_where_precession_mixes_two_modes():
    """The two lowest differ by about one per rev here, and each takes on half of the other."""
    (band,) = bands(slender(precession_ratio=0.3, scan=[700, 850]))
    verdicts = [
        precessing(slender(speed=edge * factor, precession_ratio=0.3))["stable"]
        for edge in band["speeds"]
        for factor in (1 - 1e-6, 1 + 1e-6)
    ]
    assert verdicts == [True, False, False, True]


def test_damping_takes_its_own_rate_from_the_growth_and_closes_the_band():
    (band,) = bands(thin_only(precession_ratio=0.01, damping=0.001, scan=[1300, 1400]))
    assert band["growth"] == approx(0.0025001 - 0.001, rel=1e-4)
    width = (1356.55 - 1324.6) * (1 - (0.001 / 0.0025) ** 2) ** 0.5
    assert np.diff(band["speeds"])[0] == approx(width, rel=1e-3)
    assert bands(thin_only(precession_ratio=0.01, damping=0.0026, scan=[1300, 1400])) == []
    assert precessing(thin_only(1000, precession_ratio=0.01, damping=0.02))["growth"] == approx(
        -0.02
    )


def test_a_rate_gives_the_band_of_its_own_ratio():
    (band,) = bands(thin_only(precession_rate=13.246, scan=[1300, 1340]))
    assert band["speeds"] == approx([1324.6, 1340], abs=0.01)
    assert "GOES ON BEYOND" in report("gyro", thin_only(precession_rate=13.246, scan=[1330, 1340]))


def test_the_verdict_names_its_cause():
    deck = slender(speed=2046.44, precession_ratio=0.05)
    found = precessing(deck)
    assert (found["stable"], found["name"], found["per_rev"]) == (False, "lag 1 + flap 1", 2)
    assert found["growth"] == approx(0.00060519, rel=5e-5)
    assert "NEVER SETTLES" in report("gyro", deck)


def test_zero_precession_is_stable_through_every_crossing():
    deck = slender(speed=2045.483, precession_ratio=0, scan=[850, 2100])
    found = solved("gyro", deck)
    assert found["unstable"] == []
    assert found["cases"][0]["precessions"][0]["growth"] == 0


@settings(max_examples=10)
@given(st.floats(0.1, 30), st.floats(-30, 30), st.sampled_from(["cantilever", "hinged"]))
def test_zero_precession_is_never_unstable(speed, cone, root):
    rotor = {"root": root, "lag_hinge": root == "hinged", "precone": cone / 3}
    deck = beam_u(speed, rotor, radius=[0.2, 1], twist=[cone, 0], ea=1e5)
    found = precessing(deck | {"gyro": {"precession_ratio": 0, "elements": 3}})
    assert (found["stable"], found["growth"]) == (True, 0)


def test_a_lower_order_looks_for_fewer_bands_and_says_so():
    deck = slender(precession_ratio=0.1, scan=[850, 1020], resonance_order=2)
    assert [band["order"] for band in bands(deck)] == [2]
    assert "UP TO ORDER 2 WAS FOLLOWED, DOWN TO A GROWTH OF 1E-06" in report("gyro", deck)


@pytest.mark.parametrize(
    ("gyro", "words"),
    [
        ({"precession_frequency_ratio": 0.3141}, "no common period within 100"),
        ({"precession_frequency_ratio": 0.37, "scan": [900, 1000]}, "the nearest is 7/19"),
        (
            {"precession_ratio": None, "precession_rate": 50, "scan": [10, 40]},
            "faster than the spin",
        ),
        ({"resonance_order": 9}, "from 1 to 8"),
    ],
)
def test_what_cannot_be_analysed_is_refused(gyro, words):
    assert words in refused("gyro", slender(speed=1000, **{"precession_ratio": 0.1} | gyro))


def test_too_much_work_is_refused():
    gyro = {"precession_ratio": 0.1, "elements": 30, "resonance_order": 8}
    many = beam_u(1000.0) | {"gyro": gyro | {"precession_frequency_ratio": 10}}
    assert "more than 30 modes" in refused("gyro", many)
    gyro |= {"precession_frequency_ratio": 2.05, "elements": 8, "scan_rpm": [10, 1000]}
    assert "would take too long" in refused("gyro", beam_u() | {"gyro": gyro})


def test_a_precession_faster_than_the_spin_is_left_out_with_a_warning():
    result = run_deck("gyro", slender(speed=10, precession_rate=20))
    assert "faster than the spin" in result.stderr
    assert "STABLE" not in result.stdout
