import pytest
from foreign_files import assert_same_blade, beamdyn, deck, elastodyn, loaded, saved
from support import refused, report

import bladecli

LAYOUTS = {
    "OpenFAST 5": "BlFract StrcTwst BMassDen FlpStff EdgStff",
    "OpenFAST 3": "BlFract PitchAxis StrcTwst BMassDen FlpStff EdgStff",
    "FAST 7": "BlFract AeroCent StrcTwst BMassDen FlpStff EdgStff GJStff EAStff Alpha FlpIner "
    "EdgIner PrecrvRef PreswpRef FlpcgOf EdgcgOf FlpEAOf EdgEAOf",
    "any order": "EdgStff FlpStff BlFract BMassDen StrcTwst",
}
RADII = ["import.hub_radius=1", "import.tip_radius=10"]


@pytest.mark.parametrize("columns", LAYOUTS.values(), ids=LAYOUTS)
def test_every_layout_gives_the_same_blade(tmp_path, columns):
    found = bladecli.load(saved(tmp_path, elastodyn(columns)))
    expected = loaded(
        tmp_path,
        deck(
            False,
            rpm=90,
            pitch=3.5,
            precone=-2.5,
            blades=2,
            damping_ratio={"flap": 0.015, "lag": 0.015},
        ),
        "blade.tip_mass=4.5",
    )
    assert_same_blade(found.blade, expected.blade)
    assert (found.rotor, found.title) == (expected.rotor, "Test rotor")


def test_the_report_lists_what_is_dropped_and_questions_the_speed(tmp_path):
    path = saved(
        tmp_path,
        elastodyn(LAYOUTS["FAST 7"]),
        ("False    TeetDOF", "True TeetDOF"),
        ("3.5   BlPitch(2)", "4.0 BlPitch(2)"),
    )
    text = " ".join(report("modes", path).split())
    for words in ("FLSTTUNR", "GJSTFF", "TEETER", "INITIAL VALUES", "DIFFER IN BLPITCH"):
        assert words in text


def test_a_blade_file_alone_needs_both_radii(tmp_path):
    blade = saved(tmp_path, elastodyn()).with_name("blade.dat")
    assert "import.hub_radius: an ElastoDyn blade file does not give" in refused("check", blade)
    assert "import.tip_radius" in refused("check", blade, "--set", RADII[0])
    assert_same_blade(bladecli.load(blade, RADII).blade, loaded(tmp_path, deck(False)).blade)


def test_labels_without_brackets_and_windows_paths(tmp_path):
    (tmp_path / "Rotor").mkdir()
    files = elastodyn()
    files["Rotor/My Blade.dat"] = files.pop("blade.dat")
    path = saved(tmp_path, files, ('"blade.dat"  BldFile(1)', r'".\rotor\my blade.DAT" BldFile1'))
    assert bladecli.load(path).blade.tip == 10


def test_a_title_that_looks_like_a_deck(tmp_path):
    path = saved(tmp_path, elastodyn(), ("Test rotor", "Rotor: two blades"))
    assert bladecli.load(path).title == "Rotor: two blades"


@pytest.mark.parametrize(("module", "motions"), [(1, 2), (2, 4)])
def test_an_openfast_file_leads_to_its_blade(tmp_path, module, motions):
    primary = f"""------- OpenFAST INPUT FILE -------
Test turbine
{module}   CompElast  - module
"main.dat"     EDFile        - ElastoDyn
"primary.dat"  BDBldFile(1)  - BeamDyn
"""
    found = bladecli.load(saved(tmp_path, {"run.fst": primary} | elastodyn() | beamdyn()))
    assert len(found.blade.directions) == motions
    assert (found.blade.root, found.blade.tip, found.rotor.rpm) == (1, 10, (90,))
    assert not found.warnings


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("10.0   TipRad", "0.5 TipRad", "line 10: TipRad: found 0.5; give a radius beyond HubRad"),
        ("   1.0   HubRad      - root\n", "", "HubRad: this is missing"),
        ("4.5   TipMass(1)", "TipMass(1)", "line 13: TipMass(1): expected one value"),
        ("4.5   TipMass(1)", "4 500 TipMass(1)", "line 13: TipMass(1): expected one value"),
        ("   1.0   HubRad", "2 HubRad\n1 HubRad", "given twice, on lines 11 and 12"),
        ('"blade.dat"', '"none.dat"', "line 14: BldFile(1): cannot read"),
        ("3   NBlInpSt", "4 NBlInpSt", "line 20: NBlInpSt: found 0 numbers"),
        ("3   NBlInpSt", "2 NBlInpSt", "line 18: BlFract: the last station is at 0.4"),
        ("3   NBlInpSt", "2.5 NBlInpSt", "give a whole number from 1 to 20000"),
        ("3   NBlInpSt", "1e9 NBlInpSt", "give a whole number from 1 to 20000"),
        ("BlFract PitchAxis", "BlFract", "found 6 numbers"),
        ("FlpStff", "FlapStiff", "line 15: the headings must name FlpStff once"),
        ("BlFract", "Fraction", "the table has no headings"),
        ("0.4  0.25  5 ", "0.4  0.25  nan ", "line 18: StrcTwst: found 'nan'"),
        ("0.4  0.25  5 ", "1.4  0.25  5 ", "radius 1 follows 1.4"),
        ("2.0   AdjFlSt", "0 AdjFlSt", "AdjFlSt: found 0; give a number above zero"),
    ],
)
def test_errors_name_the_place(tmp_path, old, new, message):
    assert message in refused("check", saved(tmp_path, elastodyn(), (old, new)))
