"""One speed and pitch in the paper's non-dimensional terms: the beams, their joint and tensions.

What joins the beams is the rigid clevis of sections 3.1 and 3.2, or a plain blade's hub.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.errors import SolutionError
from bladecli.model import Blade, Case, Deck, LoadPath
from bladecli.numerics import Array
from bladecli.numerics.eigen import null_space
from .beam import CellTable, RotatingBeam, cell_table, segments
from .equations import AXIAL, FLAP, FLAP_SLOPE, LAG, LAG_SLOPE, TORSION, Spin, rigid_motions
from .transfer import chain, sweep

PATH_POINTS, BLADE_POINTS = 21, 101  # equally spaced, at which the original lists its values
_SETTLED = 1e-7  # of the largest tension
_MOST_PASSES = 100
_PATH_SHAPE_POINTS = 11


class Joint(NamedTuple):
    """Arrays are (beam, 6, dof), with the load paths first and the blade last."""

    moves: Array  # compatibility: each beam's motion for a unit of each degree of freedom
    works: Array  # equilibrium: the motions through which its forces are summed
    springs: Array
    log_scale: float = 0.0  # what their scaling takes from the determinant's logarithm

    def stiffness(self, each: Sequence[Array]) -> Array:
        """The sum in equation 58, from each beam's Z, which is (trial, 6, 6)."""
        terms = zip(self.works, each, self.moves, strict=False)
        return np.asarray(self.springs + sum(works.T @ z @ moves for works, z, moves in terms))


def link(path: LoadPath) -> Array:
    """A path's motion from the blade's, across a rigid clevis. Its transpose is equation 43."""
    matrix = np.eye(6)
    matrix[AXIAL, FLAP_SLOPE] = -path.above
    matrix[AXIAL, LAG_SLOPE] = path.ahead
    matrix[FLAP, TORSION] = path.ahead
    matrix[LAG, TORSION] = path.above
    return matrix


def rigid_clevis(paths: Sequence[LoadPath], tables: Sequence[CellTable]) -> Joint:
    """The degrees of freedom that rigid paths leave, combined to be about equally stiff.

    A path far stiffer in stretch than in bending then costs the bending no digits.
    """
    links = np.array([link(path) for path in paths])
    rigid = np.array([rigid_motions(path.beam) for path in paths])
    free = null_space(links[rigid])
    compliances = np.array([_compliances(cells) for cells in tables])
    weighted = links[~rigid] / np.sqrt(compliances[~rigid])[:, None]
    _, singular_values, right_vectors = np.linalg.svd(weighted @ free, full_matrices=False)
    basis = free @ right_vectors.T / singular_values
    moves = np.concatenate([links @ basis * ~rigid[..., None], [basis]])
    springs = np.zeros((len(singular_values), len(singular_values)))
    return Joint(moves, moves, springs, log_scale=2 * float(np.log(singular_values).sum()))


def _compliances(cells: CellTable) -> list[float]:
    """Roughly, a path's flexibility in each of the six motions."""
    each = (cells.bending[:, 0], cells.twisting, cells.stretching)
    slope, twist, stretch = (float(cells.total(values)[0]) for values in each)
    deflection = slope * float(cells.edges[-1] - cells.edges[0]) ** 2
    return [deflection, deflection, twist, stretch, slope, slope]


def hub(flap_spring: float | None, lag_spring: float | None) -> Joint:
    """A blade's own root. A spring of None means a rigid clamp."""
    springs = {FLAP_SLOPE: flap_spring, LAG_SLOPE: lag_spring}
    hinges = {slope: spring for slope, spring in springs.items() if spring is not None}
    moves = np.eye(6)[None, :, list(hinges)]
    return Joint(moves=moves, works=moves, springs=np.diag(list(hinges.values())))


def original_joint(rigid: Joint) -> Joint:
    """Each path deflects as the blade's axis does, whatever the twist."""
    moves = rigid.moves.copy()
    moves[:, [FLAP, LAG]] = moves[-1, [FLAP, LAG]]
    return rigid._replace(moves=moves)


class Tensions(NamedTuple):
    """A blade without load paths counts as one path of no length."""

    at_clevis: Array  # (path,): those that the modes were found with
    passes: Array  # (pass, path): at the clevis, to start with and after each iteration
    own: Array  # (path, PATH_POINTS): what each path's own mass adds along it
    blade: Array  # (BLADE_POINTS,)


