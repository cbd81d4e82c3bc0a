"""The checks of the report's chapter 5 and Appendix M."""

import numpy as np
import pytest
from static_blades import off, tables
from support import beam_u, refused, run_deck, solved

from bladecli.beam.mesh import span
from bladecli.historic.freq.rayleigh import lowest_modes
from bladecli.historic.statics import Bending
from bladecli.model.blade import Blade

STATIONS = np.linspace(0, 120, 11).tolist()


def ellipse(x):
    return tables(x, 4 * np.sqrt(np.clip(1 - (x / 6 - 1) ** 2, 0, 1)), 0.25, STATIONS)


def properties(sections, *flags):
    """Ixx, Iyy and the area as Tables 5.1 and 5.2 give them: at a modulus of 3e7, over 1e7."""
    deck = {"units": "ips", "sections": sections, "moments": {"bending_axis": 0.5}}
    result = solved("moments", deck, *flags)
    case = result["cases"][0]
    return [case["ei_xx"][0] / 1e7, case["ei_yy"][0] / 1e7, result["sections"]["area"][0]]


def test_diamond():
    x = np.arange(9.0)
    diamond = tables(x, 4 - abs(x - 4), 0.25, [0, 1])
    assert off(properties(diamond, "--original"), [78.98, 81.20, 5.45]) < 0.005
    outer, inner = 32**0.5, 32**0.5 - 0.5
    exact = [(outer**4 - inner**4) / 4] * 2 + [outer**2 - inner**2]
    assert properties(diamond) == pytest.approx(exact, rel=1e-6)


def test_ellipse():
    old = properties(ellipse(np.arange(13.0)), "--original")
    assert old == pytest.approx([190.7, 337.4, 7.55], rel=2e-3)
    # The wall is a true offset, so its inside is a little smaller than the report's ellipse.
    t = np.linspace(0, 2 * np.pi, 4000, endpoint=False)
    speed = np.hypot(6 * np.sin(t), 4 * np.cos(t))
    depth = 0.25 * (np.arange(50)[:, None] + 0.5) / 50
    x, y = (6 - depth * 4 / speed) * np.cos(t), (4 - depth * 6 / speed) * np.sin(t)
    area = speed * (1 - depth * 24 / speed**3) * (2 * np.pi / 4000) * (0.25 / 50)
    exact = [3 * (area * y**2).sum(), 3 * (area * x**2).sum(), area.sum()]
    fine = ellipse(6 - 6 * np.cos(np.linspace(0, np.pi, 81)))
    assert properties(fine) == pytest.approx(exact, rel=1e-3)


def test_cantilever():
    loads = {"point_loads": {"radius": 120, "flap": 1000}, "bending_axis": 0.5}
    deck = {"units": "ips", "sections": ellipse(np.arange(13.0)), "moments": loads}
    old = solved("moments", deck, "--original")["cases"][0]
    assert old["flap"][-1] == pytest.approx(0.301, abs=5e-4)
    assert max(old["stress_lower"][0]) == pytest.approx(7551, rel=2e-3)
    new = solved("moments", deck, "--theory", "slender")["cases"][0]
    stiffness = new["ei_xx"][0]
    assert new["flap"][-1] == pytest.approx(1000 * 120**3 / (3 * stiffness), rel=1e-5)
    assert max(new["stress_lower"][0]) == pytest.approx(3e7 * 120e3 * 4 / stiffness, rel=1e-9)
    assert [new["flap"][-1], min(new["stress_upper"][0])] == pytest.approx([0.3026, -7565], 0.02)


def steel_beam(stations=11):
    radius = np.linspace(0, 72, stations).tolist()
    blade = {"radius": radius, "weight": 1.1243, "ei_flap": 1e7, "ei_lag": 16e7}
    return {"units": "ips", "blade": blade}


def test_steel_beam():
    old = [
        mode["omega"] for mode in solved("freq", steel_beam(), "--original")["cases"][0]["modes"]
    ]
    assert old[:3] == pytest.approx([39.8, 159, 259], rel=4e-3)
    new = [mode["omega"] for mode in solved("freq", steel_beam())["cases"][0]["modes"]]
    scale = (1e7 * 9.80665 / 0.0254 / 1.1243 / 72**4) ** 0.5
    roots = np.array([3.5160152685, 4 * 3.5160152685, 22.0344915647, 61.6972144135])
    assert new == pytest.approx(scale * roots, rel=1e-10)


def test_biggs_simply_supported_beam():
    radius = np.array([0, 50, 50, 150, 150, 200.0])
    blade = Blade(radius, 0.05 * np.array([1, 1, 2, 2, 1, 1]), 5e9 * np.array([1, 1, 4, 4, 1, 1]))
    along = span(blade, np.linspace(0, 200, 9), 8, lumps=radius[-1:])
    zero = np.zeros((len(along.mass), 2))
    clamped = Bending(along, 0.0, zero[:, 0], zero, [None, None])
    lever, end = along.grid.points[:, None] / 200, along.grid.lump(radius[-1:], np.ones(1))[:, None]

    def deflect(loads):
        """The far support takes the moment off the clamp; then the beam turns back onto it."""
        bent = clamped.deflection(clamped.solve(loads - end * (lever.T @ loads)))[:, 0]
        return bent - lever * bent[-1]

    omega = lowest_modes(deflect, along.mass, 1, 3)[0][0] ** 0.5
    assert omega == pytest.approx(94.142, abs=5e-4)  # by transfer matrices
    assert omega == pytest.approx(94.05, rel=1.1e-3)  # printed, from twenty lumped masses


def test_the_1978_integration_converges_on_the_correct_one():
    deck = steel_beam(201) | {"moments": {"flap_load": 1, "lag_load": 3}}
    deck["blade"] |= {"twist": np.linspace(30, 0, 201).tolist()}
    old, new = (solved("moments", deck, *flags)["cases"][0] for flags in (["--original"], []))
    for plane in ("flap", "lag"):
        assert off(old[plane], new[plane]) < 3e-4 * off(new[plane], 0)


def test_original_without_tables_says_what_is_missing():
    result = run_deck("freq", beam_u(ei_lag=None, radius=[0, 0.3, 1]), "--original")
    for words in ("no NEWF tables", "3 stations are too few", "equally spaced"):
        assert words in result.stderr
    assert "no other mass" in refused("freq", beam_u(mass=0, tip_mass=1), "--original")


def test_original_refuses_a_section_that_its_defects_cancel():
    deck = {"units": "ips", "sections": tables([0, 2, 4], [0.5] * 3, 0, STATIONS)}
    assert "radius 0 with no stiffness" in refused("moments", deck, "--original", status=3)
    deck = {"units": "ips", "sections": ellipse(np.arange(13.0)), "moments": {"bending_axis": 1}}
    assert "no bending stiffness" in refused("moments", deck, "--original", status=3)
