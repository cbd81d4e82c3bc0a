"""Decks and tables in other encodings and layouts read the same; damaged ones fail cleanly."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from saved import ENCODINGS, damaged
from support import DECKS, refused, report, run

import bladecli
from bladecli.formats.syntax.source import read_source

CLEAN = "radius,mass,ei_flap,twist\n0.5,12.25,90000.5,-2.5\n3,9.5,50000,0\n6,7,30000,1.5\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HEAD, BODY = CLEAN.split("\n", 1)
LAYOUTS = {
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": EUROPEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN),
    "quoted decimal commas": re.sub(r"[^;\n]+", r'"\g<0>"', EUROPEAN).replace(";", ","),
    "capitals": CLEAN.upper(),
    "title row": "Blade 7, März 2026,,\n" + CLEAN,
    "units row": f"{HEAD}\nm,kg/m,N m^2,deg\n{BODY}",
    "units in headings": f"Radius (m),Mass (kg/m),EI flap [N m^2],Twist (deg)\n{BODY}",
    "units above": f"[m],[kg m-1],[Nm²],[°]\n{CLEAN}",
    "notes": f"{HEAD},notes\n" + BODY.replace("\n", ",root end\n", 1),
    "names first": "place," + CLEAN.replace("\n", "\nrib,", 3),
    "row numbers": "".join(f"{n or ''},{row}\n" for n, row in enumerate(CLEAN.splitlines())),
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "empty columns": re.sub(r"(?m)^(.+)$", r",\1,,", CLEAN),
    "separator hint": "sep=;\n" + EUROPEAN,
}


def table(folder, content):
    (folder / "table.csv").write_bytes(content)
    (folder / "deck.yaml").write_text("units: si\nblade: {table: table.csv}")
    return folder / "deck.yaml"


def numbers(path):
    blade = bladecli.load(path).blade
    return {"radius": blade.radius.tolist()} | {k: v.tolist() for k, v in blade.columns().items()}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_in_every_layout_and_encoding(layout, tmp_path):
    clean = numbers(table(tmp_path, CLEAN.encode()))
    assert clean["twist"] == [-2.5, 0, 1.5]
    for name, save in ENCODINGS.items():
        assert numbers(table(tmp_path, save(LAYOUTS[layout]))) == clean, name


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("50000", '"50,000"').replace(".", ""), "ambiguous"),
        (EUROPEAN.replace("50000", "50.000"), "ambiguous"),
        (CLEAN.replace("9.5,", ""), "line 3"),
        (CLEAN.replace("9.5", ""), "line 3: blade.table, column mass: found nothing"),
        (CLEAN.replace("12.25", "#REF!"), "line 2"),
        (CLEAN.replace("twist", "twst"), "Did you mean 'twist'?"),
        (BODY, "no headings"),
        (CLEAN.replace("mass", "mass (N/m)"), "Give kg/m"),
        (CLEAN.replace("ei_flap", "ei_flap (m^4)"), "Give N m^2"),
        (CLEAN.replace("radius", "radius (r/R)"), "wrong dimension"),
        (CLEAN.replace("radius", "radius (-)"), "wrong dimension"),
        (f"{HEAD}\nx1,x1,x1000,x1\n{BODY}", "may multiply"),
        (CLEAN.replace("\n6,", "\n#####,"), "line 4"),
    ],
    ids=range(13),
)
def test_a_doubtful_table_is_refused(text, words, tmp_path):
    assert words in refused("check", table(tmp_path, text.encode()))


@pytest.mark.parametrize("path", sorted(DECKS.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_deck_in_every_encoding(path, tmp_path):
    text = re.sub("(?m)^title: .*", "title: Rotorblatt, Größe 2", run("example", path.stem).stdout)
    deck = tmp_path / "deck"
    for name, save in ENCODINGS.items():
        deck.write_bytes(save(text))
        assert read_source(str(deck)).text.split() == text.split(), name
    deck.write_text(re.sub(r"\w+(?=:\s)", lambda key: key[0].upper(), text), "utf-8")
    if "propeller" not in path.stem:  # whose sections take seconds
        assert report("check", deck) == report("check", text)


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("wf1", "moments"),
        ("wf1-1978", "freq"),
        ("wadc-s5", "intmat"),
        ("helicopter", "influence"),
        ("tn4304", "campbell"),
        ("bearingless", "modes"),
        ("small-turbine", "modes"),
        ("precession", "moments"),
    ],
)
@settings(max_examples=20)
@given(data=st.data())
def test_a_damaged_deck_gets_a_report_or_a_message(name, command, data):
    result = run(command, "-", stdin=data.draw(damaged(run("example", name).stdout)))
    assert result.exit_code in (0, 2, 3)
    assert result.stdout if result.exit_code == 0 else "error: " in result.stderr
    assert not re.search(r"\b(NAN|INF)\b", result.stdout)


@pytest.mark.parametrize(
    ("title", "encoding", "whole"),
    [("Größe", "cp1252", True), ("螺旋桨", "utf-8", True), ("プロペラ。", "shift_jis", False)],
)
def test_only_a_title_suffers_in_another_code_page(title, encoding, whole):
    text = (
        f"```yaml\ntitle: {title}\nunits: si\nblade: {{radius: [0, 1], mass: 1, ei_flap: 9}}\n```"
    )
    result = run("check", "-", stdin=text.encode(encoding))
    assert (result.exit_code, title in result.stdout) == (0, whole)
