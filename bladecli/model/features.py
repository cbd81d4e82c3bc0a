"""What a deck holds beyond a plain cantilever, so that nothing is dropped in silence.

Each solver and writer declares the features that it uses, and `omitted` gives the rest. The
features are found from the fields of the model's records. So a new field is a feature of its own,
and is reported by all that have never heard of it, until it is listed here.
"""

from collections.abc import Iterator, Set
from dataclasses import fields
from typing import NamedTuple

import numpy as np

from .deck import Deck


class Feature(NamedTuple):
    words: str  # as a report names it
    fields: str  # of the blade, or of `point`, `rotor` or `deck`; any one of them brings it
    part_of: str = ""  # it has no effect without this feature, and goes unnamed where that is


FEATURES = {
    "precone": Feature("precone", "rotor.precone"),
    "lag": Feature("lag bending, twist and pitch", "ei_lag ei_cross"),
    "torsion": Feature("torsion", "gj"),
    "axial": Feature("axial stretch", "ea"),
    "cg_offset": Feature("the offset of the centre of gravity", "cg_offset point.cg_offset"),
    "coupling": Feature(
        "the elastic coupling of torsion", "coupling_flap coupling_lag coupling_axial", "torsion"
    ),
    "tension_radius": Feature("the stiffening of torsion by tension", "tension_radius", "torsion"),
    "trapeze": Feature("the stiffening of torsion by stretch", "trapeze_stiffness", "torsion"),
    "rotary_inertia": Feature(
        "the rotary inertia of point masses", "point.inertia_flap point.inertia_lag"
    ),
    "paths": Feature("load paths", "paths"),
    "hinge": Feature("the hinge at the root", "rotor.root"),
    "lag_hinge": Feature("the lag hinge", "rotor.lag_hinge", "lag"),
    "flap_spring": Feature("the root's flap spring", "rotor.flap_spring"),
    "lag_spring": Feature("the root's lag spring", "rotor.lag_spring", "lag"),
    "pitch_spring": Feature("the root's pitch spring", "rotor.pitch_spring"),
    "shear": Feature("shear deformation", "ga_flap ga_lag"),
    "section_inertia": Feature("the rotary inertia of bending", "inertia_chord inertia_normal"),
    "curved_axis": Feature("prebend and sweep", "prebend sweep"),
    "centres": Feature(
        "the offsets between the sections' centres",
        "tension_offset tension_above shear_offset shear_above cg_above "
        "point.cg_above point.cg_outboard",
    ),
    "matrices": Feature(
        "the matrices' couplings with shear", "stiffness_matrix mass_matrix", "shear"
    ),
    "damping": Feature("structural damping", "rotor.damping_ratio rotor.stiffness_damping"),
    "dampers": Feature("the dampers at the hinges", "rotor.flap_damper rotor.lag_damper"),
    "schedule": Feature("the pairing of speed and pitch by the schedule", "rotor.schedule"),
    "preload": Feature("the preload", "deck.preload"),
    "liquid": Feature("the liquid's added mass", "deck.liquid"),
    "flow": Feature("the air loads along the schedule", "deck.flow"),
}
ROOT = frozenset({"hinge", "lag_hinge", "flap_spring", "lag_spring"})
BENDING = frozenset({"lag", "precone", "paths", "schedule"}) | ROOT
SLENDER = BENDING | {"torsion", "axial", "cg_offset", "coupling", "tension_radius"}
SLENDER |= {"rotary_inertia"}

# Every method either uses these, or has no need of them.
_PLAIN = (
    "radius mass ei_flap twist chord point_masses point.radius point.mass point.inertia_chord "
    "point.inertia_normal rotor.rpm rotor.pitch rotor.blades rotor.twist_sense"
)
_LISTED = set(" ".join([_PLAIN, *(feature.fields for feature in FEATURES.values())]).split())


def features_of(deck: Deck) -> dict[str, str]:
    """The words for each feature that the deck holds, by its name."""
    given = set(_given(deck))
    found = {name: f for name, f in FEATURES.items() if given.intersection(f.fields.split())}
    acting = {name: f.words for name, f in found.items() if f.part_of in ("", *found)}
    return acting | {name: f"`{name}`" for name in sorted(given - _LISTED)}


def omitted(deck: Deck, uses: Set[str]) -> dict[str, str]:
    """The words for each feature that the deck holds and `uses` does not, by its name."""
    rest = {name: words for name, words in features_of(deck).items() if name not in uses}
    parts = {name for name, feature in FEATURES.items() if feature.part_of in rest}
    return {name: words for name, words in rest.items() if name not in parts}


def _given(deck: Deck) -> Iterator[str]:
    """The fields that differ from their defaults."""
    for beam in deck.blade.members:
        for name in (field.name for field in fields(beam)):
            value = getattr(beam, name)
            if value.any() if isinstance(value, np.ndarray) else value:
                yield name
        for point in beam.point_masses:
            yield from (f"point.{name}" for name, value in point._asdict().items() if value)
    rotor = deck.rotor
    yield from (f"rotor.{f.name}" for f in fields(rotor) if getattr(rotor, f.name) != f.default)
    if deck.air.is_liquid:
        yield "deck.liquid"
    if deck.preload:
        yield "deck.preload"
    if deck.aero and any(point.flow is not None for point in rotor.schedule):
        yield "deck.flow"
