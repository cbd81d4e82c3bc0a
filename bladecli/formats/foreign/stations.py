"""Properties whose stations differ."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from bladecli.model.blade import Blade
from bladecli.numerics.arrays import Array

_SAME_STATION = 1e-6  # of the length


def with_stations(blade: Blade, radii: Array) -> Blade:
    """The same blade with stations at these ascending radii too."""
    after = np.clip(np.searchsorted(blade.radius, radii), 1, len(blade.radius) - 1)
    room = np.minimum(radii - blade.radius[after - 1], blade.radius[after] - radii)
    new = room > _SAME_STATION * blade.length
    between = blade.at(radii[new])
    sampled = between.columns() | between.matrices()
    columns: dict[str, Any] = {
        name: np.insert(own, after[new], sampled[name], axis=0)
        for name, own in (blade.columns() | blade.matrices()).items()
    }
    return replace(blade, radius=np.insert(blade.radius, after[new], radii[new]), **columns)


def with_column(blade: Blade, name: str, grid: Array, values: Array) -> Blade:
    """The blade with a property that has stations of its own."""
    finer = with_stations(blade, grid)
    column: dict[str, Any] = {name: np.interp(finer.radius, grid, values)}
    return replace(finer, **column)
