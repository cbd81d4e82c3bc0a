"""The curve that is laid through BeamDyn's key points."""

import numpy as np

from bladecli.formats.foreign.beamdyn import rounded

Z = np.linspace(0, 10, 6)


def test_points_on_a_parabola_gain_more_on_it():
    found = rounded(np.column_stack([0.01 * Z**2, -0.002 * Z**2, Z]))
    assert len(found) > 30
    np.testing.assert_allclose(found[:, :2], np.outer(found[:, 2] ** 2, [0.01, -0.002]), atol=1e-14)


def test_straight_runs_and_corners_stay():
    for slope in (0.05, 0.6):
        points = np.column_stack([0 * Z, slope * np.maximum(Z - 6, 0), Z])
        np.testing.assert_equal(rounded(points), points)
