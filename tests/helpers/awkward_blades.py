"""Blades that are hard on a method with stations of its own, as changes to beam U."""

import numpy as np

_MANY = np.linspace(0, 1, 2001)
_RAGGED = np.exp(-5 * _MANY) * (1 + 0.5 * np.sin(97 * _MANY))

AWKWARD = {
    "vanishing-tip": {"mass": [1, 0], "ei_flap": [1, 1e-7], "ei_lag": [4, 1e-6], "twist": [20, 0]},
    "point-masses": {"point_masses": [[0, 1], [0.313, 0.5], [0.77, 0.2]], "tip_mass": 0.1},
    "steps": {
        "radius": [0.1, 0.23, 0.23, 0.61, 0.61, 1],
        "mass": [9, 7, 1, 1, 3, 0.5],
        "ei_flap": [50, 40, 1, 0.7, 0.05, 0.01],
        "ei_lag": [50, 40, 9, 7, 2, 1],
        "ei_cross": [0, 0, 1, 0.5, -0.1, 0],
    },
    "flexure": {
        "radius": [0.05, 0.1, 0.101, 0.12, 0.121, 1],
        "mass": [20, 20, 1, 1, 3, 1],
        "ei_flap": [100, 100, 0.01, 0.01, 2, 1],
        "twist": [10, 10, 10, 10, 10, 0],
    },
    "ragged": {"radius": " ".join(map(str, _MANY)), "ei_flap": " ".join(map(str, _RAGGED))},
}
