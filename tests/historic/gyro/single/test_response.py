"""The forced motion against reference values, scipy, and the blade's kinetic energy."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from single_mode import example, result
from support import report


def response(ratio=0.01, a0=2, start=(0, 0), revolutions=10, solid=None, **gyro):
    asked = {"a0": a0, "start": list(start), "revolutions": revolutions}
    gyro["coefficients"] = {"a0": a0} | (gyro.get("coefficients") or {})  # no search over speed
    data = result(example(solid, precession_ratio=ratio, response=asked, **gyro))
    return data["responses"][0]


@pytest.mark.parametrize(
    ("once", "start", "steady", "equation_69", "integrated"),
    [
        (4, (0, 0), (-0.481202317, -0.000601547, 0.481197), 0.821219749, 0.82059),
        (4, (1, 1), (-0.481202317, -0.000601547, 0.481197), 1.92928861, 1.92872),
        (2, (0, 0), (-0.240602662, -9e-9, 0.240599), 0.410485298, 0.40993),
        (2, (1, 1), (-0.240602662, -9e-9, 0.240599), 1.57088675, 1.56992),
    ],
)
def test_the_reports_example(once, start, steady, equation_69, integrated):
    printed = {"F1": -2 * 12.0301335} if once == 2 else None
    found = response(start=start, coefficients=printed)
    assert [*found["harmonics"]["sin"], found["steady_peak"]] == pytest.approx(steady, abs=2e-5)
    assert found["equation_69_peak"] == pytest.approx(equation_69, abs=1e-7)
    assert found["integrated_peak"] == pytest.approx(integrated, abs=2e-5)


@pytest.mark.parametrize(("nu", "damping"), [(0, 0), (0, 0.05), (0.6, 0.02), (1, 0.1), (2.5, 0)])
@pytest.mark.parametrize("a0", [0.0016, 1.8])
def test_the_closed_form_is_the_linear_motion_to_the_second_order(nu, damping, a0):
    more = {"precession_frequency_ratio": nu, "damping": damping, "coefficients": {"q3": 0}}
    history = response(1e-6, a0, revolutions=2, solid={"setting_angle": 0}, **more)["history"]
    twice = np.abs(history["integrated"]).max()  # at this angle only eps^2 forces the blade
    assert history["closed_form"] == pytest.approx(history["integrated"], abs=1e-5 * twice, rel=0)
    history = response(1e-6, a0, (1e-5, -2e-5), 2, **more)["history"]
    once = np.abs(history["integrated"]).max()
    assert history["closed_form"] == pytest.approx(history["integrated"], abs=1e-4 * once, rel=0)


@pytest.mark.parametrize("nu", [0, 0.6, 1, 2.5])
def test_q1_drives_the_second_order_of_the_steady_motion(nu):
    more = {"precession_frequency_ratio": nu, "damping": 0.6, "coefficients": {"q3": 0}}
    found = response(0.001, 1.8, revolutions=6, **more)
    theta, motion = (np.array(found["history"][key])[-20:] for key in ("theta", "integrated"))
    angles = np.outer(theta, found["harmonics"]["per_rev"])
    steady = np.sin(angles) @ found["harmonics"]["sin"] + np.cos(angles) @ found["harmonics"]["cos"]
    assert motion == pytest.approx(steady, abs=5e-8, rel=0)  # the second order is 1e-5


def newtons_law(eps, nu, beta, stiffness):
    """u'' of the example blade, from the accelerations of its points in the turning axes."""
    s, weights = np.polynomial.legendre.leggauss(20)
    s = (s + 1) / 2
    p, g = 1 - np.cos(np.pi * s / 2), np.pi**2 / 8 * (s - np.sin(np.pi * s) / np.pi) / 10
    normal, radial = np.array([math.sin(beta), -math.cos(beta), 0]), np.array([0, 0, 1.0])

    def spin(t):
        return np.array([1, *(eps * np.cos(nu * t) * np.array([np.cos(t), -np.sin(t)]))])

    def slopes(t, y):
        (u, v), w, w_dot = y, spin(t), spin(t + 1e-20j).imag / 1e-20
        place = np.outer(p * u, normal) + np.outer(13.84 + 10 * s - g * u * u / 2, radial)
        path = np.outer(p, normal) - np.outer(g * u, radial)  # per unit of u
        rest = -np.outer(g * v * v, radial) + 2 * np.cross(w, path * v)
        rest += np.cross(w_dot, place) + np.cross(w, np.cross(w, place))
        force = weights @ (path * rest).sum(axis=1) + stiffness * u * (weights @ p**2)
        return v, -force / (weights @ (path * path).sum(axis=1))

    return slopes


@pytest.mark.parametrize("nu", [0, 0.6])
def test_the_nonlinear_equation_is_newtons_law(nu):
    more = {"precession_frequency_ratio": nu, "solid": {"setting_angle": -30}}
    found = response(0.004, 5.5, (2, 1), 1, **more)
    limit = result(example(more["solid"]))["coefficients"]["a0_limit"]
    slopes = newtons_law(0.004, nu, math.radians(-30), 5.5 - limit)
    theta, history = found["history"]["theta"], found["history"]
    true = solve_ivp(slopes, (0, theta[-1]), [2, 1], "DOP853", theta, rtol=1e-7, atol=1e-8).y[0]
    assert history["integrated_q4"] == pytest.approx(true, abs=1e-5, rel=0)
    assert np.abs(history["integrated"] - true).max() > 0.05


def test_at_a_resonance_there_is_no_closed_form():
    found = response(0.001, a0=1, revolutions=3)
    assert (found["peak"], found["harmonics"]) == (None, None)
    assert found["integrated_peak"] == pytest.approx(0.0481205 * 3 * math.pi, rel=2e-3)
    assert "RESONANT" in report("gyro", example(precession_ratio=0.001, response={"a0": 1}))


def test_in_a_tongue_the_motion_escapes():
    found = response(0.1, a0=0.24, revolutions=50)
    assert (found["stable"], found["integrated_peak"]) == (False, None)


def test_without_a0_each_speed_has_its_own_response():
    deck = example(rpm=[0, 2000, 4000], precession_rate=2, response={"revolutions": 1})
    data = result(deck)
    assert [each["rpm"] for each in data["responses"]] == [2000, 4000]
    assert [each["a0"] for each in data["responses"]] == [c["a0"] for c in data["cases"][1:]]
