"""What an exact report says of its model."""

from __future__ import annotations

from bladecli.beam import notes
from bladecli.beam.loads import preloaded, rotor_points
from bladecli.model.deck import Deck


def theory(deck: Deck, reason: str) -> tuple[str, ...]:
    """Why the beam is the exact one, and what it still leaves out."""
    blade = deck.blade
    stiffnesses = {
        "flap shear": blade.ga_flap,
        "lag shear": blade.ga_lag,
        "torsion": blade.gj,
        "stretch": blade.ea,
    }
    rigid = [motion for motion, stiffness in stiffnesses.items() if stiffness is None]
    return (
        f"The beam is geometrically exact, since {reason}. Its sections keep their shape and warp "
        "freely, and its hub is rigid.",
        *([f"Rigid, for want of a stiffness: {', '.join(rigid)}."] if rigid else []),
        *notes.flap_only(deck),
    )


def vibration(deck: Deck, reason: str) -> tuple[str, ...]:
    """What natural modes assume."""
    found = list(theory(deck, reason))
    if deck.rotor.root == "free":
        found.append("The blade hangs freely, in a vacuum. Its six rigid motions are not listed.")
    else:
        found.append(
            "Small vibrations in a vacuum, with Coriolis forces, about the steady shape of each "
            "case. A shape is the part of the motion that is in phase with its main direction."
        )
    if deck.preload:
        found.append(
            f"The loads of load case '{deck.preload.name}' bend the blade at each speed and pitch "
            "of the rotor. They keep their size and direction as it vibrates."
        )
    if any(loading.flow is not None for loading in preloaded(deck, rotor_points(deck.rotor)[:1])):
        from bladecli.beam.air import air_notes

        found += air_notes(deck, elastic=True)
        found.append("The air sets the steady shape alone: its stiffness and damping are left out.")
    if deck.rotor.root == "teetering":
        found.append(
            "Teetering: these are the antisymmetric modes, of a hinged blade, about the shape of a "
            "clamped one. For the symmetric ones set rotor.root=cantilever."
        )
    return tuple(found)
