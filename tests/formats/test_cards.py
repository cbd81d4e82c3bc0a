"""Card files as FORTRAN reads them and as people type them; the `cards` block; the writer."""

import re
from dataclasses import replace

import numpy as np
import pytest
from bearingless import TWO_PATH, cards_deck, unequal_paths
from hypothesis import given
from hypothesis import strategies as st
from support import DECKS, as_text, beam_u, refused, run

import bladecli
from bladecli.errors import InputError
from bladecli.formats.export.cards import write

CLEAN = TWO_PATH.read_text()
FREE = re.sub(r" +", " ", re.sub(r"(?<=\d)-", " -", CLEAN)).replace("\n ", "\n").lstrip()
REAL = r"[ -]0\.\d{7}E[-+]\d\d"


@pytest.fixture
def load(tmp_path):
    def loaded(content, *settings):
        path = tmp_path / "input.txt"
        path.write_bytes(content if isinstance(content, bytes) else as_text(content).encode())
        return bladecli.load(path, settings)

    return loaded


def meaning(deck):
    beams = [deck.blade, *(path.beam for path in deck.blade.paths)]
    tables = [np.array([b.radius, *b.columns().values()]).tolist() for b in beams]
    return tables, [path[1:] for path in deck.blade.paths], deck.rotor, deck.blocks["multipath"]


def with_line(number, text, cards=CLEAN):
    """The cards with one line replaced, or without it."""
    lines = cards.splitlines()
    lines[number - 1 : number] = [] if text is None else [text]
    return "\n".join(lines) + "\n"


def respelt(form):
    return re.sub(REAL, lambda found: form(float(found[0])), CLEAN)


def numbered(cards):
    return "".join(f"{line:72}{n:08d}\n" for n, line in enumerate(cards.splitlines(), 1))


SAME = {
    "D exponents": CLEAN.replace("E", "D"),
    "lower case": CLEAN.lower(),
    "a blank for the exponent's plus": CLEAN.replace("E+", "E "),
    "exponents without a letter": respelt(lambda x: f"{x:15.7E}".replace("E", "")),
    "touching digits": respelt(lambda x: f"{x:14.{7 if x < 0 else 8}E}"),
    "to the left of the fields": respelt(lambda x: f"{x:<#14.6g}"),
    "blank fields": CLEAN.replace(" 0.0000000E+00", " " * 14),
    "sequence numbers": numbered(CLEAN),
    "comments": CLEAN.replace("E+03\n", "E+03  SPANS, ETC.\n"),
    "one card with commas": with_line(2, "52.,208.,1.,360."),
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n"),
    "an empty row before ITR": CLEAN.replace("\n    2\n", "\n\n    2\n"),
    "a title": "Rotor 3, two paths\n\n" + CLEAN,
    "indented": " " + CLEAN.replace("\n", "\n "),
    "Unicode minus": CLEAN.replace("-", "\u2212"),
    "decimal commas": CLEAN.replace("0.", "0,"),
    "UTF-16 and CRLF": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "a byte-order mark": CLEAN.encode("utf-8-sig"),
    "a code page": ("Pale \xe0 deux bras\n" + CLEAN).encode("cp1252"),
    "free": FREE,
    "free, without points": re.sub(
        r"0\.\d{7}E[-+]\d\d", lambda found: f"{float(found[0]):g}", FREE
    ),
    "free, with commas": FREE.replace(" ", ","),
    "free, with tabs": FREE.replace(" ", "\t"),
    "free, from a spreadsheet": FREE.replace(" ", ";").replace("0.", "0,").replace("\n", ";;\n"),
    "free, a number to a line": FREE.replace(" ", "\n").replace("2\n2\n1\n2\n2", "2 2 1 2 2", 1),
    "free, with repeats": re.sub(r"(?m)^(\S+) \1$", r"2*\1", FREE),
    "free, with comments": "# the rotor\n" + FREE.replace("E+03\n", "E+03 ! 4 in all\n"),
}


