"""Layers that are placed round the outline or over a part of the span, and `changes` to them."""

import json
from pathlib import Path

import numpy as np
import pytest
from drawn_blades import CARBON, METAL, layup, loaded, of_carbon, root_of, term_error
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from strength_blades import METAL as ALLOY
from strength_blades import box_file, least, tube, verdict
from support import refused

from bladecli.model.matrices import compliances

PEER = json.loads(Path(__file__).with_name("peer_figures.json").read_text())
SKIN = {"name": "skin", "thickness": 0.01}
ROUND = SKIN | {"arc_range": [0, 1]}
CAP = {"name": "cap", "thickness": 0.03, "arc_range": [0.2, 0.3]}
TAIL = {"name": "tail", "thickness": 0.005, "arc_range": [0.95, 0.05]}


def sector(section, name):
    """The first and the last arc of a part of a round section, and its area."""
    (part,) = (part for part in section.parts if part.name == name)
    points = np.vstack(part.polygons) @ [1, 1j] - section.chord / 2
    middle = points.mean()
    arcs = (np.angle(middle) + np.angle(points / middle)) / (2 * np.pi)
    return arcs.min() % 1, arcs.max() % 1, part.area


@pytest.mark.parametrize(
    ("place", "start", "stop"),
    [
        ({"arc_range": [0.4, 0.62]}, 0.4, 0.62),
        ({"arc_range": [0.7, 0.9]}, 0.7, 0.9),
        ({"arc_middle": "leading_edge", "width": 0.1 * np.pi}, 0.45, 0.55),
        ({"arc_middle": {"lower": 0.5}, "width": f"{100 * np.pi} mm"}, 0.7, 0.8),
        ({"arc_start": "cap", "width": 0.1 * np.pi}, 0.3, 0.4),
        ({"arc_end": "tail", "width": 0.1 * np.pi}, 0.85, 0.95),
        ({"arc_start": 0.6, "arc_end": 0.8, "width": 0.1 * np.pi}, 0.65, 0.75),
        ({"between": ["tail", "cap"]}, 0.05, 0.2),
        ({"between": ["cap", "leading_edge"]}, 0.3, 0.5),
    ],
)
def test_each_place_is_its_sector_of_a_tube(place, start, stop):
    layers = [SKIN, CAP, TAIL, {"name": "new", "thickness": 0.02} | place]
    section = loaded(layup(layers, "circle")).sections[0]
    area = np.pi * (0.49**2 - 0.47**2) * (stop - start)
    assert sector(section, "new")[:2] == approx((start, stop), abs=5e-4)
    assert sector(section, "new")[2] == approx(area, rel=4e-3)
    assert sector(section, "tail") == approx((0.95, 0.05, np.pi * 0.004875 * 0.1), rel=5e-3)


def test_neighbours_that_overlap_leave_no_room_and_do_not_wrap():
    over = CAP | {"name": "over", "arc_range": [0.25, 0.35]}
    deck = loaded(layup([SKIN, CAP, over, {"thickness": 0.01, "between": ["cap", "over"]}]))
    assert deck.sections[0].parts[3].area == 0 and "has no area" in deck.warnings[0]


def test_the_mesh_along_the_wall_against_sectionproperties():
    case = PEER["cases"]["thin shell"]
    layers = [case["layers"][0] | {"arc_range": [0, 1]}, *case["layers"][1:]]
    found = root_of(layup(layers, case["airfoil"], PEER["materials"]))
    for name in ("mass", "ea", "ei_flap", "ei_lag"):
        assert getattr(found, name) == approx(case[name], rel=0.001), name
    assert found.gj == approx(case["gj"], rel=0.004)
    assert found.shear_centre == approx(case["shear_centre"], abs=0.002)


def test_angled_plies_couple_alike_on_either_mesh():
    web = {"thickness": 0.005, "web_at": {"upper": 0.36, "lower": 0.3}, "angle": 30}
    sliced, along = (
        compliances(loaded(of_carbon([skin | {"angle": "20/-60"}, web])).blade)[0]
        for skin in (SKIN, ROUND)
    )
    assert term_error(along, sliced) < 0.015


