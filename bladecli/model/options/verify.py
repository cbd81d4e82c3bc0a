"""The `verify` block."""

from __future__ import annotations

from typing import NamedTuple


class VerifyOptions(NamedTuple):
    tolerance: float = 0.05  # the largest spread that passes, in percent
