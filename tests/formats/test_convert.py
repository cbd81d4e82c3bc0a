import re

import foreign_files as files
import numpy as np
import pytest
import yaml
from foreign_files import FORMATS, assert_same_blade, elastodyn, hertz, saved
from hypothesis import given
from hypothesis import strategies as st
from support import DECKS, RPM, beam_u, refused, run, run_deck

import bladecli
from bladecli.formats.export.elastodyn import fitted

COEFFICIENT = re.compile(r"(\S+)(?=\s+Bld(?:Fl1|Fl2|Edg)Sh)")
RADII = ("import.hub_radius=1", "import.tip_radius=10")


def converted(path, target, output, *args):
    """Standard error of a conversion that must succeed."""
    result = run_deck("convert", path, "--to", target, "-o", output, *args)
    assert (result.exit_code, result.stdout) == (0, ""), result.stderr
    return result.stderr


def saved_deck(folder, tree):
    return saved(folder, {"given.yaml": yaml.safe_dump(tree)})


def coefficients(text):
    return np.array(COEFFICIENT.findall(text), dtype=float).reshape(3, 5)


@pytest.mark.parametrize("name", FORMATS)
def test_another_tools_file_reads_back_from_a_deck(tmp_path, name):
    path, output = saved(tmp_path, FORMATS[name]()), tmp_path / "out.yaml"
    assert "note: Read from" in converted(path, "deck", output)
    before, after = bladecli.load(path), bladecli.load(output)
    assert_same_blade(after.blade, before.blade, rtol=1e-8)
    assert hertz(output) == pytest.approx(hertz(path), rel=1e-6)
    converted(path, "deck", output, "--theory", "slender")
    assert_same_blade(bladecli.load(output).blade, before.blade)
    assert "theory" not in output.read_text()
    assert (after.description, after.rotor, after.title) == ("blade", before.rotor, before.title)


@pytest.mark.parametrize(
    "name", ["helicopter.yaml", "three_path.cards", "precession.yaml", "small-turbine.yaml"]
)
def test_every_description_reads_back_from_a_deck(tmp_path, name):
    converted(DECKS / name, "deck", tmp_path / "out.yaml")
    before, after = bladecli.load(DECKS / name), bladecli.load(tmp_path / "out.yaml")
    assert (after.rotor, after.units) == (before.rotor, before.units)
    assert after.air == pytest.approx(before.air)
    assert hertz(tmp_path / "out.yaml") == pytest.approx(hertz(DECKS / name), rel=1e-8)


def test_a_deck_keeps_steps_near_stations_paths_and_point_masses(tmp_path):
    path = {"radius": [0, 0.1, 0.2], "mass": [3, 2, 1], "ei_flap": 2, "ei_lag": 5, "ea": 1e4}
    tree = beam_u(
        radius=[0.2, 0.5, 0.5, 0.5 + 1e-13, 1],
        mass=[3, 3, 1, 2, 1],
        point_masses=[{"radius": 0.7, "mass": 1, "cg_offset": -0.01, "inertia_flap": 0.002}],
        paths=[path | {"offset": [0.01, -0.02], "tip_mass": 0.5}, path],
    )
    given = saved_deck(tmp_path, tree)
    assert converted(given, "deck", tmp_path / "out.yaml") == ""
    before, after = (bladecli.load(each).blade for each in (given, tmp_path / "out.yaml"))
    assert after.radius.tolist() == before.radius.tolist()
    assert_same_blade(after, before)
    for found, wanted in zip(after.paths, before.paths, strict=True):
        assert_same_blade(found.beam, wanted.beam)
        assert found[1:] == wanted[1:]


def test_what_a_deck_leaves_behind_is_said(tmp_path):
    said = converted(DECKS / "wf1.yaml", "deck", tmp_path / "out.yaml")
    assert re.search("not carried over: the geometry and materials.*`moments`.*`run`", said)


@pytest.mark.parametrize("name", ["elastodyn", "bmodes", "windio"])
def test_bmodes_input_reads_back_to_the_same_frequencies(tmp_path, name):
    path, output = saved(tmp_path, FORMATS[name]()), tmp_path / "new blade.bmi"
    turned = "the direction of cg_offset" in converted(path, "bmi", output)
    assert turned == (name == "windio")
    assert (tmp_path / "new_blade_sec_props.dat").is_file()
    assert hertz(output, "theory=slender") == pytest.approx(
        hertz(path, "theory=slender"), rel=1e-3 if turned else 1e-6
    )


