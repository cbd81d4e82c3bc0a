"""What an energy term sees: the blade and its shape functions at a run of Gauss points."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.beam.span import Span
from bladecli.numerics.arrays import Array


class Field(NamedTuple):
    """One motion for a unit value of each degree of freedom: (point, freedom)."""

    value: Array
    slope: Array


class Amounts(NamedTuple):
    """By point. All but `radius` and `angle` hold the Gauss weights, and the point masses."""

    radius: Array
    angle: Array  # of the chord, nose-up in radians
    length: Array
    mass: Array
    unbalance: Array  # mass times its offset ahead of the elastic axis
    inertia_chord: Array
    inertia_normal: Array  # about the elastic axis
    inertia_flap: Array  # rotary, of point masses only
    inertia_lag: Array
    tension: Array  # per unit of speed squared, without precone
    tension_arm: Array  # the square of `tension_radius`: no weight


class GaussPoints(NamedTuple):
    """Flap is toward the suction side, lag toward the trailing edge, and torsion nose-up."""

    of: Amounts
    flap: Field
    lag: Field
    torsion: Field
    axial: Field
    strain: Array  # (point, strain, freedom), scaled so that its square is twice the energy


def integrate(amount: Array, left: Array, right: Array | None = None) -> Array | float:
    """The matrix of the integral of amount * left * right; `right` is `left` by default."""
    if not amount.any():
        return 0.0
    return np.asarray((left.T * amount) @ (left if right is None else right))


def both_ways(amount: Array, left: Array, right: Array) -> Array | float:
    """The symmetric matrix of the energy amount * left * right."""
    product = integrate(amount, left, right)
    return np.asarray(product + np.transpose(product))


def total(amount: Array, field: Array) -> Array:
    """The vector of the integral of amount * field."""
    return amount @ field


def amounts(span: Span, nose_up: float) -> Amounts:
    at, weights = span.at, span.grid.weights
    per_length = [
        at.mass * at.cg_offset,
        at.inertia_chord,
        at.inertia_normal + at.mass * at.cg_offset**2,
        np.zeros_like(weights),
        np.zeros_like(weights),
    ]
    inertias = np.array(per_length) * weights
    lumps = [
        (
            p.mass * p.cg_offset,
            p.inertia_chord,
            p.inertia_normal + p.mass * p.cg_offset**2,
            p.inertia_flap,
            p.inertia_lag,
        )
        for p in at.point_masses
    ]
    for row, values in zip(inertias, zip(*lumps, strict=True), strict=False):
        row += span.lumped(list(values))
    unbalance, chord, normal, flap, lag = inertias
    return Amounts(
        at.radius,
        at.angle(nose_up),
        weights,
        span.mass,
        unbalance,
        chord,
        normal,
        flap,
        lag,
        span.tension * weights,
        at.tension_radius**2,
    )
