"""Against closed forms, published tables and the finite elements."""

import numpy as np
import pytest
from bearingless import cards_deck, frequencies, unequal_paths
from hypothesis import given, settings
from hypothesis import strategies as st
from rotating_beams import WRIGHT, WRIGHT_TIP_MASS
from support import beam_u, omegas, refused, solved

CANTILEVER = np.array([1.87510407, 4.69409113, 7.85475744]) ** 2
CLAMPED_CLAMPED = 4.73004074**2
HINGED = {"root": "hinged", "lag_hinge": True}
PATH = {"radius": [0, 0.5], "mass": 1, "ei_flap": 1, "ei_lag": 4, "ea": 1e9}


def agree(deck, count, tolerance):
    options = "--modes", count, "--set", "theory=slender"
    ours, elements = (solved(method, deck, *options) for method in ("multipath", "modes"))
    assert len(frequencies(ours)) == count
    assert frequencies(ours) == pytest.approx(frequencies(elements), rel=tolerance)
    assert list(omegas(ours["cases"][0])) == list(omegas(elements["cases"][0]))
    return ours["cases"][0]["modes"], elements["cases"][0]["modes"]


@pytest.mark.parametrize(
    "change",
    [{}, {"flap": 0.01}, {"torsion": 0.05}, {"count": 5}],
    ids=["tapered", "soft flap", "soft paths in torsion", "five paths"],
)
def test_thirty_modes_agree_with_finite_elements(change):
    agree(unequal_paths(**change), 30, 1e-5)


def test_every_addition_to_the_report_agrees_with_finite_elements():
    lump = {"radius": 0.7, "mass": 0.3, "cg_offset": 0.02, "inertia_flap": 2e-3}
    deck = beam_u(
        5,
        HINGED | {"flap_spring": 2, "lag_spring": 3, "precone": 8, "pitch": 10},
        radius=[0.1, 0.4, 0.4, 1],
        ei_flap=[30, 8, 1, 1e-3],
        ei_cross=[1, 1, 0.3, 0],
        twist=[25, 10, 10, 0],
        gj=0.2,
        ea=900,
        cg_offset=0.03,
        inertia_normal=2e-3,
        tension_radius=0.1,
        coupling_flap=0.2,
        coupling_lag=-0.1,
        coupling_axial=0.01,
        tip_mass=0.05,
        point_masses=[lump | {"inertia_lag": 1e-3, "inertia_chord": 1e-4}],
    )
    for ours, theirs in zip(*agree(deck, 8, 2e-6), strict=True):
        assert ours["energy"] == pytest.approx(theirs["energy"], abs=1e-4)


def test_paths_that_are_rigid_in_some_motions_agree_with_finite_elements():
    paths = [PATH | {"offset": [0.05, 0.02], "ea": 1e3}, PATH | {"gj": 1, "tip_mass": 0.2}]
    agree(beam_u(4, radius=[0.5, 1], gj=1, inertia_normal=0.01, paths=paths), 6, 2e-6)


def test_uniform_cantilever_in_all_four_motions():
    deck = beam_u(gj=1, inertia_normal=0.01, ea=400)
    found = omegas(solved("multipath", deck, "--modes", 9)["cases"][0])
    expected = {f"flap {n}": CANTILEVER[n - 1] for n in (1, 2, 3)}
    expected |= {f"lag {n}": 2 * CANTILEVER[n - 1] for n in (1, 2)}
    expected |= {"torsion 1": 5 * np.pi, "torsion 2": 15 * np.pi, "axial 1": 10 * np.pi}
    assert found == pytest.approx(expected | {"torsion 3": 25 * np.pi}, rel=1e-6)


@pytest.mark.parametrize(
    ("row", "tip_mass", "error"), [(WRIGHT[12], 0, 6e-4), (WRIGHT_TIP_MASS[6], 1, 6e-3)]
)
def test_rotating_cantilever_of_wright(row, tip_mass, error):
    deck = beam_u(row[0], ei_lag=None, tip_mass=tip_mass)
    found = frequencies(solved("multipath", deck, "--modes", len(row) - 1))
    assert found == pytest.approx(row[1:], abs=error)


def test_hinges_on_the_axis_give_zero_and_one_per_rev():
    result = solved("multipath", beam_u(rotor=HINGED), "--modes", 2, "--rpm", "0,60")
    assert omegas(result["cases"][0]) == {"flap 1": 0, "lag 1": 0}
    assert omegas(result["cases"][1]) == pytest.approx({"lag 1": 0, "flap 1": 2 * np.pi}, rel=1e-7)


def test_equal_roots_are_both_found_and_stay_pure():
    modes = solved("multipath", beam_u(ei_lag=1, twist=[0, 40]), "--modes", 3)["cases"][0]["modes"]
    assert [mode["name"] for mode in modes] == ["flap 1", "lag 1", "flap 2"]
    assert [mode["omega"] for mode in modes] == pytest.approx(CANTILEVER[[0, 0, 1]], rel=1e-6)
    assert np.abs(modes[0]["shape"]["lag"]).max() < 1e-9


def test_close_roots_are_parted():
    low, high = frequencies(solved("multipath", beam_u(ei_lag=1 + 2e-7), "--modes", 2))
    assert high / low - 1 == pytest.approx(1e-7, rel=1e-3)


