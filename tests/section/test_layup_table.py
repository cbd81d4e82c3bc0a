"""A layup's stations from a spreadsheet."""

import pytest
from drawn_blades import layup, loaded
from support import as_text, refused, report

import bladecli

MATERIALS = {"metal": {"modulus": 70e9, "density": 2700}}
LAYERS = [{"name": "Skin"}, {"name": "shear web", "web_at": 0.3}]
SHEET = """Radius (m);Chord (m);Twist (deg);Airfoil;Thickness ratio;skin (m);Shear web (m);Remark
0;1;10;box.dat;0,2;0,01;0,02;root
10;0,98;2;NACA 4415;0,19;0,009;0,02;
"""
SMALL = "radius chord skin\n0 1 0.01\n10 1 0.01\n"


def tabled(table, layers=LAYERS[:1], **keys):
    deck = layup(layers, materials=MATERIALS, table=table)
    kept = {key: deck["layup"][key] for key in ("airfoil", "layers", "table")}
    return deck | {"layup": kept | keys}


def test_a_table_gives_the_blade_of_its_lists(tmp_path):
    (tmp_path / "parts").mkdir()
    (box := tmp_path / "parts/box.dat").write_text("1 0.1\n0 0.1\n0 -0.1\n1 -0.1\n")
    (tmp_path / "parts/sheet.csv").write_text(SHEET)
    deck = tabled("parts/sheet.csv", LAYERS)
    del deck["layup"]["airfoil"]
    (tmp_path / "deck.yaml").write_text(as_text(deck))
    layers = [LAYERS[0] | {"thickness": [0.01, 0.009]}, LAYERS[1] | {"thickness": 0.02}]
    lists = {"chord": [1, 0.98], "twist": [10, 2], "thickness_ratio": [0.2, 0.19]}
    expected = loaded(layup(layers, [str(box), "naca4415"], MATERIALS, **lists)).blade.columns()
    for name, values in bladecli.load(tmp_path / "deck.yaml").blade.columns().items():
        assert values.tolist() == expected[name].tolist(), name


def test_a_key_overrides_its_column_unless_the_table_is_later(tmp_path):
    deck = tabled(SMALL, [{"name": "skin", "thickness": 0.02}], chord=2)
    (tmp_path / "later.txt").write_text(SMALL)
    beside = layup([{"thickness": 0.02}], materials=MATERIALS, chord=2)
    assert loaded(deck).blade.mass.tolist() == loaded(beside).blade.mass.tolist()
    later = report("check", deck, "--set", f"layup.table={tmp_path / 'later.txt'}")
    assert later == report("check", tabled(SMALL)) != report("check", deck)


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (tabled(SMALL.replace("chord", "chord(kg)")), "column chord: the unit 'kg'"),
        (tabled(SMALL.replace("skin", "skin(deg)")), "column skin: the unit 'deg'"),
        (tabled(SMALL.replace("skin", "skim")), "Did you mean 'skin'?"),
        (tabled(SMALL.replace("chord", "twist")), "layup.chord: this is missing"),
        (tabled(SMALL.replace("10 1 0.01", "10 1 3")), "column skin: a thickness of 3"),
        (tabled(SMALL, LAYERS), "layers[2].thickness: this is missing"),
        (tabled(SMALL, [{"name": "chord"}]), "Rename the layer"),
        (tabled(SMALL, [{"name": "skin", "fill": True}]), "unknown column 'skin'"),
    ],
)
def test_a_faulty_table(deck, words):
    assert words in refused("check", deck)


def test_an_empty_airfoil_cell():
    deck = tabled("radius,chord,skin,airfoil\n0,1,0.01,circle\n10,1,0.01,\n")
    del deck["layup"]["airfoil"]
    assert "line 12: layup.table: the row has 3 values" in refused("check", deck)


def test_a_thickness_in_millimetres_and_its_scale_give_the_blade_of_the_ratios():
    table = "radius, chord (mm), max thickness (mm), skin\n0, 1000, 200, 0.01\n10, 500, 50, 0.01\n"
    found = loaded(tabled(table, thickness_scale=1.5)).blade.columns()
    expected = loaded(tabled(SMALL, chord=[1, 0.5], thickness_ratio=[0.3, 0.15])).blade.columns()
    for name in ("mass", "ei_flap", "ei_lag"):
        assert found[name] == pytest.approx(expected[name], rel=1e-9)
    assert "Keep one" in refused("modes", tabled(table, thickness_ratio=0.2))
    assert "Check its unit" in refused("modes", tabled(SMALL, max_thickness=120))


def test_a_scale_alone_thickens_the_airfoil_as_it_is():
    found = loaded(tabled(SMALL, airfoil="naca0012", thickness_scale=2)).blade.ei_flap
    assert found == pytest.approx(loaded(tabled(SMALL, airfoil="naca0024")).blade.ei_flap, rel=1e-3)
    assert "a factor of" in refused("modes", tabled(SMALL, thickness_scale=120))
