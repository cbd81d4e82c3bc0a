"""What a deck holds that a historic method cannot model: reduced, named in a report, or refused.

Torsion without inertia carries no torque, so it is condensed out of the section's stiffness:
`Blade.free_to_twist`. The result is not linear between stations, though EI, GJ and the coupling
are. So a method keeps the coupled table, and condenses at the points where it samples that.
"""

from collections.abc import Set
from dataclasses import replace

from bladecli.model import Blade, Deck
from bladecli.model.features import omitted
from bladecli.rotor.notes import flap_only

_TAKE_PATHS = "`multipath`, `modes` or `campbell`"
_OF_SECTIONS = {"lag", "torsion", "axial", "cg_offset", "coupling", "tension_radius", "trapeze"}
_OF_SECTIONS |= {"rotary_inertia", "section_inertia", "shear", "centres", "matrices", "flow"}


def left_out(deck: Deck, uses: Set[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The assumption and the warning that name what the deck holds and a method does not use.

    A paper's simpler sections are an assumption. Another mounting, axis or load is a warning.
    """
    rest = omitted(deck, {*uses, "damping", "dampers"})  # only `stability` takes those
    assumed = "; ".join(words for name, words in rest.items() if name in _OF_SECTIONS)
    warned = "; ".join(words for name, words in rest.items() if name not in _OF_SECTIONS)
    note = f"In the deck, but not in this method: {assumed}. `verify` measures the difference."
    warning = f"This method leaves out {warned}. `modes` and `moments` take the whole blade."
    return (note,) * bool(assumed), (warning,) * bool(warned)


def single_beam(deck: Deck, command: str, instead: str = _TAKE_PATHS) -> Blade:
    """The blade as one beam from hub to tip, for a method that knows no load paths."""
    blade = deck.blade.joined()
    if blade is None:
        fault = f"`{command}` takes one beam from hub to tip, and this blade stands on load paths."
        raise deck.place(f"{deck.description}.paths").error(f"{fault} Use {instead}.")
    return blade


def fixed_precone(deck: Deck) -> tuple[str, ...]:
    note = "Precone is a fixed tilt; the steady bending that it causes is left out."
    return (note,) if deck.rotor.precone else ()


def free_vibration(deck: Deck) -> tuple[str, ...]:
    """What natural modes assume of this deck, by any method that takes precone and hinges."""
    teetering = "Teetering: these are the antisymmetric modes, of a hinged blade."
    symmetric = f"{teetering} For the symmetric ones set rotor.root=cantilever."
    return (
        "Small vibrations in a vacuum, without shear deformation or Coriolis coupling.",
        *flap_only(deck),
        *fixed_precone(deck),
        *[symmetric] * (deck.rotor.root == "teetering"),
    )


def has_bend_twist(blade: Blade) -> bool:
    """Whether bending twists the blade."""
    in_lag = blade.ei_lag is not None and blade.coupling_lag.any()
    return blade.gj is not None and bool(blade.coupling_flap.any() or in_lag)


def flap_and_twist(blade: Blade) -> Blade:
    """The blade in flap only, with its `gj` and `coupling_flap` if flap bending twists it."""
    coupled = replace(blade.flap_only(), gj=blade.gj, coupling_flap=blade.coupling_flap)
    return coupled if has_bend_twist(coupled) else blade.flap_only()
