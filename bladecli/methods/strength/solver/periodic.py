"""Section loads that vary each revolution: from yawing, the weight, and harmonic air loads.

Each is a set of complex amplitudes by harmonic, of exp(i n azimuth). Azimuth 0 is straight up.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TypeAlias

import numpy as np

from bladecli.beam.theory import exact_deck
from bladecli.methods.gyro.options import GyroOptions
from bladecli.methods.influence.options import InfluenceOptions
from bladecli.methods.strength.solver.stations import CheckStations, turned_loads
from bladecli.methods.strength.solver.weight import weight_response
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.model.matrices import ABOUT_Y, SHEAR_X
from bladecli.model.progress import silent
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array
from bladecli.section.whole import load_transfer

Harmonics: TypeAlias = dict[int, Array]  # each (station, 6)

_FEWEST_INSTANTS, _PER_CYCLE = 72, 36


def in_time(harmonics: Harmonics, instants: int) -> Array:
    """At even steps of one revolution: (station, instant, 6)."""
    phases = np.exp(2j * np.pi * np.outer(np.arange(instants) / instants, list(harmonics)))
    return np.asarray((phases @ np.stack(list(harmonics.values()), axis=1)).real)


class PeriodicLoads:
    """Of one blade. `warnings` gathers those of the other methods."""

    def __init__(self, deck: Deck, stations: CheckStations) -> None:
        self._deck, self._stations = deck, stations
        self._whole = exact_deck(deck)
        self._yawing: dict[tuple[Case, float], Harmonics] = {}
        self.warnings: list[str] = []

    def revolution(self, loading: Loading, harmonics_key: str | None) -> list[Array]:
        """The loads in time, for each sense of any yawing. The key asks for `influence`'s."""
        own, warnings = weight_response(self._whole, loading, self._stations)
        self.warnings += warnings
        parts = [own]
        if harmonics_key:
            parts.append(self._air_loads(loading.case, own[0], harmonics_key))
        instants = max(_FEWEST_INSTANTS, _PER_CYCLE * max(parts[-1]))
        loads = np.sum([in_time(part, instants) for part in parts], axis=0)
        if not loading.yaw_rate:
            return [loads]
        yawing = in_time(self.yawing(loading.case, loading.yaw_rate), instants)
        return [loads + yawing, loads + np.roll(yawing, instants // 2, axis=1)]

    def yawing(self, case: Case, rate: float) -> Harmonics:
        """`gyro`'s response to yawing about the vertical."""
        if (case, rate) not in self._yawing:
            self._yawing[case, rate] = self._precession(case, rate)
        return self._yawing[case, rate]

    def _at(self, case: Case) -> Deck:
        rotor = replace(self._deck.rotor, rpm=(case.rpm,), pitch=(case.pitch,), schedule=())
        return replace(self._deck, rotor=rotor, mode_count=None)

    def _precession(self, case: Case, rate: float) -> Harmonics:
        from bladecli.methods.gyro.solver.beam.pitch import at_pitch
        from bladecli.methods.gyro.solver.beam.span import PER_REV, span_loads

        deck, stations, damping = (
            self._at(case),
            self._stations,
            self._deck.options(GyroOptions).damping,
        )
        if rate > case.speed:
            message = f"a yaw_rate of {rate:g} rad/s is faster than the spin at {case.rpm:g} rpm."
            raise deck.error("moments", f"{message} Give it in rad/s, or raise the speed.")
        found = at_pitch(
            deck, GyroOptions(precession_rate=(rate,), damping=damping), case.pitch, silent
        )
        (precessing,) = found.cases[0].precessing
        if not (precessing.harmonics and precessing.stable):
            message = (
                f"at {case.rpm:g} rpm the response to a yaw_rate of {rate:g} has no bound, or is "
                "unstable, so it has no safety factor. Give `gyro.damping`, and see `gyro`."
            )
            raise deck.error("moments", message)
        self.warnings += [f"Yawing: {warning}" for warning in found.warnings]
        loads = span_loads(deck, case, rate, damping, stations.radius, stations.inboard)
        # At gyro's phase 0 the blade is level, a quarter of a revolution from the top.
        return {
            n: self._about_reference(own, case) * (-1j) ** n
            for n, own in zip(PER_REV, loads, strict=True)
        }

    def _about_reference(self, loads: Array, case: Case) -> Array:
        """From the rotor's axes, about the elastic axis."""
        blade, stations = self._whole.blade, self._stations
        centre = np.column_stack([-blade.column("shear_offset"), blade.column("shear_above")])
        turned = turned_loads(loads, stations.of_sections(blade.angle(case.nose_up)))
        return np.asarray((load_transfer(stations.of_sections(centre)) @ turned[..., None])[..., 0])

    def _air_loads(self, case: Case, steady: Array, key: str) -> Harmonics:
        """`influence`'s flap moments, without the weight and the precone that `steady` holds.

        A measured steady moment is the whole one, and takes the place of that in `steady`.
        """
        from bladecli.methods.influence import solver as influence

        deck, stations, options = (
            self._at(case),
            self._stations,
            self._deck.options(InfluenceOptions),
        )
        if not options.harmonics:
            raise deck.error(
                key, "`harmonics` are those of the `influence` block, which has none. Give them."
            )
        options = options._replace(weight=False, point_loads=0.0, print_matrices=False)
        flat = replace(deck, rotor=replace(deck.rotor, precone=0.0), blocks={"influence": options})
        result = influence.solve(flat, silent)
        self.warnings += [f"Harmonics: {warning}" for warning in result.warnings]
        angle, found = stations.of_sections(self._whole.blade.angle(case.nose_up)), {}
        for harmonic in result.cases[0].harmonics:
            moment, loads = harmonic.response.moment, np.zeros((len(angle), 6), complex)
            loads[:, ABOUT_Y] = np.interp(stations.radius, result.radius, moment)
            loads[:, SHEAR_X] = -np.interp(
                stations.radius, result.radius, np.gradient(moment, result.radius)
            )
            if options.from_moments and not harmonic.conditions.n:
                flapwise = [SHEAR_X, ABOUT_Y]
                loads[:, flapwise] -= turned_loads(steady, -angle)[:, flapwise]
            found[harmonic.conditions.n] = turned_loads(loads, angle)
        return found
