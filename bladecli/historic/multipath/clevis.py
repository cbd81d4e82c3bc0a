"""What joins the beams: the rigid clevis of sections 3.1 and 3.2, or a plain blade's hub."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bladecli.model import LoadPath
from bladecli.numerics import Array
from bladecli.numerics.eigen import null_space
from . import equations
from .beam import CellTable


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
    matrix[equations.AXIAL, equations.FLAP_SLOPE] = -path.above
    matrix[equations.AXIAL, equations.LAG_SLOPE] = path.ahead
    matrix[equations.FLAP, equations.TORSION] = path.ahead
    matrix[equations.LAG, equations.TORSION] = path.above
    return matrix


def rigid_clevis(paths: Sequence[LoadPath], tables: Sequence[CellTable]) -> Joint:
    """The degrees of freedom that rigid paths leave, combined to be about equally stiff.

    A path far stiffer in stretch than in bending then costs the bending no digits.
    """
    links = np.array([link(path) for path in paths])
    rigid = np.array([equations.rigid_motions(path.beam) for path in paths])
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
    springs = {equations.FLAP_SLOPE: flap_spring, equations.LAG_SLOPE: lag_spring}
    hinges = {slope: spring for slope, spring in springs.items() if spring is not None}
    moves = np.eye(6)[None, :, list(hinges)]
    return Joint(moves=moves, works=moves, springs=np.diag(list(hinges.values())))
