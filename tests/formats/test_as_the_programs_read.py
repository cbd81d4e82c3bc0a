"""Inner blocks, repeated keys, comments, multipliers and versions, as each program has them."""

import foreign_files as files
import numpy as np
import pytest
from foreign_files import (
    assert_same_blade,
    beamdyn,
    bmodes,
    elastodyn,
    hawc2,
    hertz,
    saved,
    windio,
    windio_tree,
)
from support import refused

import bladecli

# A uniform bar of 10 m, whose first frequency is 3.5160 sqrt(EI / m L^4) / 2 pi.
BAR_HERTZ = 1.875104**2 * np.sqrt(2e6 / 20e4) / (2 * np.pi)
ROW = "20 0 0 0.07 0.2 0 0 1e10 1e9 2e-4 9e-4 1e-4 0.5 0.5 0.05 0 0 0"
BAR = f"1 set\n#1 bar\n$1 2\n0 {ROW}\n10 {ROW}\n"
SLENDER = ("theory=slender", "modes=1")


def body(name, length=10, *commands):
    lines = ["begin main_body", f"name {name}", *commands, "begin timoschenko_input"]
    lines += ["filename bar.st", "set 1 1", "end timoschenko_input", "begin c2_def", "nsec 3"]
    lines += [f"sec {i + 1} 0 0 {length * i / 2} 0" for i in range(3)]
    return ";\n".join([*lines, "end c2_def", "end main_body", ""])


def copy(name, original):
    return f"begin main_body;\nname {name};\ncopy_main_body {original};\nend main_body;\n"


def htc(folder, *bodies):
    text = f"begin new_htc_structure;\n{''.join(bodies)}end new_htc_structure;\nexit;\n"
    return saved(folder, {"rotor.htc": text, "bar.st": BAR})


def warns(deck, words):
    return any(words in warning for warning in deck.warnings)


def test_an_inner_block_may_reuse_the_names_of_c2_def(tmp_path):
    inner = ("begin visualization_profile", "type cylinder", "nsec 2", "sec 0 0.6", "sec 1 0.6")
    inner += ("end visualization_profile",)
    path = htc(tmp_path, body("hub1", 1, *inner), body("blade1", 10, *inner))
    assert hertz(path, *SLENDER) == pytest.approx([BAR_HERTZ], rel=1e-6)
    assert (bladecli.load(path).blade.root, bladecli.load(path).warnings) == (1, ())


def test_a_comment_after_an_st_row_may_begin_with_a_number(tmp_path):
    path = saved(tmp_path, {"bar.st": BAR.replace(ROW, f"{ROW} ; 10 m; 3")})
    assert hertz(path, *SLENDER) == pytest.approx([BAR_HERTZ], rel=1e-6)


@pytest.mark.parametrize(("node", "radius"), [(3, 2), (9, 8)])
def test_a_mass_lies_at_its_node_of_a_uniform_distribution(tmp_path, node, radius):
    commands = ("node_distribution uniform 11", f"concentrated_mass {node} 0 0 0 30 0 0 0")
    deck = bladecli.load(htc(tmp_path, body("blade1", 10, *commands)))
    for blade in (deck.blade, deck.blade.slender()):
        assert [point[:2] for point in blade.point_masses] == [(pytest.approx(radius), 30)]
    assert warns(deck, "11 points evenly spaced")


def test_a_body_that_may_be_no_blade_draws_a_warning(tmp_path):
    path = htc(tmp_path, body("tower"), copy("mast", "tower"))
    assert warns(bladecli.load(path), "solved as one. The file's other bodies are mast.")
    assert "solved as one" not in str(bladecli.load(path, ["import.body=tower"]).warnings)
    parts = htc(tmp_path, body("blade1_inner"), body("blade1_tip"))
    assert warns(bladecli.load(parts), "also defines blade1_tip")
    assert warns(bladecli.load(htc(tmp_path, body("blade"), body("blade"))), "This is the last")


def test_a_copied_body_is_its_original(tmp_path):
    path = htc(tmp_path, body("tower", 80), body("wing"), copy("blade1", "wing"), copy("a", "a"))
    assert bladecli.load(path).blade.length == 10


