"""Other tools' files as the exact beam takes them."""

import foreign_files as files
import numpy as np
import pytest
from foreign_files import beamdyn, bmodes, hawc2, saved, windio, windio_tree
from scipy.spatial.transform import Rotation

import bladecli
from bladecli.model.matrices import body_inertias, compliances, inertias, term_sizes

HUB = "import.hub_radius=1"
BENT = (("0  0  3.6  5", "0.5  0  6  5"), ("0  0  9  -1", "3  1  9  -1"))


def whole(path, *settings):
    return bladecli.load(path, settings).blade


def assert_matrices(found, expected, tolerance=1e-9):
    assert np.abs((found - expected) / term_sizes(expected)).max() < tolerance


def tapered(matrix):
    return np.multiply.outer(files.TAPER, matrix)


@pytest.mark.parametrize("written", [beamdyn(), windio(), hawc2(full=True)])
def test_the_whole_blade_has_the_fibres_matrices(tmp_path, written):
    blade = whole(saved(tmp_path, written), HUB)
    assert_matrices(blade.stiffness_matrix, tapered(files.STIFFNESS))
    # Neither of the last two files gives the sections' own product of inertia.
    assert_matrices(blade.mass_matrix, tapered(files.INERTIA), 0.2)
    known = np.ix_(range(3), [0, 1, 2, 5], [0, 1, 2, 5])
    assert_matrices(blade.mass_matrix[known], tapered(files.INERTIA)[known])
    np.testing.assert_allclose(blade.twist, np.negative(files.TWIST))
    polar = files.EA @ (files.UP**2 + files.AFT**2) / files.EA.sum()
    np.testing.assert_allclose(blade.trapeze_stiffness / blade.ea, polar)


def test_a_classic_st_file_has_its_own_shear_stiffness(tmp_path):
    blade = whole(saved(tmp_path, hawc2()))
    shear = 0.5 * 5e9 * files.EA.sum() / 2e10
    np.testing.assert_allclose([blade.ga_flap, blade.ga_lag], [files.tapered(shear)] * 2)
    np.testing.assert_allclose(blade.shear_above, files.SHEAR_CENTRE[0])
    np.testing.assert_allclose(blade.shear_offset, -files.SHEAR_CENTRE[1])


@pytest.mark.parametrize("factor", ["0", "1e9"])
def test_a_shear_factor_that_means_rigid(tmp_path, factor):
    written = {name: t.replace(" 0.5  0.5 ", f" {factor} {factor} ") for name, t in hawc2().items()}
    blade = whole(saved(tmp_path, written))
    assert blade.ga_flap is None
    bending = np.linalg.inv(tapered(files.STIFFNESS))[:, 2:, 2:]
    assert_matrices(compliances(blade)[:, 2:, 2:], bending)


def test_beamdyn_places_a_station_at_its_fraction_of_z(tmp_path):
    deck = bladecli.load(saved(tmp_path, beamdyn(), *BENT), [HUB])
    blade = deck.blade
    np.testing.assert_allclose(blade.radius, [1, 4.6, 7, 10])
    np.testing.assert_allclose(blade.prebend, [0, 0.3, 0.5, 3])
    np.testing.assert_allclose(blade.sweep, [0, 0, 0, 1])
    np.testing.assert_allclose(blade.mass[1], 0.6 * files.MASS.sum())
    assert deck.blade.slender().length == pytest.approx(np.hypot(0.5, 6) + np.sqrt(2.5**2 + 1 + 9))
    assert len(deck.rotor.stiffness_damping) == 6


def test_beamdyns_sections_face_as_in_beamdyn_on_an_axis_that_leans_both_ways(tmp_path):
    leaning = ("0  0  3.6  5", "1.2  2  3.6  12"), ("0  0  9  -1", "3  5  9  12")
    blade = whole(saved(tmp_path, beamdyn(), *leaning))
    tangent = np.array([3, 5, 9]) / np.linalg.norm([3, 5, 9])
    normal = np.cross([0, 0, 1], tangent)
    least = Rotation.from_rotvec(np.arccos(tangent[2]) * normal / np.linalg.norm(normal))
    ours = least * Rotation.from_rotvec([0, 0, np.radians(blade.twist[1])])
    in_plane = np.array([9, 0, -3]) / np.hypot(9, 3)  # BeamDyn's x axis, before its twist
    theirs = Rotation.from_rotvec(np.radians(-12) * tangent).apply(in_plane)
    np.testing.assert_allclose(ours.apply([1, 0, 0]), theirs, atol=1e-12)


