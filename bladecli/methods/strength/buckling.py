"""Local buckling along a layup's span, with the spin's tension held and the other loads scaled."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bladecli.model import Deck, Places
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, AXIAL, compliances
from bladecli.numerics import Array, Pair
from bladecli.section.build import layup_of
from bladecli.section.failure.buckling import ThinWalledSection
from bladecli.section.failure.strips import Bifurcation
from bladecli.section.failure.walls import Profile
from .cases import CaseLoads, Loads
from .result import Check

KNOCK_DOWN = 0.9
_BENDING = [AXIAL, ABOUT_X, ABOUT_Y]


class _Least(NamedTuple):
    found: Bifurcation
    section: ThinWalledSection
    station: int
    held: Array
    scaled: Array


class BucklingSearch:
    """Takes the stations one at a time. `usage` is the inverse of the least factor at each.

    `hollow`, `filled` and `cored` gather the radii of the sections that have such walls.
    """

    def __init__(self, deck: Deck, loads: Loads, partial: float) -> None:
        """`partial` is the product of the partial factors."""
        stations, cases = loads.stations, loads.cases
        self._layup = layup_of(deck.sections)
        self._stations, self._cases, self._length = stations, cases, deck.blade.length
        self._margin = partial / KNOCK_DOWN
        self._planes = _strain_planes(deck, stations)
        self._stretch = 1 / stations.interpolate(deck.blade.column("ea"))
        self._least: dict[int, _Least] = {}
        self._spin_fails: dict[tuple[float, ...], bool] = {}  # at the present station
        self.usage = np.zeros(len(stations.radius))
        self.hollow, self.filled, self.cored = list[float](), list[float](), list[float]()

    def visit(self, station: int) -> None:
        rows = [i for i, case in enumerate(self._cases) if case.at(station) is not None]
        if not rows or (section := self._section(station)) is None:
            return
        here, self._spin_fails = np.inf, {}
        for row in sorted(rows, key=self._so_far):  # the weakest first, to bound the others
            for held, scaled in self._states(section, self._cases[row], station):
                so_far = self._so_far(row)
                if found := section.factor(held, scaled, below=max(here, so_far)):
                    here = min(here, found.factor)
                    if found.factor < so_far * (1 - 2e-4):
                        self._least[row] = _Least(found, section, station, held, scaled)
        self.usage[station] = self._margin / here

    def _so_far(self, row: int) -> float:
        return self._least[row].found.factor if row in self._least else np.inf

    def checks(self) -> Iterator[Check]:
        for row, least in sorted(self._least.items()):
            buckle = least.section.buckle(least.held, least.scaled, least.found)
            factor, name = float(least.found.factor / self._margin), self._cases[row].name.load_case
            radius = float(self._stations.radius[least.station])
            place = radius, buckle.crest.real, buckle.crest.imag
            yield Check("buckling", factor, name, buckle.panel, *place, case=row, buckle=buckle)

    def _section(self, station: int) -> ThinWalledSection | None:
        if self._layup is None:
            return None
        stations, radius = self._stations, float(self._stations.radius[station])
        profile = Profile(self._layup.at((stations.inner + stations.fraction)[[station]]))
        if any(bay.has_soft_fill for bay in profile.bays):
            self.filled.append(radius)
        if not any(bay.is_hollow for bay in profile.bays):
            return None

        section = ThinWalledSection(profile, self._length)
        self.hollow.append(radius)
        if section.cored:
            self.cored.append(radius)
        return section

    def _states(self, section: ThinWalledSection, case: CaseLoads, station: int) -> Iterator[Pair]:
        """The planes of strain that are held and scaled. Given loads have only their tension held.

        The spin's tension is held. Its bending may add to the other loads or relieve them, so it
        is scaled with them, and held too where it relieves. Where it fails by itself, that counts.
        """
        loads = case.at(station)
        assert loads is not None
        planes = loads[:, _BENDING] @ self._planes[station].T
        instants = section.severest(planes) if len(loads) > 1 else np.zeros(1, int)
        stretch = np.array([self._stretch[station], 0.0, 0.0])
        if case.spin is None:
            pulls = np.maximum(loads[:, [AXIAL]], 0.0) * stretch
            yield from ((pulls[i], _beyond(planes[i], pulls[i])) for i in instants)
            return
        pull = max(case.spin[station, AXIAL], 0.0) * stretch
        spin = self._planes[station] @ case.spin[station, _BENDING]
        bending = _beyond(spin, pull)
        rest = [_beyond(planes[instant], spin) for instant in instants]
        if not np.any(rest) or self._fails_by_spin(section, pull, bending):
            yield pull, bending
            return
        for other in rest:
            yield pull, _beyond(other, -bending)
            if section.relieves(bending, other):
                yield pull + bending, other

    def _fails_by_spin(self, section: ThinWalledSection, pull: Array, bending: Array) -> bool:
        key = (*pull.tolist(), *bending.tolist())
        if key not in self._spin_fails:
            self._spin_fails[key] = section.factor(pull, bending, below=self._margin) is not None
        return self._spin_fails[key]


def _beyond(plane: Array, held: Array) -> Array:
    """Their difference, without the error of solving the beam twice."""
    return np.where(np.abs(plane - held) <= 1e-7 * np.abs(held), 0.0, plane - held)


def _strain_planes(deck: Deck, stations: Places) -> Array:
    """The strain at each section's origin and its gradients, per tension and moment: (3, 3)."""
    compliance = compliances(deck.blade)[:, _BENDING][:, :, _BENDING]
    stiffness = stations.interpolate(np.linalg.inv(compliance))
    stretch, about_x, about_y = np.linalg.inv(stiffness).swapaxes(0, 1)
    x, y = stations.interpolate(np.array([s.reference_point for s in deck.sections])).T[..., None]
    return np.stack([stretch - x * about_x + y * about_y, about_x, -about_y], axis=1)
