"""`airloads` against another solver, and against wind tunnels."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from air_references import STATIONS, TOTALS
from air_rotors import ROTORS, first_case, needs_rotors, published
from support import BLADES, needs_blades, solved

import bladecli
from bladecli.model import Aero

pytestmark = needs_rotors
KEYS = ("thrust", "torque", "root_flap_moment", "root_lag_moment")


def along(name, points, *more):
    deck = published(name)
    flow, rpm, pitch = np.array(points, dtype=float).T[:3].tolist()
    deck["rotor"]["schedule"] = {"flow": flow, "rpm": rpm, "pitch": pitch}
    return solved("airloads", deck, *more)["cases"]


def measured(name):
    with open(ROTORS / name / "measured.csv") as file:
        return list(csv.reader(file))[1:]


@pytest.mark.parametrize("name", TOTALS)
def test_totals_and_station_loads(name):
    cases = along(name, TOTALS[name])
    found = np.array([[case[key] for key in KEYS] for case in cases])
    expected = np.array(TOTALS[name])[:, 3:]
    assert found == pytest.approx(expected, rel=1e-3, abs=1e-4 * (name == "hover"))
    index, rows = STATIONS[name]
    radius, *columns = np.array(rows).T
    for key, column in zip(("flap_load", "lag_load", "angle_of_attack"), columns, strict=True):
        ours = np.interp(radius, cases[index]["radius"], cases[index][key])
        assert ours == pytest.approx(
            column, abs=1e-3 if "angle" in key else 1e-5 * max(abs(column))
        )


def test_phase_vi_as_measured():
    assert len(measured("phase6")) == 7
    for row in measured("phase6"):
        flow, rpm, density, torque, thrust = map(float, row[1:6])
        more = (f"aero.flow={flow}", f"rotor.rpm={rpm}", f"air.density={density}")
        case = first_case(published("phase6"), "rotor.pitch=4.815", *more)
        assert -case.torque == pytest.approx(torque, rel=0.08 if flow < 14 else 0.2)
        assert case.thrust == pytest.approx(thrust, rel=0.15)


def test_apc_propeller_as_measured():
    ratio, *tunnel = np.array(measured("apc10x5"), dtype=float).T
    cases = along("apc10x5", [(-j * 90 * 0.254, 5400, 0) for j in ratio])
    assert [case["advance_ratio"] for case in cases] == pytest.approx(ratio)
    limits = {"propeller_ct": 0.005, "propeller_cp": 0.0035, "efficiency": 0.045}
    for (key, limit), values in zip(limits.items(), tunnel, strict=True):
        assert [case[key] for case in cases] == pytest.approx(values, abs=limit)


def test_hover_as_measured():
    """The source gives no pitches, so the torque is compared at equal thrust."""
    cases = along("hover", [(0, 800, pitch) for pitch in np.arange(41) / 2])
    solidity = 3 * 0.06 / (np.pi * 0.656)
    ct, cq = np.array([(case["hover_ct"], case["hover_cp"]) for case in cases]).T / solidity
    thrust, torque = np.array([row for row in measured("hover") if float(row[0]) > 0.04], float).T
    errors = np.interp(thrust, ct, cq) / torque - 1
    assert len(errors) == 28 and np.sqrt(np.mean(errors**2)) < 0.1


def test_the_wrong_twist_sense_is_warned_of():
    """It gives a believable answer: 62 % of the power, and 119 % of the thrust."""
    deck = bladecli.load(published("nrel5mw"), ["rotor.rpm=12.1", "aero.flow=11.4"])
    right = bladecli.airloads(deck)
    wrong = bladecli.airloads(
        replace(deck, aero=Aero(right.blade._replace(twist=-right.blade.twist)))
    )
    assert wrong.cases[0].power / right.cases[0].power == pytest.approx(0.62, abs=0.01)
    assert right.warnings == () and "rotor.twist_sense" in wrong.warnings[0]


@needs_blades
def test_the_two_versions_of_windio_agree():
    paths = [BLADES / f"iea15mw_windio{version}" / "IEA-15-240-RWT.yaml" for version in (1, 2)]
    old, new = (
        bladecli.airloads(bladecli.load(path, ["aero.flow=10.64", "airloads.rigid=true"]))
        for path in paths
    )
    assert 0.47 < new.cases[0].turbine.cp < 0.5
    assert old.cases[0].flap_load == pytest.approx(new.cases[0].flap_load, rel=1e-4)
    assert old.blade.ahead == pytest.approx(new.blade.ahead, abs=1e-6)