def test_identical_paths_have_modes_in_which_the_clevis_stands_still():
    """They lie exactly on the poles of equation 58: one fewer of them than there are paths."""
    path = PATH | {"ei_lag": None}
    deck = beam_u(radius=[0.5, 1], ei_lag=None, paths=[path] * 3)
    modes = solved("multipath", deck, "--modes", 6)["cases"][0]["modes"]
    still = [mode for mode in modes if np.abs(mode["shape"]["flap"]).max() < 1e-6]
    assert [mode["omega"] for mode in still] == pytest.approx([4 * CLAMPED_CLAMPED] * 2, rel=1e-6)
    first, second = ([path["flap"][5] for path in mode["path_shapes"]] for mode in still)
    assert (sum(first), sum(second), np.dot(first, second)) == pytest.approx((0, 0, 0), abs=1e-6)


def test_a_pole_is_not_reported_whatever_the_step():
    """With soft paths, equation 58 changes sign at a pole near 298.7 rad/s."""
    deck = cards_deck(H1=290, H2=305, ISTAGE=3)
    deck["cards"]["PATHS"] = [deck["cards"]["PATHS"][0] | {"GJ1": 1e6, "FD": [0, 0]}]
    table = solved("multipath", deck, "--set", "cards.ISTAGE=1")["cases"][0]["determinants"]
    assert np.flatnonzero(np.diff(np.sign(table["determinant"]))).tolist() == [8]
    for step in (0.1, 500):
        assert solved("multipath", deck, "--set", f"cards.H={step}")["cases"][0]["modes"] == []


def test_a_stiffness_typed_as_huge_is_as_good_as_rigid():
    deck = beam_u(ei_lag=1e16, twist=25, gj=1e12, ea=1e14, inertia_normal=0.01)
    assert frequencies(solved("multipath", deck, "--modes", 3)) == pytest.approx(CANTILEVER, 1e-6)


def test_the_number_of_stations_does_not_matter():
    deck = beam_u(radius={"from": 0, "to": 1, "count": 1501}, ei_lag=None)
    assert frequencies(solved("multipath", deck, "--modes", 3)) == pytest.approx(CANTILEVER, 1e-6)


def test_a_weightless_beam_has_only_its_tip_mass_modes():
    result = solved("multipath", beam_u(mass=0, tip_mass=3))
    assert frequencies(result) == pytest.approx([1, 2], rel=1e-9)
    assert any("Only 2 of the 10 modes" in warning for warning in result["warnings"])


def test_coincident_paths_share_the_tension_by_their_axial_stiffness():
    deck = beam_u(2, radius=[0.5, 1], paths=[PATH, PATH | {"ea": 3e9}])
    tensions = solved("multipath", deck, "--modes", 1)["cases"][0]["path_tension"]
    assert tensions == pytest.approx([0.375, 1.125], rel=1e-7)


@settings(max_examples=3)
@given(st.floats(0.01, 100), st.floats(1e-3, 1e6))
def test_a_scale_model_has_the_same_frequencies(length, force):
    powers = {"radius": (0, 1), "offset": (0, 1), "mass": (1, -2), "ea": (1, 0)}

    def scaled(beam):
        return {
            key: (np.multiply(value, force**f * length**n)).tolist()
            for key, value in beam.items()
            for f, n in [powers.get(key, (1, 2))]
        }

    blade = {"radius": [0.5, 1], "mass": 1, "ei_flap": 1, "ei_lag": 4}
    paths = [PATH | {"ea": 1e3, "offset": [0, above]} for above in (0.1, -0.05)]
    decks = [
        beam_u(3, **blade, paths=paths),
        beam_u(3, **scaled(blade), paths=[scaled(path) for path in paths]),
    ]
    plain, model = (frequencies(solved("multipath", deck, "--modes", 2)) for deck in decks)
    assert model == pytest.approx(plain, rel=1e-7)


def test_original_finds_a_root_that_has_moved_far_from_its_seed():
    """Wide offsets lower the torsion root past others; the determinant's signs show them all."""
    deck = cards_deck(OMEGA=0, H2=280, H=4, ISTAGE=3) | {"original": True}
    path = deck["cards"]["PATHS"][0] | {"GJ1": 2e6}
    deck["cards"]["PATHS"] = [path | {"FD": [9, 12]}, path | {"FD": [-14, -6]}]
    table = solved("multipath", deck, "--set", "cards.ISTAGE=1")["cases"][0]["determinants"]
    changes = np.flatnonzero(np.diff(np.sign(table["determinant"])))
    assert len(changes) >= 5
    between = np.take(table["omega"], changes) + 2
    assert frequencies(solved("multipath", deck)) == pytest.approx(between, abs=2)


def test_divergence_is_no_solution():
    assert "statically unstable" in refused("multipath", beam_u(6, ea=1), status=3)


def test_a_blade_like_a_thread_is_refused_at_once():
    assert "more than 4000 segments" in refused("multipath", beam_u(1e5), status=3)


@pytest.mark.parametrize(
    ("path", "args", "message"),
    [
        ({"ei_lag": 1e13, "twist": 20}, [], "round-off would spoil"),
        ({"offset": [0, 0.1]}, ["--original"], "needs `ei_lag`, `gj` and `ea`"),
        ({"ea": None, "gj": 1, "coupling_axial": 0.1}, [], "needs `ea`"),
    ],
)
def test_paths_that_the_method_cannot_take(path, args, message):
    error = refused("multipath", beam_u(radius=[0.5, 1], paths=[PATH | path]), *args)
    assert "blade.paths" in error and message in error
