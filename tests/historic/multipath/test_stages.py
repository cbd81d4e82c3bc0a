"""The four stages, the printout, and the options."""

import numpy as np
import pytest
from bearingless import TWO_PATH, cards_deck, frequencies
from support import beam_u, refused, report, run_deck, solved


def test_the_determinant_is_that_of_equation_58():
    """A uniform beam at rest parts into four closed forms, in the paper's own variables."""
    beam = {"mass": 2, "ei_flap": 3, "ei_lag": 12, "gj": 5, "ea": 700, "inertia_normal": 0.1}
    deck = beam_u(radius=[0.5, 2], **beam, paths=[beam | {"radius": [0, 0.5]}])
    deck["multipath"] = {"stage": "determinants", "start": 1, "step": 3, "end": 10}
    table = solved("multipath", deck)["cases"][0]["determinants"]
    omega, expected = np.array([1.0, 4, 7, 10]), 1.0
    for stiffness, inertia in ((5 / 3, 0.1 * 4 / 3), (700 * 4 / 3, 2 * 16 / 3)):
        k = omega * np.sqrt(inertia / stiffness)
        expected *= stiffness * k * np.cos(k) / np.sin(k / 4)
    for stiffness in (1, 4):
        k = (omega**2 * 2 * 16 / 3 / stiffness) ** 0.25
        whole, path = 1 + np.cos(k) * np.cosh(k), 1 - np.cos(k / 4) * np.cosh(k / 4)
        expected *= stiffness**2 * k**4 * whole / path
    assert table["omega"] == omega.tolist()
    assert table["non_dimensional"] == pytest.approx(omega * np.sqrt(2 * 16 / 3))
    assert table["determinant"] == pytest.approx(expected, rel=1e-5)


def test_a_weightless_beam_takes_its_reference_mass_from_its_point_masses():
    deck = beam_u(radius=[0, 2], mass=0, tip_mass=4.5)
    deck["multipath"] = {"stage": "determinants", "step": 1, "end": 2}
    table = solved("multipath", deck)["cases"][0]["determinants"]
    assert table["non_dimensional"] == pytest.approx([0, 6, 12])


def test_the_table_of_determinants_as_text_and_csv():
    deck = cards_deck(ISTAGE=1, H1=40, H=5, H2=60)
    text = report("multipath", deck, "--brief")
    rows = text.split("DETERMINANT\n")[1].splitlines()
    assert [row.split()[2].startswith("-") for row in rows] == [False, True, True, True, False]
    csv = report("multipath", deck, "--format", "csv").splitlines()
    assert csv[0].startswith("rpm,pitch,omega,non_dimensional,determinant") and len(csv) == 6


def test_frequencies_only_within_the_range_of_the_cards():
    done = run_deck("multipath", cards_deck(ISTAGE=3, H1=50, H2=200), "--brief")
    rows = [line.split() for line in done.stdout.split("PER REV\n")[1].splitlines()]
    assert [row[:3] for row in rows[:3]] == [
        ["2", "LAG", "1"],
        ["3", "FLAP", "2"],
        ["4", "TORSION", "1"],
    ]
    assert "DETECTED WITHIN RANGE = 3" in done.stdout and "DEFLN" not in done.stdout
    assert "leaves out the lowest mode" in done.stderr and "holds 3 modes" in done.stderr


def test_modes_overrides_nf_and_h2():
    assert len(frequencies(solved("multipath", cards_deck(NF=1, H2=50), "--modes", 3))) == 3


def test_shapes_at_given_frequencies_are_those_of_the_nearest_modes():
    result = solved("multipath", cards_deck(ISTAGE=4, FREQEN=[122.34, 50.5]))
    third, second = result["cases"][0]["modes"]
    assert (third["name"], third["given_omega"], second["name"]) == ("flap 2", 122.34, "lag 1")
    assert third["shape"]["torsion"][-1] == pytest.approx(0.01172, abs=1e-5)
    assert result["warnings"] == ["50.5 rad/s is no natural frequency. The nearest is 56.5589."]


def test_frequencies_given_to_another_stage_draw_a_warning():
    done = run_deck("multipath", cards_deck(ISTAGE=3, NF=1, FREQEN=122.34), "--brief")
    assert "The frequencies given are not used" in done.stderr


