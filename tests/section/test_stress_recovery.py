"""Strain and stress from a section's loads, against closed forms and equilibrium."""

from types import SimpleNamespace

import numpy as np
import pytest

from bladecli.section.failure.stress import SectionLoads, in_section_axes, strain_at, strain_plane


def section(ea, ei_flap, ei_lag, ei_cross):
    own = SimpleNamespace(ea=ea, ei_flap=ei_flap, ei_lag=ei_lag, ei_cross=ei_cross)
    return SimpleNamespace(properties=own)


def test_a_bar_has_the_stress_of_the_handbook_and_tension_on_the_pressure_side():
    width, depth = 0.1, 0.02
    stiffness = section(width * depth, width * depth**3 / 12, depth * width**3 / 12, 0)
    plane = strain_plane(stiffness, SectionLoads(tension=2000.0, flap_moment=100.0, lag_moment=0.0))
    faces = np.array([[0.05, -0.01], [0.05, 0.01]])
    assert strain_at(faces, np.array([0.05, 0]), plane) == pytest.approx([16e6, -14e6])


def test_the_stress_in_a_lopsided_section_balances_complex_loads():
    fibres = np.array([[0, 0], [3, 0.2], [1, 1], [2.5, 0.9]])  # each of unit stiffness
    centre = fibres.mean(axis=0)
    x, y = (fibres - centre).T
    loads = SectionLoads(tension=2 + 1j, flap_moment=-3j, lag_moment=5 - 2j)
    force = strain_at(fibres, centre, strain_plane(section(4, y @ y, x @ x, x @ y), loads))
    assert [force.sum(), -force @ y, -force @ x] == pytest.approx(list(loads))


def test_at_ninety_degrees_nose_up_the_suction_side_faces_the_lag():
    assert in_section_axes(1.0, 2.0, 3.0, np.pi / 2) == pytest.approx((1, 3, -2))
