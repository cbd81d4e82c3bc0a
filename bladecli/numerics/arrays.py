"""The array type, and the removal of round-off."""

from typing import Any, TypeAlias

import numpy as np

# The element type is left open: numpy's stubs lose it at every other operation.
Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
Pair: TypeAlias = tuple[Array, Array]


def snap(values: Array, scale: float | Array | None = None, noise: float = 1e-10) -> Array:
    """Zero whatever is below `noise` times `scale`, which is by default the largest value."""
    if scale is None:
        scale = float(np.abs(values).max(initial=0.0))
    return np.where(np.abs(values) <= noise * scale, 0.0, values)


def distinct(values: Array) -> Array:
    """The sorted values without repeats. `np.unique` would import numpy.ma, at 15 ms."""
    ordered = np.sort(values)
    return np.asarray(ordered[np.diff(ordered, prepend=-np.inf) > 0])


def first_true(flags: Array) -> int | None:
    """The index of the first that is true, if any is."""
    return int(flags.argmax()) if flags.any() else None


def first_greatest(values: Array, noise: float = 1e-9) -> int:
    """The index of the greatest value; the first, of those that differ only by round-off."""
    return int((values >= values.max() - noise * np.abs(values).max()).argmax())


def snap_parts(values: Array, scale: float | Array) -> Array:
    """`snap`, on the real and the imaginary parts apart."""
    return np.asarray(snap(values.real, scale) + 1j * snap(values.imag, scale))
