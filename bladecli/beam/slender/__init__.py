"""The one finite-element assembler, shared by `modes`, `campbell`, `gyro` and `convert`.

`converged` gives a `Structure` whose mesh has refined itself, and `equal_elements` one of the
equal elements of Sisto and Chang. `Structure.integrate` takes further terms, written with
`integrate` and `total` as those in `energy` are.
"""

from bladecli.beam.slender.points import GaussPoints, integrate, total
from bladecli.beam.slender.refine import converged, equal_elements
from bladecli.beam.slender.structure import Solution, Structure

__all__ = [
    "GaussPoints",
    "Solution",
    "Structure",
    "converged",
    "equal_elements",
    "integrate",
    "total",
]
