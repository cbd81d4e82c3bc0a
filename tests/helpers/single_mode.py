"""What the single mode's tests share: the paper's example, and a second way to integrate it."""

import math

import numpy as np
from scipy.integrate import solve_ivp
from support import solved

ROUND = {"a1": 1, "q1": 1, "q2": 2}  # the coefficients as the paper's charts round them


def example(solid=None, rpm=4000, **gyro):
    """The blade of the paper's chapter 3, under a `gyro` block."""
    material = {"modulus": 30e6, "poisson": 0.3, "density": 0.283775}
    section = {"radius": [13.84, 23.84], "chord": 1, "thickness": 0.0625, "setting_angle": -45}
    return {
        "units": "ips",
        "rotor": {"rpm": rpm},
        "solid": section | {"material": material} | (solid or {}),
        "gyro": {"model": "single_mode"} | gyro,
    }


def short_hub(rpm=4000, **gyro):
    """A blade with no hub, whose a0 falls to 0.329 and so passes the tongue at 1."""
    return example({"radius": [0, 10], "setting_angle": -15}, rpm, **gyro)


def result(deck, *args):
    return solved("gyro", deck, *args)


def tongue(data, centre, ratio):
    (found,) = (
        each
        for each in data["tongues"]
        if math.isclose(each["centre"], centre) and each["precession_ratio"] == ratio
    )
    return found


def bracket(of, eps, nu=0.0):
    """Equation 76's bracket less a0, as a function of theta."""

    def value(theta):
        swing = eps * math.cos(nu * theta)
        second = of["a1"] + of["q2"] * math.cos(2 * theta)
        return swing * of["q1"] * math.cos(theta) + swing**2 * second

    return value


def transition(a0, periodic, period, damping=0.0, rtol=1e-11, method="DOP853"):
    """The transition matrix over a period, by scipy."""

    def slopes(theta, y):
        stiffness = a0 + periodic(theta)
        return y[2], y[3], *(-stiffness * y[i] - 2 * damping * y[i + 2] for i in (0, 1))

    found = solve_ivp(slopes, (0, period), [1, 0, 0, 1], method, rtol=rtol, atol=rtol / 100)
    return found.y[:, -1].reshape(2, 2)


def floquet_growth(a0, periodic, period, damping=0.0):
    multipliers = np.linalg.eigvals(transition(a0, periodic, period, damping))
    return math.log(np.abs(multipliers).max()) / period
