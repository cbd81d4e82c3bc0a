"""Writes peer_figures.json: section properties by sectionproperties, on geometry by shapely.

    python make_peer_figures.py        (in an environment with sectionproperties)

Nothing here comes from bladecli. sectionproperties weights torsion by the elastic modulus, so each
section is solved twice: with E for the areas, and with G in its place for the warping. Where G / E
differs between materials, Trefftz's shear centre is worked out here from that warping.
"""

import json
from importlib.metadata import version
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from sectionproperties.analysis import Section
from sectionproperties.pre import CompoundGeometry, Geometry, Material

MATERIALS = {
    "biax": {"modulus": 12e9, "shear_modulus": 8e9, "density": 1800},
    "uni": {"modulus": 38e9, "shear_modulus": 3.5e9, "density": 1900},
    "foam": {"modulus": 0.1e9, "shear_modulus": 0.04e9, "density": 80},
    "aluminium": {"modulus": 70e9, "shear_modulus": 28e9, "density": 2700},
    "steel": {"modulus": 200e9, "shear_modulus": 80e9, "density": 7850},
}
SKIN = {"material": "biax", "thickness": 0.01}
CAP = {"material": "uni", "thickness": 0.02, "chord_range": [0.15, 0.45]}
WEB = {"material": "biax", "thickness": 0.008, "web_at": 0.3}
CASES = {  # of unit chord
    "thin shell": ("naca2412", [{"material": "aluminium", "thickness": 0.003}]),
    "two cells of two materials": (
        "naca4415",
        [
            {"material": "aluminium", "thickness": 0.006},
            {"material": "steel", "thickness": 0.012, "chord_range": [0.2, 0.5]},
            {"material": "steel", "thickness": 0.008, "web_at": 0.35},
        ],
    ),
    "solid cambered airfoil": ("naca6412", [{"material": "aluminium", "fill": True}]),
    "glass skin, caps and web": ("naca4415", [SKIN, CAP, WEB]),
    "foam core": ("naca4415", [SKIN | {"thickness": 0.002}, {"material": "foam", "fill": True}]),
    "three cells, one cap and an inner skin": (
        "naca4421",
        [SKIN, CAP | {"side": "upper"}, SKIN, WEB | {"web_at": 0.2}, WEB | {"web_at": 0.6}],
    ),
    "round root with caps": ("circle", [SKIN | {"thickness": 0.04}, CAP, WEB]),
    "open channel": ("naca0024", [CAP, WEB | {"web_at": 0.16, "thickness": 0.02}]),
}


def outline(name):
    """The polygon, and the line that parts its upper side from its lower."""
    x = (1 - np.cos(np.linspace(0, np.pi, 241))) / 2
    m, p, t = (0, 0.5, 0) if name == "circle" else (int(name[4]) / 100, int(name[5]) / 10, name[6:])
    half = np.sqrt(x * (1 - x))
    if t:
        form = 0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4
        half = 5 * int(t) / 100 * form
    scale = m / np.where(x < p, p, 1 - p) ** 2
    camber = scale * (np.where(x < p, 0, 1 - 2 * p) + 2 * p * x - x**2)
    angle = np.arctan(scale * 2 * (p - x))
    mean, normal = np.c_[x, camber], np.c_[-np.sin(angle), np.cos(angle)] * half[:, None]
    return shapely.Polygon([*(mean + normal)[::-1], *(mean - normal)[1:]]), mean


def regions(name, layers):
    """Each layer's polygon. A shell is built up, panel by panel, between the ends of the ranges."""
    whole, mean = outline(name)
    above = shapely.Polygon([(-1, 0), *mean, (2, 0), (2, 1), (-1, 1)])
    cuts = sorted({-1, 2, *(end for layer in layers for end in layer.get("chord_range", []))})
    found, left = [], whole
    for count, layer in enumerate(layers, 1):
        if "fill" in layer:
            region = whole
        elif "web_at" in layer:
            centre, half = layer["web_at"], layer["thickness"] / 2
            region = shapely.box(centre - half, -1, centre + half, 1)
        else:
            panels = [
                panel(whole, layers[:count], start, stop, side) & half
                for start, stop in pairwise(cuts)
                for side, half in (("upper", above), ("lower", whole.buffer(1) - above))
            ]
            region = shapely.union_all(panels, grid_size=1e-9)
        found.append(shapely.intersection(region, left, grid_size=1e-9))
        left = shapely.difference(left, region, grid_size=1e-9)
    return found


