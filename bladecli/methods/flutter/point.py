"""The real modes and the flutter roots of a blade at one pitch, at any operating point."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from bladecli.historic.slender import equal_elements
from bladecli.model import Case, Deck, Loading, Mode, OperatingPoint
from bladecli.numerics import Array, skew, snap, times
from bladecli.rotor.loads import preloaded
from bladecli.rotor.state import EXTRA_MODES, converged, linear_model, solved, vibration
from .options import FlutterOptions
from .pk import HEADROOM, FlutterEquation, RootSet
from .search import Phases, search
from .strips import AirStrips, CascadeLoads, Flow

MOST_MODES = 20
_FEWEST_MODES = 3
_FEWEST_IN_BASIS = 6
_CLOSE = 1.3  # a mode within this ratio of the last one asked for may change places with it
_SEARCHED_LINES = 100  # about how many the search adds to the sweep's
_CASES_PER_EIGENVALUE = 7  # evaluations of the air loads, on average
_MOST_WORK = 2e8  # at one operating point: some 100 times that of Sisto and Chang's fan
_NEUTRAL = 1e-9  # damping over frequency that is round-off


class StripModes(NamedTuple):
    """The lowest modes at one speed, without Coriolis forces. They have unit mass."""

    omega: Array
    modes: tuple[Mode, ...]
    radius: Array  # of the points at which the motions are known
    length: Array  # that each point stands for
    plunge: Array  # (point, mode): of the elastic axis, normal to the chord
    pitching: Array  # (point, mode): nose-up


ModesAt: TypeAlias = Callable[[Case], StripModes]


def structure_of(deck: Deck, ends: Sequence[Case], count: int, radii: Array) -> ModesAt:
    """On one mesh for the speeds between the `ends`. The strips' edges are among `radii`."""

    def loading(case: Case) -> Loading:
        return preloaded(deck, [OperatingPoint(case)])[0]

    deck = replace(deck, air=deck.air._replace(is_liquid=False))  # the air loads have its mass
    beam = converged(deck, [loading(case) for case in ends], count, radii)[0]

    def modes_at(case: Case) -> StripModes:
        model = linear_model(solved(deck, beam, loading(case), 0).steady)
        found = vibration(model._replace(gyroscopic=0 * model.mass), count + EXTRA_MODES)
        blade, motion = beam.grid.spans[0], model.motions.motion @ found.vectors[:, :count]
        rotation, turn = model.balance.shape.rotation, motion[:, 3:]
        elastic_axis = motion[:, :3] - skew(times(rotation, beam.at.shear_centre)) @ turn
        axes = (rotation @ beam.at.axes).swapaxes(1, 2)
        plunge, pitching = (axes @ elastic_axis)[blade, 0], (axes @ turn)[blade, 2]
        along = beam.grid.points[blade], (beam.grid.weights * beam.stretch)[blade]
        return StripModes(found.omega[:count], found.modes(count, radii), *along, plunge, pitching)

    return modes_at


def equal_elements_of(
    deck: Deck, elements: int, nose_up: float, count: int, radii: Array
) -> ModesAt:
    """The slender beam of Sisto and Chang, as this many of their elements."""

    structure = equal_elements(deck.blade, deck.rotor, nose_up, elements, radii)

    def modes_at(case: Case) -> StripModes:
        solution = structure.solve(case.speed, count + EXTRA_MODES)
        along = []
        for at in structure.blade_points(solution.vectors[:, :count]):
            cos, sin = np.cos(at.of.angle)[:, None], np.sin(at.of.angle)[:, None]
            plunge = cos * at.flap.value + sin * at.lag.value
            along.append((at.of.radius, at.of.length, plunge, at.torsion.value))
        columns = (np.concatenate(column) for column in zip(*along, strict=True))
        return StripModes(solution.omega[:count], structure.modes(solution, count), *columns)

    return modes_at


def strip_products(found: StripModes, strips: AirStrips) -> Array:
    """Each strip's integral of eta_ai eta_bj, for eta = (h/c, alpha): (strip, a, b, i, j)."""
    within = (np.searchsorted(strips.edges, found.radius) - 1).clip(0, len(strips.radius) - 1)
    eta = np.array([found.plunge / strips.chord[within, None], found.pitching])
    products = np.zeros((len(strips.radius), 2, 2, *[len(found.omega)] * 2))
    np.add.at(products, within, np.einsum("p,api,bpj->pabij", found.length, eta, eta))
    return products


class Root(NamedTuple):
    """The motion goes as exp(i omega t - damping t): negative damping is flutter."""

    phase: float  # degrees; positive is a wave that runs with the rotation
    omega: float
    damping: float
    converged: bool
    swept: bool  # False if the search found it between the phases of the sweep

    @property
    def damping_ratio(self) -> float:
        """As a fraction of critical."""
        return self.damping / (math.hypot(self.omega, self.damping) or 1.0)


class Branch(NamedTuple):
    """One mode in the air."""

    mode: Mode  # in a vacuum
    roots: tuple[Root, ...]  # by phase
    resonances: Array  # degrees, at the frequency in a vacuum: (strip, backward or forward)

    @property
    def least(self) -> Root:
        """The least damped of the roots that converged, if any did."""
        scale = self.mode.omega
        return min(self.roots, key=lambda r: (not r.converged, round(r.damping / scale, 10)))

    @property
    def flutters(self) -> bool:
        return self.least.converged and self.least.damping < 0