@pytest.mark.parametrize("name", SAME)
def test_other_spellings_read_the_same(load, name):
    deck = load(SAME[name])
    assert (meaning(deck), deck.warnings) == (meaning(load(CLEAN)), ())


def test_implied_decimal_points_are_read_as_fortran_does_with_a_warning(load):
    deck = load(with_line(2, f"{520000000:14}{'2080000E3':>14}{10000000:14}{360:14}"))
    assert (deck.blade.root, deck.blade.tip, deck.rotor.rpm) == (52, 260, (3.6e-5,))
    (warning,) = deck.warnings
    assert "line 2" in warning and "columns 43-56: 360 has no decimal point" in warning


def test_a_blank_card_is_zeros(load):
    deck = load(with_line(27, ""))
    assert deck.blade.cg_offset.tolist() == [0, 0] and deck.blade.twist.tolist() == [15.026] * 2


def test_cards_left_over_draw_a_warning(load):
    (warning,) = load(with_line(1, "    2    1    0    2    2")).warnings
    assert "line 35" in warning and "not read" in warning


def test_stations_from_the_axis_are_recognised(load):
    deck = load(with_line(4, " 0.5200000E+02 0.2600000E+03"))
    assert meaning(deck) == meaning(load(CLEAN))
    assert "line 4" in deck.warnings[0] and "from the axis" in deck.warnings[0]


def test_settings_reach_the_cards_of_a_file(load):
    deck = load(CLEAN, "cards.OMEGA=0", "cards.PATHS.2.FD=[1, 2]", "multipath.brief=true")
    assert (deck.rotor.rpm, deck.blade.paths[1][1:]) == ((0,), (1, 2))
    assert (deck.blocks["multipath"].brief, deck.blocks["multipath"].end) == (True, 800)


