"""Finite elements of the slender, Euler-Bernoulli beam, for every method that uses them.

`converged` gives a `Structure` of hp elements, which have refined their own sizes and degrees,
and `equal_elements` one of the equal cubic elements of Sisto and Chang. `Structure.integrate`
takes further terms, written over `GaussPoints` as those in `energy` are.
"""

from .energy import GaussPoints
from .structure import Solution, Structure, converged, equal_elements

__all__ = ["GaussPoints", "Solution", "Structure", "converged", "equal_elements"]
