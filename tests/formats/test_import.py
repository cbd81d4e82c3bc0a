"""The `import` description, whatever the format."""

import pytest
from foreign_files import FORMATS, assert_same_blade, beamdyn, elastodyn, hertz, loaded, saved
from support import refused, run

import bladecli


@pytest.mark.parametrize("name", FORMATS)
def test_a_deck_in_inches_gets_the_file_converted(tmp_path, name):
    path = saved(tmp_path, FORMATS[name]())
    block = {"file": path.name, "hub_radius": 1 / 0.0254}
    found = loaded(tmp_path, {"units": "ips", "import": block, "rotor": {"rpm": 90}})
    assert found.blade.tip == pytest.approx(10 / 0.0254)
    in_metres = hertz(path, "import.hub_radius=1", "rotor.rpm=90")
    assert hertz(tmp_path / "deck.yaml") == pytest.approx(in_metres, rel=1e-7)


def test_a_name_alone_is_the_file_and_the_deck_overrides_its_rotor(tmp_path):
    direct = bladecli.load(saved(tmp_path, elastodyn()))
    tree = {"units": "si", "import": "main.dat", "rotor": {"rpm": 30, "twist_sense": "nose_up"}}
    found = loaded(tmp_path, tree)
    assert_same_blade(found.blade, direct.blade)
    assert (found.rotor.rpm, found.rotor.precone) == ((30,), -2.5)
    assert found.rotor.cases[0].nose_up == direct.rotor.cases[0].nose_up == -3.5


@pytest.mark.parametrize(
    ("written", "settings", "ends", "stretched"),
    [
        (elastodyn, ["hub_radius=2"], (2, 11), False),
        (elastodyn, ["tip_radius=19"], (1, 19), True),
        (beamdyn, ["tip_radius=12"], (3, 12), False),
        (beamdyn, ["hub_radius=2", "tip_radius=12"], (2, 12), True),
    ],
)
def test_radii_move_or_stretch_the_blade(tmp_path, written, settings, ends, stretched):
    found = bladecli.load(saved(tmp_path, written()), [f"import.{each}" for each in settings])
    assert (found.blade.root, found.blade.tip) == ends
    assert all(point.radius == found.blade.tip for point in found.blade.point_masses)
    assert any("stretched" in note for note in found.notes) == stretched


def test_point_masses_are_added_to_the_files_own(tmp_path):
    settings = ["import.tip_mass=1", "import.point_masses=[[5, 2]]"]
    blade = bladecli.load(saved(tmp_path, elastodyn()), settings).blade
    assert [point[:2] for point in blade.point_masses] == [(5, 2), (10, 1), (10, 4.5)]


def test_standard_input_is_known_by_its_content():
    radii = ("--set", "import.hub_radius=1", "--set", "import.tip_radius=10")
    assert "1 TO 10 M" in run("check", "-", *radii, stdin=elastodyn()["blade.dat"]).stdout


def test_twist_in_radians_draws_a_warning(tmp_path):
    twists = ("0  0  0  12\n0  0  3.6  5\n0  0  9  -1", "0 0 0 0.2\n0 0 3 0.1\n0 0 9 0")
    assert "not radians" in bladecli.load(saved(tmp_path, beamdyn(), twists)).warnings[-1]


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("import.hub_raduis=1", "Did you mean 'hub_radius'"),
        ("import.tip_radius=0.5", "give a radius beyond the hub's, 1"),
        ("import.body=blade1", "import.body: this goes with a HAWC2 htc file"),
    ],
)
def test_bad_keys(tmp_path, setting, message):
    assert message in refused("check", saved(tmp_path, elastodyn()), "--set", setting)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("--- tower ---\nTower\n11 NTwInpSt - stations\n", "an ElastoDyn tower file"),
        ("--- blade ---\nBlade\n19 NumBlNds - nodes\n", "an AeroDyn blade file"),
        ("radius mass\n0 1\n", "is no ElastoDyn, BModes, BeamDyn, windIO or HAWC2 file"),
        ("3 NBlInpSt\n" + "\n" * 400_000, "exceeds the limit of 20000 stations"),
    ],
    ids=["tower", "aerodynamics", "table", "too long"],
)
def test_other_files_are_refused_by_name(tmp_path, text, message):
    path = saved(tmp_path, {"deck.yaml": "units: si\nimport: other.dat\n", "other.dat": text})
    assert message in refused("check", path)