def _iterated(
    paths: Sequence[RotatingBeam], joint: Joint, first: Array, count: int, settle: bool
) -> list[Array]:
    """The tensions at the clevis: `first`, then those after each pass, until two agree.

    Unless they must `settle`, there are no more than `count` passes.
    """
    passes = [first]
    while settle or len(passes) <= count:
        if len(passes) >= count + _MOST_PASSES:
            raise SolutionError(
                "the paths' tensions do not settle. Check their offsets and stiffnesses."
            )
        passes.append(_improved(paths, joint, passes[-1]))
        if np.abs(passes[-1] - passes[-2]).max() <= _SETTLED * np.abs(passes[-1]).max():
            break
    return passes


def _improved(paths: Sequence[RotatingBeam], joint: Joint, tensions: Array) -> Array:
    """Equations 76 to 79: the paths at these tensions, at rest under the blade's pull."""
    if len(paths) < 2 or not tensions.any():
        return tensions
    each = [_static(path._replace(pull=pull)) for path, pull in zip(paths, tensions, strict=True)]
    motion = np.linalg.solve(joint.stiffness(each), joint.works[-1, AXIAL] * tensions.sum())
    ends = zip(each, joint.moves, strict=False)
    return np.array([stiffness[AXIAL] @ (moves @ motion) for stiffness, moves in ends])


def _static(path: RotatingBeam) -> Array:
    cells = cell_table(path)
    static = chain(path, cells, segments(path, cells, 0.0), 0.0)
    return np.asarray(sweep(static, np.zeros(1)).stiffness[0])


def _starting(paths: Sequence[RotatingBeam], blade: RotatingBeam) -> Array:
    """Equation 91: on the blade's axis, the tension divides by the paths' axial stiffness."""
    pull = blade.tension(blade.blade.radius[:1], inboard=True)
    if len(paths) < 2:
        return pull
    stiffness = np.array([1 / c.total(c.stretching)[0] for c in map(cell_table, paths)])
    return np.asarray(pull * stiffness / stiffness.sum())


def scaled_rotor(
    deck: Deck, case: Case, shape_points: int, iterations: int, original: bool
) -> tuple[list[RotatingBeam], Joint, Tensions]:
    """The paths at their tensions, then the blade; their rigid joint; and those tensions.

    The tensions are in the deck's units. Elsewhere lengths are in units of `radius`, and forces in
    units of `force`. Time is in seconds.
    """
    units, radius = deck.units, deck.blade.tip
    force = float(deck.blade.ei_flap[0]) / radius**2
    scaled = units._replace(metres=units.metres * radius, newtons=units.newtons * force)
    whole = deck.blade.converted(units, scaled)
    spin = Spin(case.speed, math.radians(deck.rotor.precone), case.nose_up)
    paths = tuple(
        RotatingBeam(path.beam, spin, _evenly(path.beam, _PATH_SHAPE_POINTS), is_path=True)
        for path in whole.paths
    )
    if paths:
        rigid = rigid_clevis(whole.paths, [cell_table(path) for path in paths])
    else:
        springs = deck.rotor.hinge_springs
        rigid = hub(*(None if k is None else k / (force * radius) for k in springs))
    blade = RotatingBeam(replace(whole, paths=()), spin, _evenly(whole, shape_points))
    # The paper's clevis gets no more iterations of the tensions than were asked for.
    joint = original_joint(rigid) if original else rigid
    passes = _iterated(paths, joint, _starting(paths, blade), iterations, settle=not original)
    at_clevis, listed = passes[-1], (passes + passes[-1:] * iterations)[: iterations + 1]
    own = [path.tension(_evenly(path.blade, PATH_POINTS), True) for path in paths]
    along = blade.tension(_evenly(whole, BLADE_POINTS), True)
    each = at_clevis, np.array(listed), np.reshape(own, (-1, PATH_POINTS)), along
    pulled = (p._replace(pull=pull) for p, pull in zip(paths, at_clevis.tolist(), strict=False))
    return [*pulled, blade], rigid, Tensions._make(force * values for values in each)


def _evenly(blade: Blade, count: int) -> Array:
    return np.linspace(blade.root, blade.tip, count)
