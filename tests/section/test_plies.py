"""Sections with angled plies, against another solver, VABS, closed forms and measured boxes."""

from pathlib import Path

import numpy as np
import pytest
import yaml
from drawn_blades import CARBON, METAL, box, compliance_of, layup, loaded, of_carbon, term_error
from pytest import approx
from support import solved

from bladecli.model.matrices import compliances
from bladecli.section.failure.stress import ply_stresses

OTHER = yaml.safe_load(Path(__file__).with_name("ply_sections.yaml").read_text())
GRAPHITE = {"modulus": 20.59e6, "transverse_modulus": 1.42e6, "shear_modulus": 0.87e6}


def other_deck(name, folder):
    case = OTHER["cases"][name]
    airfoil = box(folder, 0.5) if case["airfoil"] == "box" else case["airfoil"]
    keys = {"chord": case["chord"], "pitch_axis": case["pitch_axis"]}
    return loaded(layup(case["layers"], airfoil, OTHER["materials"], **keys))


@pytest.mark.parametrize("name", OTHER["cases"])
def test_the_matrices_of_another_solver(name, tmp_path):
    case, deck = OTHER["cases"][name], other_deck(name, tmp_path)
    whole, slender, expected = deck.blade, deck.blade.slender(), case["scalars"]
    assert term_error(whole.stiffness_matrix[0], case["stiffness"]) < 0.006
    assert 1 / whole.ga_flap[0] == approx(expected["shear_flap"], rel=0.006)
    assert 1 / whole.ga_lag[0] == approx(expected["shear_lag"], rel=0.002)
    centre = [whole.shear_above[0], -whole.shear_offset[0]]
    assert centre == approx(expected["shear_centre"], abs=1e-4 * case["chord"])
    # The slender beam has the compliance under no shear force.
    found = compliances(slender)[0]
    scalars = [expected[key] for key in ("axial", "lag", "flap", "torsion")]
    assert np.diag(found)[2:] == approx(scalars, rel=0.003)
    assert found[4, 5] == approx(expected["twist_per_flap_moment"], rel=0.003, abs=1e-15)
    scale = np.sqrt(expected["axial"] * expected["torsion"])
    assert found[2, 5] == approx(expected["twist_per_tension"], abs=0.002 * scale)
    if "mass" in case:
        assert term_error(whole.mass_matrix[0], case["mass"]) < 3e-4


@pytest.mark.parametrize("name", ["a", "b"])
def test_the_ply_stresses_of_another_solver(name, tmp_path):
    section = other_deck(name, tmp_path).sections[0]
    found = ply_stresses(section)
    for place in OTHER["cases"][name]["ply_stress"].values():
        offsets = found.points - section.reference_point - place["at"][::-1]
        point = np.linalg.norm(offsets, axis=1).argmin()
        for key, load in (("unit_flap_moment", 4), ("unit_torque", 5)):
            for values, name in ((found.stress, "stress"), (found.strain, "strain")):
                expected = place[key][name]
                assert values[point, :3, load] == approx(
                    expected, abs=0.007 * max(map(abs, expected))
                )


def box_beam(folder, width, depth, layers, **ply):
    layers = [{"material": "ply", "thickness": 0.03} | layer for layer in layers]
    materials = {"ply": GRAPHITE | {"density": 0.052} | ply}
    keys = {"chord": width, "radius": [0, 30], "pitch_axis": 0.5}
    return layup(layers, box(folder, depth / width), materials, **keys) | {"units": "ips"}


HELIX = [{"side": "upper", "angle": -15}, {"side": "lower", "angle": 15}]


def test_the_published_vabs_box(tmp_path):
    """Yu, Hodges and Ho (2012), as PreVABS's example quotes it."""
    deck = box_beam(tmp_path, 0.953, 0.53, HELIX, poisson=0.3, transverse_poisson=0.34)
    found = np.array(solved("moments", deck)["sections"]["stiffness_matrix"][0])
    assert np.diag(found) == approx([39430, 90270, 1437000, 172500, 66210, 16790], rel=0.004)
    assert found[[0, 1, 2], [3, 4, 5]] == approx([-56350, -52010, 107400], rel=0.001)


def mirror(angle):
    sides = [{"web_at": x, "angle": f"(+-{angle})3"} for x in (0.015 / 0.953, 1 - 0.015 / 0.953)]
    return [{"angle": angle, "chord_range": [0.015 / 0.953, 1 - 0.015 / 0.953]}, *sides]


