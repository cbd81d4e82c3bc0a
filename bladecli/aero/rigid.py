"""The undeflected blade's loads and their integrals over the span, for many cases at once.

Near stall a section may have several solutions, and its load then jumps along the span. Halving
the cells in which a load bends sharply finds those places. Each case is refined by its own loads
alone, so it has the same totals in a map as by itself.
"""

import numpy as np

from bladecli.numerics import Array
from .bem import Airflow, BladeElements, SpanLoads

_TOLERANCE = 1.5e-4  # on Simpson's rule less the trapezoids in a cell, over the whole integral
_MOST_HALVINGS = 6


def rigid_loads(
    elements: BladeElements, speeds: Array, nose_ups: Array, flows: Array
) -> tuple[SpanLoads, Array]:
    """By case: the loads at `elements.radius`, and the integrals of their `resultants`."""
    first, last = elements.radius[[0, -1]]
    middle, half, count = (last + first) / 2, (last - first) / 2, len(speeds)

    def sampled(case: Array, radius: Array) -> tuple[SpanLoads, Array]:
        """The loads, and the integrands in the angle t of radius = middle - half cos t."""
        pose = elements.undeflected(radius, nose_ups[case])
        loads = Airflow(elements, pose, speeds[case], elements.wind(flows[case])).loads
        return loads, elements.resultants(pose, loads) * np.sqrt(
            np.abs((last - radius) * (radius - first))
        )

    t = np.arccos(np.clip((middle - elements.radius) / half, -1, 1))
    loads, values = sampled(np.arange(count)[:, None], elements.radius)
    allowed = _TOLERANCE * (np.abs(values[:2, :, 1::2]) @ np.diff(t[::2]))  # of thrust and torque
    start, width = np.tile(t[:-1:2], count), np.tile(np.diff(t[::2]), count)
    case, total = np.repeat(np.arange(count), len(t) // 2), np.zeros((4, count))
    left, centre, right = (values[..., i : len(t) - 2 + i : 2].reshape(4, -1) for i in range(3))
    for remaining in reversed(range(_MOST_HALVINGS + 1)):
        excess = np.abs(left - 2 * centre + right)[:2] * width / 12 > allowed[:, case]
        rough = excess.any(axis=0) & (remaining > 0)
        simpson = (left + 4 * centre + right) * np.where(rough, 0, width / 6)
        total += [np.bincount(case, row, count) for row in simpson]
        if not rough.any():
            break
        case, width = np.tile(case[rough], 2), np.tile(width[rough] / 2, 2)
        start = np.append(start[rough], start[rough] + width[: rough.sum()])
        left, centre, right = left[:, rough], centre[:, rough], right[:, rough]
        left, right = np.hstack([left, centre]), np.hstack([centre, right])
        centre = sampled(case, middle - half * np.cos(start + width / 2))[1]
    return loads, total