@given(st.floats(0, 1), st.floats(0.01, 0.99), st.floats(0.001, 0.04), st.booleans())
def test_a_layer_cut_anywhere_in_two_is_the_same_layer(start, size, thickness, is_round):
    airfoil, ends = "circle" if is_round else "naca4418", [start, (start + size) % 1]
    halves = [{"thickness": thickness, "arc_range": arcs} for arcs in (ends, ends[::-1])]
    cut = root_of(layup(halves, airfoil))
    whole = root_of(layup([{"thickness": thickness}], airfoil))
    for name in ("area", "ei_flap", "ei_lag", "gj"):
        assert getattr(cut, name) == approx(getattr(whole, name), rel=0.006), name


def test_a_layer_may_lie_on_a_blunt_edge_alone_and_keeps_it_from_buckling(tmp_path):
    def factor(*more):
        thin = {"material": ALLOY, "thickness": 0.0005}
        sides = thin | {"thickness": 0.002, "arc_range": [0.125, 0.875]}
        deck = tube(box_file(tmp_path), [thin, sides, *(thin | x for x in more)], tension=-1000)
        check = least(verdict(deck), "buckling")
        assert check["part"] == "rear wall"
        return check["factor"] / loaded(deck).sections[0].properties.area

    # A clamped plate's stress goes as its thickness squared, and these edges yield a little.
    assert factor({"thickness": 0.00025, "arc_range": [0.875, 0.125]}) / factor() == approx(
        1.5**2, rel=0.04
    )


def test_sixty_layers_with_three_sandwich_webs_and_angled_caps():
    foam = {"modulus": 1e8, "poisson": 0.3, "density": 100}
    face = {"material": "carbon", "thickness": 0.0005}
    sandwich = [face, {"material": foam, "thickness": 0.005}, face]
    webs = [{"web_at": x, "layers": sandwich} for x in (0.2, 0.4, 0.7)]
    plies = [
        face | {"arc_middle": {side: 0.3}, "width": 0.25 - 0.004 * i, "angle": 20}
        for i in range(25)
        for side in ("upper", "lower")
    ]
    deck = layup([], "naca4424", {"carbon": CARBON})
    deck["layup"]["layers"] = [face, *plies, *webs]
    section = loaded(deck).sections[0]
    assert len(section.parts) == 60 and section.properties.couplings[0] != 0
    widths = sum(ply["width"] for ply in plies)
    assert sum(part.area for part in section.parts[1:51]) == approx(0.0005 * widths, rel=0.012)


RING = np.pi * 0.01 * 0.97 * METAL["density"]  # the mass per length of a second skin in a tube


def added_mass(*layers, **keys):
    decks = (layup([SKIN, *more], "circle", **keys) for more in (layers, ()))
    with_them, without = (loaded(deck).blade.mass_moment() for deck in decks)
    return with_them - without


@pytest.mark.parametrize(
    ("keys", "length"),
    [
        ({"span": [0.25, 0.7]}, 4.5),
        ({"span": [0, 0.3], "scale": 0.5, "thickness": 0.02}, 3),
        ({"thickness": {"radius": [2, 6], "value": "10 mm"}}, 4),
        ({"thickness": {"radius": [2, 4, 4, 10], "value": [0.01, 0.01, 0, 0]}}, 2),
        ({"thickness": {"radius": [2, 6], "value": 0.01}, "span": [0.5, 1]}, 1),
        ({"width": {"radius": [0, 10], "value": [0, np.pi / 2]}, "arc_start": 0}, 2.5),
    ],
)
def test_a_layer_over_a_part_of_the_span(keys, length):
    assert added_mass({"thickness": 0.01} | keys) == approx(RING * length, rel=1e-3)


def test_the_stations_stay_those_that_are_given():
    layers = [SKIN, SKIN | {"span": [0.2, 0.5]}]
    assert loaded(layup(layers, radius=[0, 5, 10])).stations == (0, 5, 10)


def test_buckling_is_sought_at_a_layers_own_radii():
    thickness = {"radius": [0, 0.52, 0.53, 0.54, 1], "value": [1e-3, 1e-3, 5e-4, 1e-3, 1e-3]}
    deck = tube("naca0018", [{"material": ALLOY, "thickness": thickness}], flap_moment=[11, 10])
    deck["strength"]["loads"]["test"]["radius"] = [0, 1]
    assert least(verdict(deck), "buckling")["radius"] == approx(0.53)


