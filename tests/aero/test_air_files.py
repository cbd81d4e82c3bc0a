"""The air data of OpenFAST, AeroDyn and windIO files, against the same rotor as a deck."""

import pickle

import numpy as np
import pytest
import yaml
from air_rotors import POLAR, first_case, rows, turbine
from foreign_files import hawc2, saved
from support import refused, report, run, solved

import bladecli

SPAN, CHORD, TWIST = np.array([(0, 0.55, 22), (1, 0.48, 10), (2.5, 0.29, 3), (4.5, 0.16, 0)]).T
AHEAD = 0.1 * CHORD
AT = ("--flow", 8, "--rpm", 110, "--rigid")
FILES = {
    "model.fst": "--- OpenFAST ---\nSmall\n1 CompElast\n1.1 AirDens\n"
    '"ed.dat" EDFile\n"ad.dat" AeroFile\n',
    "ed.dat": '--- ElastoDyn ---\nSmall\n3 NumBl\n5 TipRad\n0.5 HubRad\n"blade.dat" BldFile(1)\n',
    "blade.dat": "--- blade ---\nSmall\n2 NBlInpSt\nBlFract StrcTwst BMassDen FlpStff EdgStff\n"
    "0 0 5 1e5 1e6\n1 0 5 1e5 1e6\n",
    "ad.dat": '--- AeroDyn ---\nSmall\n"default" AirDens\n1 InCol_Alfa\n3 InCol_Cl\n2 InCol_Cd\n'
    '4 InCol_Cm\n2 NumAFfiles\n"unused.dat" AFNames\n"foils\\Foil.dat"\n"shape.dat" ADBlFile(1)\n',
    "foils/foil.dat": "1 NumTabs\n0.75 Re\n6 NumAlf\n" + rows(POLAR[:, [0, 2, 1, 3]]),
    "shape.dat": "--- blade ---\nSmall\n4 NumBlNds\n"
    "BlSpn BlCrvAC BlSwpAC BlCrvAng BlTwist BlChord BlAFID BlCb\n"
    "(m) (m) (m) (deg) (deg) (m) (-) (-)\n"
    + rows(
        (s, -a * np.sin(np.radians(t)), -a * np.cos(np.radians(t)), 0, t, c, 2, 0)
        for s, c, t, a in zip(SPAN, CHORD, TWIST, AHEAD, strict=True)
    )
    + "9 0 0 0 0 1 2 0\n",
}


@pytest.fixture
def model(tmp_path):
    (tmp_path / "foils").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def expected(density):
    case = first_case(turbine(), f"air.density={density}")
    return pytest.approx((case.thrust, case.torque, min(case.pitching_moment)), rel=1e-6)


def totals(*args):
    case = solved("airloads", *args)["cases"][0]
    return case["thrust"], case["torque"], min(case["pitching_moment"])


def test_an_openfast_file_needs_nothing_more(model):
    assert totals(model / "model.fst", *AT) == expected(1.1)
    assert totals(model / "model.fst", *AT, "--set", "air.density=1") == expected(1)
    blade = bladecli.load(model / "model.fst").aero.blade
    assert (blade.ahead, blade.above) == (pytest.approx(AHEAD), pytest.approx(0 * AHEAD, abs=1e-9))


def test_an_aerodyn_file_alone_or_on_a_blade(model):
    more = ("--set", "aero.hub_radius=0.5", "--set", "rotor.blades=3")
    assert totals(model / "ad.dat", *AT, *more) == expected(1.225)
    assert "aero.hub_radius" in refused("airloads", model / "ad.dat", *AT)
    assert "no mass or stiffness" in refused("modes", model / "ad.dat")
    assert totals(model / "ed.dat", *AT, "--set", f"aero.import={model}/ad.dat") == expected(1.225)
    inches = {"units": "ips", "import": str(model / "model.fst")}
    thrust = totals(inches, "--flow", 8 / 0.0254, "--rpm", 110, "--rigid")[0] * 4.4482216152605
    assert thrust == pytest.approx(first_case(turbine(), "air.density=1.1").thrust)


@pytest.mark.parametrize("name", ["foils/foil.dat", "shape.dat", "ad.dat"])
def test_files_that_are_read_late(name, model):
    assert "input" in refused("airloads", model / "model.fst", *AT, "-o", model / name)
    (model / name).unlink()
    assert "FLAP 1" in report("modes", model / "model.fst", "--modes", 1).upper()
    assert "cannot read" in refused("airloads", model / "model.fst", *AT)


def test_a_deck_can_be_sent_to_another_process_and_folder(model, monkeypatch):
    monkeypatch.chdir(model)
    deck = bladecli.load("model.fst")
    monkeypatch.chdir(model / "foils")
    assert pickle.loads(pickle.dumps(deck)).aero.blade.chord == pytest.approx(CHORD)


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("shape.dat", " 2 0\n", " 3 0\n", "from 1 to NumAFfiles, 2"),
        ("shape.dat", "BlChord", "BlCord", "one column BlChord"),
        ("ad.dat", "3 InCol_Cl", "2 InCol_Cl", "name one column"),
        ("ad.dat", "NumAFfiles", "NumFoil", "no main file of AeroDyn 15"),
    ],
)
def test_damaged_aerodyn_files(name, old, new, words, model):
    (model / name).write_text(FILES[name].replace(old, new))
    assert words in refused("airloads", model / "model.fst", *AT)


