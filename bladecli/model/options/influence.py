"""The `influence` block."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.numerics.arrays import Array

MOST_ELEMENTS = 1500


class Harmonic(NamedTuple):
    """An airload per length, or a measured moment, that varies n times a revolution.

    C cos(n psi) + S sin(n psi) is held as the complex number C - i S.
    """

    n: int
    radius: Array
    values: Array  # linear between the radii
    angle: complex = 0j  # radians: the rigid blade's flapping, or the measured hinge angle


class InfluenceOptions(NamedTuple):
    """Without `elements`, the elements are refined to convergence."""

    elements: int | None = None
    structural_damping: float = 0.0
    lift_slope: float = 0.0  # per radian; zero leaves out the aerodynamic damping
    airloads: str = "rigid"  # or rigid_total, measured
    weight: bool = False
    harmonics: tuple[Harmonic, ...] = ()  # in ascending n
    from_moments: bool = False  # the harmonics are measured moments, and not airloads
    point_loads: float = 0.0
    print_matrices: bool = False


def is_hinged(root: str, n: int) -> bool:
    """Whether harmonic n sees a hinge: a teetering hub cannot turn under an even one."""
    return root == "hinged" or (root == "teetering" and n % 2 == 1)