@pytest.mark.parametrize("name", ["wadc-s5.yaml", "wf1.yaml"])
def test_inches_and_nose_up_twist_read_back_from_both_formats(tmp_path, name):
    case = ("--rpm", 300, "--pitch", 20)
    expected = hertz(DECKS / name, "rotor.rpm=300", "rotor.pitch=20", "modes=3", "theory=slender")
    converted(DECKS / name, "bmi", tmp_path / "out.bmi", *case)
    assert hertz(tmp_path / "out.bmi", "modes=3", "theory=slender") == pytest.approx(
        expected, rel=5e-5
    )
    said = converted(DECKS / name, "elastodyn", tmp_path / "out.dat", *case)
    main = "".join(
        f"{v} {k}\n"
        for k, v in re.findall(r"([A-Z]\w+) (-?[\d.]*\d)\b", said[said.index("HubRad") :])
    )
    main = re.sub(r"(TipMass|PreCone|BlPitch)", r"\1(1)", main) + '"out.dat" BldFile(1)'
    found = hertz(saved(tmp_path, {"main.dat": main}), "modes=3", "theory=slender")
    assert found == pytest.approx(expected, rel=5e-5)


def test_a_flap_only_blade_with_a_step_and_two_tip_masses(tmp_path):
    blade = {"radius": [0, 0.5, 0.5, 1], "ei_flap": [4, 4, 1, 1], "ei_lag": None, "twist": 30}
    tree = beam_u(6, {"pitch": 20}, tip_mass=0.1, point_masses=[[1, 0.2]], **blade)
    given, output = saved_deck(tmp_path, tree), tmp_path / "out.bmi"
    assert "rigid in lag" in converted(given, "bmi", output)
    assert (np.diff(bladecli.load(output).blade.radius) > 0).all()
    before, after = (hertz(each, "theory=slender") for each in (given, output))
    assert after == pytest.approx(before, rel=1e-5)


def test_a_coupled_blade_bends_as_it_does_under_no_torque(tmp_path):
    couplings = {"coupling_flap": 0.5, "coupling_lag": -0.2, "gj": 2, "inertia_normal": 1e-9}
    given, output = saved_deck(tmp_path, beam_u(**couplings)), tmp_path / "out.bmi"
    assert "the elastic coupling of torsion" in converted(given, "bmi", output)
    assert hertz(output, "modes=3") == pytest.approx(hertz(given, "modes=3"), rel=1e-6)


@pytest.mark.parametrize("target", ["bmi", "elastodyn"])
def test_what_a_cantilever_leaves_behind_is_said(tmp_path, target):
    tree = beam_u(rotor={"root": "hinged", "rpm": [5, 9]}, point_masses=[[0.5, 2]])
    said = converted(tree, target, tmp_path / "out")
    assert re.search("not carried over: the hinges.*of 2 kg; every speed and pitch but", said)
    paths = refused("convert", DECKS / "bearingless.yaml", "--to", target, "-o", tmp_path / "out")
    assert "no load paths" in paths


def test_the_stretch_of_a_path_under_a_rigid_blade_is_said_to_be_lost(tmp_path):
    path = {"radius": [0, 0.5], "mass": 1, "ei_flap": 1, "ei_lag": 4, "ea": 60}
    for ea, lost in ((None, True), (60, False)):
        said = converted(beam_u(radius=[0.5, 1], ea=ea, paths=[path]), "bmi", tmp_path / "out")
        assert ("not carried over: the stretch" in said) == lost


def test_bmodes_input_is_written_whole_and_over_no_input(tmp_path):
    written = FORMATS["bmodes"]()
    written["out_sec_props.dat"] = written.pop("sections.dat")
    path = saved(tmp_path, written, ("sections.dat", "out_sec_props.dat"))
    assert "is an input" in refused("convert", path, "--to", "bmi", "-o", tmp_path / "out.bmi")
    assert "is an input" in refused("convert", path, "--to", "deck", "-o", path)
    assert "two files" in refused("convert", path, "--to", "bmi")
    assert sorted(each.name for each in tmp_path.iterdir()) == ["blade.bmi", "out_sec_props.dat"]


def test_cards_read_back_to_the_same_frequencies(tmp_path):
    path, output = saved(tmp_path, elastodyn(), ("4.5   TipMass", "0 TipMass")), tmp_path / "out"
    said = converted(path, "cards", output)
    assert re.search(r"(?s)note: The cards are in inches.*warning: [^\n]*precone", said)
    assert hertz(output) == pytest.approx(hertz(path, "rotor.precone=0"), rel=1e-5)


def test_the_cards_of_a_flap_only_blade_claim_no_pitch(tmp_path):
    said = converted(beam_u(rotor={"pitch": 20}, ei_lag=None), "cards", tmp_path / "out")
    assert "written untwisted" in said and "pitch" not in said
    assert not bladecli.load(tmp_path / "out").blade.twist.any()


