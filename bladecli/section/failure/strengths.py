"""A material's strength against each stress, with a low default for any but `strength` itself.

The default strains lie under those of the usual glass and carbon plies, woods and foams.
"""

import math
from typing import NamedTuple

from bladecli.model import Material

_SHEAR_STRAIN = 0.005
_TRANSVERSE_STRAIN = 0.002
_FIBROUS = 0.25  # G over E. Below it, fibres kink in compression well before they would break


class Strength(NamedTuple):
    value: float
    default: str = ""  # the key that the deck left out, where the value is a low default


def strength_of(material: Material, direction: str, compressive: bool) -> Strength | None:
    """Against a stress `along` the fibres, `across` them, or in `shear`. None if it is unknown."""
    if direction == "along":
        return _along(material, compressive)
    if direction == "shear":
        given, key = material.shear_strength, "shear_strength"
    else:
        given, key = material.transverse_strength, "transverse_strength"
        given = (compressive and material.transverse_compressive_strength) or given
    if given:
        return Strength(given)
    if not (material.strength and material.shear_modulus):
        return None
    least = min(material.strength, material.compressive_strength or math.inf)
    by_von_mises = least / math.sqrt(3) if direction == "shear" else least
    if material.is_isotropic:
        return Strength(by_von_mises)
    if direction == "shear":
        return Strength(min(_SHEAR_STRAIN * material.shear_modulus, by_von_mises), key)
    across = material.transverse_modulus or min(material.modulus, 2 * material.shear_modulus)
    return Strength(min(_TRANSVERSE_STRAIN * across, by_von_mises), key)


def _along(material: Material, compressive: bool) -> Strength | None:
    if not material.strength:
        return None
    if not compressive:
        return Strength(material.strength)
    if material.compressive_strength:
        return Strength(material.compressive_strength)
    if (material.shear_modulus or math.inf) < _FIBROUS * material.modulus:
        return Strength(material.strength / 2, "compressive_strength")
    return Strength(material.strength)


def strengths(material: Material, direction: str = "along") -> tuple[float | None, float | None]:
    """The values against a positive stress, and against a negative one."""
    positive, negative = (strength_of(material, direction, sense) for sense in (False, True))
    return positive.value if positive else None, negative.value if negative else None
