"""Signs of the usual confusions: radians for degrees, I for EI, and lengths in the wrong unit."""

import numpy as np

from bladecli.errors import Place
from bladecli.model import Blade, Units
from bladecli.numerics import Array

# Of the length. Pounds for mass are 386 times too much; in SI, beams of unit size must pass.
_MOST_SAG = {"si": 20.0, "ips": 0.25}
_SLIGHT_TWIST = 0.8  # degrees
_STEEPEST_TWIST = 1.6  # just over a right angle in radians, as at a propeller's root
# The greatest size over the span. A fan's or a ship's blade reaches about 2.
_SLENDER, _STUBBY, _ABSURD = 1 / 300, 3, 30


def twist_warnings(blade: Blade) -> list[str]:
    """A constant twist is a setting, however small. One that varies so little is in radians."""
    slight = blade.ei_lag is not None and 0 < np.ptp(blade.twist) < _SLIGHT_TWIST
    message = "the twist changes by less than a degree. It is read in degrees, not radians."
    return [message] if slight else []


def typed_twist_warnings(blade: Blade) -> list[str]:
    """The same, and of a propeller's twist in radians, which may change by more."""
    largest = np.abs(blade.twist).max()
    if blade.ei_lag is None or np.ptp(blade.twist) < _SLIGHT_TWIST or largest > _STEEPEST_TWIST:
        return twist_warnings(blade)
    return [f"the twist is {largest:.3g} at most. It is read in degrees, not radians."]


def stiffness_warnings(blade: Blade) -> list[str]:
    swapped = blade.ei_lag is not None and np.mean(blade.ei_lag < blade.ei_flap / 1.5) > 0.5
    message = "the blade is stiffer in flap than in lag. Check that the two are not swapped."
    return [message] if swapped else []


def table_warnings(blade: Blade, units: Units) -> list[str]:
    """Every warning about properties that were typed."""
    warnings = typed_twist_warnings(blade) + stiffness_warnings(blade)
    sag = blade.mass_moment() * units.gravity * blade.length**2 / (8 * float(blade.ei_flap.max()))
    if sag > _MOST_SAG[units.name]:
        per_length = "in kg/m" if units.name == "si" else "in lbf s^2/in^2 (`weight` takes lb/in)"
        warnings.append(
            f"clamped, the blade would sag by {sag:.2g} times its length under its own weight. "
            f"Check that ei_flap is E times I, and that mass is {per_length}."
        )
    if blade.gj is not None and not (blade.inertia_chord + blade.inertia_normal).any():
        warnings.append(
            "gj is given without inertia_chord or inertia_normal, which torsion modes need."
        )
    return warnings


def plate_warnings(blade: Blade) -> tuple[str, ...]:
    """By the chord; or else by the width of a rectangle with the blade's radius of gyration."""
    at = blade.at(np.linspace(blade.root, blade.tip, 65)[1::2])
    if at.chord is not None:
        width = float(at.chord.mean())
    elif at.ei_lag is not None and at.ea is not None and at.mass.all():
        width = float(
            np.sqrt(12 * np.minimum(at.inertia_normal / at.mass, at.ei_lag / at.ea)).mean()
        )
    else:
        return ()
    warning = (
        f"the blade is only {blade.length / (width or 1):.2g} times as long as it is wide, so it "
        "is more a plate than a beam. Any beam theory may be off by 10 % or more, above all in "
        "torsion. Check it with a shell or solid model."
    )
    return (warning,) if blade.mass.any() and blade.length < 4 * width else ()


def check_size(what: str, sizes: Array, radius: Array, place: Place, units: Units) -> None:
    """Refuse `sizes` that no blade of these radii has, and warn of unlikely ones."""
    size, span = float(sizes.max()), float(radius[-1] - radius[0])
    if _SLENDER * span <= size <= _STUBBY * span:
        return
    message = (
        f"a {what} of {size:g} is out of proportion to the blade's length of {span:g}. "
        f"Give the {what} and the radii both in {'metres' if units.name == 'si' else 'inches'}."
    )
    if size > _ABSURD * span:
        raise place.error(message)
    place.warn(message)
