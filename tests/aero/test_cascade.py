"""The cascade's coefficients against closed forms, other calculations and their symmetries."""

import math

import numpy as np
import pytest
from flutter_support import theodorsen
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import bladecli
from bladecli.aero.cascade import Cascade, strip_coefficients
from bladecli.aero.kernel import BladeRow, Kernel, tail_rule

# Each key is (mach, k, pitch_chord, stagger, phase, axis).
# Computed separately, with 48 loads and every wave summed one by one.
DIRECT_SUM = {
    (0.7, 0.5, 1, 45, 90, 0.5): [
        [-1.322921 - 3.957349j, 4.329883 - 0.47675j],
        [-0.372533 - 0.846171j, 0.910543 - 0.696641j],
    ],
    (0.7, 0.5, 1, 45, 180, 0.5): [
        [-2.589103 - 7.135035j, 8.487971 - 1.470093j],
        [-1.352936 - 1.11901j, 1.427687 - 1.755402j],
    ],
    (0.7, 0.5, 1, 45, -90, 0.5): [
        [-1.327345 - 4.386121j, 5.649917 - 0.761192j],
        [-1.263796 - 0.566153j, 0.783923 - 1.854939j],
    ],
    (0.5, 0.25, 0.878, 45, 0, 0.5): [
        [0.28753 - 1.09824j, 2.227962 + 0.898205j],
        [-0.031481 - 0.323145j, 0.658927 - 0.216644j],
    ],
    (0.85, 0.3, 1.12, 57.5, 100, 0.5): [
        [-1.386965 - 3.313537j, 5.834274 - 1.690858j],
        [-0.311712 - 0.62075j, 0.99699 - 0.815798j],
    ],
    (0.5, 1, 0.6, 60, -120, 0.5): [
        [2.050061 - 14.166068j, 9.831417 + 3.110244j],
        [-2.748383 - 2.085213j, 1.673218 - 2.226545j],
    ],
    (0.3, 0.2, 1.5, -20, 45, 0.5): [
        [-0.401023 - 1.353033j, 3.566939 - 0.658028j],
        [-0.184355 - 0.344529j, 0.916838 - 0.537991j],
    ],
}
# Computed with the matrices of a MATLAB translation of LINSUB, at 16 points.
LINSUB = {
    (0.7, 0.5, 1, 45, 90, 0): [
        [-1.3229 - 3.9573j, 4.9913 + 1.5019j],
        [0.2889 + 1.1325j, -1.3988 - 1.0245j],
    ],
    (0.7, 0.5, 1, 45, 180, 0): [
        [-2.589 - 7.135j, 9.7824 + 2.0975j],
        [-0.0584 + 2.4485j, -2.787 - 2.2446j],
    ],
    (0.7, 0.5, 1, 45, -90, 0): [
        [-1.3277 - 4.3863j, 6.3141 + 1.4314j],
        [-0.6001 + 1.6271j, -1.7413 - 2.2879j],
    ],
    (0.5, 0.25, 0.878, 45, 0, 0): [
        [0.2875 - 1.0982j, 2.0842 + 1.4473j],
        [-0.1752 + 0.226j, -0.3674 - 0.7787j],
    ],
    (0.85, 0.3, 1.12, 57.5, 100, 0): [
        [-1.387 - 3.3135j, 6.5277 - 0.0341j],
        [0.3818 + 1.0361j, -2.1111 - 0.4884j],
    ],
    (0.5, 1, 0.6, 60, -120, 0): [
        [2.0483 - 14.1683j, 8.8093 + 10.1932j],
        [-3.7734 + 4.9991j, -1.3569 - 6.2813j],
    ],
    (0.3, 0.2, 1.5, -20, 45, 0): [
        [-0.401 - 1.353j, 3.7672 + 0.0184j],
        [0.0162 + 0.332j, -0.8747 - 0.3749j],
    ],
}

ROWS = st.tuples(st.floats(0, 0.9), st.floats(0.02, 1.5), st.floats(0.6, 30), st.floats(-75, 75))


def error(found, expected):
    return np.abs(found - np.array(expected)).max() / np.abs(expected).max()


def weinig(mach, pitch_chord, stagger):
    """The steady lift slope on the vector-mean flow, by Prandtl and Glauert's rule."""
    beta = math.sqrt(1 - mach**2)
    along, across = math.sin(stagger), beta * math.cos(stagger)
    s, angle = pitch_chord * math.hypot(along, across), math.atan2(along, across)
    cos, sin = math.cos(angle), math.sin(angle)

    def f(kappa):
        return math.sqrt(kappa**4 + 2 * kappa**2 * math.cos(2 * angle) + 1)

    def excess(kappa):
        length = cos * math.log((f(kappa) + 2 * kappa * cos) / (1 - kappa**2))
        return length + sin * math.atan(2 * kappa * sin / f(kappa)) - math.pi / (2 * s)

    kappa = brentq(excess, 1e-9, 1 - 1e-12, xtol=1e-15)
    return 8 * s * kappa / (beta * f(kappa))


@pytest.mark.parametrize("k", [0.1, 0.5, 1.0])
@pytest.mark.parametrize(("spacing", "tolerance"), [(200, 2e-5), (2000, 2e-7)])
def test_wide_spacing_gives_theodorsen(k, spacing, tolerance):
    assert error(bladecli.cascade(0, k, spacing, 30, 90, 0.3), theodorsen(k, 0.3)) < tolerance


