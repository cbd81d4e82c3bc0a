"""The deck's rules, and YAML as people write it."""

import pytest
from support import DECKS, beam_u, refused, report, run, run_deck, solved

import bladecli

DECK = """\
units: si
rotor:
  rpm: {rpm}
blade:
  radius: {radius}
  mass: {mass}
  ei_flap: {ei}
"""


def deck(rpm="30", radius="[0, 1]", mass="1", ei="1000000"):
    return DECK.format(rpm=rpm, radius=radius, mass=mass, ei=ei)


def loaded(tmp_path, text, *settings):
    (tmp_path / "deck.yaml").write_text(text, "utf-8")
    return bladecli.load(tmp_path / "deck.yaml", settings)


@pytest.mark.parametrize(
    "ei", ["1e6", "1.0e6", "1.0E+06", "1.0D+06", "1d6", ".1e7", "+1000000.", "'1e6'", "1_000_000"]
)
def test_every_spelling_of_a_number(ei):
    assert report("modes", deck(ei=ei)) == report("modes", deck())


@pytest.mark.parametrize("word", [".nan", ".inf", "-.inf", "nan", "1e999", "0x10", "yes", "1e6m"])
def test_what_is_no_finite_number_is_refused(word):
    assert "line 7: blade.ei_flap" in refused("check", deck(ei=word))


@pytest.mark.parametrize(
    ("rpm", "expected"),
    [
        ("010", [10]),
        ("10:50:20", [10, 30, 50]),
        ("1\u202f200", [1200]),
        ("50 100 150", [50, 100, 150]),
        ("0 6  12", [0, 6, 12]),
        ("[1,\t2]", [1, 2]),
        ("{from: 0, to: 0.3, step: 0.1}", [0, 0.1, 0.2, 0.3]),
        ("{from: 0, to: 10, step: 4}", [0, 4, 8, 10]),
        ("{from: 1, to: 2, count: 3}", [1, 1.5, 2]),
        ("{from: 5, step: 5, count: 2}", [5, 10]),
        ("speeds\ndata: {SPEEDS: 3 4}", [3, 4]),
    ],
)
def test_every_form_of_a_list(tmp_path, rpm, expected):
    assert list(loaded(tmp_path, deck(rpm=rpm)).rotor.rpm) == expected


def test_words_stay_words():
    assert solved("modes", "title: no\n" + deck())["title"] == "no"
    assert solved("modes", deck(), "--set", "rotor.pitch=-.5")["cases"][0]["pitch"] == -0.5


def test_keys_ignore_letter_case():
    assert report("modes", deck().upper()) == report("modes", deck())


def test_a_repeated_key_names_both_lines():
    assert "on lines 3 and 4" in refused("check", deck(rpm="300\n  RPM: 30"))


def test_a_merge_may_override(tmp_path):
    text = "data: {base: &base {rpm: 1, pitch: 2}}\n" + deck(rpm="7\n  <<: *base")
    assert loaded(tmp_path, text).rotor.cases[0][:2] == (7, 2)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (deck().replace("  mass", "\tmass"), "line 6: found a tab in the indent"),
        (deck().replace("ei_flap", "ei_flpa"), "line 7: blade.ei_flpa: unknown key"),
        (deck().replace("ei_flap", "ei_flpa"), "Did you mean 'ei_flap'?"),
        (deck(radius="0 1 2 3 4", mass="1 1 1 1"), "line 6: blade.mass: found 4 values for 5"),
        (deck(radius="[0, 2, 1]"), "radius 1 follows 2"),
        (deck(radius="[0, 1, 1]"), "repeated where its values would have no effect"),
        (deck(mass="-1"), "found -1; give zero or more"),
        (deck(mass="0"), "the blade has no mass"),
        (deck(mass="1,500"), "ambiguous"),
        (deck(radius="[0, 1"), "not valid YAML"),
        (deck().replace("units: si\n", ""), "units: this is missing"),
        ("units: si", "describes no blade"),
        (deck() + "solid: {}", "described under `blade` too"),
        ("format: 2\n" + deck(), "Upgrade it"),
        (deck() + "run: [mode]", "Did you mean 'modes'?"),
        (deck() + "  weight: 1", "Keep one"),
        (deck(rpm="1\n  root: free"), "hangs at rest"),
        (deck() + "---\n" + deck(), "second document"),
        (deck(mass="!!python/object/apply:os.getcwd []"), "blade.mass"),
        ("", "empty"),
        (
            deck(radius="[0, 1, 2, 3]", mass="[12,5, 80,5]"),
            "line 6: this list seems to have decimal",
        ),
        (deck(rpm=""), "rotor.rpm: this has no value"),
        (deck(rpm="1 200"), "spaces between thousands"),
        (deck().replace("  rpm", "rpm"), "belongs under `rotor`"),
        (deck().replace("rpm: ", "rpm:"), "space after the colon"),
        (deck().replace("mass: ", "mass:"), "space after each key's colon"),
        (deck() + '  table: "C:\\Users\\b.csv"', "use single quotes"),
    ],
    ids=lambda value: value[:30].replace("\n", " "),
)
def test_errors_name_the_place_and_the_cure(text, words):
    assert words in refused("check", text)


