"""Section loads that vary each revolution: from yawing, the weight, and harmonic air loads.

Each is a set of complex amplitudes of exp(i n azimuth), as (station, 6, n) from n = 0.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.influence.options import InfluenceOptions
from bladecli.model.blade import Places
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.model.matrices import ABOUT_Y, SHEAR_X
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array
from bladecli.progress import silent
from bladecli.rotor.periodic import (
    PERIODIC_MODES,
    case_warnings,
    in_time,
    weight_response,
    yaw_response,
)
from bladecli.rotor.response import section_loads
from bladecli.rotor.state import Solved, converged

INSTANTS, _PER_CYCLE = 72, 36  # in a revolution, at least; and in a cycle of the highest harmonic


def revolution(
    deck: Deck, loading: Loading, stations: Places, harmonics_key: str
) -> tuple[list[Array], tuple[str, ...]]:
    """The loads (station, instant, 6) for each sense of any yawing, and the warnings.

    The case's gravity gives the shaft's elevation. A key asks for `influence`'s harmonics too.
    """
    assert loading.gravity is not None
    found = converged(deck, [loading._replace(gravity=None)], PERIODIC_MODES)[1][0]
    balance, warnings = found.steady.balance, case_warnings(deck, found)
    swing = weight_response(deck, found, loading.gravity.shaft_elevation)
    parts = [section_loads(balance, stations), section_loads(balance, stations, swing)]
    if harmonics_key:
        steady = parts[0][..., 0] + parts[1][..., 0].real
        air, of_air = _air_loads(deck, loading.case, stations, steady, harmonics_key)
        parts, warnings = [*parts, air], warnings + of_air
    instants = max(INSTANTS, _PER_CYCLE * (parts[-1].shape[2] - 1))
    senses = [np.sum([in_time(part, instants) for part in parts], axis=0)]
    if loading.yaw_rate:
        yaw = in_time(yawing(deck, found, stations), instants)
        senses = [senses[0] + np.roll(yaw, shift, axis=2) for shift in (0, instants // 2)]
    return [loads.swapaxes(1, 2) for loads in senses], warnings


def yawing(deck: Deck, found: Solved, stations: Places) -> Array:
    """Yawing may also destabilise a mode under twice per rev, and `gyro` looks for that."""
    swing, case = yaw_response(deck, found), found.loading.case
    assert found.vibration is not None and found.loading.yaw_rate is not None
    if found.vibration.omega[0] < 2 * case.speed:
        from bladecli.historic.gyro.solver.beam.pitch import at_pitch

        options = GyroOptions(precession_rate=(found.loading.yaw_rate,), damping=deck.damping)
        (under,) = at_pitch(_at(deck, case), options, case.pitch, silent).cases[0].precessing
        if not under.stable:
            message = (
                f"at {case.rpm:g} rpm a yaw_rate of {found.loading.yaw_rate:g} makes the blade "
                "unstable, so it has no safety factor. Give `gyro.damping`, and see `gyro`."
            )
            raise deck.error("moments", message)
    return section_loads(found.steady.balance, stations, swing)


def _at(deck: Deck, case: Case) -> Deck:
    """For a historic method."""
    rotor = replace(deck.rotor, rpm=(case.rpm,), pitch=(case.pitch,), schedule=())
    return replace(deck.slender(), rotor=rotor, mode_count=None)


def _air_loads(
    deck: Deck, case: Case, stations: Places, steady: Array, key: str
) -> tuple[Array, tuple[str, ...]]:
    """`influence`'s flap moments, without the weight and the precone that `steady` holds.

    A measured steady moment is the whole one, and takes the place of that in `steady`.
    """
    from bladecli.historic.influence import solver as influence

    options, deck = deck.options(InfluenceOptions), _at(deck, case)
    if not options.harmonics:
        message = "`harmonics` are those of the `influence` block, which has none. Give them."
        raise deck.error(key, message)
    options = options._replace(weight=False, point_loads=0.0, print_matrices=False)
    flat = replace(deck, rotor=replace(deck.rotor, precone=0.0), blocks={"influence": options})
    result, angle = (
        influence.solve(flat, silent),
        stations.interpolate(deck.blade.angle(case.nose_up)),
    )
    harmonics = result.cases[0].harmonics
    found = np.zeros((max(each.conditions.n for each in harmonics) + 1, len(angle), 6), complex)
    for harmonic in harmonics:
        moment, loads = harmonic.response.moment, found[harmonic.conditions.n]
        shear = -np.gradient(moment, result.radius)
        for load, values in ((ABOUT_Y, moment), (SHEAR_X, shear)):
            loads[:, load] = np.interp(stations.radius, result.radius, values)
            if options.from_moments and not harmonic.conditions.n:
                loads[:, load] -= turned_loads(steady, -angle)[:, load]
    warnings = tuple(f"Harmonics: {warning}" for warning in result.warnings)
    return np.moveaxis(turned_loads(found, angle), 0, 2), warnings


def turned_loads(loads: Array, nose_up: Array) -> Array:
    """Section loads (..., 6), in axes that are turned nose-up by these radians (...)."""
    cos, sin = np.cos(nose_up)[..., None], np.sin(nose_up)[..., None]
    flap, lag, turned = loads[..., [0, 3]], loads[..., [1, 4]], loads.copy()
    turned[..., [0, 3]], turned[..., [1, 4]] = cos * flap + sin * lag, cos * lag - sin * flap
    return turned
