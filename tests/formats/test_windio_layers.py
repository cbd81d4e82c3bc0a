"""A blade from the layers of a windIO file: our own small one, and the IEA 15 MW turbine's."""

import copy

import numpy as np
import pytest
import real_layups
import yaml
from foreign_files import WINDIO_TURBINE as TURBINE
from foreign_files import windio_tube as tube
from pytest import approx
from support import needs_blades, refused, report, run, solved

import bladecli

TWIST, LENGTH = 0.2, 20  # at the root, in radians


def structure(tree):
    blade = tree["components"]["blade"]
    return blade.get("internal_structure_2d_fem") or blade["structure"]


def saved(tree, folder):
    (folder / "turbine.yaml").write_text(yaml.safe_dump(tree))
    return folder / "turbine.yaml"


def constant(value):
    return {"grid": [0, 1], "values": [value] * 2}


def in_version_2(tree):
    """The same blade by anchors, with dummy arcs where windIO's converter writes them."""

    def link(name, handle):
        return {"anchor": {"name": name, "handle": f"{handle}_nd_arc"}}

    def ends(start, end):
        return {"start_nd_arc": start, "end_nd_arc": end}

    def plane(side, offset):
        kind = {"anchor_curve": "reference_axis", "anchors_nd_grid": [0, 1], "rotation": 0}
        return {
            "plane_intersection": {"side": side, "plane_type1": kind, "offset": constant(offset)}
        }

    tree = copy.deepcopy(tree)
    old, dummy = structure(tree), ends(constant(0), constant(1))
    lower = 0.75 + np.arcsin(0.02 / 0.6) / (2 * np.pi)
    anchors = {
        "main_web": plane("both", 0),
        "rear_web": ends(constant(0.15), constant(0.85)),
        "skin": ends(link("TE", "start"), link("TE", "end")),
        "upper_cap": dummy | plane("suction", 0) | {"width": constant(0.3)},
        "lower_cap": {"midpoint_nd_arc": constant(float(lower)), "width": constant(0.3)},
        "nose_strip": {"midpoint_nd_arc": link("LE", "start"), "width": constant(0.2)},
        "upper_tail": dummy | {"start_nd_arc": link("TE", "start"), "width": constant(0.2)},
        "lower_tail": dummy | {"end_nd_arc": link("TE", "end"), "width": constant(0.2)},
        "upper_core": ends(link("upper_tail", "end"), link("upper_cap", "start")),
        "lower_core": ends(link("lower_cap", "end"), link("lower_tail", "start")),
        "inner_skin": ends(constant(0.02), constant(0.98)),
    }
    new = {"anchors": [{"name": name} | keys for name, keys in anchors.items()]}
    for kind in ("webs", "layers"):
        kept = [
            {k: x[k] for k in {"name", "material", "thickness", "web"} & set(x)} for x in old[kind]
        ]
        own = (ends(link(x["name"], "start"), link(x["name"], "end")) for x in kept)
        new[kind] = [x if "web" in x else x | place for x, place in zip(kept, own, strict=True)]
    shape = tree["components"]["blade"]["outer_shape_bem"]
    outside = {"chord": shape["chord"], "section_offset_y": constant(0.6)}
    outside["twist"] = constant(float(np.degrees(TWIST)))
    outside["airfoils"] = [{"name": "round", "spanwise_position": s} for s in (0, 1)]
    blade = {"reference_axis": shape["reference_axis"], "outer_shape": outside, "structure": new}
    tree["components"]["blade"], tree["airfoils"][0]["rthick"] = blade, 1
    return tree


def test_each_way_of_placing_a_layer_at_the_round_root():
    """The arcs follow from the format's rules, on a circle of radius 0.6."""
    root = bladecli.load(TURBINE).sections[0]
    turn = 2 * np.pi * 0.6
    upper, lower = 0.25 - TWIST / (2 * np.pi), 0.75 + np.arcsin(0.02 / 0.6) / (2 * np.pi)
    expected = {
        "upper_cap": (upper - 0.15 / turn, upper + 0.15 / turn, 0.024),
        "lower_cap": (lower - 0.15 / turn, lower + 0.15 / turn, 0.024),
        "nose_strip": (0.5 - 0.1 / turn, 0.5 + 0.1 / turn, 0.002),
        "upper_tail": (0, 0.2 / turn, 0.006),
        "lower_tail": (1 - 0.2 / turn, 1, 0.006),
        "upper_core": (0.2 / turn, upper - 0.15 / turn, 0.02),
        "lower_core": (lower + 0.15 / turn, 1 - 0.2 / turn, 0.02),
    }
    parts = {part.name: part for part in root.parts}
    points = {name: np.vstack(part.polygons) @ [1, 1j] - 0.6 for name, part in parts.items()}
    for name, (start, stop, thickness) in expected.items():
        arcs = np.angle(points[name] / np.exp(1j * np.pi * (start + stop))) / (2 * np.pi)
        assert [arcs.min(), arcs.max()] == approx(np.array([-0.5, 0.5]) * (stop - start), abs=6e-4)
        ring = np.pi * (0.588**2 - (0.588 - thickness) ** 2)
        assert parts[name].area == approx(ring * (stop - start), rel=0.01), name
    assert parts["skin"].area == approx(np.pi * (0.6**2 - 0.588**2), rel=1e-3)
    assert np.abs(np.angle(points["inner_skin"])).min() == approx(0.04 * np.pi, abs=3e-3)
    # With positive twist, the suction end of a web leans aft.
    for name, aft in (("web_front", -0.011), ("web_core", 0), ("web_back", 0.011)):
        across = (points[name] * np.exp(1j * TWIST)).real
        assert (across.min() + across.max()) / 2 == approx(aft, abs=1e-3)
    assert points["rear_sheet"].real.mean() == approx(0.6 * np.cos(0.3 * np.pi), abs=0.01)


