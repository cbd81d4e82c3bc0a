"""The stress of a pretwisted blade's helical fibres: found for a `solid`, and else warned of."""

import numpy as np
import pytest
from drawn_blades import box, loaded
from pytest import approx
from strength_blades import verdict
from support import solved

from bladecli.model.matrices import TORSION, compliances
from bladecli.section.geometry.solid_map import sampled

E, G, DENSITY = 70e9, 27e9, 2700
METAL = {"modulus": E, "shear_modulus": G, "density": DENSITY, "strength": 300e6}
CHORD, DEPTH, PRETWIST = 0.1, 0.002, np.radians(40)
GJ = G * CHORD * DEPTH**3 / 3 * (1 - 0.63 * DEPTH / CHORD)
LOWER, UPPER = [[0, 0], [0.05, 0.004], [0.1, 0]], [[0.1, 0.001], [0.04, 0.009], [0, 0.003]]
NODES = [*LOWER, [0.1, 0.0005], *UPPER, [0, 0.0015]]
CAMBERED = {"chord": None, "thickness": None, "nodes": NODES}


def strip(rpm=0, material=METAL, **keys):
    solid = {"radius": [0, 1], "chord": CHORD, "thickness": DEPTH, "setting_angle": [40, 80]}
    solid |= {"material": material} | keys
    return {"units": "si", "theory": "exact", "rotor": {"rpm": rpm}, "solid": solid}


def drawn(folder, rpm, depth=DEPTH, material=METAL):
    layup = {"radius": [0, 1], "chord": CHORD, "twist": [50, 10], "pitch_axis": 0.5}
    layers = [{"material": material, "fill": True}]
    layup |= {"airfoil": str(box(folder, depth / CHORD)), "layers": layers}
    return {"units": "si", "rotor": {"rpm": rpm, "twist_sense": "nose_up"}, "layup": layup}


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
    assert found["cases"][0]["stress_upper"][0] == approx(expected, abs=0.003 * expected.max())
    peak = found["parts"][0]["tension"]
    assert peak["stress"] == approx(expected.max(), rel=0.003)
    assert abs(peak["x"] - CHORD / 2) == approx(0 if rate > 0 else CHORD / 2, abs=1e-9)
    assert not any("helical" in warning for warning in found["warnings"])
    peaks = verdict(deck)["peaks"]
    along, shear = (
        max(p["stress"] for p in peaks if p["direction"] == way) for way in ("along", "shear")
    )
    assert along == approx(expected.max(), rel=0.003)
    flat = deck | {"solid": deck["solid"] | {"setting_angle": 40}}
    twisting = {"test": {"axes": "section", "radius": 0, "torque": float(GJ * rate)}}
    flat = verdict(flat | {"moments": None, "strength": {"loads": twisting}})
    assert shear == approx(max(p["stress"] for p in flat["peaks"]), rel=0.003)


def test_a_spinning_propeller_against_an_integration_of_its_twist():
    radius, chord, depth = [0.15, 0.4, 0.9], [0.1, 0.13, 0.08], [0.008, 0.005, 0.0025]
    setting = [35, 55, 75]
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
    assert middle.max() > 1.1 * (tension / area).max()
    deck = strip(2400, radius=radius, chord=chord, thickness=depth, setting_angle=setting)
    assert solved("moments", deck)["safety_factor"] == approx(300e6 / middle.max(), rel=0.003)
    assert verdict(deck)["safety_factor"] == approx(300e6 / middle.max(), rel=0.003)


def test_a_cambered_section_twists_as_its_beam_does_and_its_fibres_add_no_force():
    deck = loaded(strip(**CAMBERED))
    section, whole = deck.sections[0], deck.blade
    helix = section.interior.helix
    assert helix.twist_rate(section) == approx(compliances(whole)[0, TORSION], rel=1e-5, abs=1e-12)
    at = sampled(section.interior.nodes, 8, 8)
    force = at.area * helix.strain(section, at.place)
    arms = np.column_stack([np.ones(64), at.place - section.properties.tension_centre])
    assert (np.abs(force @ arms) < 0.003 * np.abs(force) @ np.abs(arms)).all()


def test_a_thin_propeller_drawn_as_a_layup_is_warned_of(tmp_path):
    assert "strongly twisted" in solved("moments", drawn(tmp_path, 300))["warnings"][0]


def test_a_stout_layup_is_not_warned_of(tmp_path):
    warnings = solved("moments", drawn(tmp_path, 300, depth=0.03))["warnings"]
    assert not any("twisted" in warning for warning in warnings)
