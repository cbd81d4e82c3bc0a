"""A section's size against the span, which shows lengths that are given in two units."""

from __future__ import annotations

from bladecli.errors import InputError, Place
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array

# The greatest size over the span. A fan's or a ship's blade reaches about 2.
_SLENDER, _STUBBY, _ABSURD = 1 / 300, 3, 30


def check_size(
    what: str, sizes: Array, radius: Array, place: Place, units: Units
) -> tuple[str, ...]:
    """Refuse `sizes` that no blade of these radii has, and return a warning of unlikely ones."""
    size, span = float(sizes.max()), float(radius[-1] - radius[0])
    if _SLENDER * span <= size <= _STUBBY * span:
        return ()
    message = (
        f"a {what} of {size:g} is out of proportion to the blade's length of {span:g}. "
        f"Give the {what} and the radii both in {'metres' if units.name == 'si' else 'inches'}."
    )
    if size > _ABSURD * span:
        raise InputError(message, place)
    return (place.say(message),)
