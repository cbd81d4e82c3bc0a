"""The integrating matrices themselves."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bladecli.historic.intmat.matrices import Polynomials, from_first, interval_matrix, to_last

# Appendix A: the denominator, and the rows that differ, from the first interval to the last.
APPENDIX_A = {
    1: (2, [[1, 1]]),
    2: (12, [[5, 8, -1], [-1, 8, 5]]),
    3: (24, [[9, 19, -5, 1], [-1, 13, 13, -1], [1, -5, 19, 9]]),
    4: (
        720,
        [
            [251, 646, -264, 106, -19],
            [-19, 346, 456, -74, 11],
            [11, -74, 456, 346, -19],
            [-19, 106, -264, 646, 251],
        ],
    ),
    5: (
        1440,
        [
            [475, 1427, -798, 482, -173, 27],
            [-27, 637, 1022, -258, 77, -11],
            [11, -93, 802, 802, -93, 11],
            [-11, 77, -258, 1022, 637, -27],
            [27, -173, 482, -798, 1427, 475],
        ],
    ),
}


@pytest.mark.parametrize("degree", APPENDIX_A)
def test_appendix_a(degree):
    denominator, rows = APPENDIX_A[degree]
    repeated, extra = (degree - 1) // 2, 3
    expected = np.zeros((degree + extra + 1,) * 2)
    laid_out = [(0, row) for row in rows[:repeated]]
    laid_out += [(shift, rows[repeated]) for shift in range(extra + 1)]
    laid_out += [(extra, row) for row in rows[repeated + 1 :]]
    for i, (shift, row) in enumerate(laid_out, 1):
        expected[i, shift : shift + degree + 1] = row
    matrix = interval_matrix(2.0 * np.arange(len(expected)), degree)
    assert matrix * denominator / 2 == pytest.approx(expected, abs=1e-9)


def test_initial_value_example():
    integral = from_first(interval_matrix(np.array([0, 0.1, 0.2]), 2))
    step = np.linalg.solve(np.eye(3) + integral, np.ones(3))[-1]
    printed = [0.818731, 0.670321, 0.548812, 0.449330, 0.367880]
    assert step ** np.arange(1, 6) == pytest.approx(printed, abs=1e-6)


@given(st.integers(1, 7), st.lists(st.floats(0.3, 1), min_size=7, max_size=14))
def test_polynomials_are_exact_on_unequal_stations(degree, widths):
    x = np.cumsum([0, *widths]) / sum(widths)
    intervals, integral = interval_matrix(x, degree), x ** (degree + 1) / (degree + 1)
    assert from_first(intervals) @ x**degree == pytest.approx(integral, abs=1e-12)
    assert to_last(intervals) @ x**degree == pytest.approx(integral[-1] - integral, abs=1e-12)
    points = np.linspace(0, 1, 9)
    between = Polynomials(x, degree, points).interpolating() @ x**degree
    assert between == pytest.approx(points**degree, abs=1e-12)


def test_a_step_does_not_ring():
    x = np.concatenate([np.linspace(0, 1, 8), np.linspace(1, 3, 9)])
    values = np.where(np.arange(len(x)) < 8, 100.0, x)
    expected = np.where(x < 1, 100 * x, 100 + (x**2 - 1) / 2)
    assert from_first(interval_matrix(x, 7)) @ values == pytest.approx(expected, abs=1e-11)
