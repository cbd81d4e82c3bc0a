"""The stations of the integrating matrix. A step or a point mass has two, one on either side."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bladecli.historic.intmat.options import MOST_INTERVALS, IntmatOptions
from bladecli.historic.intmat.solver.integrating import piece_ends
from bladecli.historic.spacing import apart, mesh_density, sharp_changes
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.numerics.arrays import Array, distinct

MOST_PIECES = 16


def interval_count(stations: Array) -> int:
    return int(np.count_nonzero(np.diff(stations)))


def pieces(blade: Blade) -> Array:
    """The radii between which the blade has no step and no point mass."""
    masses = [point.radius for point in blade.point_masses]
    return apart(blade, np.concatenate([blade.steps, masses]))


def chosen_stations(deck: Deck, blade: Blade, options: IntmatOptions) -> Array:
    """The stations that `intervals` asks for."""
    edges, degree = pieces(blade), options.degree
    if options.intervals is None:
        return _own_stations(deck, blade, degree)
    needed = degree * (len(edges) - 1)
    if options.intervals < needed:
        message = (
            f"found {options.intervals}, but steps and point masses part this blade into "
            f"{len(edges) - 1} pieces, and degree {degree} needs {degree} intervals in each. "
            f"Give {needed} or more, lower the `degree`, or leave `intervals` out."
        )
        raise deck.error("intmat.intervals", message)
    return equal_stations(edges, options.intervals, degree)


def equal_stations(edges: Array, intervals: int, degree: int) -> Array:
    """Equal intervals in each piece, allotted so that the widest is as narrow as it can be."""
    lengths = np.diff(edges) / (edges[-1] - edges[0])
    counts = np.full(len(lengths), degree)
    for _ in range(intervals - counts.sum()):
        counts[np.argmax(np.round(lengths / counts, 12))] += 1
    ends = zip(pairwise(edges), counts, strict=True)
    return np.concatenate([np.linspace(start, end, count + 1) for (start, end), count in ends])


def _own_stations(deck: Deck, blade: Blade, degree: int) -> Array:
    given = np.concatenate([deck.stations, blade.radius[blade.radius < deck.stations[0]]])
    edges = pieces(blade)
    stations = np.sort(np.concatenate([distinct(np.concatenate([given, edges])), edges[1:-1]]))
    first, last = piece_ends(stations)
    if interval_count(stations) > MOST_INTERVALS:
        message = f"the blade has more than {MOST_INTERVALS} intervals. Leave `intervals` out."
        raise deck.error("intmat.intervals", message)
    short = last - first < degree
    if short.any():
        i = np.argmax(short)
        message = (
            f"degree {degree} needs {degree} intervals, but the blade's stations give "
            f"{last[i] - first[i]} from radius {edges[i]:g} to {edges[i + 1]:g}. "
            "Lower the `degree`, give a number of intervals, or leave `intervals` out."
        )
        raise deck.error("intmat.intervals", message)
    return stations


def refined_stations(blade: Blade, degree: int, intervals: int) -> Iterator[Array]:
    """About this many intervals, fitted to the blade; then twice as many, and so on."""
    edges, density = apart(blade, sharp_changes(blade, MOST_PIECES - 1)), mesh_density(blade)
    counts = np.maximum(np.ceil(intervals * density.fractions(edges) - 1e-6), degree).astype(int)
    while counts.sum() <= MOST_INTERVALS:
        yield np.concatenate(density.divided(edges, counts))
        counts = 2 * counts