@pytest.mark.parametrize(
    "row",
    [(0, 1, 0), (0.7, 1, 0), (0, 1, 45), (0.5, 0.878, 45), (0.8, 1.2, 60), (0.6, 0.7, -30)],
)
def test_slow_motion_gives_weinig(row):
    mach, s, stagger = row[0], row[1], math.radians(row[2])
    cos, sin = math.cos(stagger), math.sin(stagger)
    turning = (cos + mach * sin**2 / (1 - (mach * cos) ** 2)) / (4 * s)
    slope = 1 / (1 / weinig(mach, s, stagger) + turning)
    assert bladecli.cascade(mach, 1e-6, s, row[2], 0, 0.5)[0, 1] == pytest.approx(slope, rel=3e-6)


@pytest.mark.parametrize(
    ("mach", "k", "spacing", "stagger", "angles"),
    [
        (0.7, 0.5, 1.0, 45, [-29.40653, 107.25742]),
        (0.5, 0.25, 0.878, 45, [-9.75697, 21.61414]),
        (0.85, 0.3, 1.12, 57.5, [-20.37182, 189.46495]),
    ],
)
def test_loads_have_a_finite_cusp_at_each_resonance(mach, k, spacing, stagger, angles):
    found = np.degrees(2 * k * np.array(BladeRow(mach, spacing, math.radians(stagger)).resonances))
    assert found == pytest.approx(angles, abs=1e-5)
    for angle in found:
        at, *beside = (
            bladecli.cascade(mach, k, spacing, stagger, angle + step, 0.5)
            for step in (0, 1e-9, 1e-7, 1e-5)
        )
        # They near their limit as the square root of the distance, with no round-off in between.
        gaps = np.array([error(loads, at) for loads in beside])
        assert gaps[1:] / gaps[:-1] == pytest.approx([10, 10], rel=0.03)


def test_kernel():
    kernel = Kernel(BladeRow(0.7, 1.0, math.pi / 4), np.array([0.05, 0.5]), 1.0, 9)
    upwash = [
        [-2.567537 - 0.464224j, -0.488163 - 0.0509j],
        [2.008509 - 0.451401j, 0.023474 + 0.066128j],
    ]
    log_factor = [
        [0.005789 + 0.222588j, 0.056427 + 0.196321j],
        [-0.005789 + 0.222588j, -0.056427 + 0.196321j],
    ]
    assert np.abs(kernel.upwash(np.ones(1), np.radians([90]))[0] - upwash).max() < 1e-6
    assert np.abs(kernel.log_factor(np.ones(1))[0] - log_factor).max() < 1e-6


@pytest.mark.parametrize("case", DIRECT_SUM)
def test_direct_sum(case):
    assert np.abs(bladecli.cascade(*case) - DIRECT_SUM[case]).max() < 1e-6


@pytest.mark.parametrize("case", LINSUB)
def test_linsub(case):
    assert error(bladecli.cascade(*case), LINSUB[case]) < 3e-4


@pytest.mark.parametrize("rate", [1e-4, 0.01 + 0.3j, 0.2 - 1.9j])
def test_tail_rule_sums_a_logarithm(rate):
    nodes, weights = tail_rule(3, rate, 10)
    head = sum(np.exp(-rate * r) / r for r in (1, 2, 3))
    total = head + weights @ (np.exp(-rate * nodes) / nodes)
    assert total == pytest.approx(-np.log(-np.expm1(-rate + 0j)), abs=1e-10)


@given(ROWS, st.floats(-180, 180))
def test_mirrored_row_has_the_same_loads(row, phase):
    mach, k, spacing, stagger = row
    mirrored = bladecli.cascade(mach, k, spacing, -stagger, 360 - phase, 0.4)
    assert error(mirrored, bladecli.cascade(*row, phase, 0.4)) < 1e-6


@given(ROWS, st.floats(-180, 180), st.floats(-1, 2))
def test_moving_the_axis_is_a_change_of_coordinates(row, phase, axis):
    shift = np.array([[1, axis], [0, 1]])
    about_the_nose = bladecli.cascade(*row, phase, 0)
    assert error(bladecli.cascade(*row, phase, axis), shift.T @ about_the_nose @ shift) < 1e-9


@given(ROWS, st.floats(-180, 180))
def test_a_strips_six_digits_are_kept_at_lower_frequencies(row, phase):
    mach, k, spacing, stagger = row
    strip = Cascade(BladeRow(mach, spacing, math.radians(stagger)), 1.5 * k, 6)
    found = strip_coefficients([strip], np.array([1 / 1.5]), np.radians([phase]), [0.5])[0, 0]
    assert error(found, bladecli.cascade(*row, phase, 0.5)) < 2e-6


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("mach", 1),
        ("mach", -0.1),
        ("k", 0),
        ("k", [0.1, 0.2]),
        ("pitch_chord", 0),
        ("stagger", 90),
        ("phase", math.inf),
        ("axis", math.nan),
        ("axis", "middle"),
    ],
)
def test_bad_arguments_are_named(name, value):
    good = {"mach": 0.5, "k": 0.5, "pitch_chord": 1, "stagger": 45, "phase": 0, "axis": 0.5}
    with pytest.raises(bladecli.InputError, match=f"^{name}: found"):
        bladecli.cascade(**good | {name: value})


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ((0.5, 0.5, 0.5, 89.9), "too close together"),
        ((0.9999, 1, 1, 45), "waves are too short"),
        ((0.5, 1, 1e9, 45), "too many pressure waves"),
    ],
)
def test_what_cannot_be_resolved_is_refused(case, words):
    with pytest.raises(bladecli.SolutionError, match=words):
        bladecli.cascade(*case, 0, 0.5)