def test_an_st_file_names_its_other_sets(tmp_path):
    tower = f"2 sets\n#1 Tower\n$1 2\n0 {ROW}\n30 {ROW}\n"
    path = saved(tmp_path, {"sets.st": f"{tower}#2 Blade\n$1 2\n0 {ROW}\n10 {ROW}\n"})
    assert warns(bladecli.load(path), "Tower is solved as a blade. The file also has [2, 1] Blade")
    assert "solved as" not in str(bladecli.load(path, ["import.set=[2, 1]"]).warnings)
    assert warns(bladecli.load(saved(tmp_path, {"tower.st": tower})), "its title says otherwise")


def fst(folder, switches, more=""):
    text = f'--- OpenFAST ---\nTitle\n{switches}\n"main.dat" EDFile\n{more}'
    return saved(folder, {"turbine.fst": text} | elastodyn())


def test_the_first_of_several_rotors_is_read(tmp_path):
    deck = bladecli.load(fst(tmp_path, "2 NRotors\n1 CompElast", '"other.dat" EDFile'))
    assert_same_blade(deck.blade, bladecli.load(tmp_path / "main.dat").blade)
    assert "This is rotor 1." in deck.notes[-1]
    assert "given twice" in refused("check", fst(tmp_path, "1 CompElast", '"other.dat" EDFile'))


def test_a_rotor_under_water_turns_in_it(tmp_path):
    assert bladecli.load(fst(tmp_path, "1 CompElast\n2 MHK")).air.density == 1025
    assert bladecli.load(fst(tmp_path, "1 CompElast\n0 MHK")).air.density == 1.225
    assert "Simplified ElastoDyn" in refused("check", fst(tmp_path, "3 CompElast"))


def test_elastodyn_with_one_station(tmp_path):
    blade = "-- \nBar\n1 NBlInpSt\nBlFract StrcTwst BMassDen FlpStff EdgStff\n0 0 20 2e6 9e6\n"
    main = '--\nRotor\n11 TipRad\n1 HubRad\n"blade.dat" BldFile(1)\n'
    path = saved(tmp_path, {"main.dat": main, "blade.dat": blade})
    assert hertz(path, "modes=1") == pytest.approx([BAR_HERTZ], rel=1e-6)
    short = saved(tmp_path, elastodyn(), ("3   NBlInpSt", "1 NBlInpSt"))
    assert "line 4: NBlInpSt: more rows follow" in refused("check", short)


def test_elastodyns_labels_as_people_change_them(tmp_path):
    clean = bladecli.load(saved(tmp_path, elastodyn()))
    bare = bladecli.load(saved(tmp_path, elastodyn(), ("PreCone(1)", "PreCone")))
    assert bare.rotor == clean.rotor
    assert warns(bladecli.load(saved(tmp_path, elastodyn(), ("AdjBlMs", "AdjMass"))), "line 11 has")


def test_key_points_beyond_the_count_are_refused(tmp_path):
    path = saved(tmp_path, beamdyn(), ("3   kp_total", "2 kp_total"))
    assert "kp_total: more rows follow" in refused("check", path)


def test_a_mark_that_may_separate_thousands_is_never_guessed(tmp_path):
    blade = "-- \nBar\n1 NBlInpSt\nBlFract StrcTwst BMassDen FlpStff EdgStff\n0 0 20 2,000 9,000\n"
    assert "found 7 numbers" in refused("check", saved(tmp_path, {"blade.dat": blade}))
    spaced = saved(tmp_path, bmodes(), ("4.5      tip_mass", "1 500  tip_mass"))
    assert "tip_mass: this may be one number with spaces" in refused("check", spaced)


