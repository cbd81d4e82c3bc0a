"""The modes of one case by subspace iteration, the block form of Perkins and Cromack's.

They bend one assumed shape at a time, which stalls where two frequencies are close. Here a block
of shapes is bent together, and the Rayleigh-Ritz method finds their best combinations. The rate
then depends on the gap to the first mode outside the block, not on the gap between neighbours.
"""

import math
from collections.abc import Callable

import numpy as np

from bladecli.beam.mesh import Span, span
from bladecli.beam.naming import Motions, named_modes
from bladecli.errors import SolutionError
from bladecli.historic.statics import Bending, centrifugal, converged, direction_count
from bladecli.model import DIRECTIONS, Blade, Case, Mode, Rotor
from bladecli.numerics import Array, Pair, snap

_SETTLED = 1e-9  # the change in a shape over one cycle
_MOST_CYCLES = 200
_MOST_VALUES = 8_000_000  # in a block of shapes


def lowest_modes(deflect: Callable[[Array], Array], mass: Array, count: int, block: int) -> Pair:
    """The lowest `count` squared frequencies, and their inertia loads at a modal mass of one.

    `deflect` turns columns of loads into deflections. `block` shapes are iterated: twice
    `count` is ample, and as many degrees of freedom must have mass.
    """
    # Shapes are held times the square root of the mass, which makes Gram-Schmidt a plain QR.
    sqrt_mass = np.sqrt(mass)[:, None]
    # The first hold some of every mode, and are the same on every run.
    shapes = np.linalg.qr(np.sin(np.arange(1.0, mass.size * block + 1) ** 2).reshape(-1, block))[0]
    amplitudes = np.zeros(0)
    for _ in range(_MOST_CYCLES):
        found, assumed = np.hsplit(shapes, [len(amplitudes)])
        bent = sqrt_mass * deflect(sqrt_mass * assumed)
        bent -= found @ (found.T @ bent)
        quotients, ritz_vectors = np.linalg.eigh(-assumed.T @ bent)
        quotients, bent = -quotients, bent @ ritz_vectors
        change = np.linalg.norm(bent - assumed @ ritz_vectors * quotients, axis=0)
        settled = np.logical_and.accumulate(change < _SETTLED * quotients)
        amplitudes = np.concatenate([amplitudes, quotients[settled]])
        shapes = np.linalg.qr(np.hstack([found, bent]))[0]
        if len(amplitudes) >= count:
            return 1 / amplitudes[:count], sqrt_mass * shapes[:, :count]
    raise SolutionError(
        f"Rayleigh's iteration did not settle on mode {len(amplitudes) + 1}, which lies too far "
        "above the first. Ask for fewer modes, or check the deck for a value of the wrong size."
    )


def deflation(loads: Array, deflections: Array) -> Array:
    """The combinations of these modes' deflections that hold no lower mode, at unit modal mass.

    Bending magnifies whatever round-off has left of a low mode in the loads of a high one.
    """
    return np.linalg.inv(np.triu(loads.T @ deflections))


def natural_modes(
    blade: Blade, rotor: Rotor, case: Case, count: int, radius: Array
) -> tuple[Mode, ...]:
    """The lowest `count` modes, or all that there are, with their shapes at `radius`."""
    coarse = span(blade.free_to_twist(), radius)
    edges = np.concatenate([radius, _wave_edges(coarse, count + 2)])
    # Iterating on omega^2 + shift keeps a free hinge from yielding without limit.
    shift = case.speed**2 + 1e-10 * _lowest_bound(coarse)
    dofs = _mass_dofs(blade)
    wanted, block = min(count + 1, dofs), min(2 * count + 4, dofs)

    def attempt(along: Span) -> tuple[tuple[Mode, ...], Array]:
        size = len(along.mass) * direction_count(blade)
        if size * block > _MOST_VALUES:
            raise SolutionError(
                f"{count} modes on {len(along.grid.widths)} cells of the span are more than `freq` "
                f"can hold. Ask for {max(math.floor(_MOST_VALUES / size / 2) - 2, 1)} modes or "
                "fewer, give fewer stations, or use `modes`."
            )
        outward, pull = centrifugal(along, case.speed, rotor.precone)
        pull = pull - shift * along.mass[:, None]
        tension = along.grid.beyond(outward)
        bending = Bending(along, case.nose_up, tension, pull, rotor.hinge_springs)

        def deflect(loads: Array) -> Array:
            return bending.deflection(bending.solve(loads)).reshape(loads.shape)

        mass = np.repeat(along.mass, bending.directions)
        eigenvalues, loads = lowest_modes(deflect, mass, wanted, block)
        state = bending.solve(loads)
        state = state @ deflation(loads, bending.deflection(state).reshape(loads.shape))
        omega = _frequencies(eigenvalues, shift, case)
        modes = _named(along, bending, state, omega, count, radius)
        return modes, bending.roughness(state, eigenvalues)

    return converged(blade, edges, attempt, points=600 + 40 * count)


def _frequencies(eigenvalues: Array, shift: float, case: Case) -> Array:
    unshifted = snap(eigenvalues - shift, shift)
    if unshifted.min() < 0:
        raise SolutionError(
            f"the blade is statically unstable at {case.rpm:g} rpm: on a coned rotor, rotation "
            "overcomes its stiffness, so it diverges and has no natural frequency there. "
            "Stiffen it, or lower the speed or the precone."
        )
    return np.maximum.accumulate(np.sqrt(unshifted))


def _named(
    along: Span, bending: Bending, state: Array, omega: Array, count: int, radius: Array
) -> tuple[Mode, ...]:
    size = bending.directions
    shapes = bending.deflection(state).swapaxes(0, 1)
    energies = np.zeros((len(DIRECTIONS), len(omega), len(omega)))
    energies[:size] = shapes.swapaxes(1, 2) @ (along.mass[:, None] * shapes)
    values = np.zeros((len(DIRECTIONS), len(radius), len(omega)))
    at_edges = bending.at_edges(state)[0]
    values[:size] = at_edges[np.searchsorted(along.grid.edges, radius)].swapaxes(0, 1)
    return named_modes(omega, energies, Motions(radius, values), count)


def _wave_edges(coarse: Span, cells: int) -> Array:
    """Cells that each hold the same part of a bending wave."""
    phase = coarse.grid.integral_to_edges((coarse.at.mass / coarse.at.ei_flap) ** 0.25)
    return np.asarray(np.interp(np.linspace(0, phase[-1], cells + 1), phase, coarse.grid.edges))


def _lowest_bound(coarse: Span) -> float:
    """The squared flap frequency of the blade clamped at rest, with all its mass at the tip."""
    arm = coarse.grid.edges[-1] - coarse.grid.points
    return float(1 / (coarse.mass.sum() * (coarse.grid.weights @ (arm**2 / coarse.at.ei_flap))))


def _mass_dofs(blade: Blade) -> int:
    """The number of degrees of freedom that have mass."""
    if blade.mass.any():
        return _MOST_VALUES
    moving = {point.radius for point in blade.point_masses if point.mass} - {blade.root}
    if not moving:
        raise SolutionError("all of the mass is at the root, so the blade has no modes.")
    return len(moving) * direction_count(blade)
