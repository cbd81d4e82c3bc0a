"""The whirls of the fixed frame have crossings and margins, which `require` counts."""

import numpy as np
from pytest import approx
from support import RPM

import bladecli

# A rigid, centrally hinged blade on a spring: omega squared is 100 and the speed's square.
DECK = {
    "units": "si",
    "modes": 1,
    "rotor": {"rpm": 2.6 * RPM, "blades": 3, "root": "hinged", "flap_spring": 100},
    "blade": {"radius": [0, 1], "mass": 3, "ei_flap": 1e9},
    "campbell": {"frame": "fixed", "per_rev": [3, 6]},
    "require": {"resonance_margin": {"min": 10}},
}


def test_crossings_and_margins():
    result = bladecli.campbell(bladecli.load(DECK))
    found = {(c.mode, c.per_rev): c.rpm / RPM for c in result.crossings}
    lines = {("flap 1 backward", 6): 7, ("flap 1", 6): 6, ("flap 1 forward", 6): 5}
    lines["flap 1 backward", 3] = 4
    assert found == approx({key: 10 / (n * n - 1) ** 0.5 for key, n in lines.items()}, rel=1e-6)
    own = np.hypot(10, 2.6) / 2.6
    expected = [own / 3, (own - 1) / 3, (own + 1) / 6]
    assert [1 + margin.percent / 100 for margin in result.margins] == approx(expected, rel=1e-6)


def test_require_counts_the_whirls_in_the_fixed_frame():
    fixed, rotating = (
        bladecli.require(bladecli.load(DECK, [f"campbell.frame={frame}"])).requirements[0]
        for frame in ("fixed", "rotating")
    )
    assert (fixed.verdict, rotating.verdict) == ("failed", "passed")
    assert fixed.value == approx(100 * (1 - (np.hypot(10, 2.6) / 2.6 - 1) / 3), rel=1e-4)
