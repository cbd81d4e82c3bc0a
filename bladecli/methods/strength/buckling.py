"""Buckling, wrinkling and flattening along the span, with the spin's tension held."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.model import Deck, Places
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, AXIAL, SHEAR_X, SHEAR_Y, TORSION, compliances
from bladecli.numerics import Array, Pair
from bladecli.progress import Progress, counted
from bladecli.section.build import layup_of
from bladecli.section.failure.buckling import Buckle, ThinWalledSection
from bladecli.section.failure.strips import Bifurcation
from bladecli.section.failure.walls import Profile
from bladecli.section.mesh.layup import Layup
from .cases import CaseLoads, Loads
from .result import Check

KNOCK_DOWN = 0.9
_BENDING = [AXIAL, ABOUT_X, ABOUT_Y]
_STEPS = 12  # along the span, in the first pass
_STRIDE = 8
_TRIED = 2  # states of load, for each panel's own buckle


class _State(NamedTuple):
    """One section under one load."""

    section: ThinWalledSection
    station: int
    row: int  # of the cases
    held: Array
    scaled: Array


class BucklingSearch:
    """`usage` is by kind: the inverse of the least factor at each station.

    `walled` gathers the radii of the sections that were checked, and `sheets` of the solid ones
    among them. `ramps` has those at which a web grows from nothing. It would buckle there under
    any load, and to no harm, so it is given none.
    """

    def __init__(self, deck: Deck, loads: Loads, partial: float) -> None:
        """`partial` is the product of the partial factors."""
        stations, cases = loads.stations, loads.cases
        self._layup, self._sections = layup_of(deck.sections), deck.sections
        self._stations, self._cases, self._length = stations, cases, deck.blade.length
        self._margin, self._corners = partial / KNOCK_DOWN, loads.corners
        self._axis = stations.interpolate(np.array([s.reference_point for s in deck.sections]))
        self._terms = _load_terms(deck, stations, self._axis)
        self._stretch = 1 / stations.interpolate(deck.blade.column("ea"))
        self._ramps = _ramps(self._layup) if self._layup else {}
        self._least: dict[int, tuple[Bifurcation, _State]] = {}
        self._others: dict[tuple[str, int, str], Check] = {}  # by kind, case and part
        # By panel, and by the layers that the section has, since those decide how it is held.
        self._weakest = defaultdict[tuple[str, frozenset[str]], list[tuple[float, _State]]](list)
        self._last: tuple[bytes, ThinWalledSection | None] = b"", None
        self._known: dict[str, float] = {}  # factors that the last section is known to reach
        kinds = ("buckling", "wrinkling", "flattening")
        self.usage = {kind: np.zeros(len(stations.radius)) for kind in kinds}
        self.walled, self.sheets = list[float](), list[float]()
        self.ramps = defaultdict[str, list[float]](list)

    def search(self, progress: Progress) -> None:
        """At each corner and at even steps, and then at all stations beside each least factor.

        Elsewhere the sections and the loads change smoothly, so `usage` is interpolated.
        """
        radius, sampled = self._stations.radius, self._corners.copy()
        steps = (_STEPS * (radius - radius[0]) / self._length + 1e-9).astype(int)
        sampled[1:] |= np.diff(steps) > 0
        first = np.flatnonzero(sampled)
        # A few along the whole span come first, since a low factor shortens each later search.
        order = first[np.argsort(np.arange(len(first)) % _STRIDE > 0, kind="stable")]
        for station in counted(order.tolist(), len(first), progress):
            self._visit(station)
        weakest = {state.station for _, state in self._least.values()}
        weakest |= {int(usage.argmax()) for usage in self.usage.values() if usage.any()}
        for i in np.searchsorted(first, sorted(weakest)).tolist():
            for station in range(first[max(i - 1, 0)], first[min(i + 1, len(first) - 1)]):
                if not sampled[station]:
                    self._visit(station)
                    sampled[station] = True
        done, rest = np.flatnonzero(sampled), np.flatnonzero(~sampled)
        for usage in self.usage.values():
            known = np.interp(rest, done, usage[done] > 0) == 1
            usage[rest] = known * np.interp(radius[rest], radius[done], usage[done])

    def _visit(self, station: int) -> None:
        rows = [i for i, case in enumerate(self._cases) if case.at(station) is not None]
        if not rows or (section := self._section(station)) is None:
            return
        here = np.inf
        for row in sorted(rows, key=self._so_far):  # the weakest first, to bound the others
            for held, scaled in self._states(section, self._cases[row], station):
                state = _State(section, station, row, held, scaled)
                here = min(here, self._buckling(state, below=max(here, self._so_far(row))))
                self._rank(state)
                for factor, buckle in section.wrinkles(held, scaled):
                    self._note("wrinkling", factor, buckle, state)
                joined = self._sections[self._stations.inner[station]].properties.joined
                if joined and (flat := section.flattening(held + scaled)):
                    self._note("flattening", flat[0], flat[1]._replace(panel="section"), state)
        self.usage["buckling"][station] = self._margin / max(here, 1e-300)

    def _buckling(self, state: _State, below: float) -> float:
        """The factor, or infinity if it is not below this one."""
        if (key := _key(state.row, *state.held, *state.scaled)) not in self._known:
            so_far = self._so_far(state.row)
            found = state.section.factor(state.held, state.scaled, below, rough=so_far)
            self._known[key] = found.factor if found else np.inf
            if found and found.factor < so_far * (1 - 2e-4):
                self._least[state.row] = found, state
        return self._known[key]

    def _so_far(self, row: int) -> float:
        return self._least[row][0].factor if row in self._least else np.inf

    def _rank(self, state: _State) -> None:
        for panel, usage in state.section.rough_usage(state.held + state.scaled).items():
            kept = self._weakest[panel, state.section.layers]
            if usage > 0 and not any(abs(usage - known) < 1e-6 * usage for known, _ in kept):
                kept[:] = sorted([*kept, (usage, state)], key=lambda each: -each[0])[:_TRIED]

    def _note(self, kind: str, factor: float, buckle: Buckle, state: _State) -> None:
        check, key = self._check(kind, factor, buckle, state), (kind, state.row, buckle.panel)
        self.usage[kind][state.station] = max(self.usage[kind][state.station], 1 / check.factor)
        if key not in self._others or check.factor < self._others[key].factor * (1 - 1e-6):
            self._others[key] = check

    def _check(self, kind: str, factor: float, buckle: Buckle, state: _State) -> Check:
        place = float(self._stations.radius[state.station]), buckle.crest.real, buckle.crest.imag
        name, factor = self._cases[state.row].name.load_case, float(factor / self._margin)
        return Check(kind, factor, name, buckle.panel, *place, case=state.row, buckle=buckle)

    def checks(self) -> Iterator[Check]:
        """Each case's least buckle, that of each other panel, and the other two kinds."""
        found = [self._buckled(*self._least[row]) for row in sorted(self._least)]
        yield from found
        for panel in sorted({key[0] for key in self._weakest} - {check.part for check in found}):
            yield from self._alone(panel)
        yield from self._others.values()

    def _buckled(self, found: Bifurcation, state: _State, panel: str = "") -> Check:
        buckle = state.section.buckle(state.held, state.scaled, found, panel)
        # With its neighbours eased, a panel is no weaker than the whole section.
        return self._check("buckling", max(found.factor, self._so_far(state.row)), buckle, state)

    def _alone(self, panel: str) -> list[Check]:
        """A panel's own least buckle, sought where a plate's formula finds it weakest."""
        least: list[tuple[Bifurcation, _State]] = []
        ranked = (each for key, kept in self._weakest.items() if key[0] == panel for each in kept)
        for _, state in sorted(ranked, key=lambda each: -each[0]):
            below = least[0][0].factor if least else np.inf
            if found := state.section.factor(state.held, state.scaled, below, panel):
                least = [(found, state)]
            state.section.release()
        return [
            self._buckled(found, state, panel) for found, state in least if state.row in self._least
        ]

    def _section(self, station: int) -> ThinWalledSection | None:
        """None for a stout solid. It is drawn again only if it differs from the last."""
        if self._layup is None:
            return None
        stations, radius = self._stations, float(self._stations.radius[station])
        layup = self._layup.at((stations.inner + stations.fraction)[[station]])
        ramps = [name for name, own in self._ramps.items() if own[stations.inner[station]]]
        sizes = [size for x in layup.layers for size in (x.thickness, x.start, x.stop, x.angles)]
        shape = np.hstack([np.ravel(x) for x in (layup.chord, *layup.airfoil, *sizes)])
        key = np.hstack([shape, self._axis[station], len(ramps)]).round(11).tobytes()
        if key != self._last[0]:
            if self._last[1]:
                self._last[1].release()
            profile, axis = Profile(layup), complex(*self._axis[station])
            thin = profile.has_walls or profile.is_sheet
            section = ThinWalledSection(profile, axis, self._length, ramps) if thin else None
            self._last, self._known = (key, section), {}
        if self._last[1]:
            self.walled.append(radius)
            self.sheets += [radius] * self._last[1].is_sheet
            for name in self._last[1].idle:
                self.ramps[name].append(radius)
        return self._last[1]

    def _states(self, section: ThinWalledSection, case: CaseLoads, station: int) -> Iterator[Pair]:
        """The loads that are held and scaled. Given loads have only their tension held.

        The spin's tension is held. Its bending may add to the other loads or relieve them, so it
        is scaled with them, and held too where it relieves. Where it fails by itself, that counts.
        """
        loads = case.at(station)
        assert loads is not None
        terms = loads @ self._terms[station].T
        instants = section.severest(terms) if len(loads) > 1 else np.zeros(1, int)
        stretch = self._stretch[station] * np.eye(6)[0]
        if case.spin is None:
            pulls = np.maximum(loads[instants, AXIAL, None], 0.0) * stretch
            yield from zip(pulls, _beyond(terms[instants], pulls), strict=True)
            return
        pull = max(case.spin[station, AXIAL], 0.0) * stretch
        spin = self._terms[station] @ case.spin[station]
        bending = _beyond(spin, pull)
        rest = _beyond(terms[instants], spin)
        if rest.any() and (key := _key(*pull, *bending)) not in self._known:
            self._known[key] = 0.0 if section.factor(pull, bending, self._margin) else np.inf
        if not rest.any() or not self._known[key]:
            yield pull, bending
            return
        for other in rest:
            yield pull, _beyond(other, -bending)
            if section.relieves(bending, other):
                yield pull + bending, other


