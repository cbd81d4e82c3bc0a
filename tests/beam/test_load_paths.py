"""Load paths on the exact beam: against the one beam that they equal, statics and `multipath`."""

import numpy as np
import pytest
from support import DECKS, omegas, refused, solved

import bladecli
from bladecli.beam.steady import linearised
from bladecli.rotor.loads import forcing, loadings
from bladecli.rotor.state import converged

BLADE = {"mass": 9, "ei_flap": 4e4, "ei_lag": 1.5e6, "gj": 5e4, "ea": 3e8, "inertia_normal": 0.08}
FLEXBEAM = {"mass": 4, "ei_flap": 1.5e4, "ei_lag": 5e4, "gj": 1500, "ea": 8e7, "inertia_normal": 0}
LOADS = {"flap_load": 800, "lag_load": 90, "load_radius": [1.2, 5], "gravity": {"azimuth": 90}}


def on_paths(*paths, **rotor):
    paths = [FLEXBEAM | {"radius": [0.2, 1.2]} | path for path in paths]
    blade = BLADE | {"radius": [1.2, 5], "paths": paths}
    return {"units": "si", "rotor": {"rpm": 400, "pitch": 8} | rotor, "blade": blade}


def as_one_beam(count, **rotor):
    columns = {key: [count * FLEXBEAM[key]] * 2 + [BLADE[key]] * 2 for key in BLADE}
    return on_paths(**rotor) | {"blade": columns | {"radius": [0.2, 1.2, 1.2, 5]}}


@pytest.mark.parametrize(
    ("count", "rotor"),
    [(1, {"precone": 8}), (2, {}), (2, {"precone": 8}), (3, {"precone": 8, "pitch_spring": 3000})],
    ids=str,
)
def test_equal_paths_on_the_axis_are_the_one_beam_that_they_equal(count, rotor):
    decks = on_paths(*[{}] * count, **rotor), as_one_beam(count, **rotor)
    ours, theirs = (omegas(solved("modes", deck)["cases"][0]) for deck in decks)
    assert ours == pytest.approx(theirs, rel=1e-5)


@pytest.mark.parametrize("rigid", [{}, {"gj": None}], ids=["flexible", "rigid in torsion"])
def test_equal_paths_share_the_loads_equally(rigid):
    loads = {"moments": LOADS | {"torque_load": 20, "yaw_rate": 0.3}}
    paths, beam = on_paths(rigid, rigid, precone=8) | loads, as_one_beam(2, precone=8) | loads
    if rigid:
        beam["blade"]["gj"][:2] = 1e20, 1e20
    ours, theirs = (solved("moments", deck)["cases"][0] for deck in (paths, beam))
    assert ours["flap"][-1] == pytest.approx(theirs["flap"][-1], rel=1e-5)
    for name, value in theirs["root"].items():
        each = [path[name][0] for path in ours["paths"]]
        assert each == pytest.approx([value / 2] * 2, rel=2e-4), name


def test_a_lag_moment_on_two_bars_is_carried_by_their_tensions():
    """With the bending stiffness of the pair, EA d^2 / 2, against the bars' own."""
    deck = on_paths({"offset": [0.06, 0]}, {"offset": [-0.06, 0]}, rpm=0, pitch=0)
    couple = [{"radius": 3, "lag": 1}, {"radius": 5, "lag": -1}]
    ahead, behind = solved("moments", deck | {"moments": {"point_loads": couple}})["cases"][0][
        "paths"
    ]
    pair = 8e7 * 0.12**2 / 2
    pull = -2 * pair / (pair + 2 * 5e4) / 0.12
    assert [ahead["tension"][0], behind["tension"][0]] == pytest.approx([pull, -pull], rel=1e-5)
    assert ahead["lag_moment"][0] == pytest.approx(-2 * 5e4 / (pair + 2 * 5e4), rel=1e-4)


def test_the_shipped_rotor_has_the_tensions_and_frequencies_of_multipath():
    """Without the offset centre of gravity, whose steady bending only the exact beam has."""
    centred = [f"cards.{key}=0" for key in ("E2", "PATHS.1.E1", "PATHS.2.E1")]
    deck = bladecli.load(DECKS / "bearingless.yaml", [*centred, "modes=5"])
    theirs, ours = bladecli.multipath(deck).cases[0], bladecli.moments(deck).cases[0]
    assert [path.tension[-1] for path in ours.paths] == pytest.approx(
        theirs.tensions.at_clevis, rel=0.002
    )
    modes = bladecli.modes(deck).cases[0].modes
    assert [mode.omega for mode in modes] == pytest.approx(
        [m.omega for m in theirs.modes], rel=0.004
    )
    assert len(modes[0].path_shapes) == 2


def test_the_tangent_with_a_closed_clevis_is_the_derivative_of_the_residual():
    paths = {"offset": [0.06, 0.02], "ea": 2e6}, {"offset": [-0.05, 0], "radius": [0.4, 1.2]}
    deck = bladecli.load(on_paths(*paths, precone=5, pitch_spring=3000) | {"moments": LOADS})
    loading = loadings(deck)[0]
    beam, (found,) = converged(deck, [loading], 0)
    loads, start = forcing(deck, beam, loading), found.steady.balance.shape.coordinates
    step = np.random.default_rng(1).normal(size=len(start)) * np.where(beam.stiffness > 1, 0.01, 1)

    def residual(coordinates):
        return linearised(beam, coordinates, loads).balance.residual()

    slope = (residual(start - 1e-3 * step) - residual(start + 1e-3 * step)) / 2e-3
    expected = found.steady.stiffness @ step
    assert slope == pytest.approx(expected, abs=1e-6 * np.abs(expected).max())


def test_a_wind_needs_a_chord_on_load_paths_too():
    wind = "moments.wind={speed: 1000, drag_coefficient: 1.5}"
    assert "chord" in refused("moments", DECKS / "bearingless.yaml", "--set", wind)