class FlutterPoint(NamedTuple):
    """One operating point."""

    flow: Flow
    mach: Array  # by strip
    branches: tuple[Branch, ...]
    basis: int  # the number of modes that couple
    diverges: bool

    @property
    def failures(self) -> list[tuple[Mode, Root]]:
        return [(b.mode, root) for b in self.branches for root in b.roots if not root.converged]

    @property
    def worst(self) -> Branch:
        """The mode whose damping ratio is least."""
        ranks = [(not b.least.converged, round(b.least.damping_ratio, 10)) for b in self.branches]
        return self.branches[ranks.index(min(ranks))]

    @property
    def verdict(self) -> str:
        if self.diverges:
            return "divergence"
        if any(branch.flutters for branch in self.branches):
            return "flutter"
        return "undecided" if self.failures else "stable"

    @property
    def unstable(self) -> bool:
        return self.verdict in ("divergence", "flutter")


class FlutterModel:
    """The blade assembled once, for the range of speeds of `flows`."""

    def __init__(
        self, deck: Deck, options: FlutterOptions, strips: AirStrips, flows: Sequence[Flow]
    ) -> None:
        self._deck, self._options, self._strips = deck, options, strips
        self._ends = flows[0].case, flows[-1].case
        self._count = deck.mode_count or self._modes_to_torsion()
        self._basis = max(_FEWEST_IN_BASIS, 2 * self._count)
        self._structure = self._assembled(self._basis)

    def solve(self, flow: Flow, phases: Phases, progress: Callable[[float], None]) -> FlutterPoint:
        modes, equation = self._equation(flow, phases)
        loads = equation.loads
        if loads.work * equation.count * (len(phases.swept) + _SEARCHED_LINES) > _MOST_WORK:
            raise self._deck.place(self._options.key).error(
                f"at tip Mach {flow.tip_mach:.4g}, following {modes[-1].name} at "
                f"{modes[-1].omega:.4g} rad/s takes too much work. "
                "Use fewer modes, phases or strips."
            )
        swept, between = search(equation, phases, progress)
        roots = [
            *_listed(swept, phases.swept.repeat(equation.count), swept=True),
            *_listed(between, phases.wrapped(between.phase), swept=False),
        ]
        own = [tuple(sorted(r for owner, r in roots if owner == i)) for i in range(len(modes))]
        resonances = [(np.degrees(loads.resonances * m.omega) + 180) % 360 - 180 for m in modes]
        branches = tuple(map(Branch, modes, own, resonances))
        shown = max([self._count, *(n for n, b in enumerate(branches, 1) if b.flutters)])
        diverges = equation.diverges(np.radians(phases.swept))
        return FlutterPoint(flow, loads.mach, branches[:shown], len(equation.omega), diverges)

    def _equation(self, flow: Flow, phases: Phases) -> tuple[tuple[Mode, ...], FlutterEquation]:
        """The modes asked for and any just above, and the equation in all that couple."""
        found = self._structure(flow.case)
        omega = found.omega
        solved = int((omega <= _CLOSE * omega[: self._count][-1]).sum())
        modes = found.modes[:solved]
        if omega[0] == 0:
            key = "rotor.root" if modes[0].direction == "flap" else "rotor.lag_hinge"
            raise self._deck.place(key).error(
                f"{modes[0].name} has no stiffness at {flow.case.rpm:.6g} rpm, so it has no "
                "frequency to flutter at. Give its hinge a spring, or an offset from the centre."
            )
        products = strip_products(found, self._strips)
        lines = len(phases.swept) + (_SEARCHED_LINES if phases.continuous else 0)
        highest, cases = HEADROOM * omega[solved - 1], _CASES_PER_EIGENVALUE * solved * lines
        loads = CascadeLoads(self._strips, products, flow, self._deck.air, highest, cases)
        return modes, FlutterEquation(omega, solved, self._options.damping_ratio, loads)

    def _assembled(self, count: int) -> ModesAt:
        deck, strips = self._deck, len(self._strips.radius)
        # Enough radii to show a shape, with the strips' edges among them.
        radii = np.linspace(deck.blade.root, deck.blade.tip, strips * math.ceil(20 / strips) + 1)
        if elements := self._options.elements:
            return equal_elements_of(deck, elements, self._ends[0].nose_up, count, radii)
        return structure_of(deck, self._ends, count, radii)

    def _modes_to_torsion(self) -> int:
        """Enough modes to include the first in torsion, which is the one that usually flutters."""
        for count in (_FEWEST_IN_BASIS, MOST_MODES):
            structure, places = self._assembled(count), []
            for case in self._ends:
                modes = structure(case).modes
                places += [n for n, mode in enumerate(modes, 1) if mode.name == "torsion 1"]
            if len(places) == len(self._ends):
                return max(_FEWEST_MODES, *places)
        return _FEWEST_MODES


def _listed(roots: RootSet, degrees: Array, swept: bool) -> list[tuple[int, Root]]:
    """Each root with the index of its mode."""
    omega = roots.value.real
    damping = snap(roots.value.imag, omega, _NEUTRAL)
    columns = (column.tolist() for column in (roots.mode, degrees, omega, damping, roots.converged))
    return [(mode, Root._make([*fields, swept])) for mode, *fields in zip(*columns, strict=True)]