def _key(*values: float) -> str:
    return " ".join(f"{value:.9g}" for value in values)


def _beyond(load: Array, held: Array) -> Array:
    """Their difference, without the error of solving the beam twice."""
    return np.where(np.abs(load - held) <= 1e-7 * np.abs(held), 0.0, load - held)


def _load_terms(deck: Deck, stations: Places, axis: Array) -> Array:
    """The terms of a `ThinWalledSection`'s load, per unit of each section load: (station, 6, 6)."""
    compliance = compliances(deck.blade)[:, _BENDING][:, :, _BENDING]
    stiffness = stations.interpolate(np.linalg.inv(compliance))
    stretch, about_x, about_y = np.linalg.inv(stiffness).swapaxes(0, 1)
    (x, y), terms = axis.T[..., None], np.zeros((len(axis), 6, 6))
    terms[:, :3, _BENDING] = np.stack([stretch - x * about_x + y * about_y, about_x, -about_y], 1)
    terms[:, [3, 4, 5], [SHEAR_Y, SHEAR_X, TORSION]] = 1.0
    return terms


def _ramps(layup: Layup) -> dict[str, Array]:
    """By name: from each section to the next, whether it is a web's straight taper to nothing."""
    found: dict[str, Array] = {}
    width = np.diff(layup.radius)
    for layer in layup.layers:
        slope = np.diff(layer.thickness) / np.where(width > 0, width, np.inf)
        run = np.append(0, np.cumsum(~np.isclose(slope[1:], slope[:-1], rtol=1e-6, atol=0)))
        at_nothing = (layer.thickness[1:] * layer.thickness[:-1] == 0) & (slope != 0)
        tapers = np.isin(run, run[at_nothing]) & layer.is_web
        found[layer.name] = tapers & found.get(layer.name, True)
    return found