# Measured by Chandra and others, from the plots of Smith and Chopra, AIAA-90-0962. Each is the
# outermost point, in inches, and radians per unit load at the tip.
LARGE, SMALL = (2.06, 1.025), (0.953, 0.537)
MEASURED = {
    "cross-ply, large": (LARGE, [{"angle": "(0/90)3"}], [(29.5, 1.32e-3), (25, 3.64e-4), None]),
    "cross-ply, small": (SMALL, [{"angle": "(0/90)3"}], [(29.5, 0.0106), None, None]),
    "helix": (SMALL, HELIX, [None, (24.9, 3.05e-3), None]),
    "mirror 15": (SMALL, mirror(15), [(29.5, 0.0109), (25.1, 1.92e-3), (29.5, 9.76e-3)]),
    "mirror 30": (SMALL, mirror(30), [(29.6, 0.0232), None, None]),
    "mirror 45": (SMALL, mirror(45), [(25, 0.0396), None, None]),
}


def box_beam_ratios(name, folder):
    """Computed over measured: the slope under a force, and the twist under a torque and a force."""
    size, layers, measured = MEASURED[name]
    tip = {"radius": 30}
    cases = {key: {"point_loads": [tip | {key: 0.01}]} for key in ("flap", "torque")}
    deck = box_beam(folder, *size, layers, poisson=0.42) | {"moments": {"load_cases": cases}}
    force, torque = (case["span"] for case in solved("moments", deck)["cases"])
    radius = force["radius"]
    slope = np.gradient(force["flap"], radius, edge_order=2)
    curves = slope - slope[0], torque["torsion"], force["torsion"]  # less the strain of shear
    pairs = zip(curves, measured, strict=True)
    return [abs(np.interp(at[0], radius, curve)) / 0.01 / at[1] for curve, at in pairs if at]


@pytest.mark.parametrize("name", MEASURED)
def test_measured_box_beams(name, tmp_path):
    for ratio in box_beam_ratios(name, tmp_path):
        assert ratio == approx(1, abs=0.15)


def test_an_off_axis_bar_has_the_closed_form(tmp_path):
    """Under tension or bending the stress is along the bar, so the ply's own compliance holds."""
    found = compliance_of(of_carbon([{"fill": True, "angle": 20}], box(tmp_path, 0.25)))
    c, s = np.cos(np.radians(20)), np.sin(np.radians(20))
    along, across = 1 / CARBON["modulus"], 1 / CARBON["transverse_modulus"]
    mixed = 1 / CARBON["shear_modulus"] - 2 * CARBON["poisson"] * along
    stretch = along * c**4 + mixed * c**2 * s**2 + across * s**4
    shear = (2 * along - mixed) * c**3 * s - (2 * across - mixed) * c * s**3
    inertia = 0.25**3 / 12
    assert [found[2, 2], found[4, 4]] == approx([stretch / 0.25, stretch / inertia], rel=1e-6)
    assert found[4, 5] == approx(shear / 2 / inertia, rel=1e-6)


@pytest.mark.parametrize("shape", ["closed", "flat"])
def test_a_stack_is_its_plies_as_layers(shape, tmp_path):
    """In a flat strip the order of the plies decides the bending and the torsion."""
    airfoil, wall = ("naca4415", 0.012) if shape == "closed" else (box(tmp_path, 0.05), 0.025)
    layers = [{"thickness": wall / 3, "angle": angle} for angle in (30, -60, 0)]
    stack = compliance_of(of_carbon([{"thickness": wall, "angle": "30/-60/0"}], airfoil))
    assert term_error(stack, compliance_of(of_carbon(layers, airfoil))) < 0.008
    if shape == "flat":
        filled = of_carbon([{"fill": True, "angle": "(30/-60/0)s"}], airfoil)
        assert term_error(compliance_of(filled)[4:, 4:], stack[4:, 4:]) < 0.03


def test_interpolated_sections_are_those_solved_alone():
    def blade(chord, cap, angle):
        caps = {"thickness": cap, "angle": angle, "chord_range": [0.15, 0.45]}
        return of_carbon([{"thickness": 0.004}, caps], chord=chord, pitch_axis=0.3)

    deck = loaded(blade([0.6, 0.4], [0.008, 0.003], [15, 25]))
    between = [i for i, section in enumerate(deck.sections) if section.interpolated]
    assert len(between) > len(deck.sections) / 2
    for i in between[2::8]:
        along = deck.sections[i].radius / 10
        alone = blade(0.6 - 0.2 * along, 0.008 - 0.005 * along, 15 + 10 * along)
        assert term_error(compliances(deck.blade)[i], compliance_of(alone)) < 0.003


def test_the_two_solvers_agree_without_poissons_ratio():
    """Saint-Venant's flexure on bilinear elements, and Giavotto's equations on quadratic ones."""
    ply = METAL | {"transverse_modulus": METAL["modulus"], "poisson": 0}
    for layer in ({"thickness": 0.01}, {"fill": True}):
        plain, full = (
            loaded(layup([layer], materials={"metal": one}, pitch_axis=0.25)).blade
            for one in (METAL, ply)
        )
        assert term_error(plain.stiffness_matrix[0], full.stiffness_matrix[0]) < 0.007
        assert plain.mass_matrix == approx(full.mass_matrix, rel=1e-9)
