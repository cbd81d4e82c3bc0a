"""The two ways to get a structure: by hp refinement until it converges, or of equal elements."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from bladecli.beam.mesh import Element, Mesh, divided, features, refined_where_failing
from bladecli.beam.naming import shape_radii
from bladecli.historic.slender.structure import Solution, Structure
from bladecli.model import Blade, Deck, ModalCase, Rotor
from bladecli.numerics import Array
from bladecli.rotor.state import EXTRA_MODES, TOLERANCE, check_usable

_MOST_DOFS, _DOFS_PER_MODE = 700, 6  # beyond these, refinement stops and the error stands
_MOST_PASSES = 30
_FIRST_MASSES, _FIRST_STEPS = 40, 8  # the rest become ends only if the error calls for it


def converged(
    blade: Blade,
    rotor: Rotor,
    nose_up: float,
    speeds: Iterable[float],
    count: int,
    radii: Array | None = None,
) -> tuple[Structure, dict[float, Solution]]:
    """A structure whose lowest `count` modes have converged over the range of `speeds`, in rad/s.

    Its motions are at `radii`. The solutions are those at the two ends of the range; their
    `error` says how far they have converged: it is the change in each frequency if every element
    lost the top third of its terms. Elements that add most to it are raised in degree, or cut.
    """
    speeds = list(speeds)
    radii = shape_radii(blade, count) if radii is None else radii
    beams = _beams(blade)
    waves = count * (1.0 if blade.ei_lag is None else 0.7) / (blade.tip - beams[0].root)
    meshes = [_first_mesh(beam, waves * beam.length) for beam in beams]
    for _ in range(_MOST_PASSES):
        structure = Structure(blade, rotor, nose_up, meshes, radii)
        ends = {s: structure.solve(s, count + EXTRA_MODES) for s in {min(speeds), max(speeds)}}
        errors = np.hstack([solution.errors[:, :count] for solution in ends.values()])
        finer = refined_where_failing(beams, meshes, errors / TOLERANCE)
        if finer is None or len(structure.mass) > _MOST_DOFS + _DOFS_PER_MODE * count:
            break
        meshes = finer
    check_usable(float(errors.sum(axis=0).max()))
    return structure, ends


def _first_mesh(beam: Blade, waves: float) -> Mesh:
    """A mesh that is likely to hold this many half waves over the beam."""
    masses, steps = features(beam)
    ends = [*masses[:_FIRST_MASSES], *steps[:_FIRST_STEPS]]
    return divided(beam, ends, len(ends), lambda part: 4 + 7 * part**0.5 + 2.2 * waves * part)


def equal_elements(
    blade: Blade, rotor: Rotor, nose_up: float, elements: int, radii: Array
) -> Structure:
    """The blade, and each path, as this many of Sisto and Chang's elements. No error is known."""
    meshes = [_equal(beam, elements) for beam in _beams(blade)]
    return Structure(blade, rotor, nose_up, meshes, radii, cubic=True)


def _equal(beam: Blade, elements: int) -> Mesh:
    edges = np.linspace(beam.root, beam.tip, elements + 1).tolist()
    return tuple(Element(start, end, 2) for start, end in pairwise(edges))


def _beams(blade: Blade) -> list[Blade]:
    return [*(path.beam for path in blade.paths), blade]


def modal_cases(deck: Deck, count: int) -> Iterator[tuple[ModalCase, float]]:
    """The lowest modes of each of the rotor's cases, and their error. One pitch has one mesh."""
    blade = deck.blade.slender()
    for cases in deck.rotor.by_pitch():
        speeds = (case.speed for case in cases)
        structure, solved = converged(blade, deck.rotor, cases[0].nose_up, speeds, count)
        for case in cases:
            solution = solved.get(case.speed) or structure.solve(case.speed, count + EXTRA_MODES)
            error = float(solution.error[:count].max())
            check_usable(error)
            yield ModalCase(case, structure.modes(solution, count)), error