def test_the_printout_keeps_the_order_of_the_original():
    text = report("multipath", TWO_PATH, "--modes", 1)
    headings = [
        "EXECUTION STAGE REQUIRED IS",
        "PROPERTIES OF THE SECOND LOAD PATH",
        "PROPERTIES OF THE BLADE",
        "INTERPOLATED VALUES FOR THE BLADE, 101 EQUIDISTANT VALUES",
        "STARTING TENSIONS IN THE LOAD PATHS AT THE CLEVIS ARE (LB)\n           34586.9",
        "THE TENSIONS AFTER ITERATION # 2 ARE",
        "THE TENSIONS IN THE BLADE ARE (LB)\n           69173.8",
        "THE NATURAL FREQUENCIES OF THE SYSTEM ARE:",
        "FLAPWISE DEFLECTION/SEMI-CHORD LOAD PATH # 2",
        "CHORDWISE DEFLECTION/SEMI-CHORD",
        "TORSIONAL DEFLECTION (RAD)",
        "CHORDWISE BENDING SLOPE (RAD) AT THE CLEVIS",
    ]
    places = [text.index(heading) for heading in headings]
    assert places == sorted(places)
    assert max(map(len, text.splitlines())) <= 100
    brief = report("multipath", TWO_PATH, "--modes", 1, "--brief")
    assert "PROPERTIES" not in brief and "INTERPOLATED" not in brief
    assert brief.partition("THE FINAL TENSIONS")[2] == text.partition("THE FINAL TENSIONS")[2] != ""


def test_the_printed_shapes_are_in_the_axes_and_scale_of_the_report():
    deck = cards_deck(ISTAGE=4, FREQEN=122.34, SCH=10, BLANK="_", DOT=":", STAR="o")
    text = report("multipath", deck, "--brief")
    tips = [line.split()[-1] for line in text.splitlines() if " 1.0000 " in line[30:]]
    assert [float(tip) for tip in tips] == pytest.approx([1, -0.29562, 0.1172], abs=1e-4)
    plot = [line[4:] for line in text.splitlines() if line.startswith(("    _", "    :"))]
    assert len(plot) == 3 * 61
    assert plot[0] == ":" * 30 + "o" + ":" * 30
    assert plot[60] == "_" * 30 + ":" + "_" * 29 + "o"
    assert plot[121].index("o") == 21


def test_the_clevis_moves_as_a_rigid_body():
    deck = cards_deck(NF=4)
    deck["cards"]["PATHS"][1]["FD"] = [2, -3]
    for mode in solved("multipath", deck)["cases"][0]["modes"]:
        blade, path, slope = mode["shape"], mode["path_shapes"][1], mode["clevis_slope"]
        axial = blade["axial"][0] + 3 * slope["flap"] + 2 * slope["lag"]
        assert path["axial"][-1] == pytest.approx(axial, abs=1e-9)
        assert path["flap"][-1] == pytest.approx(blade["flap"][0] + 2 * blade["torsion"][0])


def test_a_plain_blade_is_echoed_with_its_rigid_motions_and_root_tension():
    text = report("multipath", beam_u(2, tip_mass=1), "--modes", 1)
    assert "TORSIONAL STIFFNESS (N M^2): RIGID" in text and "POINT MASSES" in text
    assert "TENSION AT THE ROOT (N) = 6.00000" in text


@pytest.mark.parametrize("stage", [1, 3])
def test_plot(tmp_path, stage):
    picture = tmp_path / "out.svg"
    report("multipath", cards_deck(ISTAGE=stage, H2=50), "--plot", picture)
    assert ("flap 1: 6.8607 Hz" if stage == 3 else "negative") in picture.read_text()


@pytest.mark.parametrize(
    ("options", "key", "words"),
    [
        ({"stage": "shapes"}, "frequencies", "need 1 to 200"),
        ({"stage": "determinants", "end": 9}, "step", "needs this"),
        ({"stage": "determinants", "step": 1}, "end", "needs this"),
        ({"stage": "determinants", "step": 1e-6, "end": 9}, "step", "limit of 100000 rows"),
        ({"start": 9, "end": 5}, "end", "below its start"),
        ({"characters": "ab"}, "characters", "give 3 in quotes"),
        ({"semicord": 1}, "semicord", "semichord"),
    ],
)
def test_bad_options(options, key, words):
    error = refused("multipath", beam_u() | {"multipath": options})
    assert f"multipath.{key}" in error and words in error