def test_the_mass_multiplier_of_bmodes_leaves_the_inertias(tmp_path):
    rows = "".join(f"{at} 0 0 10 0.1 0.9 2e8 9e8 1e5 1e12 0 0 0\n" for at in (0, 1))
    written = bmodes() | {"sections.dat": f"Bar\n2 n_secs\n\nnames\nunits\n{rows}"}
    changes = [("10.0     radius", "11 radius"), ("4.5      tip_mass", "0 tip_mass")]
    changes += [
        (f"{v}      i{axis}", f"0 i{axis}") for v, axis in ((0.3, "x"), (0.1, "y"), (0.4, "z"))
    ]
    found = hertz(saved(tmp_path, written, *changes), "rotor.rpm=0", "modes=1")
    assert found == pytest.approx([np.sqrt(1e5 / 1.0) / 40], rel=1e-6)  # 7.9057 Hz, in torsion


def test_the_other_multipliers_act_as_in_bmodes(tmp_path):
    changes = [("0  12  12 ", "0  12  42 "), ("1.0      flp_iner_mult", "2 flp_iner_mult")]
    changes += [("1.0      sc_offst_mult", "0.5 sc_offst_mult")]
    deck = bladecli.load(saved(tmp_path, bmodes(), *changes))
    about_axis = files.INERTIA_NORMAL + files.MASS.sum() * 0.1**2
    assert deck.blade.inertia_chord[0] == pytest.approx(1.5 * files.INERTIA_CHORD + about_axis / 2)
    assert deck.blade.ei_lag[0] == pytest.approx(files.EI_LAG + files.EA.sum() * 0.75 * 0.05**2)
    assert warns(deck, "BModes keeps them in the rotor's axes")


@pytest.mark.parametrize(
    ("control", "rpm", "words"),
    [
        ({"torque": {"VS_minspd": 40, "VS_maxspd": 100}}, 100, "maximum speed VS_maxspd, 100 rpm"),
        ({"max_rotor_speed": 99}, 99, "max_rotor_speed, 99 rpm"),
        ({"max_rotor_speed": 99, "rated_rotor_speed": 80}, 80, "rated speed, 80 rpm"),
        ({}, 0, "gives no rotor speed"),
    ],
)
def test_windio_says_which_speed_is_taken(tmp_path, control, rpm, words):
    deck = bladecli.load(saved(tmp_path, windio(windio_tree() | {"control": control})))
    assert deck.rotor.rpm == (rpm,)
    assert words in (deck.notes if rpm else deck.warnings)[-1]


@pytest.mark.parametrize(
    "keys",
    [
        "blade structure elastic_properties inertia_matrix",
        "blade structure elastic_properties stiffness_matrix K44",
        "blade reference_axis z",
        "blade outer_shape twist values",
    ],
)
def test_any_part_of_windio_may_be_included(tmp_path, keys):
    tree = windio_tree()
    clean = bladecli.load(saved(tmp_path, windio(tree))).blade
    *outer, last = keys.split()
    parent = tree["components"]
    for key in outer:
        parent = parent[key]
    part, parent[last] = windio(parent[last])["turbine.yaml"], "HERE"
    written, include = windio(tree) | {"part.yaml": part}, ("HERE", "!include part.yaml")
    assert_same_blade(bladecli.load(saved(tmp_path, written, include)).blade, clean)
    loop = written | {"part.yaml": "!include part.yaml"}
    assert "Look for a loop" in refused("check", saved(tmp_path, loop, include))


def windio_1():
    tree, grid = windio_tree(), list(files.FRACTIONS)
    twist = {"grid": grid, "values": np.radians(files.TWIST).tolist()}
    shape = {"twist": twist, "reference_axis": tree["components"]["blade"]["reference_axis"]}
    matrices = {
        name: {"grid": grid, "values": np.outer(files.TAPER, each[np.triu_indices(6)]).tolist()}
        for name, each in (("stiff_matrix", files.STIFFNESS), ("inertia_matrix", files.INERTIA))
    }
    blade = {"outer_shape_bem": shape, "elastic_properties_mb": {"six_x_six": matrices}}
    hub = {"diameter": 2, "cone_angle": float(np.radians(2.5))}
    control = {"torque": {"VS_maxspd": 3 * np.pi}}
    del tree["windIO_version"]
    return tree | {"components": {"blade": blade, "hub": hub}, "control": control}


