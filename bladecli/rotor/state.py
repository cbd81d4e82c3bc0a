"""The mesh, refined until the steady shapes and the modes of some cases have converged."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bladecli.beam.elements import ExactBeam
from bladecli.beam.mesh import first_mesh, refined_where_failing
from bladecli.beam.steady import Guess, Steady, steady
from bladecli.errors import SolutionError
from bladecli.model import Deck, Loading
from bladecli.numerics import Array
from .forcing import air_warnings, forcing, in_the_air, pitch_of, radii_of
from .linear import Vibration, in_free_flight, linear_model, vibration
from .loads import described

TOLERANCE = 2e-5  # on the estimated error of each frequency
STATIC_TOLERANCE = 1e-6  # on the unresolved fraction of a static case's strain energy
EXTRA_MODES = 2  # solved beyond those asked for, so that equal frequencies stay together
_USELESS = 0.01  # an error above this is refused, and not just warned of
_MOST_PASSES = 12
_MOST_DEGREES, _DEGREES_PER_MODE = 500, 6  # of freedom: beyond them, the error stands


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

        balance = self.steady.balance
        points = in_the_air(balance.beam)
        radius, twist = balance.beam.grid.points[points], balance.twist[points]
        return air_warnings(deck, self.loading, radius, twist)


def solved(
    deck: Deck, beam: ExactBeam, loading: Loading, count: int, guess: Guess | None = None
) -> Solved:
    """The steady shape, and its lowest `count` modes with some to spare."""
    try:
        state = steady(beam, forcing(deck, beam, loading), guess)
        model = in_free_flight if deck.rotor.root == "free" else linear_model
        modes = vibration(model(state), count + EXTRA_MODES) if count else None
    except SolutionError as failure:
        raise SolutionError(f"in {described(loading)}, {failure}") from None
    balance = state.balance
    coordinates = balance.shape.coordinates
    # The work sets a floor, for a blade that turns on its hinge and does not bend at all.
    work = np.abs(balance.loads * (state.motions.motion @ coordinates)).sum()
    redundant = balance.shape.redundant
    energy = beam.stiffness @ coordinates**2 + redundant @ redundant + 1e-3 * work
    static = beam.unresolved(balance.section_loads()) / (energy or np.inf)
    if modes is None:
        return Solved(state, None, static / STATIC_TOLERANCE, float(static.sum()), loading)
    # The shape's error moves a frequency only in proportion to the deflection itself.
    rotation = min(float(np.abs(state.motions.motion[:, 3:] @ coordinates).max()), 1.0)
    errors = np.hstack([modes.errors(count), rotation * static])
    error = float(errors.sum(axis=0).max()) + beam.error
    return Solved(state, modes, errors / TOLERANCE, error, loading)


def converged(
    deck: Deck, loadings: Sequence[Loading], count: int, edges: Iterable[float] = ()
) -> tuple[ExactBeam, list[Solved]]:
    """One mesh for all these cases, and their solutions. Its cells end at each of `edges`."""
    blade, radii = deck.blade, radii_of(deck, loadings)
    radii = radii._replace(corners=np.append(radii.corners, list(edges)))
    span = blade.tip - min(member.root for member in blade.members)
    waves = count * (1.0 if blade.ei_lag is None else 0.55) / span
    meshes = [
        first_mesh(member, np.append(own.points, own.steps), waves * member.length)
        for member, own in ((member, radii.on(member)) for member in blade.members)
    ]
    pitch = sum(pitch_of(blade, loading.case) for loading in loadings) / len(loadings)
    for _ in range(_MOST_PASSES):
        beam = ExactBeam(blade, deck.rotor, meshes, radii, pitch)
        found = [solved(deck, beam, loading, count) for loading in loadings]
        errors = np.hstack([each.errors for each in found])
        finer = refined_where_failing(blade.members, meshes, errors)
        if finer is None or len(beam.stiffness) > _MOST_DEGREES + _DEGREES_PER_MODE * count:
            break
        meshes = finer
    check_usable(max(each.error for each in found))
    return beam, found


def each_solved(deck: Deck, loadings: Sequence[Loading], count: int) -> Iterator[Solved]:
    """Each case, converged. It takes the mesh of the case before, where that will do."""
    last: Solved | None = None
    for before, loading in zip([None, *loadings], loadings, strict=False):
        # The redundant strains of load paths suit one pitch.
        turned = before and deck.blade.paths and before.case.pitch != loading.case.pitch
        if last and before and before.loads is loading.loads and not turned:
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
            "the mesh does not converge: the blade bends like a string, or its stiffnesses "
            "lie too far apart. Check that ei_flap is E times I, in the deck's units."
        )