def test_a_width_holds_while_the_outline_changes():
    strip = {"thickness": 0.002, "width": 0.2, "arc_middle": {"upper": 0.4}}
    deck = loaded(layup([strip, SKIN], ["circle", "naca0024"], chord=[0.8, 1.2]))
    areas = [section.parts[0].area for section in deck.sections]
    assert len(areas) > 5 and areas == approx([0.002 * 0.2] * len(areas), rel=0.006)
    assert deck.stations == (0, 10)


def test_airfoils_are_blended_by_thickness():
    """The four-digit sections differ only in scale, so a blend is all but the one between."""
    keys = {"airfoil": None, "airfoils": ["naca0030", "naca0012", "naca0018"]}
    for ratio in (0.09, 0.24):
        blend = root_of(layup([SKIN], thickness_ratio=ratio, **keys))
        exact = root_of(layup([SKIN], f"naca00{100 * ratio:02.0f}"))
        assert blend[:5] == approx(exact[:5], rel=4e-3)


def test_changes_are_the_layup_as_it_would_be_typed():
    web = {
        "name": "web",
        "web_at": 0.3,
        "material": None,
        "layers": [SKIN | {"material": METAL, "name": "face"}],
    }
    core = {"name": "core", "thickness": 0.02, "between": ["tail", "cap"]}
    changes = {
        "Cap": {"scale": 0.5, "width": 0.1},
        "tail": None,
        "skin": {"arc_range": [0.01, 1]},
        "web": {"scale": 2, "web_at": 0.4},
        "face": {"thickness": 0.002},
    }
    changed = layup([SKIN | {"side": "upper"}, CAP, TAIL, core, web], changes=changes)
    cap = {"name": "cap", "thickness": 0.015, "arc_middle": 0.25, "width": 0.1}
    core = {"thickness": 0.02, "between": [0.05, "cap"]}
    typed = [SKIN | {"arc_range": [0.01, 1]}, cap, core, {"thickness": 0.004, "web_at": 0.4}]
    assert root_of(changed)[:8] == approx(root_of(layup(typed))[:8], rel=1e-9)


WEB = {"thickness": 0.01, "web_at": {"upper": 0.3, "lower": 0.5}}


@pytest.mark.parametrize(
    ("layers", "keys", "words"),
    [
        ([CAP | {"side": "upper"}], {}, "placed by arc, so it has no `side`"),
        ([CAP | {"between": ["a", "b"]}], {}, "`between` is given too"),
        ([SKIN | {"width": 0.1}], {}, "arc_middle: this is missing. Say where"),
        ([SKIN | {"arc_start": 0.1}], {}, "width: this is missing"),
        ([SKIN | {"arc_start": 0, "width": 900}], {}, "up to the perimeter of 2.0"),
        ([CAP | {"arc_range": [20, 30]}], {}, "a fraction of the perimeter"),
        ([CAP, SKIN | {"between": ["cpa", 1]}], {}, "Did you mean 'cap'?"),
        ([SKIN | {"between": ["skin", 1]}], {}, "in a loop"),
        ([CAP, {"fill": True}], {}, "a fill needs every shell to be placed by `chord_range`"),
        ([SKIN | {"span": [2, 8]}], {}, "a fraction from 0 to 1"),
        ([SKIN | {"scale": 900}], {}, "thicker than the chord"),
        ([{"thickness": {"radius": [0, 12], "value": 0.01}}], {}, "on the blade, from 0 to 10"),
        ([{"thickness": {"radius": [0, 10], "value": 2}}], {}, "exceeds the chord"),
        ([ROUND, WEB, WEB | {"web_at": {"upper": 0.5, "lower": 0.3}}], {}, "two webs cross"),
        ([ROUND, WEB | {"web_at": 0.002}], {}, "within the wall of the nose"),
        ([SKIN], {"changes": {"skim": {"scale": 2}}}, "unknown layer 'skim'. Did you mean 'skin'"),
        ([SKIN], {"changes": {"skin": {"scael": 2}}}, "Did you mean 'scale'?"),
        ([SKIN], {"changes": {"skin": None}}, "every layer is removed"),
        ([SKIN], {"airfoils": ["circle"]}, "`airfoil` is given too"),
        ([SKIN] * 151, {}, "150"),
    ],
)
def test_faults(layers, keys, words):
    assert words in refused("check", layup(layers, **keys))
