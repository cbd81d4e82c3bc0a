"""The kernel's table against the sums that it stands for."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladecli.aero.cascade import Cascade, strip_coefficients
from bladecli.aero.kernel import BladeRow, Kernel, KernelTable

DISTANCES = np.array([0.05, 0.4, 0.99])


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.floats(0, 0.9), st.floats(0.6, 3), st.floats(-1.2, 1.2), st.floats(0.05, 1))
def test_the_table_changes_no_coefficient_even_beside_a_resonance(mach, spacing, stagger, highest):
    row, random = BladeRow(mach, spacing, stagger), np.random.default_rng(0)
    k = highest * np.append(random.uniform(0.01, 1, 38), [1e-3, 1])
    phase = np.append(2 * k[:20] * np.tile(row.resonances, 10) + 1e-6, random.uniform(-7, 7, 20))
    summed, table = (
        strip_coefficients([Cascade(row, highest, 5, n)], k / highest, phase, [0.4])
        for n in (1, 10**6)
    )
    sizes = np.abs(summed).max(axis=(1, 2, 3), keepdims=True)
    assert table / sizes == pytest.approx(summed / sizes, abs=1e-7)


def test_a_fan_gets_a_table_and_waves_too_short_for_it_are_summed():
    row = BladeRow(0.85, 1.0, 1.0)
    assert KernelTable(Kernel(row, DISTANCES, 1.0, 4)).resolves
    assert not KernelTable(Kernel(row, DISTANCES, 20.0, 4)).resolves
