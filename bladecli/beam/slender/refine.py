"""The two ways to get a structure: by hp refinement until it converges, or of equal elements."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice, pairwise

import numpy as np

from bladecli.beam.shapes import shape_radii
from bladecli.beam.slender.mesh import Element, Mesh, first_mesh, refined
from bladecli.beam.slender.structure import Solution, Structure
from bladecli.errors import SolutionError
from bladecli.model.blade import Blade
from bladecli.model.rotor import Rotor
from bladecli.numerics.arrays import Array

TOLERANCE = 2e-5  # on the estimated error of each frequency
EXTRA_MODES = 2  # solved beyond those asked for, so that equal frequencies stay together
_MOST_DOFS, _DOFS_PER_MODE = 700, 6  # beyond these, refinement stops and the error stands
_MOST_PASSES = 30
_USELESS = 0.01  # an error above this is refused, and not just warned of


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
    meshes = [first_mesh(beam, waves * beam.length) for beam in beams]
    for _ in range(_MOST_PASSES):
        structure = Structure(blade, rotor, nose_up, meshes, radii)
        ends = {s: structure.solve(s, count + EXTRA_MODES) for s in {min(speeds), max(speeds)}}
        errors = np.hstack([solution.errors[:, :count] for solution in ends.values()])
        failing = errors[:, errors.sum(axis=0) > TOLERANCE]
        if not failing.size or len(structure.mass) > _MOST_DOFS + _DOFS_PER_MODE * count:
            break
        threshold = np.maximum(TOLERANCE / len(errors), 0.02 * failing.max(axis=0))
        marks = iter((failing > threshold).any(axis=1).tolist())
        meshes = [
            refined(beam, mesh, list(islice(marks, len(mesh))))
            for beam, mesh in zip(beams, meshes, strict=True)
        ]
    check_usable(float(errors.sum(axis=0).max()))
    return structure, ends


def check_usable(error: float) -> None:
    if error > _USELESS:
        raise SolutionError(
            "the frequencies do not converge: the blade bends like a string, or its stiffnesses "
            "lie too far apart. Check that ei_flap is E times I, in the deck's units."
        )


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