def cantilever_shape(root, x):
    ratio = (np.cosh(root) + np.cos(root)) / (np.sinh(root) + np.sin(root))
    shape = np.cosh(root * x) - np.cos(root * x) - ratio * (np.sinh(root * x) - np.sin(root * x))
    return shape / shape[-1]


def test_polynomials_fit_the_uniform_cantilever_as_closely_as_they_say():
    result = run_deck("convert", beam_u(twist=[40, 0]), "--to", "elastodyn")
    rows = re.findall(r"(?m)^(?:FLAP|LAG) \d(.*)", result.stderr)
    x = np.linspace(0, 1, 201)
    roots, limits = (1.87510407, 4.69409113, 1.87510407), (3e-5, 2e-3, 3e-5)
    for values, row, root, most in zip(
        coefficients(result.stdout), rows, roots, limits, strict=True
    ):
        errors = x[:, None] ** np.arange(2, 7) @ values - cantilever_shape(root, x)
        assert values.sum() == pytest.approx(1, abs=1e-12)
        assert np.abs(errors).max() < most
        shape = np.polynomial.Polynomial([0, 0, *values])
        quotient = (shape.deriv(2) ** 2).integ()(1) / (shape**2).integ()(1)
        stated = [np.sqrt(np.mean(errors**2)), np.abs(errors).max(), quotient**0.5 / root**2 - 1]
        assert [float(cell) / 100 for cell in row.split()] == pytest.approx(stated, abs=6e-6)


def test_polynomials_follow_the_speed_and_the_tip_mass():
    """Their Rayleigh quotient must give the known 6.509 rad/s of this turning beam."""
    text = run_deck("convert", beam_u(6, tip_mass=1), "--to", "elastodyn").stdout
    shape = np.polynomial.Polynomial([0, 0, *coefficients(text)[0]])
    tension = 36 * np.polynomial.Polynomial([1.5, 0, -0.5])
    energy = (shape.deriv(2) ** 2 + tension * shape.deriv() ** 2).integ()(1)
    assert (energy / ((shape**2).integ()(1) + 1)) ** 0.5 == pytest.approx(6.509, abs=1e-3)


@given(length=st.floats(0.1, 100), stiffness=st.floats(1e-2, 1e9))
def test_polynomials_depend_only_on_the_speed_over_the_frequency(tmp_path, length, stiffness):
    unit = files.loaded(tmp_path, beam_u()).blade
    tree = beam_u(radius=[0, length], ei_flap=stiffness, ei_lag=4 * stiffness)
    scaled = fitted(files.loaded(tmp_path, tree).blade, 6 * stiffness**0.5 / length**2)
    for found, wanted in zip(scaled, fitted(unit, 6), strict=True):
        assert found.coefficients == pytest.approx(wanted.coefficients, abs=5e-6)


def test_a_blade_with_one_mode_cannot_be_fitted():
    tree = beam_u(RPM, mass=0, tip_mass=1)
    assert "no second flap mode" in refused("convert", tree, "--to", "elastodyn", status=3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
def test_a_blade_file_changes_only_in_its_coefficients(tmp_path, encoding):
    written = elastodyn()
    text = written["blade.dat"].replace("\n", " \r\n").replace("Test", "Tést") + "\r\n\x1a"
    path = saved(tmp_path, written | {"blade.dat": text.encode(encoding)})
    converted(path, "elastodyn", tmp_path / "out.dat")
    raw = (tmp_path / "out.dat").read_bytes()
    new = iter(COEFFICIENT.findall(raw.decode(encoding)))
    assert raw == COEFFICIENT.sub(lambda _: next(new), text).encode(encoding)
    tree = files.deck(False, rpm=90)
    fresh = run_deck("convert", tree, "--to", "elastodyn", "--set", "blade.tip_mass=4.5").stdout
    assert coefficients(raw.decode(encoding)) == pytest.approx(coefficients(fresh), abs=5e-6)


def test_a_blade_file_at_rest_needs_no_length(tmp_path):
    command, text = ("convert", "-", "--to", "elastodyn"), elastodyn()["blade.dat"]
    alone = run(*command, stdin=text).stdout
    placed = run(*command, "--set", RADII[0], "--set", RADII[1], stdin=text).stdout
    assert COEFFICIENT.sub("", alone) == COEFFICIENT.sub("", text)
    assert coefficients(alone) == pytest.approx(coefficients(placed), abs=5e-6)
    for more in (("--rpm", 5), ("--set", "import.tip_mass=1")):
        assert "does not give the blade's length" in run(*command, *more, stdin=text).stderr