FAULTS = {
    "cut short": ("\n".join(CLEAN.splitlines()[:14]), "line 15: card EIY1 of path 2", "1-28"),
    "only the first card": ("    2    2    1    2    2\n", "line 2: card SPAN1", "1-56"),
    "a short first card": (with_line(1, "    2    2    1"), "line 1: card NS1", "16-20"),
    "the first card slipped": (" " + CLEAN, "line 1: card NPATH", "26-26"),
    "slipped right": (with_line(6, "  0.2977000E+08 0.2977000E+08"), "line 6: card EIY1", "1-14"),
    "slipped left": (with_line(9, "0.6000000E+00-0.6000000E+00"), "line 9: card E1", "1-14"),
    "NF slipped": (with_line(35, "    10"), "line 35: card NF", "1-5"),
    "a letter": (with_line(7, " 0.1000000E+10 0.1O00000E+10"), "line 7: card EIZ1", "15-28"),
    "a value missing": (with_line(23, " 0.1500000E-02"), "line 23: card MASS2", "15-28"),
    "a card missing": (with_line(10, None), "line 31: card EA2", "30-42"),
    "no such stage": (with_line(1, "    2    7    1    2    2"), "line 1: card ISTAGE", "6-10"),
    "negative": (
        with_line(17, " 0.2000000E+08-0.2000000E+08"),
        "line 17: cards.PATHS[2].GJ1",
        "15-28",
    ),
    "short stations": (with_line(4, " 0.0000000E+00 0.2000000E+03"), "line 4: cards.STA2", "15-28"),
    "free, a word": (with_line(2, "52 208 one 360", FREE), "line 2: card SPAN1", "8-10"),
    "free, too many": (with_line(3, "0 26 52", FREE), "line 3: card STA1", "6-7"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_names_its_card_line_and_columns(name):
    cards, place, columns = FAULTS[name]
    error = refused("check", cards)
    assert place in error and f"columns {columns}" in error


def test_a_huge_count_is_refused_before_reading():
    error = refused("check", with_line(1, " 9999    2    020000    2"))
    assert "more than 40000 stations" in error


@pytest.mark.parametrize(
    ("cards", "words"),
    [
        ({"NPATH": 3}, "cards.NPATH: the lists give 2"),
        ({"PATHS": None}, "cards.PATHS: this is missing"),
        ({"EA2": None}, "cards.EA2: this is missing"),
        ({"MASS2": 0}, "cards.MASS2: the blade has no mass"),
        ({"EIY2": [1, 2, 3]}, "3 values for 2 stations"),
        ({"STA1": [5, 52]}, "cards.STA1[1]: the stations run from 5 to 52"),
        ({"ISTAGE": 4}, "cards.FREQEN"),
        ({"STAR": "**"}, "cards.STAR: give 1"),
        ({"PATHS": [{"FD": [1]}]}, "give two: [hy, hz]"),
    ],
)
def test_bad_blocks(cards, words):
    assert words in refused("check", cards_deck(**cards))


DAMAGE = st.tuples(
    st.integers(0, len(CLEAN)),
    st.integers(0, 30),
    st.sampled_from(["", " ", "\n", "-", ".", "9", "0", "E+99", "E-29", "*", ",", "nan", "\u00b2"]),
)


@given(st.sampled_from([CLEAN, FREE]), st.lists(DAMAGE, min_size=1, max_size=3))
def test_damaged_cards_give_a_report_or_a_message(cards, damage):
    for place, length, text in damage:
        cards = cards[:place] + text + cards[place + length // 8 :]
    done = run("multipath", "-", "--modes", 1, "--brief", stdin=cards)
    assert done.exit_code in (0, 2, 3) and bool(done.stdout) == (done.exit_code == 0)
    assert not re.search(r"(?i)\b(nan|inf)\b", done.stdout)


@pytest.mark.parametrize(
    "settings", [(), ("cards.ISTAGE=1",), ("cards.ISTAGE=4", "cards.NF=2", "cards.FREQEN=43 57")]
)
def test_written_cards_read_back_the_same(load, settings):
    deck = bladecli.load(DECKS / "bearingless.yaml", settings)
    again = load(write(deck).content)
    if deck.blocks["multipath"].stage == "determinants":  # which has no NF card
        deck = replace(deck, blocks={"multipath": deck.blocks["multipath"]._replace(most=None)})
    assert (meaning(again), again.title, again.warnings) == (meaning(deck), deck.title, ())
    assert max(map(len, write(deck).content.split("#")[0].splitlines())) <= 70


@pytest.mark.parametrize(
    "deck",
    [
        unequal_paths(2),
        beam_u(6, radius=[0.2, 0.4, 0.4, 1], ei_flap=[3, 2, 1, 1], ei_lag=None, twist=9),
        beam_u(6, {"pitch": 20, "twist_sense": "feather"}, ei_cross=[0.5, 0.2]),
    ],
    ids=["paths with their own stations", "a hub and a step, flap only", "ei_cross and pitch"],
)
def test_any_blade_keeps_its_frequencies_as_cards(load, deck):
    deck = load(deck, "modes=3")
    before, after = (
        bladecli.multipath(d).cases[0].modes for d in (deck, load(write(deck).content))
    )
    assert [mode.omega for mode in after] == pytest.approx([m.omega for m in before], rel=2e-6)


def test_what_the_cards_leave_out_is_said(load):
    deck = load(beam_u(rotor={"rpm": [1, 2], "precone": 3}, gj=1, tension_radius=0.1))
    written = write(deck)
    assert len(written.lost) == 3 and "precone" in "".join(written.lost)
    assert written.content.endswith("# not carried over: every speed and pitch but the first\n")


@pytest.mark.parametrize(
    ("deck", "words"),
    [
        (beam_u(rotor={"root": "hinged"}), "no hinge"),
        (beam_u(tip_mass=1), "no point or tip masses"),
        (unequal_paths(1), "no offset for a single load path"),
    ],
)
def test_what_the_cards_cannot_hold_is_refused(load, deck, words):
    with pytest.raises(InputError, match=words):
        write(load(deck))
