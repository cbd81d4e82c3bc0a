"""Matching modes by the modal assurance criterion."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bladecli.beam.naming import closest, modal_assurance, one_to_one, tracked


def test_the_criterion_is_the_squared_cosine_in_the_mass_norm():
    first, second = np.array([[1.0], [0.0]]), np.array([[3.0, 0.0, 0.0], [3.0, 2.0, 0.0]])
    assert modal_assurance(first, second)[0] == pytest.approx([0.5, 0, 0])
    assert modal_assurance(first, second, np.diag([1.0, 3.0]))[0] == pytest.approx([0.25, 0, 0])


def test_forward_and_backward_whirl_are_told_apart():
    whirls = np.array([[1, 1], [1j, -1j]])
    assert modal_assurance(whirls, (2 - 1j) * whirls) == pytest.approx(np.eye(2))


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.permutations(range(6)), st.integers(0, 1000))
def test_shuffled_and_rescaled_complex_modes_are_found_again(order, seed):
    random = np.random.default_rng(seed)
    shapes = random.normal(size=(9, 6)) + 1j * random.normal(size=(9, 6))
    factors = random.uniform(0.1, 10, 6) * np.exp(1j * random.uniform(0, 6, 6))
    mac = modal_assurance(shapes[:, :4], (shapes[:, order] * factors)[None])
    assert one_to_one(mac)[0].tolist() == [order.index(i) for i in range(4)]


def test_a_contested_candidate_goes_to_the_better_match():
    mac = np.array([[[0.6, 0.3, 0.1], [0.7, 0.1, 0.2]], [[0.1, 0.9, 0.0], [0.8, 0.1, 0.1]]])
    assert closest(mac).tolist() == [[0, 0], [1, 0]]
    assert one_to_one(mac).tolist() == [[1, 0], [1, 0]]
    with pytest.raises(ValueError, match="fewer candidates"):
        one_to_one(mac.transpose(0, 2, 1))


def test_only_modes_of_different_directions_cross():
    swapped = np.array([[[0.1, 0.9], [0.9, 0.1]]])
    assert tracked(swapped, [0, 1]).tolist() == [[1, 0]]
    assert tracked(swapped, [0, 0]).tolist() == [[0, 1]]
