"""Mode shapes: section 3.4 of the bearingless-rotor paper.

The paper sets the tip's flap to 1, which fails for a mode without flap or one that lives in the
paths alone. Here each shape is the response to a load at its own frequency (inverse iteration).
"""

from collections.abc import Sequence

import numpy as np

from bladecli.beam import naming
from bladecli.model import DIRECTIONS, Mode
from bladecli.numerics import Array, Pair, snap
from bladecli.numerics.eigen import quadratic
from . import equations
from .equations import BENDING
from .system import BeamSystem
from .transfer import RiccatiSweep, SegmentChain, march, samples

_DETUNING = 1e-11
_WEIGHTS = np.array([1, 1, 1e-4, 1, 1e-4, 1e-4])[:, None]  # about as inertia weighs the motions
_SIMPSON = (1 / 6, 2 / 3, 1 / 6)


def named_shapes(system: BeamSystem, eigenvalues: Array, radius: float) -> tuple[list[Mode], Array]:
    """The modes at these eigenvalues, and each one's flap and lag slope at the blade's inner end.

    `radius` is the system's unit of length, in the deck's.
    """
    ends = np.cumsum([len(chain.series) for chain in system.chains])
    starts = np.split(_responses(system, eigenvalues), ends[:-1])
    along = [_along(*pair, eigenvalues) for pair in zip(system.chains, starts, strict=True)]
    # Ranking by beam within each direction also parts the equal modes of identical paths.
    energies = np.stack([products for _, products in along], axis=1)
    omega = np.sqrt(eigenvalues)
    rotation = naming.separation(omega, energies.reshape(-1, len(eigenvalues), len(eigenvalues)))
    fractions = naming.energy_fractions(quadratic(energies.sum(axis=1), rotation))
    directions = naming.main_directions(fractions)
    lengths = np.array([radius, radius, 1, radius, 1, 1])[:, None, None]
    values = [motions.transpose(1, 0, 2) @ rotation * lengths for motions, _ in along]
    beams = [
        naming.Motions(chain.beam.radii * radius, motions[: len(DIRECTIONS)])
        for chain, motions in zip(system.chains, values, strict=True)
    ]
    beams = [beams[-1], *beams[:-1]]  # the blade first
    modes = naming.scaled_modes(omega, fractions, directions, naming.numbered(directions), beams)
    slopes = values[-1][BENDING, 0] * _scales(modes, beams)
    return list(modes), snap(slopes.T, 1 / radius)


def _scales(modes: Sequence[Mode], beams: Sequence[naming.Motions]) -> Array:
    """The factor by which each mode was scaled."""
    raw = np.concatenate([beam.values for beam in beams], axis=1)
    scaled = [
        np.hstack([[s.flap, s.lag, s.torsion, s.axial] for s in (mode.shape, *mode.path_shapes)])
        for mode in modes
    ]
    return np.asarray(np.einsum("mdr,drm->m", scaled, raw) / (raw**2).sum(axis=(0, 1)))


def _responses(system: BeamSystem, eigenvalues: Array) -> Array:
    """The state at the start of every segment of every beam: (segment, 12, mode)."""
    served = 0

    def resonate(sweeps: list[RiccatiSweep], joint: Array) -> Array:
        nonlocal served
        modes = np.arange(served, served + len(joint))
        loads = [_scattered(len(swept.pivots) + 1, modes, i) for i, swept in enumerate(sweeps)]
        for _ in range(2):
            states, loads = _respond(system, sweeps, joint, loads)
        served += len(joint)
        return np.concatenate(states)[..., 0].transpose(0, 2, 1)

    detuned = np.where(eigenvalues > 0, eigenvalues * (1 + _DETUNING), -system.noise)
    return system.each(resonate, detuned)


def _scattered(nodes: int, modes: Array, beam: int) -> Array:
    """Loads without a pattern, but the same on every run: (node, mode, 6, 1)."""
    place = np.arange(6 * nodes).reshape(nodes, 1, 6, 1) + 1.0
    phase = place**2 * np.sqrt(modes + 2.0)[:, None, None] + beam * place
    return np.asarray(_WEIGHTS * np.sin(phase))


def _respond(
    system: BeamSystem, sweeps: list[RiccatiSweep], joint: Array, loads: list[Array]
) -> tuple[list[Array], list[Array]]:
    """Each beam's states under these loads, scaled to 1; and loads in the shape of that motion."""
    carried = [swept.carried(load) for swept, load in zip(sweeps, loads, strict=True)]
    at_joint = sum(w.T @ load[-1] for w, load in zip(system.joint.works, carried, strict=True))
    motion = np.linalg.solve(joint, at_joint)
    lasts = [moves @ motion for moves in system.joint.moves]
    states = [swept.states(*ends) for swept, *ends in zip(sweeps, carried, lasts, strict=True)]
    motions = [np.concatenate([s[:, :, :6], [last]]) for s, last in zip(states, lasts, strict=True)]
    size = np.abs(np.concatenate(motions)).max(axis=(0, 2), keepdims=True)
    return [state / size for state in states], [_WEIGHTS * nodes / size for nodes in motions]


def _along(chain: SegmentChain, starts: Array, eigenvalues: Array) -> Pair:
    """Equations 65 and 68: motions (radius, 6, mode) at the beam's radii; and kinetic products."""
    beam, points = chain.beam, chain.points
    way = 1 if beam.is_path else -1
    lumps = equations.point_inertia(beam.blade, beam.spin.nose_up)
    wanted = np.searchsorted(way * points, way * np.append(beam.radii, lumps.radius))
    motions = np.tile(starts[0, :6], (len(wanted), 1, 1))
    ends = zip(samples(beam, points[:-1], points[1:]), _SIMPSON, strict=True)
    inertias = [
        (equations.spread_inertia(beam.blade.at(*where), beam.spin.nose_up), weight)
        for where, weight in ends
    ]
    lengths = np.abs(np.diff(points))
    products = np.zeros((len(DIRECTIONS), len(eigenvalues), len(eigenvalues)))
    for step in march(beam, chain.nodes, points, starts, lambda motion: eigenvalues * motion):
        steps, before, after = step.steps, step.before, step.after
        hits, strides = np.nonzero(wanted[:, None] == steps + 1)
        motions[hits] = after[strides, :6]
        states = (before, (before + after) / 2 + step.bow, after)
        for (of, weight), state in zip(inertias, states, strict=True):
            here = equations.Inertia._make(values[steps] for values in of)
            products += equations.mass_products(here, weight * lengths[steps], state)
    own, at_lumps = np.split(motions, [len(beam.radii)])
    return own, products + equations.mass_products(lumps, np.ones(len(at_lumps)), at_lumps)
