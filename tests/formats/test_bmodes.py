import foreign_files as files
import pytest
from foreign_files import assert_same_blade, bmodes, loaded, saved, tapered
from support import refused, report

import bladecli

VERSION_1 = ("0.0      cm_axial     offset\n", "")


def expected(folder):
    tree = files.deck(rpm=90, pitch=3.5, precone=-2.5)
    del tree["blade"]["ei_cross"]
    tip = {"radius": 10, "mass": 4.5, "cg_offset": -0.05, "inertia_flap": 0.1, "inertia_lag": 0.3}
    tree["blade"] |= {
        "cg_offset": -0.1,
        "inertia_chord": tapered(files.INERTIA_CHORD),
        "point_masses": [tip | {"inertia_chord": 0.1, "inertia_normal": 0.3}],
    }
    return loaded(folder, tree)


@pytest.mark.parametrize(
    "changes",
    [
        [],
        [VERSION_1],
        [
            ("beam_type", "kind"),
            ("romg: ", "any "),
            ("tip_mass ", ""),
            ("'sections.dat'", "sections.dat"),
        ],
        [("--------- Tip mass ---------", "Mass at the tip"), ("Test blade", "")],
    ],
    ids=["version 3", "version 1", "other labels", "other headings"],
)
def test_values_are_read_by_position(tmp_path, changes):
    found, wanted = bladecli.load(saved(tmp_path, bmodes(), *changes)), expected(tmp_path)
    assert_same_blade(found.blade, wanted.blade)
    assert found.rotor == wanted.rotor


def test_inertias_are_turned_to_the_elastic_axes(tmp_path):
    blade = bladecli.load(saved(tmp_path, bmodes(), ("0  12  12 ", "0  12  42 "))).blade
    about_axis = files.INERTIA_NORMAL + files.MASS.sum() * 0.1**2
    assert blade.inertia_chord[0] == pytest.approx(0.75 * files.INERTIA_CHORD + 0.25 * about_axis)


def test_the_report_says_what_is_dropped_and_where_bmodes_differs(tmp_path):
    changes = ("0.0      cm_axial", "0.2 cm_axial"), ("0.0      izx_tip", "0.01 izx_tip")
    text = " ".join(report("check", saved(tmp_path, bmodes(), *changes)).split())
    for words in ("PRODUCTS OF INERTIA", "IGNORES PRECONE"):
        assert words in text


def test_an_inertia_below_that_of_the_offset_draws_a_warning(tmp_path):
    path = saved(tmp_path, bmodes(), ("1.0      cg_offst_mult", "9 cg_offst_mult"))
    assert "less than the mass's offset alone" in bladecli.load(path).warnings[0]


def test_a_section_table_alone(tmp_path):
    table = saved(tmp_path, bmodes()).with_name("sections.dat")
    blade = bladecli.load(table, ["import.hub_radius=1", "import.tip_radius=10"]).blade
    assert blade.mass.tolist() == pytest.approx(tapered(files.MASS.sum() / 2))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1        beam_type", "2 beam_type", "line 6: beam_type: 2 is a tower"),
        ("1        hub_conn", "2 hub_conn", "hub_conn: only a cantilevered blade"),
        ("10.0     radius", "1.0 radius", "give a radius beyond hub_rad"),
        ("4.5      tip_mass     mass\n", "", "line 19: cm_loc: expected tip_mass here"),
        ("4.5      tip_mass", "nan tip_mass", "line 19: tip_mass: found 'nan'"),
        ("1.0      tc_offst_mult", "9 tc_offst_mult", "edge_stff: this must exceed axial_stff"),
        ("3   n_secs", "4 n_secs", "found 0 numbers in 'A note'; expected 13"),
    ],
)
def test_errors_name_the_place(tmp_path, old, new, message):
    assert message in refused("check", saved(tmp_path, bmodes(), (old, new)))


@pytest.mark.parametrize(
    ("end", "message"),
    [("1.0      flp_iner", "flp_iner_mult: the file ends"), ("true", "beam_type: this is missing")],
)
def test_a_file_that_is_cut_short(tmp_path, end, message):
    text = bmodes()["blade.bmi"].partition(end)[0]
    assert message in refused("check", saved(tmp_path, {"cut.bmi": text}))
