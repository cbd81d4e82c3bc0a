"""The options of `multipath`. The original's cards are named beside them."""

from __future__ import annotations

from typing import NamedTuple

STAGES = ("determinants", "modes", "frequencies", "shapes")  # ISTAGE 1 to 4
DEFAULT_COUNT = 10
MOST_ITERATIONS = 100


class MultipathOptions(NamedTuple):
    """Frequencies are in rad/s."""

    stage: str = "modes"
    most: int | None = None  # NF: how many modes
    start: float = 0.0  # H1
    step: float | None = None  # H, which only the table of determinants uses
    end: float | None = None  # H2
    frequencies: tuple[float, ...] = ()  # FREQEN
    iterations: int = 2  # ITR
    semichord: float = 1.0  # SCH
    line_plots: bool = False  # IPLOT
    characters: str = " .*"  # BLANK, DOT, STAR
    brief: bool = False
