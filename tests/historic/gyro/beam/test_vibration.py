"""Static deflections and frequencies, against a separate computation of the paper's element."""

import numpy as np
import pytest
from pytest import approx
from solid_decks import macbain, solid_deck
from support import beam_u, omegas, refused, report, run_deck, solved

# Carnegie's blade by pretwist: v per Py, u per Py and u per Px at the tip, in/lbf.
SIX_ELEMENTS = {
    0: [0.1179648, 0.0, 0.0004608],
    30: [0.1149, -0.0148393821, 0.00360154398],
    60: [0.106619542, -0.026668405, 0.0121101583],
    90: [0.0954798005, -0.0335580798, 0.0236312438],
}
BEAM_THEORY = [0.0949297331, -0.0333659215, 0.0234958669]  # at 90 degrees, without helical fibres
# MacBain's blade in Hz, with 0 and 30 degrees of pretwist, at 0, 3000 and 6000 rpm.
MACBAIN_6 = [
    [58.335, 259.422, 365.669, 796.117, 1025.504, 1386.425],
    [87.987, 267.941, 411.043, 825.286, 1075.088, 1437.513],
    [142.32, 291.281, 523.28, 903.936, 1210.088, 1575.012],
    [58.399, 327.093, 481.193, 977.451, 1476.688, 1911.883],
    [88.152, 369.43, 486.597, 1024.916, 1492.852, 1953.441],
    [142.521, 473.248, 502.385, 1153.582, 1539.659, 2056.233],
]
MACBAIN_48 = [
    [58.335, 258.695, 365.579, 776.361, 1023.631, 1294.859],
    [87.985, 267.201, 410.955, 804.856, 1073.289, 1342.761],
    [142.294, 290.494, 523.132, 881.536, 1208.331, 1471.294],
    [58.399, 327.019, 479.843, 975.724, 1440.042, 1901.743],
    [88.15, 369.353, 485.243, 1023.242, 1455.849, 1943.997],
    [142.494, 473.091, 501.021, 1151.892, 1501.588, 2049.09],
]


def in_paper_axes(static):
    return [
        static["lag_per_lag_force"],
        -static["flap_per_lag_force"],
        static["flap_per_flap_force"],
    ]


def test_carnegie_tip_deflections():
    found = solved("gyro", solid_deck(gyro={"elements": 6, "pretwist": list(SIX_ELEMENTS)}))
    assert [each["pretwist"] for each in found["pretwist"]] == list(SIX_ELEMENTS)
    for each in found["pretwist"]:
        assert in_paper_axes(each) == approx(SIX_ELEMENTS[each["pretwist"]], rel=1e-7)


def test_without_helical_fibres_the_deflections_are_those_of_beam_theory():
    stiffness = {"ei_flap": 30e6 * 0.0625**3 / 12, "ei_lag": 30e6 * 0.0625 / 12}
    deck = beam_u(radius=[0, 6], twist=[90, 0], **stiffness)
    assert in_paper_axes(solved("gyro", deck)["static"][0]) == approx(BEAM_THEORY, rel=1e-8)


def test_the_text_gives_deflections_in_the_papers_axes():
    text = report("gyro", solid_deck(gyro={"elements": 6}, setting_angle=[0, 30]))
    assert ["0", "0.00360154", "-0.0148394", "0.114900"] in [s.split() for s in text.splitlines()]


@pytest.mark.parametrize(
    ("elements", "expected", "tolerance"), [(6, MACBAIN_6, 1e-5), (None, MACBAIN_48, 1.2e-3)]
)
def test_macbain_frequencies_against_pretwist_and_speed(elements, expected, tolerance):
    found = solved("gyro", macbain({"elements": elements, "pretwist": [0, 30]}))
    cases = [case for each in found["pretwist"] for case in each["cases"]]
    hz = [[mode["hz"] for mode in case["modes"]] for case in cases]
    assert np.array(hz) == approx(np.array(expected), rel=tolerance)
    kinds = ["".join("BT"["torsion" in mode["name"]] for mode in case["modes"]) for case in cases]
    assert kinds == ["BTBTBT"] * 3 + ["BBTBTB"] * 3


def test_precone_couples_flap_and_lag_by_coriolis_forces():
    """A rigid blade on two springs: the roots of a quadratic in the squared frequency."""
    rotor = {
        "root": "hinged",
        "lag_hinge": True,
        "flap_spring": 0.2,
        "lag_spring": 0.9,
        "precone": 20,
    }
    deck = beam_u(1.0, rotor, ei_flap=1e9, ei_lag=1e9)
    cone = np.radians(20)
    flap, lag = 0.6 + np.cos(2 * cone), 2.7 - np.sin(cone) ** 2
    roots = np.sort(np.roots([1, -(flap + lag + 4 * np.sin(cone) ** 2), flap * lag])) ** 0.5
    found = omegas(solved("gyro", deck, "--modes", 2)["cases"][0])
    assert found == approx({"flap 1": roots[0], "lag 1": roots[1]}, rel=1e-8)


def test_a_free_hinge_has_no_static_deflection():
    deck = beam_u(2.0, {"root": "hinged", "lag_hinge": True}, ea=1e4)
    found = solved("gyro", deck)
    assert found["static"] == []
    assert omegas(found["cases"][0])["lag 1"] == 0
    assert "TURNS FREELY" in report("gyro", deck)


def test_a_pretwist_that_cannot_be_had_is_refused():
    assert "only a `solid`" in refused("gyro", beam_u() | {"gyro": {"pretwist": 30}})
    assert "limit of 200" in refused("gyro", solid_deck(gyro={"pretwist": list(range(201))}))
    assert "beyond beam theory" in refused("gyro", solid_deck(gyro={"pretwist": 300}, chord=3))
    assert "are rough" in run_deck("gyro", solid_deck(gyro={"pretwist": 120}, chord=3)).stderr