@pytest.mark.parametrize(
    ("blade", "words"),
    [
        ({"radius": [0, 1, 2, 3], "twist": [0.3, 0.2, 0.1, 0], "ei_flap": 1e5}, "not radians"),
        ({"ei_flap": 1e-7, "ei_lag": 1e-6}, "E times I"),
        ({"ei_flap": 100}, "swapped"),
        ({"gj": 1}, "without inertia"),
        ({"radius": [0.1, 1], "rotor": {"root": "teetering"}}, "begin the blade at radius 0"),
        ({"radius": [0, 5000], "ei_flap": 1e20, "rotor": {"rpm": 300}}, "the rpm and the radii"),
    ],
)
def test_implausible_values_get_a_warning(blade, words):
    result = run_deck("check", beam_u(**blade))
    assert result.exit_code == 0
    assert words in result.stderr


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("blade.mass=0.23", "`weight` takes lb/in"),
        ("air.density=1.147e-7", "4.4256e-05"),
        ("air.density=1.225", "lb/in^3"),
        ("air.sound_speed=1116", "13398"),
    ],
)
def test_slips_in_inches_and_pounds_get_a_warning(setting, words):
    assert words in run("check", DECKS / "wadc-s5.yaml", "--set", setting).stderr
    assert run("check", DECKS / "wadc-s5.yaml", "--set", "air.density=4e-5").stderr == ""


def test_a_chord_can_be_added_to_cards_and_to_another_tools_file(tmp_path):
    report("convert", DECKS / "wadc-s5.yaml", "--to", "bmi", "-o", tmp_path / "b.bmi")
    for path, block in ((DECKS / "single.cards", "cards"), (tmp_path / "b.bmi", "import")):
        chord = bladecli.load(path, [f"{block}.chord=[3, 1]"]).blade.chord
        assert (chord[0], chord[-1]) == (3, 1)


def test_extends_merges_and_finds_files_beside_their_own_deck(tmp_path):
    (tmp_path / "base").mkdir()
    (tmp_path / "base" / "t.csv").write_text("radius,mass,ei_flap\n0,1,1\n1,1,1\n")
    (tmp_path / "base" / "a.yaml").write_text("units: si\nrotor: {rpm: 5}\nblade: {table: t.csv}")
    found = loaded(tmp_path, "extends: base/a.yaml\nrotor: {pitch: 2}\nblade: {mass: 3}")
    assert (found.rotor.cases[0][:2], found.blade.mass.tolist()) == ((5, 2), [3, 3])


def test_a_later_deck_wins_but_loses_nothing_by_accident(tmp_path):
    (tmp_path / "base.yaml").write_text(deck())
    (tmp_path / "t.csv").write_text("radius,mass\n0,5\n2,5\n")
    found = loaded(tmp_path, "extends: base.yaml\nblade: {table: t.csv}\nrotor:\n#  rpm: 9")
    assert (found.blade.tip, found.blade.mass[0], found.rotor.rpm) == (2, 5, (30,))
    assert loaded(tmp_path, deck(), f"blade.table={tmp_path}/t.csv").blade.tip == 2
    assert loaded(tmp_path, "extends: base.yaml\nrotor: null").rotor.rpm == (0,)
    with pytest.raises(bladecli.InputError, match="not converted"):
        loaded(tmp_path, "extends: base.yaml\nunits: ips")
    with pytest.raises(bladecli.InputError, match="the value is empty"):
        loaded(tmp_path, deck(), "rotor.rpm=")


def test_a_setting_reaches_into_a_list(tmp_path):
    found = loaded(tmp_path, deck(), "blade.radius.2=3", "rotor.root=hinged")
    assert (found.blade.tip, found.rotor.root) == (3, "hinged")
    assert "command line: rotor.rpn" in refused("check", deck(), "--set", "rotor.rpn=1")
    assert "KEY=VALUE" in refused("check", deck(), "--set", "rotor.rpm")


def test_the_two_systems_of_units_agree():
    inch, pound = 0.0254, 0.45359237
    si = beam_u(9, radius=[0, 10 * inch], mass=2 * pound / inch, ei_lag=None)
    si["blade"]["ei_flap"] = 5e3 * pound * 9.80665 * inch**2
    ips = beam_u(9, radius=[0, 10], mass=None, weight=2, ei_flap=5e3, ei_lag=None) | {
        "units": "ips"
    }
    first, second = ([m["hz"] for m in solved("modes", d)["cases"][0]["modes"]] for d in (si, ips))
    assert first == pytest.approx(second, rel=1e-10)


@pytest.mark.parametrize("path", sorted(DECKS.iterdir()), ids=lambda path: path.name)
def test_every_example_stands_alone(path):
    assert path.stem in run("example").stdout
    text = run("example", path.stem).stdout
    alone = report("check", text)
    assert text == path.read_text("utf-8") or alone == report("check", path)
