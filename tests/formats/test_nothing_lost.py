"""Each writer keeps a feature or reports it; and a deck keeps them all."""

from dataclasses import dataclass, field, fields, replace

import numpy as np
import pytest
import yaml
from foreign_files import beamdyn, bmodes, hertz, loaded, saved
from support import DECKS, beam_u, refused, run_deck

import bladecli
from bladecli.formats.export import beamdyn as beamdyn_writer
from bladecli.formats.export import blade_deck
from bladecli.formats.export import bmodes as bmodes_writer
from bladecli.formats.export import cards as cards_writer
from bladecli.formats.export import elastodyn as elastodyn_writer
from bladecli.formats.export.elastodyn import fitted
from bladecli.formats.export.written import cantilever
from bladecli.model.blade import Blade

TWISTS = {"gj": 1, "inertia_normal": 1e-3}
BENT = (("0  0  3.6  5", "0.3  0  6  5"), ("0  0  9  -1", "1  0.5  9  -1"))


def elastodyn(deck):
    beam = cantilever(deck, elastodyn_writer.USES)
    return elastodyn_writer.write(deck, beam, fitted(beam.blade, 0.0))


WRITERS = {
    "deck": blade_deck.write,
    "cards": cards_writer.write,
    "bmi": lambda deck: bmodes_writer.write(deck, "table.dat"),
    "elastodyn": elastodyn,
    "beamdyn": lambda deck: beamdyn_writer.write(deck, "blade.dat"),
}


def converted(path, output, *args, target="deck"):
    result = run_deck("convert", path, "--to", target, "-o", output, *args)
    assert result.exit_code == 0, result.stderr
    return result.stderr


@dataclass(frozen=True, eq=False)
class IcedBlade(Blade):
    ice: np.ndarray = field(default_factory=lambda: np.ones(2))


@pytest.mark.parametrize("target", WRITERS)
def test_every_writer_reports_a_property_that_it_has_never_heard_of(tmp_path, target):
    deck = loaded(tmp_path, beam_u())
    assert WRITERS[target](deck).lost == ()
    iced = IcedBlade(**{each.name: getattr(deck.blade, each.name) for each in fields(Blade)})
    assert WRITERS[target](replace(deck, blade=iced)).lost == ("`ice`",)


PRELOAD = {"preload": "gust", "moments": {"load_cases": {"gust": {"flap_load": 1}}}}
# A deck, the words for what it holds, and the writers that keep that.
FEATURES = [
    (beam_u(ga_flap=100), "shear", "deck beamdyn"),
    (beam_u(prebend=[0, 0.1]), "prebend", "deck beamdyn"),
    (beam_u(tension_offset=0.01, ea=1e4), "centres", "deck beamdyn"),
    (beam_u(rotor={"flap_spring": 5}), "flap spring", "deck"),
    (beam_u(rotor={"lag_spring": 5}), "lag spring", "deck"),
    (beam_u(rotor={"pitch_spring": 5}, **TWISTS), "pitch spring", "deck"),
    (beam_u(rotor={"lag_hinge": True}), "lag hinge", "deck"),
    (beam_u(rotor={"root": "free"}), "free root", "deck"),
    (beam_u() | {"theory": "slender"}, "`theory`", "deck"),
    (beam_u() | PRELOAD, "preload", ""),
]


@pytest.mark.parametrize(("tree", "words", "keepers"), FEATURES, ids=[row[1] for row in FEATURES])
def test_a_feature_is_kept_or_reported(tmp_path, tree, words, keepers):
    deck = loaded(tmp_path, tree)
    for target, write in WRITERS.items():
        try:
            said = "; ".join(write(deck).lost)
        except bladecli.InputError as error:
            said = str(error)
        assert (words in said) == (target not in keepers), target
    if keepers:
        again = bladecli.load(saved(tmp_path, {"again.yaml": blade_deck.write(deck).content}))
        assert (again.rotor, again.theory) == (deck.rotor, deck.theory)
        before, after = (each.blade.columns() for each in (deck, again))
        np.testing.assert_equal(after, before)


