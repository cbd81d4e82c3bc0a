"""The blade's structural damping, as a matrix over the beam's degrees of freedom.

A damping ratio belongs to a mode of the clamped blade at rest. The beam's strains have the identity
for their stiffness, so those modes are the eigenvectors of its mass matrix, and each takes
2 ratio / omega. BeamDyn's damping is diag(mu) K times the rate of strain, in each section's axes.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.beam.elements import ExactBeam
from bladecli.beam.equations import Forcing, work_matrix
from bladecli.beam.naming import energy_fractions, main_directions, numbered, separation
from bladecli.beam.steady import linearised
from bladecli.model import DIRECTIONS, Case, Damping, Deck, LoadCase, Loading, Rotor
from bladecli.numerics import Array, turned
from bladecli.numerics.eigen import quadratic
from .state import converged, kinetic_energies

_MASSLESS = 1e-13  # of the largest inverse squared frequency
_RIGID = 1e-11  # of a section's largest compliance
_FIRST_MODES = 12
_DAMPED = ("flap", "lag", "torsion", "lag", "flap", "torsion")  # by each of the six strains


class RestMode(NamedTuple):
    direction: str
    number: int
    omega: float
    vector: Array  # over the degrees of freedom, of unit stiffness


def rest_modes(beam: ExactBeam, pitch: float) -> list[RestMode]:
    """With every hinge locked, and named in the axes that turn with the pitch."""
    unloaded = Forcing(np.zeros(3), pitch, np.zeros((len(beam.grid.points), 6)))
    state = linearised(beam, np.zeros(len(beam.stiffness)), unloaded)
    elastic = np.eye(len(beam.stiffness))[:, len(beam.hinges) :]
    energies = elastic.T @ kinetic_energies(state.balance, state.motions, pitched=True) @ elastic
    motion = state.motions.motion @ elastic
    inverses, vectors = np.linalg.eigh(work_matrix(motion, state.balance.mass @ motion))
    kept = np.flatnonzero(inverses > _MASSLESS * inverses[-1])[::-1]
    omega, vectors = inverses[kept] ** -0.5, vectors[:, kept]
    vectors = vectors @ separation(omega, vectors.T @ energies @ vectors)
    vectors /= np.linalg.norm(vectors, axis=0)
    directions = main_directions(energy_fractions(quadratic(energies, vectors)))
    names = [DIRECTIONS[direction] for direction in directions]
    return list(map(RestMode, names, numbered(directions), omega.tolist(), (elastic @ vectors).T))


def structural_damping(beam: ExactBeam, rotor: Rotor, pitch: float) -> Array:
    size = len(beam.stiffness)
    if rotor.stiffness_damping:
        scale = np.repeat([1 / beam.blade.length, 1.0], 3)
        compliance = beam.at.compliance * np.outer(scale, scale)
        stiffness = np.linalg.pinv(compliance, _RIGID, hermitian=True) * np.outer(scale, scale)
        times = turned(
            beam.at.axes, np.broadcast_to(np.diag(rotor.stiffness_damping), stiffness.shape)
        )
        strains = beam.strains[..., :size]
        return work_matrix(strains, beam.grid.weights[:, None, None] * times @ stiffness @ strains)
    if rotor.damping_ratio == Damping():
        return np.zeros((size, size))
    modes = rest_modes(beam, pitch)
    vectors = np.array([mode.vector for mode in modes])
    factors = [2 * rotor.damping_ratio.of(m.direction, m.number) / m.omega for m in modes]
    return np.asarray(vectors.T * factors @ vectors)


class ClampedBlade:
    """Its `modes` at rest, by name, and their damping."""

    def __init__(self, deck: Deck) -> None:
        at_rest = Loading(Case(0.0, 0.0, 0.0), LoadCase())
        self._beam = converged(replace(deck, rotor=Rotor()), [at_rest], _FIRST_MODES)[0]
        self.modes = {f"{m.direction} {m.number}": m for m in rest_modes(self._beam, 0.0)}

    def ratios(self, rotor: Rotor) -> dict[str, float]:
        """Of each mode, with this rotor's structural damping."""
        matrix = structural_damping(self._beam, rotor, 0.0)
        return {n: float(m.vector @ matrix @ m.vector * m.omega / 2) for n, m in self.modes.items()}

    def stiffness_damping(self, damping: Damping) -> Array:
        """BeamDyn's six factors that give the first mode of each direction its ratio.

        Twist mixes the directions. One that the others already damp too much takes the factor that
        it would have alone.
        """
        ways = [way for way in Damping._fields if f"{way} 1" in self.modes]
        units = np.array([np.equal(_DAMPED, way) for way in ways], float)
        each = (self.ratios(Rotor(stiffness_damping=tuple(unit))) for unit in units)
        matrix = np.array([[own[f"{way} 1"] for way in ways] for own in each]).T
        wanted = np.array([damping.of(way, 1) for way in ways])
        alone, mixed = wanted / matrix.sum(axis=1), np.zeros(len(ways), bool)
        for _ in range(len(ways) + 1):
            rows = np.where(mixed[:, None], np.eye(len(ways)), matrix)
            factors = np.linalg.solve(rows, np.where(mixed, alone, wanted))
            mixed |= factors < 0
        return np.asarray(factors @ units)
