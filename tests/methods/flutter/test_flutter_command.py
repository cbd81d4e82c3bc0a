"""`flutter` as a command, with its block at the top level or under `gyro`."""

import pytest
from flutter_support import fan, roots_at, wing
from support import omegas, refused, report, solved


def nested(**flutter):
    return fan(**{"tip_mach": 0.85, "phase": 100} | flutter)


def top_level(**flutter):
    deck = nested(**flutter)
    gyro = deck.pop("gyro")
    return deck | {"flutter": gyro["flutter"] | {"elements": gyro["elements"]}}


@pytest.mark.parametrize("form", ["text", "json", "csv"])
@pytest.mark.parametrize("command", ["flutter", "gyro"])
def test_the_block_gives_the_same_report_from_either_place(command, form):
    one, other = (report(command, deck, "--format", form) for deck in (top_level(), nested()))
    assert one == other
    assert "torsion 1" in one.lower()


def test_the_command_prints_what_gyro_does_under_its_own_title():
    ours, theirs = (report(command, nested()).splitlines() for command in ("flutter", "gyro"))
    start = "FLUTTER: THE BLADE ROW AND THE AIR"
    assert ours[0] == "FLUTTER: A SUBSONIC CASCADE"
    assert ours[ours.index(start) : ours.index("ASSUMPTIONS") - 1] == theirs[theirs.index(start) :]
    ours, theirs = (solved(command, nested()) for command in ("flutter", "gyro"))
    assert ours | {"command": "gyro", "unstable": []} == theirs
    assert roots_at(ours["flutter"][0], 100).imag == pytest.approx([53.23, 27.4, 79.26], abs=0.01)


def test_the_picture_has_the_phases_and_the_mach_numbers(tmp_path):
    mach = "--set", "flutter.tip_mach=[0.6, 0.7]"
    report("flutter", top_level(), *mach, "--plot", tmp_path / "roots.svg")
    drawn = (tmp_path / "roots.svg").read_text()
    assert all(words in drawn for words in ("Interblade phase", "Tip Mach number", "torsion 1"))


@pytest.mark.parametrize(("place", "block"), [(top_level, "flutter"), (nested, "gyro.flutter")])
@pytest.mark.parametrize(
    ("flutter", "key"),
    [
        ({"tip_mach": 1.1}, ".tip_mach"),
        ({"tip_mach": None}, ".tip_mach"),
        ({"axial_speed": 300, "tip_flow_angle": None}, ".axial_speed"),
        ({"phase": "0:360:0.1", "strips": 200}, ""),
        ({"key": "flutter"}, ".key"),
    ],
)
def test_a_message_names_the_key_where_it_stands(place, block, flutter, key):
    assert f" {block}{key}: " in refused("flutter", place(**flutter))


def test_a_deck_needs_just_one_block():
    assert "this block is missing" in refused("flutter", top_level() | {"flutter": None})
    assert "Keep one" in refused("flutter", nested() | top_level())


def test_gyro_says_that_its_elements_do_not_reach_a_block_outside_it():
    deck = top_level() | {"gyro": {"elements": 3}}
    assert "Under gyro, but not used by this model: elements." in solved("gyro", deck)["notes"]


@pytest.mark.parametrize(
    "rotor", [{"flap_spring": 1e7, "lag_spring": 2e7}, {"lag_hinge": True, "lag_spring": 2e7}]
)
def test_without_air_the_roots_are_the_modes_with_every_spring_offset_and_coupling(rotor):
    deck = wing(tip_mach=1e-3) | {"rotor": rotor}
    body = {"radius": 1005, "mass": 30, "cg_offset": 1.0}
    deck["blade"] |= {"coupling_flap": 0.1, "point_masses": [body]}
    deck["air"]["density"] = 1e-9
    point = solved("flutter", deck, "--modes", 3)["flutter"][0]
    expected = omegas(solved("modes", deck, "--modes", 3)["cases"][0])
    assert roots_at(point, 90).real == pytest.approx(list(expected.values()), rel=1e-6)


def test_a_free_lag_hinge_is_refused_at_its_key():
    deck = wing(tip_mach=1e-3) | {"rotor": {"lag_hinge": True}}
    assert "rotor.lag_hinge: lag 1 has no stiffness" in refused("flutter", deck)
