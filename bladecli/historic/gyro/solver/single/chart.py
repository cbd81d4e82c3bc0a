"""The stability chart: Floquet's growth over a grid of a0 and precession ratio."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from bladecli.historic.gyro.options import ChartOptions
from bladecli.historic.gyro.solver.single.equations import HillEquation
from bladecli.historic.gyro.solver.single.hill_growth import growth_rows
from bladecli.numerics.arrays import Array
from bladecli.progress import Progress

NEUTRAL = 1e-6  # on an edge, growth is the square root of the error in the trace


class Chart(NamedTuple):
    a0: Array
    ratio: Array
    growth: Array  # (ratio, a0): per radian of spin and net of damping; 0 where stable

    @property
    def unstable_points(self) -> int:
        return int(np.count_nonzero(self.growth))


def chart(equation: HillEquation, grid: ChartOptions, progress: Progress) -> Chart:
    a0, ratio, damping = np.array(grid.a0), np.array(grid.precession_ratio), equation.damping
    growth, done = np.empty((len(ratio), len(a0))), 0
    for rows in growth_rows(equation.series(ratio), a0 - damping**2):
        growth[done : done + len(rows)] = np.where(rows > damping + NEUTRAL, rows - damping, 0.0)
        done += len(rows)
        progress(done, len(ratio))
    return Chart(a0, ratio, growth)
