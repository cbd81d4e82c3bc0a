"""BeamDyn, windIO and HAWC2, whose sections all pass through 6 by 6 matrices."""

import foreign_files as files
import numpy as np
import pytest
from foreign_files import assert_same_blade, beamdyn, hawc2, loaded, saved, windio, windio_tree
from hypothesis import given
from hypothesis import strategies as st
from support import refused

import bladecli

HUB = "import.hub_radius=1"


def elastic_properties(tree):
    return tree["components"]["blade"]["structure"]["elastic_properties"]


@pytest.mark.parametrize("written", [beamdyn(), windio()], ids=["beamdyn", "windio"])
def test_matrices_give_the_fibres_own_properties(tmp_path, written):
    found = bladecli.load(saved(tmp_path, written), [HUB])
    assert_same_blade(found.blade, loaded(tmp_path, files.deck()).blade)
    assert not found.warnings


@pytest.mark.parametrize("full", [False, True], ids=["19 columns", "30 columns"])
def test_hawc2_gives_the_fibres_own_properties(tmp_path, full):
    found = bladecli.load(saved(tmp_path, hawc2(full))).blade.slender()
    wanted = loaded(tmp_path, files.deck()).blade.slender()
    assert_same_blade(found, wanted, skip=("inertia_chord", "inertia_normal"))
    # The file has no product of inertia, so only the sum of the two can be exact.
    polar = wanted.inertia_chord + wanted.inertia_normal
    np.testing.assert_allclose(found.inertia_chord + found.inertia_normal, polar, rtol=1e-9)
    np.testing.assert_allclose(found.inertia_normal, wanted.inertia_normal, rtol=3e-3)


@given(up=st.floats(-0.5, 0.5), aft=st.floats(-0.5, 0.5))
def test_the_reference_axis_does_not_matter(tmp_path, up, aft):
    centre = np.add(files.SHEAR_CENTRE, (up, aft))
    moved = beamdyn(*files.matrices(files.UP + up, files.AFT + aft, centre))
    found = bladecli.load(saved(tmp_path, moved), [HUB]).blade
    assert_same_blade(found, loaded(tmp_path, files.deck()).blade, rtol=1e-7)


def test_a_torque_bends_a_coupled_blade_as_the_matrix_says(tmp_path):
    stiffness = files.STIFFNESS.copy()
    stiffness[5, 2:5] = stiffness[2:5, 5] = (4e5, 1.5e5, -6e4)
    blade = bladecli.load(saved(tmp_path, beamdyn(stiffness))).blade
    *_, stretch, about_x, about_y, twist = np.linalg.solve(stiffness, np.eye(6)[5])
    up, aft = files.TENSION_CENTRE
    assert blade.gj[0] == pytest.approx(1 / twist)
    assert -blade.coupling_flap[0] == pytest.approx(about_y / twist)
    assert -blade.coupling_lag[0] == pytest.approx(-about_x / twist)
    at_centre = stretch + about_x * aft - about_y * up
    assert -blade.coupling_axial[0] == pytest.approx(at_centre / twist)


def test_a_prebent_axis_is_laid_straight_and_twist_keeps_its_own_stations(tmp_path):
    bend = ("0  0  3.6  5\n0  0  9  -1", "0  0  4  5\n-3  0  8  -1")
    found = bladecli.load(saved(tmp_path, beamdyn(), bend))
    assert found.blade.slender().radius.tolist() == pytest.approx([0, 3.2, 4, 9])
    assert found.blade.twist.tolist() == pytest.approx([-12, -6.4, -5, 1])
    assert "no hub radius" in found.warnings[0]


def test_beamdyn_5_with_modal_damping(tmp_path):
    heading = "------- DISTRIBUTED"
    modal = f"------- MODAL DAMPING -------\n1  n_modes - modes\n0.02  zeta - ratios\n{heading}"
    found = bladecli.load(saved(tmp_path, beamdyn(), (heading, modal)), [HUB])
    assert_same_blade(found.blade, loaded(tmp_path, files.deck()).blade)


@pytest.mark.parametrize(
    ("written", "name"), [(beamdyn(), "matrices.dat"), (hawc2(), "blade.st")], ids=["beamdyn", "st"]
)
def test_sections_alone_warn_that_they_have_no_twist(tmp_path, written, name):
    path = saved(tmp_path, written).with_name(name)
    found = bladecli.load(path, [HUB, "import.tip_radius=10"])
    assert not found.blade.twist.any()
    assert "The twist is in" in found.warnings[0]


@pytest.mark.parametrize(
    ("term", "value", "message"),
    [
        ((3, 3), -1.0, "line 11: at station 1, K44 is -1"),
        ((3, 4), 9e5, "K45 differs from K54"),
        ((2, 2), 1e3, "not positive definite"),
    ],
)
def test_unsound_matrices_are_refused(tmp_path, term, value, message):
    stiffness = files.STIFFNESS.copy()
    stiffness[term] = value
    assert message in refused("check", saved(tmp_path, beamdyn(stiffness)))


