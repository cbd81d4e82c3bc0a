"""The strains of each degree of freedom: those of the root first, then each element's.

Section loads are smooth where stiffness is not, so a few polynomials span any number of stations.
Each element's strains are made orthonormal in strain energy, so its stiffness matrix is the
identity, whatever the ratios of the blade's stiffnesses.
"""

from __future__ import annotations

from itertools import accumulate, pairwise

import numpy as np

from bladecli.beam.exact.sampling import Sampled, sampled
from bladecli.beam.slender.mesh import Element, Mesh
from bladecli.model.blade import Blade
from bladecli.model.rotor import Rotor
from bladecli.numerics.arrays import Array
from bladecli.numerics.quadrature import legendre
from bladecli.numerics.rotations import skew

_RIGID = 1e-13  # a compliance this far below an element's largest is round-off
_HINGE_AXES = {"flap": (0.0, 1.0, 0.0), "lag": (-1.0, 0.0, 0.0), "pitch": (0.0, 0.0, 1.0)}


class ExactBeam:
    """A blade on a mesh, for any speed, pitch and load.

    `strains` is (point, 6, degree of freedom), and `stiffness` the diagonal of the elastic matrix.
    `hinges` names the root's degrees of freedom, in the order in which they turn.
    """

    def __init__(self, blade: Blade, rotor: Rotor, mesh: Mesh, edges: Array, lumps: Array) -> None:
        self.blade, self.rotor, self.mesh = blade, rotor, mesh
        cuts = np.concatenate([*(each.cuts() for each in mesh), [blade.tip]])
        self.at = sampled(blade, np.append(edges, [each.start for each in mesh]), lumps, cuts)
        self.grid = self.at.grid
        self.direction: Array = self.at.tangent / self.at.stretch[:, None]
        springs = (
            (None,) * 3 if rotor.root == "free" else (*rotor.hinge_springs, rotor.pitch_spring)
        )
        self.hinges = {
            name: k for name, k in zip(_HINGE_AXES, springs, strict=True) if k is not None
        }
        self.root = blade.axis()[0]  # off the pitch axis by the first prebend and sweep
        self.hinge_axes = np.reshape([_HINGE_AXES[name] for name in self.hinges], (-1, 3))
        starts = np.searchsorted(self.grid.edges, [each.start for each in mesh]) * self.grid.order
        self._points = [slice(*ends) for ends in pairwise([*starts, len(self.grid.points)])]
        axis = self.grid.integral(self.at.tangent)
        blocks = [_strains(self.at, axis, *each) for each in zip(mesh, self._points, strict=True)]
        ends = list(accumulate((block.shape[2] for block in blocks), initial=len(self.hinges)))
        self._columns = [slice(*pair) for pair in pairwise(ends)]
        self.strains = np.zeros((len(self.grid.points), 6, ends[-1]))
        for points, columns, block in zip(self._points, self._columns, blocks, strict=True):
            self.strains[points, :, columns] = block
        self.stiffness = np.append(list(self.hinges.values()), np.ones(ends[-1] - ends[0]))

    def unresolved(self, loads: Array) -> Array:
        """Twice the strain energy of section loads that the elements cannot represent.

        This is the residual estimate of the error. `loads` is (point, 6, column), in the unloaded
        blade's axes, and the result is (element, column).
        """
        weighted = loads * self.grid.weights[:, None, None]
        whole = (weighted.conj() * (self.at.compliance @ loads)).real.sum(axis=1)
        left = []
        for points, columns in zip(self._points, self._columns, strict=True):
            held = np.tensordot(
                self.strains[points, :, columns], weighted[points], ([0, 1], [0, 1])
            )
            left.append(whole[points].sum(axis=0) - (np.abs(held) ** 2).sum(axis=0))
        return np.abs(left)


def _strains(at: Sampled, axis: Array, element: Element, points: slice) -> Array:
    """Those of polynomial forces, and of polynomial moments about the element's straight chord."""
    length = element.end - element.start
    x = 2 * (at.grid.points[points] - element.start) / length - 1
    ends = axis[points][[0, -1]]
    chord = ends[0] + np.outer((x - x[0]) / (x[-1] - x[0]), ends[1] - ends[0])
    unit = np.tile(np.eye(6), (len(x), 1, 1))
    unit[:, 3:, :3] = skew(chord - axis[points])
    unit[:, :, :3] /= length
    terms = legendre(x, element.terms) * np.sqrt(2 * np.arange(element.terms) + 1)
    # Forces strain the blade far less than moments do, so they get fewer terms.
    fewer = max(2 * element.terms // 3, min(element.terms, 4))
    pairs = [(k, n) for k in range(6) for n in range(element.terms if k >= 3 else fewer)]
    load, degree = np.transpose(pairs)
    loads, strains = (
        (each[:, :, load] * terms[:, None, degree]).reshape(6 * len(x), -1)
        for each in (unit * at.grid.weights[points, None, None], at.compliance[points] @ unit)
    )
    energies, combinations = np.linalg.eigh(loads.T @ strains)
    flexible = energies > _RIGID * energies[-1]
    orthonormal = strains @ (combinations[:, flexible] / np.sqrt(energies[flexible]))
    return np.reshape(orthonormal, (len(x), 6, -1))
