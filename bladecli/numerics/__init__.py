"""Mathematics that knows nothing of blades."""

from .arrays import Array, Pair, distinct, first_greatest, first_true, snap, snap_parts
from .quadrature import Grid, gauss, lagrange, legendre
from .rotations import Z, about, from_z, skew, times, turned
