"""Mathematics that knows nothing of blades."""

from bladecli.numerics.arrays import Array, Pair, distinct, first_greatest, first_true, snap, snap_parts
from bladecli.numerics.quadrature import Grid, gauss, lagrange, legendre
from bladecli.numerics.rotations import Z, about, from_z, skew, times, turned, twist_angles
