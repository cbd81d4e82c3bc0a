"""The mesh, refined until the steady shapes and the modes of some cases have converged."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bladecli.beam.exact.elements import ExactBeam
from bladecli.beam.exact.forcing import forcing, load_edges
from bladecli.beam.exact.steady import Guess, Steady, steady
from bladecli.beam.exact.vibration import Vibration, vibration
from bladecli.beam.loads import described
from bladecli.beam.slender.mesh import Element, Mesh, refined
from bladecli.errors import SolutionError
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.loads import Loading
from bladecli.numerics.arrays import Array

TOLERANCE = 2e-5  # on the estimated error of each frequency
STATIC_TOLERANCE = 1e-6  # on the unresolved fraction of a static case's strain energy
EXTRA_MODES = 2  # solved beyond those asked for, so that equal frequencies stay together
_USELESS = 0.01  # an error above this is refused, and not just warned of
_MOST_PASSES = 12
_MOST_DEGREES, _DEGREES_PER_MODE = 500, 6  # of freedom: beyond them, the error stands
_FIRST_ENDS = 16  # further kinks, masses and loads become ends only if the error calls for it
_KINK = 0.05  # radians
_SHORTEST = 1e-6  # of the length
_HIGHEST = 24  # terms in an element of the first mesh


class Solved(NamedTuple):
    """One case on one mesh. `errors` is (element, column), as fractions of the tolerance."""

    steady: Steady
    vibration: Vibration | None
    errors: Array
    error: float  # of the frequencies if there are any, and else of the strain energy
    loading: Loading

    def air_warnings(self, deck: Deck) -> tuple[str, ...]:
        if self.loading.flow is None:
            return ()
        from bladecli.beam.air import air_warnings

        balance = self.steady.balance
        return air_warnings(deck, self.loading, balance.beam.grid.points, balance.twist)


def solved(
    deck: Deck, beam: ExactBeam, loading: Loading, count: int, guess: Guess | None = None
) -> Solved:
    """The steady shape, and its lowest `count` modes with some to spare."""
    try:
        state = steady(beam, forcing(deck, beam, loading), guess)
        modes = vibration(state, count + EXTRA_MODES) if count else None
    except SolutionError as failure:
        raise SolutionError(f"in {described(loading)}, {failure}") from None
    balance = state.balance
    coordinates = balance.shape.coordinates
    # The work sets a floor, for a blade that turns on its hinge and does not bend at all.
    work = np.abs(balance.loads * (state.motions.motion @ coordinates)).sum()
    energy = beam.stiffness @ coordinates**2 + 1e-3 * work
    static = beam.unresolved(balance.section_loads()) / (energy or np.inf)
    if modes is None:
        return Solved(state, None, static / STATIC_TOLERANCE, float(static.sum()), loading)
    # The shape's error moves a frequency only in proportion to the deflection itself.
    rotation = min(float(np.abs(state.motions.motion[:, 3:] @ coordinates).max()), 1.0)
    errors = np.hstack([modes.errors(count), rotation * static])
    error = float(errors.sum(axis=0).max()) + beam.at.error
    return Solved(state, modes, errors / TOLERANCE, error, loading)


def converged(
    deck: Deck, loadings: Sequence[Loading], count: int
) -> tuple[ExactBeam, list[Solved]]:
    """One mesh for all these cases and their solutions."""
    blade = deck.blade
    corners, ends, lumps = load_edges(deck, loadings)
    mesh = _first_mesh(blade, np.concatenate([lumps, ends]), count)
    for _ in range(_MOST_PASSES):
        beam = ExactBeam(blade, deck.rotor, mesh, corners, lumps)
        found = [solved(deck, beam, loading, count) for loading in loadings]
        errors = np.hstack([each.errors for each in found])
        failing = errors[:, errors.sum(axis=0) > 1]
        if not failing.size or len(beam.stiffness) > _MOST_DEGREES + _DEGREES_PER_MODE * count:
            break
        threshold = np.maximum(1 / len(mesh), 0.02 * failing.max(axis=0))
        mesh = refined(blade, mesh, (failing > threshold).any(axis=1).tolist())
    check_usable(max(each.error for each in found))
    return beam, found


def each_solved(deck: Deck, loadings: Sequence[Loading], count: int) -> Iterator[Solved]:
    """Each case, converged. It takes the mesh of the case before, where that will do."""
    last: Solved | None = None
    for before, loading in zip([None, *loadings], loadings, strict=False):
        if last and before and before.loads is loading.loads:
            balance = last.steady.balance
            guess = Guess(balance.shape.coordinates, last.steady.stiffness)
            last = solved(deck, balance.beam, loading, count, guess)
            if last.errors.sum(axis=0).max() <= 1:
                yield last
                continue
        last = converged(deck, [loading], count)[1][0]
        yield last


def check_usable(error: float) -> None:
    if error > _USELESS:
        raise SolutionError(
            "the exact beam does not converge: the blade bends like a string, or its stiffnesses "
            "lie too far apart. Check that ei_flap is E times I, in the deck's units."
        )


def _first_mesh(blade: Blade, loaded: Array, count: int) -> Mesh:
    """Elements end where the section loads jump or kink, and have terms for `count` modes."""
    slopes = np.diff(blade.axis(), axis=0)
    inner, slopes = blade.radius[1:][slopes[:, 2] > 0], slopes[slopes[:, 2] > 0]
    kinks = np.linalg.norm(np.diff(slopes / slopes[:, 2:], axis=0), axis=1)
    masses = [point.radius for point in sorted(blade.point_masses, key=lambda point: -point.mass)]
    ends = [blade.root, blade.tip]
    for radius in [*masses, *loaded.tolist(), *inner[:-1][kinks > _KINK].tolist()]:
        apart = min(abs(radius - end) for end in ends) > _SHORTEST * blade.length
        if apart and len(ends) < _FIRST_ENDS + 2:
            ends.append(radius)
    waves = count * (1.0 if blade.ei_lag is None else 0.55)
    mesh: list[Element] = []
    for start, end in pairwise(sorted(ends)):
        fraction = (end - start) / blade.length
        terms = 3 + 7 * fraction**0.5 + 1.8 * waves * fraction
        pieces = math.ceil(terms / _HIGHEST)
        edges = np.linspace(start, end, pieces + 1).tolist()
        mesh += [
            Element(a, b, round(terms / pieces) + 3 * (pieces > 1)) for a, b in pairwise(edges)
        ]
    return tuple(mesh)