@pytest.mark.parametrize(
    ("written", "old", "new", "message"),
    [
        (beamdyn, "0  0  3.6", "0  0  9.6", "line 11: kp_zr: the key point is not beyond"),
        (beamdyn, "3   station_total", "4 station_total", "the file ends inside the table"),
        (beamdyn, "\n0.4\n", "\n", "found 6 numbers"),
        (beamdyn, "0  0  24 ", "0  0  -24 ", "the mass is -24"),
        (windio, "elastic_properties", "elastic", "Give the blade's layers, or its stiffness"),
        (windio, "K44", "K77", "stiffness_matrix.K44: this is missing"),
        (windio, "[12.0, 5.0, -1.0]", "[12.0, 5.0]", "found 2 values for 3 points"),
        (windio, "[0.0, 9.0]", "[9.0, 0.0]", "z.values: these must increase"),
        (hawc2, "set 1 1", "set 1 3", "has no set [1, 3]. Choose from its sets: [1, 1], [2, 1]"),
        (hawc2, "nsec 3", "nsec 4", "line 17: nsec: found 3 `sec` lines; expected 4"),
        (hawc2, "sec 2 0.0 0.0 3.6 -5.0", "sec 2 0.0 3.6 -5.0", "line 20: sec:"),
        (hawc2, "$1 3\n", "$1 2\n", "line 4: more than the 2 rows"),
        (hawc2, "#2", "#1", "this set is given twice"),
        (hawc2, "name blade1", "name wing", "import.body: no main body is called a blade"),
        (hawc2, "      set 1 1 ;\n", "", "has 0 `set` commands"),
        (hawc2, "exit;", "continue_in_file none.htc;", "cannot read"),
        (hawc2, "exit;", "continue_in_file rotor.htc;", "Look for a loop"),
    ],
)
def test_errors_name_the_place(tmp_path, written, old, new, message):
    assert message in refused("check", saved(tmp_path, written(), (old, new)))


def test_windio_rotor_and_point_masses(tmp_path):
    tree = windio_tree()
    elastic_properties(tree)["point_mass"] = {"grid": [0, 0.5, 1], "mass": [0, 3, 2]}
    found = bladecli.load(saved(tmp_path, windio(tree)))
    assert found.rotor == loaded(tmp_path, files.deck(rpm=90, precone=-2.5, blades=2)).rotor
    assert [point[:2] for point in found.blade.point_masses] == [(5.5, 3), (10, 2)]
    downwind = saved(tmp_path, windio(tree), ("Upwind", "Downwind"))
    assert bladecli.load(downwind).rotor.precone == 2.5


def test_windio_with_only_bending_and_mass_on_two_grids(tmp_path):
    tree = windio_tree()
    elastic_properties(tree).update(
        stiffness_matrix={"grid": [0, 0.5, 1], "K44": [4, 3, 1], "K55": [9, 8, 7], "K66": [0, 0]},
        inertia_matrix={"grid": [0, 1], "mass": [20, 10]},
    )
    found = bladecli.load(saved(tmp_path, windio(tree)))
    assert found.blade.directions == ("flap", "lag")
    assert found.blade.mass.tolist() == pytest.approx([20, 16, 15, 10])
    assert found.blade.ei_lag.tolist() == pytest.approx([4, 3.2, 3, 1])
    assert "not swapped" in found.warnings[0]


def test_windio_with_an_included_blade(tmp_path):
    tree = windio_tree()
    blade = windio(tree["components"]["blade"])["turbine.yaml"]
    tree["components"]["blade"] = "HERE"
    path = saved(tmp_path, windio(tree) | {"b.yaml": blade}, ("HERE", "!include b.yaml"))
    assert_same_blade(bladecli.load(path).blade, loaded(tmp_path, files.deck()).blade)


def test_hawc2_sets_bodies_and_concentrated_masses(tmp_path):
    lumps = "concentrated_mass 2 0 0 0 3 0 0 0;\nconcentrated_mass last 0.1 0 0 2 0 0 0;\n"
    path = saved(
        tmp_path, hawc2(), ("name blade1 ;\n", f"name wing;\n{lumps}mass_scale_method 1;\n")
    )
    (tmp_path / "other.st").write_text(hawc2(full=True)["blade.st"])
    settings = ["import.body=Wing", "import.set=[2, 1]", f"import.st_file={tmp_path}/other.st"]
    found = bladecli.load(path, settings)
    assert found.blade.mass[0] == 4 * files.MASS.sum()
    assert [point[:2] for point in found.blade.point_masses] == [(4.6, 3), (10, 2)]
    assert "mass_scale_method" in found.warnings[0]
    assert "Did you mean 'wing'" in refused("check", path, "--set", "import.body=wings")
    assert "two whole numbers" in refused(
        "check", saved(tmp_path, hawc2()), "--set", "import.set=2"
    )


def test_hawc2_paths_start_from_the_models_folder(tmp_path):
    for folder in ("htc", "data"):
        (tmp_path / folder).mkdir()
    bodies, sections = hawc2().values()
    main = "begin new_htc_structure;\ncontinue_in_file ./htc/bodies.htc;\nexit;\n"
    path = saved(
        tmp_path, {"htc/run.htc": main, "htc/bodies.htc": bodies, "data/blade.st": sections}
    )
    assert bladecli.load(path).blade.tip == 10
