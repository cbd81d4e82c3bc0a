"""Everything that a deck asks of one set of elements at one speed."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import shape_radii
from bladecli.errors import SolutionError
from bladecli.historic.bend_twist import flap_and_twist
from bladecli.historic.influence.options import HarmonicInput, InfluenceOptions, is_hinged
from bladecli.historic.influence.solver import response
from bladecli.historic.influence.solver.response import Conditions, Curves, FlapResponse
from bladecli.historic.influence.solver.system import ElementSystem, FlapModes, natural
from bladecli.historic.scope import single_beam
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.rotor import Rotor
from bladecli.numerics.arrays import Array

_MODES = 4
_RESONANT_MODES = 40  # how many are searched for resonance


class ElementSolution(NamedTuple):
    """`families` and `curves` have an entry for each of `InfluenceProblem.roots`."""

    elements: int
    families: tuple[FlapModes, ...]
    responses: tuple[FlapResponse, ...]
    curves: tuple[Curves, ...]


class InfluenceProblem(NamedTuple):
    blade: Blade  # flap only, from hub to tip
    rotor: Rotor
    options: InfluenceOptions  # with a steady harmonic, if weight or precone needs one
    mode_count: int
    half_rho_a: float
    gravity: float

    @property
    def roots(self) -> tuple[bool, ...]:
        """Whether each root that the blade sees is hinged. A teetering blade sees both kinds."""
        return (True, False) if self.rotor.root == "teetering" else (is_hinged(self.rotor, 0),)

    def root_name(self, hinged: bool) -> str:
        """A clamp that yields is solved as a hinge, but it is still a cantilever."""
        return "hinged" if hinged and self.rotor.root != "cantilever" else "cantilever"

    @property
    def shape_radii(self) -> Array:
        return shape_radii(self.blade, self.mode_count)

    @property
    def point_load_stations(self) -> Array:
        count = self.options.elements or 10
        return self.blade.length / count * (np.arange(count) + 0.5)

    def conditions(self, n: int, speed: float) -> Conditions:
        options, hinged = self.options, is_hinged(self.rotor, n)
        damped = bool(options.airloads != "measured" and self.half_rho_a and n and speed)
        centred = not self.blade.root and not self.rotor.flap_spring
        return Conditions(
            n=n,
            speed=speed,
            hinged=hinged,
            undetermined=hinged and n == 1 and centred and not (damped or options.from_moments),
            g=options.structural_damping if n and speed else 0.0,
            half_rho_a=self.half_rho_a,
            damped=damped,
            gravity=self.gravity if options.weight and n == 0 else 0.0,
            coning=speed**2 * math.sin(2 * math.radians(self.rotor.precone)) / 2 if n == 0 else 0.0,
            root=self.root_name(hinged),
        )

    def solve(self, system: ElementSystem, speed: float) -> ElementSolution:
        options, radii = self.options, self.shape_radii
        conditions = [self.conditions(harmonic.n, speed) for harmonic in options.harmonics]
        loads_hinge = any(at.hinged for at in conditions) and not options.from_moments
        if system.is_free(speed) and (loads_hinge or (options.point_loads and self.roots[0])):
            raise SolutionError(
                "a hinged blade at rest has no static solution: nothing holds it against a load. "
                "Give speeds above zero or a `flap_spring`, or remove the loads to get the modes."
            )
        count = max(self.mode_count, _RESONANT_MODES if options.harmonics else 0)
        respond = response.from_moments if options.from_moments else response.from_airloads
        pairs = zip(options.harmonics, conditions, strict=True)
        return ElementSolution(
            elements=system.elements.size,
            families=tuple(natural(system, speed, hinged, count, radii) for hinged in self.roots),
            responses=tuple(respond(system, self.blade, harmonic, at) for harmonic, at in pairs),
            curves=self._curves(system, speed) if options.point_loads else (),
        )

    def _curves(self, system: ElementSystem, speed: float) -> tuple[Curves, ...]:
        stations, size = self.point_load_stations, self.options.point_loads
        return tuple(
            response.point_loads(system, stations, size, speed, hinged) for hinged in self.roots
        )


def problem(deck: Deck) -> InfluenceProblem:
    options, blade = deck.options(InfluenceOptions), flap_and_twist(single_beam(deck, "influence"))
    has_steady = any(harmonic.n == 0 for harmonic in options.harmonics)
    coned = deck.rotor.precone and options.harmonics
    if (options.weight or coned) and not has_steady and not options.from_moments:
        steady = HarmonicInput(
            n=0, radius=np.array([blade.root, blade.tip]), values=np.zeros(2, complex)
        )
        options = options._replace(harmonics=(steady, *options.harmonics))
    return InfluenceProblem(
        blade=blade,
        rotor=deck.rotor,
        options=options,
        mode_count=deck.mode_count or _MODES,
        half_rho_a=deck.air.density * options.lift_slope / 2,
        gravity=deck.units.gravity,
    )
