"""What follows from Saint-Venant's warping functions, however the section was discretised.

Torsion: the warping w minimises GJ = integral of G ((dw/dx - y)^2 + (dw/dy + x)^2).
Flexure: div(G grad f) = -E x, and the same with y, each measured from the tension centre. The
shear stresses G grad f then balance a bending stress that grows along the span. Poisson's ratio
is left out, so a rectangle has the shear stiffness 5/6 GA, and a thin tube GA / 2.

Pairs are x then y, and any leading axes are stations.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.numerics.arrays import Array


class ShearProperties(NamedTuple):
    gj: Array
    shear_centre: Array  # (..., 2)
    shear_compliance: Array  # (..., 2, 2): strain per force at the shear centre


def shear_properties(gj: Array, bending: Array, tilt: Array, energy: Array) -> ShearProperties:
    """From the integrals of E x x' (`bending`), of E x w (`tilt`) and of E x f' (`energy`).

    The shear centre is Trefftz's: the pole about which the warping bends the section nowhere.
    About a pole (p, q) the warping is w - q x + p y, so a plane fitted to w gives the pole.
    """
    flexibility = np.linalg.inv(bending)
    slopes = (flexibility @ tilt[..., None])[..., 0]
    centre = np.stack([-slopes[..., 1], slopes[..., 0]], axis=-1)
    return ShearProperties(gj, centre, flexibility @ energy @ flexibility)
