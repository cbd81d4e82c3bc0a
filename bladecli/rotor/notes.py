"""The assumptions and warnings that several methods have in common."""

import math
from collections.abc import Iterable, Iterator

from bladecli.model import RAD_PER_SEC_PER_RPM, Deck, HasModes
from .liquid import has_planform
from .loads import air_notes, preloaded, rotor_points

PROMISE = 1e-4  # the relative error that no converged frequency should exceed
_UNRESOLVED = 1e-4  # of the strain energy
_LIGHT_WIND = 5.0  # m/s
_MOST_WARNINGS = 8


def of_the_beam(deck: Deck, rigid_hub: bool = True) -> tuple[str, ...]:
    """What the beam takes as given."""
    stiffnesses = {"flap shear": "ga_flap", "lag shear": "ga_lag", "torsion": "gj", "stretch": "ea"}
    given = {name for member in deck.blade.members for name in member.columns()}
    rigid = [motion for motion, name in stiffnesses.items() if name not in given]
    paths = "The load paths are clamped at the hub, and meet the blade in a rigid clevis."
    return (
        "The beam is geometrically exact. Its sections keep their shape and warp freely"
        + (", and its hub is rigid." if rigid_hub else "."),
        *([paths] if deck.blade.paths else []),
        *([f"Rigid, for want of a stiffness: {', '.join(rigid)}."] if rigid else []),
        *flap_only(deck),
    )


def of_vibration(deck: Deck) -> tuple[str, ...]:
    """What natural modes assume."""
    found = [*of_the_beam(deck), *of_liquid(deck)]
    medium = "liquid" if deck.air.is_liquid else "vacuum"
    if deck.rotor.root == "free":
        found.append(
            f"The blade hangs freely, in a {medium}. Its six rigid motions are not listed."
        )
    else:
        found.append(
            f"Small vibrations in a {medium}, with Coriolis forces, about the steady shape of each "
            "case. The modes are complex, and their in-phase component is shown."
        )
    if deck.preload:
        found.append(
            f"The loads of load case '{deck.preload.name}' bend the blade at each speed and pitch "
            "of the rotor. They keep their size and direction as it vibrates."
        )
    if of_air := air_notes(deck, preloaded(deck, rotor_points(deck.rotor)[:1])):
        found += of_air
        found.append("The air sets the steady shape alone: its stiffness and damping are left out.")
    if deck.rotor.root == "teetering":
        found.append(
            "Teetering: these are the antisymmetric modes, of a hinged blade, about the shape of a "
            "clamped one. For the symmetric ones set rotor.root=cantilever."
        )
    return tuple(found)


def of_liquid(deck: Deck) -> tuple[str, ...]:
    """What the added mass assumes. A blade without a chord is refused."""
    if not deck.air.is_liquid:
        return ()
    if not has_planform(deck):
        raise deck.place(f"{deck.description}.chord").error(
            "this is missing, and a liquid's added mass goes by the chord. Give it, or `aero`."
        )
    note = (
        "The liquid adds a flat plate's mass to each strip, normal to its chord. Without tip flow, "
        "a blade five chords long comes out about 7 % low in flap. Buoyancy is left out."
    )
    guessed = not (deck.aero or deck.sections or deck.pitch_axis is not None)
    return note, *["The blade's axis is taken to be at the quarter chord."] * guessed


def flap_only(deck: Deck) -> tuple[str, ...]:
    note = "The blade has no ei_lag, so it is flap only: twist and pitch do not enter."
    return (note,) if deck.blade.ei_lag is None else ()


def changing_names(cases: Iterable[HasModes]) -> tuple[str, ...]:
    """A note, if the modes of these cases do not all bear the same names in the same order."""
    note = (
        "Each case names its modes afresh, by their energy, so a name may pass from one curve to "
        "another. Campbell follows modes by shape."
    )
    return (note,) if len({tuple(mode.name for mode in one.modes) for one in cases}) > 1 else ()


def missing_modes(asked: int, found: int) -> tuple[str, ...]:
    warning = (
        f"Only {found} of the {asked} modes were found: the blade's mass moves in no more "
        "ways, or the rest lie millions of times higher."
    )
    return (warning,) if found < asked else ()


def unconverged(error: float) -> tuple[str, ...]:
    warning = f"The frequencies have not converged to 0.01 %: they may err by {100 * error:.1g} %."
    return (warning,) if error > PROMISE else ()


def first_few(warnings: Iterable[str]) -> tuple[str, ...]:
    """The first few different ones, and a count of the rest."""
    different = tuple(dict.fromkeys(warnings))
    if len(different) <= _MOST_WARNINGS + 1:
        return different
    more = f"There are {len(different) - _MOST_WARNINGS} more warnings like these."
    return (*different[:_MOST_WARNINGS], more)


def unresolved(error: float) -> tuple[str, ...]:
    warning = f"The mesh has not converged: the deflections may err by {100 * error:.1g} %."
    return (warning,) if error > _UNRESOLVED else ()


def of_load_cases(deck: Deck) -> Iterator[str]:
    """Winds and yaw rates that look like slips."""
    for loads in deck.load_cases:
        if loads.wind and 0 < (speed := abs(loads.wind.speed) * deck.units.metres) < _LIGHT_WIND:
            yield (
                f"The wind of load case '{loads.name}' is only {speed:.2g} m/s. "
                f"Its speed is read in {deck.units.length.lower()}/s."
            )
    yawed = {loads.name: loads for loads in deck.load_cases if loads.yaw_rates}
    for name, loads in yawed.items():
        rate, spin = loads.yaw_rates[0], max(loads.rpm or deck.rotor.rpm) * RAD_PER_SEC_PER_RPM
        if not spin:
            yield f"Load case '{name}' is at rest, so its yaw_rate adds no load. Give it an rpm."
        elif rate > spin / 2:
            yield (
                f"The yaw_rate of load case '{name}' is read as {rate:g} rad/s, which is over half "
                f"the spin. If it is in deg/s, give {math.radians(rate):.3g}."
            )
