"""Materials and sizes in the three geometric descriptions, and figures in the wrong unit."""

import numpy as np
import pytest
from drawn_blades import layup, loaded, part, tables
from support import refused

WOOD = {"modulus": 10e9, "density": 500}


def as_layup(chord=1, **material):
    return layup([{"fill": True}], materials={"metal": WOOD | material}, chord=chord)


def as_sections(chord=1, **material):
    half = part(np.array([0, 0.5, 1]) * chord, [0.1 * chord] * 3, **WOOD, **material)
    return tables(half, radius=[0, 10]) | {"units": "si"}


def as_solid(chord=1, **material):
    shape = {"radius": [0, 10], "chord": chord, "thickness": 0.13 * chord, "setting_angle": 90}
    return {"units": "si", "solid": shape | {"material": WOOD | material}}


each_description = pytest.mark.parametrize("deck", [as_layup, as_sections, as_solid])


def warning(deck):
    (only,) = (each for each in loaded(deck).warnings if "more a plate" not in each)
    return only


@each_description
def test_a_chord_out_of_proportion(deck):
    (said,) = loaded(deck(chord=20)).warnings  # a stubby fan blade
    assert "more a plate" in said
    assert "chord of 100 is out of proportion to the blade's length of 10" in warning(deck(100))
    assert "both in metres" in warning(deck(0.01))
    assert "chord of 1000 is out of proportion" in refused("check", deck(1000))


def test_a_depth_out_of_proportion():
    assert "10 chords deep" in warning(tables(part([0, 0.5, 1], [0, 10, 0])))
    deck = as_solid()
    deck["solid"]["thickness"] = 130
    assert "solid.thickness: a thickness of 130" in warning(deck)


@each_description
def test_a_material_in_two_units(deck):
    assert loaded(deck(shear_modulus=0.7e9, strength=40e6)).warnings == ()
    assert "only 7e-08 of its modulus. Give both in Pa" in warning(deck(shear_modulus=700))
    assert "exceeds its modulus" in warning(deck(shear_modulus=26e9))
    assert "the compressive_strength of" in warning(deck(strength=40e6, compressive_strength=30))


@each_description
def test_compressive_strength(deck):
    def found(**strengths):
        return loaded(deck(**strengths)).sections[0].parts[0].material.compressive_strength

    assert found(strength=4e7, compressive_strength=3e7) == 3e7
    assert "goes with `strength`" in refused("check", deck(compressive_strength=3e7))
    assert "above zero" in refused("check", deck(strength=4e7, compressive_strength=-3e7))


def test_a_rectangle_has_its_centres_exactly_on_the_chord_line():
    for section in loaded(as_solid(chord=0.7)).sections:
        found = section.properties
        assert (found.tension_centre[1], found.mass_centre[1], found.shear_centre[1]) == (0, 0, 0)
