"""The `campbell` block."""

from __future__ import annotations

from typing import NamedTuple


class CampbellOptions(NamedTuple):
    operating_rpm: float | None = None
    per_rev: tuple[float, ...] = tuple(map(float, range(1, 11)))
