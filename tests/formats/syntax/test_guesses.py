"""A guess about a number needs evidence. Without it there is a warning or a refusal."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DECKS, refused, run, solved

import bladecli

HEAD = "radius,mass,ei_flap\n"
ROWS = "0,12,900\n3,9,500\n"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def loaded(text):
    with open("deck.yaml", "w", encoding="utf-8") as file:
        file.write(f"units: si\n{text}\n")
    return bladecli.load("deck.yaml")


def stiffness(text, stations):
    radius = [0.001 * (i + 1) for i in range(stations)]
    deck = loaded(f"blade:\n  radius: {radius}\n  mass: 1\n  ei_flap: {text}")
    return deck.blade.ei_flap.tolist(), bool(deck.warnings)


def speeds(text):
    deck = loaded(f"rotor:\n  rpm: {text}\nblade: {{radius: [0, 0.01], mass: 1, ei_flap: 1}}")
    return list(deck.rotor.rpm), bool(deck.warnings)


def tabled(text):
    with open("table.csv", "w", encoding="utf-8") as file:
        file.write(text)
    return loaded("blade: {table: table.csv}")


def test_a_bracketed_list_without_commas_is_settled_by_the_stations():
    deck = (
        "units: si\nblade: {radius: [0.1, 0.5, 0.9], mass: [1.2, 0.8, 0.4], ei_flap: [400 250 120]}"
    )
    result = solved("modes", deck, "--modes", 1)
    assert result["cases"][0]["modes"][0]["hz"] == pytest.approx(21.581, abs=5e-4)
    assert "read as 3 numbers" in result["warnings"][0]
    assert (
        "Write [400, 250, 120] or 400250120"
        in run("convert", "-", "--to", "deck", stdin=deck).stderr
    )


@pytest.mark.parametrize(
    ("text", "stations", "values", "warned"),
    [
        ("400 250", 2, [400, 250], True),
        ("[400 250]", 2, [400, 250], True),
        ("[400 25 1.5]", 3, [400, 25, 1.5], False),
        ("[100 075 050]", 3, [100, 75, 50], True),
        ("48 000", 2, [48000] * 2, False),
        ("[120 000]", 2, [120000] * 2, False),
        ("[55 356]", 3, [55356] * 3, True),
        ("[2 000, 1 000]", 2, [2000, 1000], False),
        ("2 000, 1 000", 2, [2000, 1000], False),
        ("[1 200, 800]", 2, [1200, 800], False),
        ("[400 250, 120]", 2, [400250, 120], True),
        ("700'000 291'000", 2, [700000, 291000], False),
        ("['1,200,000', '900,000']", 2, [1200000, 900000], False),
        ("[30,500]", 2, [30, 500], True),
    ],
)
def test_values_by_station(text, stations, values, warned):
    assert stiffness(text, stations) == (values, warned)


@pytest.mark.parametrize(
    ("text", "stations", "words"),
    [
        ("[400 250]", 3, "Write [400, 250] or 400250"),
        ("[43 500]", 2, "Write [43, 500] or 43500"),
        ("[7 573 400]", 3, "or 7573400"),
        ("[400 250, 120]", 3, "lack a comma"),
        ("839 000 387 000", 2, "spaces between thousands"),
        ("[48,000]", 2, "within a number"),
        ("[1,200,000, 900,000]", 5, "within a number"),
        ("[1.200.000, 800.000]", 2, "Write 800000 or 800.0000"),
    ],
)
def test_values_by_station_with_two_readings_are_refused(text, stations, words):
    with pytest.raises(bladecli.InputError) as caught:
        stiffness(text, stations)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "values", "warned"),
    [
        ("[100 200 300]", [100, 200, 300], False),
        ("[0 100 200]", [0, 100, 200], False),
        ("12 500", [12, 500], True),
        ("[1 800]", [1800], True),
        ("[0, 600, 1 200]", [0, 600, 1200], False),
        ("0, 600, 1 200", [0, 600, 1200], False),
        ("[10 500, 12 500]", [10500, 12500], False),
        ("900 1 400", [900, 1, 400], True),
        ("[0.5, 1,200]", [0.5, 1, 200], True),
        ("[0,100,200]", [0, 100, 200], False),
        ("[000,050,100]", [0, 50, 100], False),
        ("0:10:100", [0, 10], True),
        ("0.5\u202f100", [0.5, 100], False),
    ],
)
def test_a_list_of_any_length(text, values, warned):
    assert speeds(text) == (values, warned)


@pytest.mark.parametrize(
    "text",
    ["[100 200]", "[0 100 200, 300]", "[0, 100 200, 300]", "0 1 000 2 000", "1,000,2,000"],
)
def test_a_list_of_any_length_with_two_readings_is_refused(text):
    with pytest.raises(bladecli.InputError, match=r"Write|Remove|same separator"):
        speeds(text)


@settings(max_examples=60)
@given(
    st.lists(st.integers(1, 999) | st.integers(1000, 3_000_000), min_size=2, max_size=4),
    st.sampled_from([", ", " ", "; "]),
    st.sampled_from(["", " ", "'"]),
    st.sampled_from(["[{}]", "{}"]),
)
def test_no_list_by_station_is_misread_in_silence(values, separator, mark, form):
    text = form.format(separator.join(f"{value:,}".replace(",", mark) for value in values))
    try:
        found, warned = stiffness(text, len(values))
    except bladecli.InputError:
        assert mark == " " or separator == " "
    else:
        assert found == values or warned


def test_where_one_number_is_wanted_its_spaces_separate_thousands():
    deck = loaded("blade: {radius: [0, 1], mass: 900, ei_flap: 1e9, tip_mass: 1 200}")
    assert (deck.blade.point_masses[0].mass, deck.warnings) == (1200, ())


def test_a_point_is_ambiguous_among_decimal_commas():
    blade = "blade:\n  radius: [0, 1]\n  mass: 1\n  ei_flap: 48.000\n"
    assert loaded(blade).blade.ei_flap[0] == 48
    for evidence in ("  ea: 1.200.000", "  tip_mass: 0,5"):
        with pytest.raises(bladecli.InputError, match=r"line 5: ei_flap: '48\.000' is ambiguous"):
            loaded(blade + evidence)


def test_the_command_line():
    deck = DECKS / "helicopter.yaml"
    assert "'12,000' seems to be within a number" in refused("modes", deck, "--rpm", "12,000")
    assert "lack a comma" in refused("modes", deck, "--rpm", "0,100 200")
    cases = solved("modes", deck, "--modes", 1, "--rpm", "[0, 5]", "--rpm", "[10]")["cases"]
    assert [case["rpm"] for case in cases] == [0, 5, 10]


def test_rows_in_brackets_need_no_commas():
    deck = loaded("blade: {table: [[radius mass ei_flap], [1 400 250], [2, 300, 1 200]]}")
    assert (deck.blade.mass.tolist(), deck.blade.ei_flap.tolist()) == ([400, 300], [250, 1200])


@pytest.mark.parametrize(
    ("text", "ei_flap", "warning"),
    [
        ("Blade,7,2026\n" + HEAD + ROWS, [900, 500], ""),
        ("radius\tmass\tei_flap\n0\t12\t1 900\n3\t9\t500\n", [1900, 500], ""),
        ("\tradius\tmass\tei_flap\n0\t0\t12\t900\n1\t3\t9\t500\n", [900, 500], ""),
        ("radius;mass;ei_flap\n0;12;1,200,000\n3;9;50,000\n", [1200000, 50000], ""),
        ("radius;mass;ei_flap\n0;12.5;900,5\n3;9.125;500,125\n", [900.5, 500.125], ""),
        ("radius,mass,ei_flap,a,b,c,d\n0,12,900,w,x,y,z\n3,9,500\n", [900, 500], ""),
        ("Nr.,radius,mass,ei_flap\n1,0,12,900\n2,3,9,500\n", [900, 500], ""),
        ("twst,radius,mass,ei_flap\n1,0,12,900\n2,3,9,500\n", [900, 500], "for row numbers"),
        ("radius;mass;ei_flap\n0;12;900,125\n3;9;500\n", [900.125, 500], "decimal comma"),
        ("Run 7 of 9 at 300 rpm\nradius mass ei_flap\n0 12 900\n3 9 500\n", [900, 500], ""),
    ],
    ids=range(10),
)
def test_a_table_is_read_on_its_own_evidence(text, ei_flap, warning):
    deck = tabled(text)
    assert deck.blade.ei_flap.tolist() == ei_flap
    assert [warning in said for said in deck.warnings] == ([True] if warning else [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Rev 1.2\nradius mass ei_flap\n0 12 1,900\n3 9 500\n", "ambiguous"),
        ("radius mass ei_flap\n0.5 12,5 1,900\n3 9 500\n", "ambiguous"),
        ("radius mass ei_flap\n0 12 1.200.000\n3 9 800.000\n", "ambiguous"),
        (HEAD + "#N/A,#N/A,#N/A\n" + ROWS, "line 2"),
        (HEAD + "0m,12kg,900Nm2\n" + ROWS, "has no unit"),
        (HEAD + "=A1,=B1,=C1\n" + ROWS, "line 2"),
        (HEAD + ROWS + "#NV,8,400\n", "line 4"),
        ("radius,mass,ei_flap,notes\n" + ROWS + "#####,8,400,tip\n", "line 4"),
        ("0,15,950\n" + HEAD + ROWS, "above the headings"),
        (HEAD + ROWS + "radius (mm),mass,ei_flap\n4000,8,400\n", "other units"),
        ("radius,mass (100 kg/m),ei_flap\n" + ROWS, "may multiply"),
        ("radius,mass,ei_flap (10³ N m²)\n" + ROWS, "may multiply"),
        (HEAD + "x1,x1,x100\n" + ROWS, "may multiply"),
        (HEAD + "0,12,900\n3',9,500\n", "line 3"),
        ("radius\tmass\tei_flap\tnotes\n0\t\t900\t5\n3\t9\t500\tx\n4\t9\t500\t\n", "notes"),
    ],
    ids=range(15),
)
def test_no_row_or_cell_is_dropped_or_misread(text, words):
    with pytest.raises(bladecli.InputError) as caught:
        tabled(text)
    assert words in str(caught.value)


@pytest.mark.parametrize("omega", ["1,000", "1 000", "3.6 E+02"])
def test_a_number_that_is_cut_on_a_free_card_is_refused(omega):
    arrays = "".join(f"{v} {v}\n" for v in (0.0015, 3e7, 1e9, 2e7, 0, 0, 0, 0.04, 1e11)) * 2
    cards = "1 1 0 2 2\n52 208 1 {}\n0 52\n0 208\n" + arrays + "10 5 100\n"
    assert run("check", "-", stdin=cards.format("1000")).exit_code == 0
    assert "seems to be one number" in refused("check", cards.format(omega))
