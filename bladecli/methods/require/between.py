"""The resonances that a turbine meets between the rows of its schedule."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise, product

from bladecli.model import OperatingPoint
from .result import Finding


def crossings(
    hz: Mapping[OperatingPoint, Mapping[str, float]], lines: Iterable[float]
) -> Iterator[Finding]:
    """Where the speed rises with the wind, some wind holds the rotor at each speed on the way."""
    winds = sorted((point.flow, point.case.rpm, point) for point in hz if (point.flow or 0) > 0)
    for ((wind, slow, a), (more, fast, b)), line in product(pairwise(winds), lines):
        below = [{name for name, f in hz[p].items() if 60 * f < line * p.case.rpm} for p in (a, b)]
        if wind != more and slow < fast and len(below[0]) != len(below[1]):
            name = min(below[0] ^ below[1])
            yield Finding(0.0, f"{name} crosses {line:g}P between {slow:g} and {fast:g} rpm")