def test_the_whole_blade_is_written_out_as_an_ordinary_deck(tmp_path):
    deck = bladecli.load(TURBINE)
    assert (deck.blade.root, deck.blade.tip, deck.blade.prebend[-1]) == (1, 21, -0.4)
    assert deck.blade.twist[0] == approx(-np.degrees(TWIST)) and deck.warnings == ()
    ends = [s.radius for s in deck.sections if s.parts[-1].polygons]
    assert (ends[0], ends[-1]) == approx((1, 11))
    (flatback,) = (section for section in deck.sections if section.radius == 6)
    assert flatback.upper.points[-1] == approx([1.6, 1.6 * 0.04], abs=1e-4)
    (tmp_path / "deck.yaml").write_text(report("convert", TURBINE, "--to", "deck"))
    again = bladecli.load(tmp_path / "deck.yaml")
    assert again.files == (str(tmp_path / "deck.yaml"),) and again.rotor.rpm == approx(
        deck.rotor.rpm
    )
    assert again.blade.stiffness_matrix == approx(deck.blade.stiffness_matrix)


def test_version_2_gives_the_same_blade(tmp_path):
    old, new = (bladecli.load(saved(tree, tmp_path)) for tree in (tube(), in_version_2(tube())))
    areas = [[part.area for part in deck.sections[0].parts] for deck in (old, new)]
    assert areas[1] == approx(areas[0], rel=1e-3)
    assert new.sections[0].properties[:8] == approx(old.sections[0].properties[:8], rel=1e-3)
    assert new.blade.twist == approx(old.blade.twist)


def test_a_variant_by_a_deck_and_by_settings(tmp_path):
    file = saved(tube(), tmp_path)
    liner = {"name": "liner", "material": "foam", "thickness": 0.001}
    changes = {"upper_cap": {"scale": 0.5, "width": 0.4}, "nose_strip": None}
    deck = {"layup": {"import": str(file), "changes": changes, "layers": [liner]}}
    variant = bladecli.load(deck | {"materials": {"foam": {"density": 200}}})
    before, after = (
        {p.name: p for p in x.sections[0].parts} for x in (bladecli.load(file), variant)
    )
    assert set(before) ^ set(after) == {"nose_strip", "liner"}
    assert after["upper_cap"].area == approx(0.012 * 0.4 * 0.582 / 0.6, rel=0.005)
    lost = before["upper_core"].area - after["upper_core"].area
    assert lost == approx(0.02 * 0.05 * 0.578 / 0.6, rel=0.03)
    assert after["liner"].material[1:3] == (100e6, 200)
    settings = ["layup.changes.upper_cap.scale=0.5", "layup.changes.upper_cap.width=0.4"]
    assert bladecli.load(file, settings).sections[0].parts[1].area == approx(
        after["upper_cap"].area, rel=1e-3
    )
    for target, name in (("beamdyn", "beamdyn.dat"), ("elastodyn", "elastodyn.dat")):
        report("convert", deck, "--to", target, "-o", tmp_path / name)
        back = {"file": str(tmp_path / name), "hub_radius": 1, "tip_radius": 21}
        mass = bladecli.load({"units": "si", "import": back}).blade.mass_moment()
        assert mass == approx(bladecli.load(deck).blade.mass_moment(), rel=1e-3)