def test_mass_matrices_are_those_of_a_body(tmp_path):
    inertia = files.INERTIA.copy()
    inertia[3:, 3:] = 0
    deck = bladecli.load(saved(tmp_path, beamdyn(inertia=inertia)), [HUB])
    assert np.linalg.eigvalsh(deck.blade.mass_matrix).min() > -1e-12
    assert ["less than the mass's offset alone" in each for each in deck.warnings] == [True]
    inertia = files.INERTIA * np.where(np.eye(6)[0], 1.1, 1)
    assert (
        "not that of a rigid"
        in bladecli.load(saved(tmp_path, beamdyn(inertia=inertia))).warnings[0]
    )


def test_windio_places_a_station_through_the_axis_grids(tmp_path):
    tree = windio_tree()
    axis = tree["components"]["blade"]["reference_axis"]
    axis["z"] = {"grid": [0, 0.8, 1], "values": [0, 8, 9]}
    axis["x"] = {"grid": [0, 0.6, 1], "values": [0, 0, -2]}
    blade = whole(saved(tmp_path, windio(tree)))
    np.testing.assert_allclose(blade.radius, [1, 5, 7, 9, 10])
    np.testing.assert_allclose(blade.prebend, [0, 0, 0, -1, -2])
    np.testing.assert_allclose(blade.mass[1], 0.6 * files.MASS.sum())


def test_hawc2_places_a_station_by_the_curved_length(tmp_path):
    bent = (("0.0 0.0 3.6", "0.0 0.0 5.0"), ("0.0 0.0 9.0", "3.0 0.0 9.0"))
    blade = whole(saved(tmp_path, hawc2(), *bent))
    np.testing.assert_allclose(blade.radius, [1, 5, 6, 10])
    np.testing.assert_allclose(blade.sweep, [0, 0, 0, -3])  # its x is toward the leading edge


def test_a_concentrated_mass_has_its_offset_and_inertias(tmp_path):
    mass = ("    name blade1 ;", "name blade1;\nconcentrated_mass 2 0.3 0.1 0.2 5 1 2 2.5;")
    blade = whole(saved(tmp_path, hawc2(), mass))
    matrix = body_inertias(blade)[0]
    nose_up = np.radians(-5)  # the mass is given in the body's axes, and its section is twisted
    turn = Rotation.from_rotvec([0, 0, nose_up]).as_matrix()
    centre = turn.T @ [0.1, -0.3, 0.2]
    own = np.diag(np.diag(turn.T @ np.diag([2, 1, 2.5]) @ turn))
    moved = 5 * (centre @ centre * np.eye(3) - np.outer(centre, centre))
    np.testing.assert_allclose(matrix[3:, 3:], own + moved)


def test_the_decks_keys_apply_to_each_view_at_its_own_tip(tmp_path):
    path = saved(tmp_path, beamdyn(), *BENT)
    keys = (HUB, "import.tip_mass=2", "import.point_masses=[[5, 1]]", "import.chord=[1, 0.5]")
    blade = whole(path, *keys)
    assert [point[:2] for point in blade.point_masses] == [(5, 1), (10, 2)]
    np.testing.assert_allclose(blade.chord[[0, -1]], [1, 0.5])
    longer = whole(path, HUB, "import.tip_radius=19")
    np.testing.assert_allclose(longer.axis()[-1], [6, 2, 19])
    inches = whole(path, "units=ips", f"import.hub_radius={1 / 0.0254}")
    np.testing.assert_allclose(inches.axis() * 0.0254, blade.axis())


def test_bmodes_has_its_centres(tmp_path):
    blade = whole(saved(tmp_path, bmodes(), ("0.0      cm_axial", "0.2      cm_axial")))
    np.testing.assert_allclose([blade.shear_offset[0], blade.tension_offset[0]], [0.02, -0.05])
    assert blade.point_masses[0].cg_outboard == 0.2
    np.testing.assert_allclose(inertias(blade)[0, 0, 0], files.MASS.sum())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([("0  0  9  -1", "40  0  9  -1")], "80 degrees"),
        ([("0  0  3.6", "0  0  1e-9"), ("0  0  9", "0  0  2e-9")], "only 2e-09 m long"),
    ],
)
def test_an_axis_too_steep_or_too_short_is_refused(tmp_path, changes, words):
    with pytest.raises(bladecli.InputError, match=words):
        bladecli.load(saved(tmp_path, beamdyn(), *changes))


def test_an_impossible_product_of_inertia_is_lowered_with_a_warning(tmp_path):
    inertia = files.INERTIA.copy()
    inertia[4, 5] = inertia[5, 4] = 1e11
    deck = bladecli.load(files.saved(tmp_path, files.beamdyn(inertia=inertia)))
    assert any("M45, M46 or M56" in warning for warning in deck.warnings)
    assert np.abs(deck.blade.mass_matrix).max() < 2 * np.abs(tapered(files.INERTIA)).max()