def panel(whole, layers, start, stop, side):
    def covers(layer):
        low, high = layer.get("chord_range", [-1, 2])
        return low <= start and stop <= high and layer.get("side", side) == side

    if not covers(layers[-1]):
        return shapely.Polygon()
    depth = sum(layer["thickness"] for layer in layers if covers(layer))
    return (whole - whole.buffer(-depth)) & shapely.box(start, -1, stop, 1)


def meshed(name, layers, weight):
    """The faces of all the layers' edges together, so that neighbours share their points."""
    found, pieces = regions(name, layers), []
    polygons = [p for region in found for p in shapely.get_parts(region) if p.area > 1e-9]
    edges = shapely.union_all([polygon.boundary for polygon in polygons], grid_size=1e-6)
    for face in shapely.get_parts(shapely.polygonize(shapely.get_parts(edges))):
        shares = [sum((face & p).area for p in shapely.get_parts(region)) for region in found]
        if max(shares) > face.area / 2 or face.area < 1e-7:
            key = layers[int(np.argmax(shares))]["material"]
            given = MATERIALS[key]
            pieces.append(Geometry(face, Material(key, given[weight], 0, 1, given["density"], "w")))
    geometry = CompoundGeometry(pieces)
    geometry.create_mesh([2e-4] * len(pieces), min_angle=20)
    assert pieces_of(geometry.mesh["triangles"]) == 1
    section = Section(geometry)
    section.calculate_geometric_properties()
    return section


def pieces_of(triangles):
    """sectionproperties may warn of disjoint regions in a mesh that is whole, so count them."""
    links = (triangles[:, :-1].ravel(), triangles[:, 1:].ravel())
    size = triangles.max() + 1
    _, piece = connected_components(coo_matrix((np.ones(len(links[0])), links), (size, size)))
    return len(set(piece[triangles.ravel()]))


def trefftz(section):
    """The plane that best fits the warping under the weight E, by the mid-side rule."""
    rows, values = [], []
    for element in section.elements:
        (x0, x1, x2), (y0, y1, y2) = element.coords[:, :3]
        area = abs((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0))
        root = np.sqrt(area * MATERIALS[element.material.name]["modulus"])
        rows.append(root * np.c_[np.ones(3), element.coords[:, 3:].T])
        values.append(root * section.section_props.omega[element.node_ids[3:]])
    _, by_x, by_y = np.linalg.lstsq(np.vstack(rows), np.concatenate(values), rcond=None)[0]
    return np.add(section.get_c(), [-by_y, by_x])


def figures(name, layers):
    bent, twisted = meshed(name, layers, "modulus"), meshed(name, layers, "shear_modulus")
    twisted.calculate_warping_properties()
    used = [MATERIALS[layer["material"]] for layer in layers]
    in_proportion = len({m["modulus"] / m["shear_modulus"] for m in used}) == 1
    found = dict(zip(("ei_flap", "ei_lag", "ei_cross"), bent.get_eic(), strict=True))
    found |= {"mass": bent.get_mass(), "ea": bent.get_ea(), "gj": twisted.get_ej()}
    found["tension_centre"] = bent.get_c()
    found["shear_centre"] = twisted.get_sc() if in_proportion else trefftz(twisted)
    rounded = np.vectorize(lambda value: float(f"{value:.6g}"))
    return {"airfoil": name, "layers": layers} | {k: rounded(v).tolist() for k, v in found.items()}


if __name__ == "__main__":
    cases = {title: figures(*case) for title, case in CASES.items()}
    made = {
        "sectionproperties": version("sectionproperties"),
        "materials": MATERIALS,
        "cases": cases,
    }
    Path(__file__).with_name("peer_figures.json").write_text(json.dumps(made, indent=1) + "\n")