def test_strength_takes_the_layers_and_other_commands_the_matrices(tmp_path):
    tree = tube()
    diagonal = {f"K{i}{i}": constant(1e9) for i in range(1, 7)}
    stiffness = {key: curve["values"] for key, curve in diagonal.items()} | {"grid": [0, 1]}
    matrices = {"stiff_matrix": stiffness, "inertia_matrix": {"grid": [0, 1], "mass": [7, 7]}}
    tree["components"]["blade"]["elastic_properties_mb"] = {"six_x_six": matrices}
    file = saved(tree, tmp_path)
    assert bladecli.load(file).blade.mass_moment() == approx(7 * LENGTH)
    assert any("matrices are used" in note for note in solved("modes", file)["notes"])
    found = bladecli.strength(bladecli.load(file))
    assert found.passed and "not design loads" in found.warnings[0]
    conditions = " ".join(case.conditions for case in found.cases)
    assert f"flow {3.2 * 21 / 7:g}" in conditions and "wind 52.5" in conditions
    own = bladecli.load({"units": "si", "import": str(file), "moments": {"flap_load": 9}}).layered()
    assert own.sections and (len(own.load_cases), own.warnings) == (1, ())
    assert run("check", file, "--plot", tmp_path / "blade.svg").exit_code == 0
    assert "upper_cap" in (tmp_path / "blade.svg").read_text()


def test_a_strength_in_the_wrong_unit_is_not_checked(tmp_path):
    tree = tube()
    tree["materials"][2] |= {"Xt": 2.5, "Xc": 1.6}
    deck = {"layup": {"import": str(saved(tree, tmp_path))}}
    found = bladecli.load(deck)
    assert "2.5 Pa cannot be meant" in found.warnings[0]
    assert found.sections[0].parts[6].material.strength is None
    mended = bladecli.load(
        deck | {"materials": {"foam": {"strength": 2e6, "compressive_strength": 1e6}}}
    )
    assert mended.warnings == () and mended.sections[0].parts[6].material.strength == 2e6


def test_a_fibre_angle_and_a_joint(tmp_path):
    tree = tube()
    structure(tree)["layers"][1]["fiber_orientation"] = constant(0.3)
    structure(tree)["joint"] = {"position": 0.7, "mass": 40}
    deck = bladecli.load(saved(tree, tmp_path))
    assert deck.sections[0].parts[1].angles == approx((np.degrees(0.3),))
    assert deck.blade.point_masses[0][:2] == approx((15, 40))


def test_airloads_needs_no_layers_that_can_be_read(tmp_path):
    tree = tube()
    structure(tree)["webs"][0]["flanges"] = [{"type": "L"}]
    file = saved(tree, tmp_path)
    assert solved("airloads", file, "--flow", 8)["cases"][0]["thrust"] > 0
    assert "`flanges` is not read" in refused("modes", file, "--set", "aero.flow=8")


LAYER = {"anchor": {"name": "skin", "handle": "upper_cap"}}


@pytest.mark.parametrize(
    ("version", "kind", "index", "keys", "words"),
    [
        (1, "layers", 1, {"offset_plane": {"blade_rotation": 0}}, "`offset_plane` is not read"),
        (1, "layers", 0, {"side": "suction"}, "start_nd_arc: this is missing"),
        (1, "layers", 0, {"thickness": None, "n_plies": constant(3)}, "thickness: this is missing"),
        (1, "layers", 0, {"material": "triaxe"}, "Did you mean 'triax'?"),
        (1, "layers", 6, {"start_nd_arc": {"fixed": "uper_tail"}}, "Did you mean 'upper_tail'?"),
        (
            1,
            "layers",
            4,
            {
                "end_nd_arc": {"fixed": "upper_core"},
                "start_nd_arc": {"fixed": "upper_tail"},
                "width": None,
            },
            "loop",
        ),
        (1, "webs", 1, {"end_nd_arc": constant(0.3)}, "starts on the suction side"),
        (2, "anchors", 3, {"offset_arc": constant(0.1)}, "`offset_arc` is not read"),
        (2, "anchors", 3, {"plane_intersection": {"plane_type2": {}}}, "`plane_type2` is not read"),
        (2, "webs", 0, {"flanges": [{"type": "L"}]}, "`flanges` is not read"),
        (2, "layers", 0, {"end_nd_arc": LAYER}, "anchor.handle: unknown choice 'upper_cap'"),
    ],
)
def test_what_is_not_read_is_refused_by_name(version, kind, index, keys, words, tmp_path):
    tree = tube() if version == 1 else in_version_2(tube())
    structure(tree)[kind][index] |= keys
    message = refused("check", saved(tree, tmp_path))
    assert words in message and "turbine.yaml, line " in message


@needs_blades
def test_the_iea_15_mw_blade_against_a_separate_finite_element_model():
    file = real_layups.FILES[1]
    misses = real_layups.of_sections(file) | real_layups.of_cases(file)
    assert {name: miss for name, miss in misses.items() if miss > 1} == {}
