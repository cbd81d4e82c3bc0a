"""Blade-element momentum against closed forms and the textbook's iteration."""

import numpy as np
import pytest
from air_rotors import POLAR, first_case, propeller, rows, turbine
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import trapezoid

import bladecli
from bladecli.aero.bem import Airflow, BladeElements

DENSITY = 1.225
THIN = rows([(-40, -4, 0), (40, 4, 0), (41, 3, 0)])  # 0.1 per degree, with no drag


def loads_on(air, speed, nose_up, flow, radius):
    return Airflow(air, air.undeflected(radius, nose_up), speed, air.wind(flow)).loads


def elements(deck):
    return BladeElements(bladecli.load(deck))


AIR = elements(turbine())


def test_the_optimum_rotor_of_glauert():
    """For many blades and inflow at 2/3 of the free angle, CP is the integral of a' (1 - a) x^3."""
    radius = np.linspace(0.002, 1, 120)
    inflow = 2 / 3 * np.arctan(1 / (5 * radius))
    chord = 8 * np.pi * radius * (1 - np.cos(inflow)) / 1000
    shape = {"radius": radius, "chord": chord, "twist": np.degrees(inflow) - 10}
    deck = turbine({"blades": 1000, "rpm": 150 / np.pi}, flow=1, polar=THIN, hub_radius=0)
    deck["aero"] |= {key: values.tolist() for key, values in shape.items()}
    a = np.linspace(0.25, 1 / 3, 200_001)[1:-1]
    x, swirl = (4 * a - 1) * np.sqrt((1 - a) / (1 - 3 * a)), (1 - 3 * a) / (4 * a - 1)
    expected = 8 / 25 * trapezoid((swirl * (1 - a) * x**3)[x < 5], x[x < 5])
    assert first_case(deck).turbine.cp == pytest.approx(expected, rel=1e-3)


def test_hover_with_ideal_twist():
    """At small angles, a twist of theta / r gives one inflow over the whole disc."""
    radius = np.linspace(0.3, 1, 60)
    solidity, slope, theta = 0.1, 0.1 * 180 / np.pi, np.radians(1)
    deck = propeller({"blades": 1000, "rpm": 3000 / np.pi}, flow=0, polar=THIN, hub_radius=0)
    deck["aero"] |= {"radius": radius.tolist(), "twist": (1 / radius).tolist()}
    deck["aero"]["chord"] = solidity * np.pi / 1000
    inflow = solidity * slope / 16 * (np.sqrt(1 + 32 * theta / (solidity * slope)) - 1)
    found = first_case(deck).hover
    assert found.ct == pytest.approx(2 * inflow**2 * 0.91, rel=1e-3)
    assert found.cp == pytest.approx(2 * inflow**3 * 0.91, rel=1e-3)


def test_a_parked_blade_has_its_polar_at_the_winds_pressure():
    deck = turbine({"rpm": 0, "pitch": 80}, radius=[1, 3], chord=0.2, twist=0, flow=10)
    case, force = first_case(deck), 0.5 * DENSITY * 100 * 0.2
    assert (case.thrust, case.torque) == pytest.approx((6 * 0.02 * force, -12 * 1.35 * force), 1e-5)
    assert case.root_lag_moment == pytest.approx(-2 * 1.35 * force, rel=1e-5)
    assert case.pitching_moment[1:-1] == pytest.approx(-0.08 * force * 0.2)


@pytest.mark.parametrize("radius", [0.7, 2.0, 4.6])
def test_against_the_iteration_on_both_inductions(radius):
    speed, flow, a, swirl = 10.0, 8.0, 0.2, 0.0
    chord, twist = (
        np.interp(radius, AIR.blade.radius, x) for x in (AIR.blade.chord, AIR.blade.twist)
    )
    for _ in range(300):
        phi = np.arctan2(flow * (1 - a), speed * radius * (1 + swirl))
        cl, cd = (np.interp(np.degrees(phi) + twist - 2, POLAR[:, 0], c) for c in POLAR.T[1:3])
        cn, ct = cl * np.cos(phi) + cd * np.sin(phi), cl * np.sin(phi) - cd * np.cos(phi)
        gaps = np.array([(5 - radius) / radius, (radius - 0.5) / 0.5])
        loss = np.prod(2 / np.pi * np.arccos(np.exp(-1.5 * gaps / np.sin(phi))))
        solidity = 3 * chord / (2 * np.pi * radius)
        a += 0.3 * (1 / (4 * loss * np.sin(phi) ** 2 / (solidity * cn) + 1) - a)
        swirl += 0.3 * (1 / (4 * loss * np.sin(phi) * np.cos(phi) / (solidity * ct) - 1) - swirl)
    force = 0.5 * DENSITY * chord * (flow * (1 - a) / np.sin(phi)) ** 2
    found = loads_on(AIR, speed, -2.0, flow, np.array([radius]))
    assert (found.flap[0], found.lag[0]) == pytest.approx((force * cn, -force * ct), rel=1e-9)
    assert found.induction[0] == pytest.approx(a, rel=1e-9)


@given(st.floats(0.1, 25), st.floats(-100, 10), st.floats(1, 40))
def test_every_section_is_solved_and_keeps_its_momentum(speed, nose_up, flow):
    """The blades' thrust is the annulus' own, by Buhl's curve where the induction passes 0.4."""
    radius = AIR.radius[1:-1]
    found = loads_on(AIR, speed, nose_up, flow, radius)
    inflow = np.radians(
        found.alpha - nose_up - np.interp(radius, AIR.blade.radius, AIR.blade.twist)
    )
    gaps = np.array([(5 - radius) / radius, (radius - 0.5) / 0.5])
    loss = np.prod(2 / np.pi * np.arccos(np.exp(-1.5 * gaps / np.sin(inflow))), axis=0)
    a = found.induction
    buhl = 8 / 9 + (4 * loss - 40 / 9) * a + (50 / 9 - 4 * loss) * a**2
    momentum = np.where(a > 0.4, buhl, 4 * a * loss * (1 - a)) * DENSITY * flow**2 * np.pi * radius
    assert found.solved.all()
    assert 3 * found.flap == pytest.approx(momentum, rel=1e-6, abs=1e-6 * np.abs(momentum).max())


@pytest.mark.parametrize(
    ("deck", "point"),
    [
        (turbine(), (11.0, 0.0, 8.0)),
        (turbine(), (0.0, -75.0, 30.0)),
        (propeller(), (200.0, 0.0, -20.0)),
        (propeller(), (200.0, -5.0, 0.0)),
    ],
)
def test_the_change_of_the_loads_with_twist(deck, point):
    air = elements(deck)
    speed, nose_up, flow = point
    found = Airflow(air, air.undeflected(air.radius, nose_up), speed, air.wind(flow))
    more, less = (
        loads_on(air, speed, nose_up + np.degrees(by), flow, air.radius) for by in (1e-6, -1e-6)
    )
    for slope, above, below in zip(found.twist_slopes(), more, less, strict=False):
        near = pytest.approx((above - below) / 2e-6, rel=1e-4, abs=1e-6 * np.abs(slope).max())
        assert slope == near


def test_there_is_no_load_outside_the_span():
    assert not loads_on(AIR, 11.0, 0.0, 8.0, np.array([0, 0.3, 0.5, 5, 6])).flap.any()