@pytest.mark.parametrize("by_name", [False, True], ids=["rows", "named terms"])
def test_windio_1_is_the_blade_of_windio_2(tmp_path, by_name):
    tree = windio_1()
    if by_name:
        named = windio_tree()["components"]["blade"]["structure"]["elastic_properties"]
        named["stiff_matrix"] = named.pop("stiffness_matrix")
        tree["components"]["blade"]["elastic_properties_mb"]["six_x_six"] = named
    first, second = (bladecli.load(saved(tmp_path, windio(t))) for t in (tree, windio_tree()))
    assert_same_blade(first.blade, second.blade)
    assert_same_blade(first.blade, second.blade)
    assert (*first.rotor.rpm, first.rotor.precone) == pytest.approx((90, -2.5))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("elastic_properties_mb", "internal_structure_2d_fem", "Give the blade's layers, or its"),
        ("0.20943951023931956", "12", "give radians, as windIO 1 has them"),
        ("[24.0, 0.0, ", "[24.0, ", "found 20 numbers; give the 21 upper terms"),
    ],
)
def test_windio_1_errors(tmp_path, old, new, message):
    text = windio(windio_1())["turbine.yaml"].replace("0.20943951023931953", "0.20943951023931956")
    assert message in refused("check", saved(tmp_path, {"turbine.yaml": text}, (old, new)))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("A blade\nMade by: a test\n0.002 RAYLEIGHDMP\n\nLENFRACT MASSD\n0 20\n", "a QBlade file"),
        ("-----QBlade Blade Definition File-----\nGenerated with : QBlade\n", "a QBlade file"),
        ("begin c2_def;\n  nsec 2;\n  sec 1 0 0 0 0;\nend c2_def;\n", "a fragment of a HAWC2 htc"),
        ("sec 1 0 0 0 0;\nsec 2 0 0 10 0;\n", "a fragment of a HAWC2 htc"),
        ("begin new_htc_structure;\nend new_htc_structure;\n", "HAWC2 htc file has no main body"),
        ('<?xml version="1.0"?>\n<BladedProject version="4.8">\n', "a Bladed project"),
        ("VERSION 4.2\nMSTART BGEOMMB\nNBE 10\nMEND\n", "a Bladed project"),
        ("A blade\n2\n" + f"0.0 {ROW}\n" * 2, "a FLEX5 blade"),
        ("*****  main input file for PreComp *****\nBlade\n21.15 Bl_length\n", "a PreComp file"),
        (
            " The 6X6 Mass Matrix\n ====\n Timoshenko Stiffness Matrix (1-extension)\n",
            "a VABS file",
        ),
        ("----- SubDyn MultiMember Support Structure -----\nJacket\n3 FEMMod\n", "a SubDyn file"),
        ("------- HydroDyn Input File -------\nPlatform\nFalse Echo\n", "a file of HydroDyn"),
        ("------- AERODYN Driver Input File ---\nRotor\n1.5 HubRad(1)\n", "an AeroDyn file"),
        ("------- BEAMDYN Driver with OpenFAST INPUT FILE ---\nBlade\n", "BeamDyn's driver"),
        ("SOL 103\nCEND\nBEGIN BULK\n", "a Nastran model"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_its_name(tmp_path, text, name):
    assert name in refused("check", saved(tmp_path, {"blade.txt": text}))


def test_a_deck_that_speaks_of_another_format_is_still_a_deck(tmp_path):
    deck = "--- # QBlade and VABS, compared\nextends: base.yaml\n"
    base = "units: si\nblade: {radius: [0, 1], mass: 1, ei_flap: 1}\n"
    assert bladecli.load(saved(tmp_path, {"a.yaml": deck, "base.yaml": base})).blade.tip == 1


def test_twist_in_radians_at_few_stations_is_no_note(tmp_path):
    twists = [("-12.0 ;", "-0.2 ;"), ("-5.0 ;", "-0.1 ;"), ("9.0 1.0 ;", "9.0 0 ;")]
    assert warns(bladecli.load(saved(tmp_path, hawc2(), *twists)), "not radians")
