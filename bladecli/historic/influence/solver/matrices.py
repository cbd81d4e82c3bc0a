"""The matrices of equation 11 and of Tables I to X (Mayo, NACA TN 4304).

The unknowns are the moment in each segment and, last, the hinge angle. The equations are the
balance of moments at each moment station and, last, at the hinge. A clamped root drops both.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.historic.influence.solver.elements import Elements
from bladecli.numerics.arrays import Array


class Terms(NamedTuple):
    """Moments and deflections at some stations. All but `arms` multiply the unknowns."""

    arms: Array  # [r], for airloads
    deflection: Array  # [[Z_M] {r - h}]
    centrifugal: Array  # [F] times the deflection
    inertia: Array  # [M_zV] times the deflection
    damping: Array  # [r][A] times the deflection, over -rho a / 2
    weight: Array  # the moment of the masses under unit acceleration
    coning: Array  # and under one that is equal to their radius


class Tables(NamedTuple):
    """Mayo's matrices, with rows and columns from the root outward."""

    moment_stations: Array  # the hinge is first
    deflection_stations: Array
    identity: Array  # Table I; here and in `deflection` the first column is the hinge angle
    centrifugal: Array  # Table II
    deflection: Array  # Tables III and IX
    inertia: Array  # Tables IV and VIII
    arms: Array  # Tables V and X
    damping: Array  # the diagonal of Table VI


def arms(at: Array, loads: Array) -> Array:
    """[r] of equation A2: a load inboard of a station has no moment about it."""
    lengths: Array = np.maximum(loads - at[:, None], 0.0)
    return lengths


def deflection(elements: Elements, at: Array) -> Array:
    """[[Z_M] {r - h}] of equations 10 and A14."""
    return np.column_stack([arms(elements.kinks, at).T * elements.flexibility, at])


def pull(elements: Elements, at: Array) -> Array:
    """The terms m r of [F], equation A8, for the masses outboard of each station."""
    stations = elements.mass_stations
    return np.where(stations > at[:, None], elements.mass * (elements.root + stations), 0.0)


def terms(elements: Elements, at: Array) -> Terms:
    own, of_masses = deflection(elements, at), deflection(elements, elements.mass_stations)
    forces, load_arms = pull(elements, at), arms(at, elements.load_stations)
    inertia = arms(at, elements.mass_stations) * elements.mass
    return Terms(
        arms=load_arms,
        deflection=own,
        centrifugal=forces @ of_masses - forces.sum(axis=1, keepdims=True) * own,
        inertia=inertia @ of_masses,
        damping=load_arms * elements.damping @ deflection(elements, elements.load_stations),
        weight=inertia.sum(axis=1),
        coning=inertia @ (elements.root + elements.mass_stations),
    )


def tables(elements: Elements, half_rho_a: float) -> Tables:
    """The matrices of equal elements, whose masses are at their load stations."""
    moments = np.append(0.0, elements.moment_stations)
    stations = np.sort(np.append(elements.load_stations, elements.moment_stations[:2]))
    placed = (elements.load_stations[:, None] == stations).astype(float)
    forces = pull(elements, moments)
    own = moments[:, None] == stations
    load_arms = arms(moments, elements.load_stations)
    return Tables(
        moment_stations=moments,
        deflection_stations=stations,
        identity=np.diag((moments > 0).astype(float)),
        centrifugal=forces @ placed - forces.sum(axis=1, keepdims=True) * own,
        deflection=np.roll(deflection(elements, stations), 1, axis=1),
        inertia=load_arms * elements.mass @ placed,
        arms=load_arms @ placed,
        damping=-half_rho_a * elements.damping @ placed,
    )