def windio(version):
    """Without a structure. Version 2 blends two configurations, whose mean is the polar."""
    angle = np.pi / 180 if version == 1 else 1

    def curve(values, grid=SPAN / 4.5):
        return {"grid": grid.tolist(), "values": values.tolist()}

    def polar(keys, factor=1):
        columns = zip(keys, POLAR.T[1:], strict=True)
        return {key: curve(factor * values, angle * POLAR[:, 0]) for key, values in columns}

    shape = {"chord": curve(CHORD), "twist": curve(angle * TWIST)}
    axis = {"reference_axis": {"x": curve(0 * SPAN), "y": curve(0 * SPAN), "z": curve(SPAN)}}
    if version == 1:
        shape |= axis | {"pitch_axis": curve(0.35 + 0 * SPAN)}
        shape["airfoil_position"] = {"grid": [0, 1], "labels": ["foil", "foil"]}
        blade, polars = {"outer_shape_bem": shape}, [polar(("c_l", "c_d", "c_m"))]
    else:
        place = {"name": "foil", "configuration": ["clean", "rough"], "weight": [0.75, 0.25]}
        shape["airfoils"] = [place | {"spanwise_position": at} for at in (0, 1)]
        blade = axis | {"outer_shape": shape | {"section_offset_y": curve(0.35 * CHORD)}}
        polars = [
            {"configuration": name, "re_sets": [polar(("cl", "cd", "cm"), factor)]}
            for name, factor in (("rough", 0.7), ("clean", 1.1))
        ]
    return {
        "assembly": {"number_of_blades": 3},
        "components": {"blade": blade, "hub": {"diameter": 1}},
        "airfoils": [{"name": "foil", "polars": polars}],
    }


@pytest.mark.parametrize("version", [1, 2])
def test_windio(version, tmp_path):
    tree, path = windio(version), tmp_path / "turbine.yaml"
    (tmp_path / "foils.yaml").write_text(yaml.safe_dump(tree.pop("airfoils")))
    path.write_text(yaml.safe_dump(tree) + "airfoils: !include foils.yaml\n")
    assert totals(path, *AT) == expected(1.225)
    assert bladecli.load(path, ["aero.flow=8"]).aero.blade.ahead == pytest.approx(AHEAD)
    assert "layers" in refused("modes", path, "--set", "aero.flow=8")
    assert "input" in refused("airloads", path, *AT, "-o", tmp_path / "foils.yaml")


def test_the_axis_of_hawc2_is_at_the_half_chord(tmp_path):
    blade = saved(tmp_path, hawc2() | {"air.yaml": yaml.safe_dump(windio(2))})
    imported = bladecli.load(blade, [f"aero.import={tmp_path}/air.yaml"]).aero.blade
    typed = bladecli.load(blade, [f"aero={{chord: 0.4, polar: {POLAR.tolist()}}}"]).aero.blade
    assert imported.ahead == pytest.approx(CHORD / 4)
    assert typed.ahead == pytest.approx(0.1)


def test_air_data_on_an_axis_with_another_sweep_draw_a_warning(tmp_path):
    (tmp_path / "air.yaml").write_text(yaml.safe_dump(windio(2)))
    blade = {"radius": [0.5, 5], "mass": 5, "ei_flap": 1e5, "ei_lag": 1e6}
    deck = {"units": "si", "aero": {"import": tmp_path / "air.yaml"}}
    for sweep, count in ((0.001, 0), (0.2, 1)):
        found = bladecli.load(deck | {"blade": blade | {"sweep": [0, sweep]}}).aero.blade
        assert sum("not swept as" in warning for warning in found.warnings) == count


def test_a_model_with_air_data_is_converted_whole(model):
    shapes = (f"0 Bld{mode}Sh({n})\n" for mode in ("Fl1", "Fl2", "Edg") for n in range(2, 7))
    (model / "blade.dat").write_text(FILES["blade.dat"] + "".join(shapes))
    refit = report("convert", model / "model.fst", "--to", "elastodyn", "--rpm", 110)
    assert refit.startswith("--- blade ---\nSmall\n")
    (model / "deck.yaml").write_text(
        report("convert", model / "model.fst", "--to", "deck", "--set", "title=Cut short ...")
    )
    assert bladecli.load(model / "deck.yaml").title == "Cut short ..."


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("ad.dat", 'Foil.dat"\n', 'Foil.dat"\n"more.dat"\n', "more than 2 names follow"),
        ("ad.dat", '"default" AirDens', "1225 AirDens", "neither air nor water"),
        ("shape.dat", "\n4.5 ", "\n\n4.5 ", "stands apart from the table"),
        ("foils/foil.dat", f"\n{POLAR[1, 0]:g} ", "\n30 ", "the angles fall here"),
    ],
)
def test_slips_in_aerodyn_files_are_not_silent(name, old, new, words, model):
    assert old in FILES[name]
    (model / name).write_text(FILES[name].replace(old, new))
    assert words in run("airloads", model / "model.fst", *AT).stderr


def test_a_typed_blade_under_imported_air_data_must_say_which_way_it_pitches(model):
    blade = {"radius": [0.5, 5], "mass": 5, "ei_flap": 1e5}
    deck = {"units": "si", "blade": blade, "aero": {"import": model / "ad.dat"}}
    deck["aero"]["flow"] = 8
    for twist, pitch in ((0, 5), ([20, 0], 0)):
        typed = deck | {"blade": blade | {"twist": twist}, "rotor": {"pitch": pitch, "blades": 3}}
        with pytest.raises(bladecli.InputError, match="twist_sense"):
            bladecli.airloads(bladecli.load(typed))
        assert bladecli.airloads(bladecli.load(typed, ["rotor.twist_sense=feather"])).cases
