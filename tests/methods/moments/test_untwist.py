"""The stress in a pretwisted solid, against the closed forms of a thin strip."""

import numpy as np
import pytest
from pytest import approx
from strength_blades import least, verdict
from support import solved

E, G, DENSITY = 70e9, 27e9, 2700
METAL = {"modulus": E, "shear_modulus": G, "density": DENSITY, "strength": 300e6}
CHORD, DEPTH, PRETWIST = 0.1, 0.002, np.radians(40)
GJ = G * CHORD * DEPTH**3 / 3 * (1 - 0.63 * DEPTH / CHORD)


def strip(rpm=0, material=METAL, **keys):
    solid = {"radius": [0, 1], "chord": CHORD, "thickness": DEPTH, "setting_angle": [40, 80]}
    solid |= {"material": material} | keys
    return {"units": "si", "theory": "exact", "rotor": {"rpm": rpm}, "solid": solid}


def thin_strip(tension, torque):
    """Chu's thin strip: the rate of twist, and the stress at a distance from mid-chord."""
    area, a = CHORD * DEPTH, -PRETWIST
    stiffness = GJ + E * a**2 * area * CHORD**4 / 180 + tension * CHORD**2 / 12
    rate = (torque - a * tension * CHORD**2 / 12) / stiffness
    return rate, lambda x: tension / area + E * a * rate * (x**2 - CHORD**2 / 12)


@pytest.mark.parametrize(("tension", "torque"), [(4000, 0), (0, -1), (4000, -6)])
def test_a_thin_pretwisted_strip_has_a_parabola_of_stress(tension, torque):
    loads = {"point_loads": [{"radius": 1, "axial": tension, "torque": torque}]}
    deck = strip(material=METAL | {"shear_strength": 150e6}) | {"moments": loads}
    rate, stress = thin_strip(tension, torque)
    expected, found = stress(np.linspace(-CHORD / 2, CHORD / 2, 11)), solved("moments", deck)
    assert found["cases"][0]["stress_upper"][0] == approx(expected, abs=0.005 * expected.max())
    peak = found["parts"][0]["tension"]
    assert peak["stress"] == approx(expected.max(), rel=0.005)
    assert abs(peak["x"] - CHORD / 2) == approx(0 if rate > 0 else CHORD / 2, abs=1e-9)
    peaks = verdict(deck)["peaks"]
    along, shear = (
        max(p["stress"] for p in peaks if p["direction"] == way) for way in ("along", "shear")
    )
    assert along == approx(expected.max(), rel=0.005)
    flat = deck | {"solid": deck["solid"] | {"setting_angle": 40}}
    twisting = {"test": {"axes": "section", "radius": 0, "torque": float(GJ * rate)}}
    flat = verdict(flat | {"moments": None, "strength": {"loads": twisting}})
    assert shear == approx(max(p["stress"] for p in flat["peaks"]), rel=0.005)


def test_a_spinning_propeller_against_an_integration_of_its_twist():
    radius, chord, depth = [0.15, 0.4, 0.9], [0.1, 0.13, 0.08], [0.008, 0.004, 0.0025]
    setting = [25, 45, 85]
    r = np.linspace(0.15, 0.9, 3001)
    c, t, angle = (np.interp(r, radius, y) for y in (chord, depth, np.radians(setting)))
    area, a, spin = c * t, -np.gradient(angle, r), DENSITY * (2400 * np.pi / 30) ** 2

    def outboard(y):
        return (np.cumsum(y[::-1])[::-1] - (y + y[-1]) / 2) * (r[1] - r[0])

    tension, twist, k2 = outboard(spin * area * r), 0 * r, (c**2 + t**2) / 12
    gj = G * c * t**3 / 3 * (1 - 0.63 * t / c) + E * a**2 * area * (c**4 + t**4) / 180
    for _ in range(20):
        torque = outboard(-spin * area * (c**2 - t**2) / 24 * np.sin(2 * (angle - twist)))
        rate = (torque - a * k2 * tension) / (gj + tension * k2)
        twist = np.cumsum(rate) * (r[1] - r[0])
    middle = tension / area - E * a * rate * k2
    assert middle.max() > 1.05 * (tension / area).max()
    deck = strip(2400, radius=radius, chord=chord, thickness=depth, setting_angle=setting)
    assert solved("moments", deck)["safety_factor"] == approx(300e6 / middle.max(), rel=0.005)
    along = least(verdict(deck), "stress", direction="along")
    assert along["factor"] == approx(300e6 / middle.max(), rel=0.005)
