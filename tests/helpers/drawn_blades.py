"""Small `sections` and `layup` decks, for the tests of the section engine."""

import numpy as np
from support import as_text

from bladecli.errors import checked_arithmetic
from bladecli.formats.load import load_source, recorded
from bladecli.formats.syntax.source import Source
from bladecli.methods.table import METHODS
from bladecli.model.matrices import compliances

METAL = {"modulus": 70e9, "shear_modulus": 28e9, "density": 2700}
CARBON = {
    "modulus": 135e9,
    "transverse_modulus": 9.5e9,
    "shear_modulus": 5e9,
    "poisson": 0.3,
    "density": 1580,
}


def loaded(deck):
    with checked_arithmetic():
        return recorded(lambda: load_source(Source("deck.yaml", as_text(deck)), (), METHODS))


def layup(layers, airfoil="naca4415", materials=None, **keys):
    """A uniform blade of unit chord, whose layers are of metal unless they say otherwise."""
    layers = [{"material": "metal"} | layer for layer in layers]
    blade = {"radius": [0, 10], "chord": 1, "airfoil": airfoil, "layers": layers}
    return {"units": "si", "materials": materials or {"metal": METAL}, "layup": blade | keys}


def part(x, y, thickness=0.0, modulus=3e7, density=0.283, **keys):
    """One part, the same at two stations."""
    x, y = np.asarray(x, float).tolist(), np.asarray(y, float).tolist()
    return {"x": [x, list(x)], "y": [[modulus, density], [thickness, *y], [thickness, *y]]} | keys


def tables(*parts, **keys):
    return {"units": "ips", "sections": {"radius": [0, 120], "parts": list(parts)} | keys}


def root_of(deck):
    """The properties of the first section."""
    return loaded(deck).sections[0].properties


def box(folder, depth):
    """The file of a rectangular outline, this deep at a chord of 1."""
    path = folder / "box.dat"
    path.write_text(f"box\n1 {depth / 2}\n0 {depth / 2}\n0 {-depth / 2}\n1 {-depth / 2}\n")
    return str(path)


def of_carbon(layers, airfoil="naca4415", **keys):
    return layup(
        [{"material": "carbon"} | one for one in layers], airfoil, {"carbon": CARBON}, **keys
    )


def compliance_of(deck):
    """Of the first section, about the reference axis."""
    return compliances(loaded(deck).blade)[0]


def term_error(found, expected):
    """The worst term's, against the geometric mean of its two diagonal terms."""
    sizes = np.sqrt(np.diag(expected))
    return np.abs((found - np.array(expected)) / sizes / sizes[:, None]).max()


def area_of(part):
    """By the shoelace formula, so an anticlockwise polygon counts as positive."""
    return sum(
        (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2 for x, y in (p.T for p in part.polygons)
    )
