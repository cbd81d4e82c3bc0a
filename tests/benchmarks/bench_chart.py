"""The single mode's 400 by 200 stability chart, against `solve_ivp` point by point."""

import math

import numpy as np
from measure import DECKS, Row, against_numpy, in_process
from scipy.integrate import solve_ivp

import bladecli
from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.single.solver import chart
from bladecli.progress import silent

DECK = DECKS / "precession.yaml"
SAMPLE = 100


def trace(of, a0, eps, tolerance):
    """Equation 34. The bracket is even, so half a period serves, as it does in the chart."""

    def slopes(theta, y):
        second = of.a1 + of.q2 * math.cos(2 * theta)
        bracket = a0 + eps * of.q1 * math.cos(theta) + eps**2 * second
        return y[2], y[3], -bracket * y[0], -bracket * y[1]

    found = solve_ivp(slopes, (0, math.pi), [1, 0, 0, 1], "DOP853", rtol=tolerance, atol=tolerance)
    a, b, c, d = found.y[:, -1]
    return abs(2 * (a * d + b * c))


def rows(options):
    deck = bladecli.load(DECK)
    (setting,) = bladecli.gyro(deck).single.settings
    drawn, random = setting.chart, np.random.default_rng(0)

    def traces(points, tolerance):
        of = setting.coefficients
        return np.array([trace(of, drawn.a0[j], drawn.ratio[i], tolerance) for i, j in points])

    # The chart's growth gives back the trace only where the motion is unstable.
    unstable = random.choice(np.argwhere(drawn.growth), SAMPLE)
    exact = traces(unstable, 1e-13)
    error = np.abs(2 * np.cosh(2 * math.pi * drawn.growth[tuple(unstable.T)]) - exact).max()
    # The tightest tolerance at which solve_ivp is still the less accurate of the two.
    tolerance = 1e-3
    while np.abs(traces(unstable, tolerance / 10) - exact).max() > error:
        tolerance /= 10
    anywhere = random.integers(drawn.growth.shape, size=(SAMPLE, 2))
    theirs = in_process(lambda: traces(anywhere, tolerance), 3) * drawn.growth.size / SAMPLE
    ours = in_process(lambda: chart(setting.equations[0], deck.options(GyroOptions).chart, silent))
    yield Row("gyro chart, 400 by 200: error in the trace", error * 1e9, "x 1e-9", at_most=1e4)
    yield Row("gyro chart: speed over solve_ivp at equal accuracy", theirs / ours, "x", 200)
    ratio, _ = against_numpy("gyro", DECK)
    yield Row("gyro precession.yaml, whole process", ratio, "x import numpy")