@pytest.mark.parametrize("target", ["bmi", "elastodyn", "beamdyn"])
def test_a_mass_of_zero_is_written_small(tmp_path, target):
    blade = {"radius": [1, 6, 11], "mass": [20, 10, 0], "ei_flap": 2e6, "ei_lag": 9e6}
    path = saved(tmp_path, {"given.yaml": yaml.safe_dump({"units": "si", "blade": blade})})
    assert "so zero is written as" in converted(path, tmp_path / "out.dat", target=target)
    radii = ("import.hub_radius=1", "import.tip_radius=11")
    assert 0 < bladecli.load(tmp_path / "out.dat", radii).blade.mass[-1] < 1e-5
    assert hertz(tmp_path / "out.dat", *radii)[0] == pytest.approx(hertz(path)[0], rel=1e-5)


def test_a_curved_blade_with_matrices_reads_back_and_keeps_its_names(tmp_path):
    path, output = saved(tmp_path, beamdyn(), *BENT), tmp_path / "out.yaml"
    case = ("--set", "import.hub_radius=1", "--rpm", 90)
    assert "not carried over" not in converted(path, output, *case)
    wanted = hertz(path, "import.hub_radius=1", "rotor.rpm=90")
    assert hertz(output) == pytest.approx(wanted, rel=1e-8)
    headings = yaml.safe_load(output.read_text())["blade"]["table"].split("\n")[0].split()
    assert {"mass", "ei_lag", "gj", "prebend", "k44", "m11"} <= set(headings)
    assert "prebend and sweep" in converted(path, output, *case, "--theory", "slender")


def test_a_name_beside_the_matrices_must_agree_with_them(tmp_path):
    tree = {"units": "si", "blade": {"radius": [0, 1], "k44": 4, "k55": 1, "m11": 2}}
    agreeing = loaded(tmp_path, tree, "blade.mass=2.000001", "blade.ei_lag=4", "blade.cg_offset=0")
    assert agreeing.blade.mass.tolist() == [2, 2]
    for setting, words in (("mass=2.001", "give mass 2, not 2.001"), ("gj=1", "give no gj")):
        message = refused("check", tree, "--set", f"blade.{setting}")
        assert words in message and "--theory slender" in message


def test_matrices_that_the_names_repeat_are_not_written(tmp_path):
    terms = {"k11": 50, "k22": 90, "k33": 1e4, "k44": [4, 2], "k55": 1, "k66": 1, "m11": 1}
    terms |= {"m44": 1e-3, "m66": 1e-3}
    given = {"units": "si", "blade": {"radius": [0, 1]} | terms}
    path, output = saved(tmp_path, {"given.yaml": yaml.safe_dump(given)}), tmp_path / "out.yaml"
    converted(path, output)
    assert "k44" not in output.read_text()
    assert hertz(output) == pytest.approx(hertz(path), rel=1e-8)


def test_a_layup_whose_tension_centre_is_off_its_axis_reads_back_turning(tmp_path):
    materials = {"alu": {"modulus": 69e9, "poisson": 0.33, "density": 2700}}
    layers = [{"material": "alu", "thickness": 0.0012}]
    layup = {"radius": [0.4, 3.8], "chord": 0.2, "airfoil": "naca0012", "layers": layers}
    tree = {"units": "si", "rotor": {"rpm": 380}, "materials": materials, "layup": layup}
    path, output = saved(tmp_path, {"given.yaml": yaml.safe_dump(tree)}), tmp_path / "out.yaml"
    converted(path, output)
    assert hertz(output) == pytest.approx(hertz(path), rel=1e-7)


def test_a_solid_is_written_whole_unless_the_slender_beam_is_asked_for(tmp_path):
    path, output = DECKS / "precession.yaml", tmp_path / "out.yaml"
    assert "shear deformation" in converted(path, output, "--theory", "slender")
    assert bladecli.load(output).blade.ga_flap is None
    converted(path, output)
    assert hertz(output) == pytest.approx(hertz(path), rel=1e-7)


def test_a_bmodes_file_keeps_its_centres(tmp_path):
    converted(saved(tmp_path, bmodes()), tmp_path / "out.yaml")
    deck = bladecli.load(tmp_path / "out.yaml")
    assert deck.blade.tension_offset[0] == -0.05


def test_a_schedule_is_kept_by_a_deck(tmp_path):
    tree = beam_u()
    tree["rotor"] = {"schedule": {"rpm": [5, 9], "pitch": [0, 4], "flow": [3, 7]}}
    deck = loaded(tmp_path, tree)
    again = bladecli.load(saved(tmp_path, {"again.yaml": blade_deck.write(deck).content}))
    assert again.rotor == deck.rotor
    assert all("schedule" in str(WRITERS[name](deck).lost) for name in WRITERS if name != "deck")
