"""Every case as section loads: steady, varying each revolution, or given directly."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import IO, NamedTuple

import numpy as np

from bladecli.beam.elements import frames
from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.influence.options import InfluenceOptions
from bladecli.model import Case, Deck, Gravity, LoadCase, Loading, Places
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, AXIAL, SHEAR_X
from bladecli.numerics import Array, Pair, Z, about
from bladecli.progress import silent
from bladecli.rotor.loads import loadings
from bladecli.rotor.notes import unresolved
from bladecli.rotor.response import (
    PERIODIC_MODES,
    case_warnings,
    each_loaded,
    in_time,
    places_along,
    section_loads,
    weight_response,
    yaw_response,
)
from bladecli.rotor.state import Solved, converged
from bladecli.section.failure.recovery import Recovery
from .given import Axes, GivenLoads
from .histories import Recorded
from .options import Between, Revolving, StrengthOptions
from .result import CaseName

INSTANTS, _PER_CYCLE = 72, 36  # in a revolution, at least; and in a cycle of the highest harmonic
MOST_CASES = 1000
_MOST_STATES = 1_000_000  # radii times instants, but for histories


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
        from bladecli.historic.gyro.beam.solver import at_pitch

        options = GyroOptions(precession_rate=(found.loading.yaw_rate,), damping=deck.damping)
        (under,) = at_pitch(_at(deck, case), options, case.pitch, silent).cases[0].precessing
        if not under.stable:
            raise deck.place("moments").error(
                f"at {case.rpm:g} rpm a yaw_rate of {found.loading.yaw_rate:g} makes the blade "
                "unstable, so it has no safety factor. Give `gyro.damping`, and see `gyro`."
            )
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
        raise deck.place(key).error(message)
    options = options._replace(weight=False, point_loads=0.0, print_matrices=False)
    flat = replace(deck, rotor=replace(deck.rotor, precone=0.0), blocks={"influence": options})
    result = influence.solve(flat, silent)
    angle = stations.interpolate(deck.blade.angle(case.nose_up))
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


class CaseLoads(NamedTuple):
    """Section loads about the reference axis, in the axes of `model.matrices`."""

    name: CaseName
    stations: Array  # the rising indices of those at which they are known
    loads: Array | Callable[[int], Array]  # (station, instant, 6), or the reader of one station
    spin: Array | None = None  # (station, 6): what the rotor's speed alone causes, if known

    def at(self, station: int) -> Array | None:
        row = int(np.searchsorted(self.stations, station))
        if station not in self.stations[row : row + 1]:
            return None
        return self.loads(row) if callable(self.loads) else self.loads[row]


class CycleSource(NamedTuple):
    """One item of `fatigue`: the extremes of some cases, or one case in time."""

    item: Between | Revolving | Recorded
    cases: tuple[CaseLoads, ...]
    amount: float  # of cycles, revolutions or repeats
    runs: Mapping[int, Pair] = {}  # of histories, by station: where each starts, and its repeats


class Loads:
    """All that one deck's blade must bear: `cases` for the static checks, and `sources`."""

    def __init__(self, deck: Deck, options: StrengthOptions, store: IO[bytes]) -> None:
        self._deck, self._options, self._store = deck, options, store
        self.parts = deck.sections[0].parts
        # One sense of yaw is enough: the other is half a revolution later.
        self.loadings = [one for one in loadings(deck) if (one.yaw_rate or 0.0) >= 0]
        if self._bears_nothing():
            self.loadings = []
        radii = [np.array(one.radii) for one in options.fatigue if isinstance(one, Recorded)]
        radii += [given.radius for given in options.loads]
        self.stations = places_along(deck.blade, deck.load_cases, radii)
        # Whether a section or a load may change abruptly at each station:
        at, twice = self.stations.radius, self.stations.radius[self.stations.inboard]
        radii.append(np.array([section.radius for section in deck.sections if section.corner]))
        self.corners = np.isin(at, np.concatenate([deck.stations, twice, *radii, at[[0, -1]]]))
        self._check_size()
        self.recovery = Recovery(deck.sections, deck.blade, self.stations)
        self.warnings: list[str] = []
        self._spins: dict[Case, Array] = {}
        self.cases = [
            self._whole_span(loading.loads.name, _conditions(loading), loading.case, loads)
            for loading, loads in zip(self.loadings, self._bent(self.loadings), strict=True)
        ]
        self.cases += map(self._direct, options.loads)
        self.sources = [self._source(number) for number in range(len(options.fatigue))]
        for source in self.sources:
            if not isinstance(source.item, Between):
                first, *other = (case.loads for case in source.cases)  # the senses of yaw
                loads = np.concatenate(np.array([first, *other]), axis=1) if other else first
                self.cases.append(source.cases[0]._replace(loads=loads))

    def _bears_nothing(self) -> bool:
        """Whether the blade is at rest in all of `moments`, and only loads given directly act."""
        options = self._options
        named = {name for item in options.fatigue for name in getattr(item, "cases", ())}
        unnamed = named.isdisjoint(case.name for case in self._deck.load_cases)
        idle = not any(x.case.rpm or x.flow or x.loads.has_given_loads for x in self.loadings)
        return idle and unnamed and bool(options.loads or options.fatigue)

    def _check_size(self) -> None:
        revolving = sum(isinstance(item, Revolving) for item in self._options.fatigue)
        instants = sum(INSTANTS if one.yaw_rate else 1 for one in self.loadings)
        states = (instants + 2 * INSTANTS * revolving) * len(self.stations.radius)
        if len(self.loadings) > MOST_CASES or states > _MOST_STATES:
            raise self._deck.place("moments" if self._deck.load_cases else "rotor").error(
                f"{len(self.loadings)} cases make {states} states of load along the span. The "
                f"limits of `strength` are {MOST_CASES} and {_MOST_STATES}. Run fewer at a time."
            )

    def _bent(self, asked: list[Loading]) -> Iterator[Array]:
        """The section loads of each, through a revolution if it yaws: (station, instant, 6)."""
        for found in each_loaded(self._deck, asked):
            self.warnings += case_warnings(self._deck, found) + unresolved(found.error)
            loads = section_loads(found.steady.balance, self.stations)
            if found.loading.yaw_rate and found.loading.case.rpm:
                loads = loads + in_time(yawing(self._deck, found, self.stations), INSTANTS)
            yield loads.swapaxes(1, 2)

    def _spin(self, case: Case) -> Array:
        if not case.rpm:
            return np.zeros((len(self.stations.radius), 6))
        if case not in self._spins:
            self._spins[case] = next(self._bent([Loading(case, LoadCase(name=""))]))[:, 0]
        return self._spins[case]

    def _whole_span(self, name: str, words: str, case: Case, loads: Array) -> CaseLoads:
        rows = np.arange(len(loads))
        elastic = self.recovery.elastic(loads, rows)
        return CaseLoads(CaseName(name, words), rows, elastic, self._spin(case))

    def _direct(self, given: GivenLoads) -> CaseLoads:
        rows = self.stations.within(given.radius[0], given.radius[-1])
        loads = self.stations.sampled(given.radius, given.loads)[rows, None]
        name = CaseName(given.name, f"given in the {given.axes.name}'s axes")
        return CaseLoads(name, rows, self._in_section_axes(loads, rows, given.axes))

    def _in_section_axes(self, loads: Array, rows: Array, axes: Axes) -> Array:
        """And about the reference axis."""
        blade, stations = self._deck.blade, self.stations
        if axes.name != "section":
            twist = stations.interpolate(blade.twist)[rows, None]
            if axes.name == "principal":  # as `convert` writes them for ElastoDyn
                written = blade.slender().free_to_twist().at(stations.radius[rows]).principal()
                twist = twist - written.twist[:, None]
            loads = turned_loads(loads, np.radians(twist + axes.nose_up))
        if axes.name in ("blade", "rotor") and blade.axis()[:, :2].any():  # they do not tilt
            own = frames(blade, stations.radius[rows], stations.inboard[rows])[1]
            tilt = about(Z, -stations.interpolate(blade.angle(0.0))[rows]) @ own
            loads = (loads.reshape(len(rows), -1, 3) @ tilt).reshape(loads.shape)
        if axes.about == "tension_centre":
            arm = np.zeros((len(blade.radius), 6))
            arm[:, [ABOUT_Y, ABOUT_X]] = -blade.tension_centre()
            loads = loads + loads[..., [AXIAL]] * stations.interpolate(arm)[rows, None]
        return self.recovery.elastic(loads, rows)

    def _source(self, number: int) -> CycleSource:
        item, key = self._options.fatigue[number], f"strength.fatigue[{number + 1}]"
        if isinstance(item, Revolving):
            return self._revolving(item, key)
        if isinstance(item, Recorded):
            return self._recorded(item)
        assert isinstance(item, Between)
        cases = tuple(case for case in self.cases if case.name.load_case in item.cases)
        if max(case.stations[0] for case in cases) > min(case.stations[-1] for case in cases):
            raise self._deck.place(key).error("the two cases share no radius. Give them one.")
        return CycleSource(item, cases, item.cycles)

    def _recorded(self, item: Recorded) -> CycleSource:
        each = (self.stations.within(radius, radius).tolist() for radius in item.radii)
        places = {station: place for place, own in enumerate(each) for station in own}
        rows, counts = np.array(list(places)), [[n for _, n in own] for own in item.stored]

        @lru_cache(maxsize=1)  # only the last station that was asked for is in memory
        def read(row: int) -> Array:
            loads, axes = item.series(places[rows[row]], self._store)
            return np.asarray(self._in_section_axes(loads[None], rows[[row]], axes)[0])

        several = f" in {len(item.seconds)} runs" * (len(item.seconds) > 1)
        name = CaseName(item.name, f"{sum(counts[0])} rows{several}")
        runs = {row: (np.cumsum([0, *counts[i][:-1]]), item.times[i]) for row, i in places.items()}
        case = CaseLoads(name, rows, read)
        return CycleSource(item, (case,), float(item.times[0].mean()), runs)

    def _revolving(self, item: Revolving, key: str) -> CycleSource:
        """With yawing there are two cases, one for each sense, and each has half of the turns."""
        own = [one for one in self.loadings if one.loads.name == item.cases[0]]
        if len({(one.case, one.flow) for one in own}) > 1 or not own[0].case.rpm:
            raise self._deck.place(key).error(
                f"load case '{item.cases[0]}' must have one speed above zero, one pitch and one "
                "flow at most. Give it its own `rpm` and `pitch`."
            )
        gravity = own[0].gravity
        elevation = gravity.shaft_elevation if gravity else self._deck.support.nacelle.tilt
        loading = own[0]._replace(gravity=Gravity(0.0, elevation))
        words = _conditions(loading._replace(gravity=None))
        words += f", shaft elevation {elevation:g}" if elevation else ""
        senses, warnings = revolution(self._deck, loading, self.stations, key * item.harmonics)
        self.warnings += warnings
        cases = tuple(self._whole_span(item.name, words, loading.case, loads) for loads in senses)
        turns = item.revolutions or 60 * loading.case.rpm * (item.hours or 0.0)
        return CycleSource(item, cases, turns)


def _conditions(loading: Loading) -> str:
    wind = f", wind {loading.loads.wind.speed:g}" if loading.loads.wind else ""
    return (loading.conditions + wind).replace("rate +", "rate ")
