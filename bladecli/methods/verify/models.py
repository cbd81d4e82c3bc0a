"""The models on which methods are compared: slender ones, and the exact beam cut down to them.

One slender model always has the frequencies that `modes --theory slender` gives. The cut-down beam
is linearised about its unloaded shape, under the tension alone, without Coriolis forces or the
rotary inertia of bending. Its elements, kinematics and inertia terms are still its own.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.beam.equations import Balance
from bladecli.beam.naming import shape_radii
from bladecli.beam.shape import bent_shape, small_motions
from bladecli.beam.steady import Steady
from bladecli.historic.scope import flap_and_twist, has_bend_twist
from bladecli.model import Blade, Case, Deck, Mode, OperatingPoint, PointMass, Rotor
from bladecli.model.features import features_of
from bladecli.rotor.forcing import forcing
from bladecli.rotor.linear import linear_model
from bladecli.rotor.loads import preloaded
from bladecli.rotor.state import EXTRA_MODES, converged
from bladecli.rotor.vibration import vibration

_BENDING_METHODS = ("freq", "intmat", "influence")
_RARE_FEATURES = ("precone", "coupling", "tension_radius", "rotary_inertia")
_FREE_TO_TWIST = "the blade twists freely, without inertia"
CUT_DOWN = (
    "The exact beam with the slender one's physics: straight and unloaded but for its tension, "
    "without shear, offsets, precone, rotary inertia or Coriolis forces."
)
_SLOPES = [3, 4]


class CommonModel(NamedTuple):
    """A blade and rotor with only what a group of methods have in common."""

    name: str
    assumptions: str
    blade: Blade
    rotor: Rotor
    skipped: dict[str, str]  # the reason, by method


def common_models(deck: Deck) -> list[CommonModel]:
    rotor, rare = replace(deck.rotor, pitch_spring=None), _rare_features(deck)
    blade = deck.blade.joined()
    if blade is None:
        reason = "it takes one beam, and the blade stands on load paths."
        skipped = dict.fromkeys(_BENDING_METHODS, reason)
        assumptions = "Every motion and path." + _also(rare)
        return [CommonModel("coupled", assumptions, deck.blade, rotor, skipped)]
    flat = replace(rotor, precone=0.0)
    models = [] if blade.ei_lag is None else [_flap_and_lag(blade, flat)]
    models.append(_flap_only(blade, flat))
    # Joining drops a stiffness that only the path, or only the blade, has.
    whole = blade if blade.directions == deck.blade.directions else deck.blade
    if {"torsion", "axial"}.intersection(whole.directions):
        assumptions = "Bending with torsion, stretch and the offset of the centre of gravity."
        skipped = dict.fromkeys(_BENDING_METHODS, "it has neither torsion nor stretch.")
        models.append(CommonModel("all motions", assumptions + _also(rare), whole, rotor, skipped))
    elif in_bending := rare | _offset_masses(whole):
        models.append(_whole_bending(whole, rotor, in_bending))
    return models


def _rare_features(deck: Deck) -> dict[str, str]:
    """The words, by name, for what the deck holds and only the whole model takes in full."""
    features = features_of(deck)
    return {name: features[name] for name in _RARE_FEATURES if name in features}


def _offset_masses(blade: Blade) -> dict[str, str]:
    """A point mass off the axis moves along the span as the blade lags, even without torsion."""
    acts = blade.ei_lag is not None and any(point.cg_offset for point in blade.point_masses)
    return {"cg_offset": "the offsets of point masses"} if acts else {}


def _also(features: dict[str, str]) -> str:
    return f" Also {'; '.join(features.values())}." if features else ""


def _flap_and_lag(blade: Blade, rotor: Rotor) -> CommonModel:
    model = replace(
        blade.flap_only(), ei_lag=blade.ei_lag, ei_cross=blade.ei_cross, twist=blade.twist
    )
    rest = "torsion and stretch are rigid"
    if has_bend_twist(blade):
        model = replace(
            model, gj=blade.gj, coupling_flap=blade.coupling_flap, coupling_lag=blade.coupling_lag
        )
        rest = _FREE_TO_TWIST
    assumptions = f"Flap and lag bending, coupled by twist and pitch; {rest}."
    return CommonModel("coupled", assumptions, model, rotor, {"influence": "it is flap only."})


def _flap_only(blade: Blade, rotor: Rotor) -> CommonModel:
    model = flap_and_twist(blade)
    rest = f"; {_FREE_TO_TWIST}" if has_bend_twist(model) else ""
    assumptions = f"Bending out of plane with ei_flap as given; twist and pitch do not enter{rest}."
    flapping = replace(rotor, pitch=rotor.pitch[:1], lag_hinge=False, lag_spring=0.0, schedule=())
    return CommonModel("flap only", assumptions, model, flapping, {})


def _whole_bending(blade: Blade, rotor: Rotor, features: dict[str, str]) -> CommonModel:
    lacking = dict.fromkeys(_BENDING_METHODS, tuple(features.values()))
    lacking["freq"] = tuple(words for name, words in features.items() if name != "precone")
    skipped = {m: f"its modes leave out {'; '.join(own)}." for m, own in lacking.items() if own}
    assumptions = "Bending; torsion and stretch are rigid." + _also(features)
    return CommonModel("all motions", assumptions, blade, rotor, skipped)


def common_deck(deck: Deck) -> Deck:
    """A slender deck without the offsets and the precone, whose steady loads only one beam has."""
    blade = deck.blade.joined() or deck.blade
    points = tuple(
        PointMass(p.radius, p.mass, inertia_chord=p.inertia_chord, inertia_normal=p.inertia_normal)
        for p in blade.point_masses
    )
    return replace(
        deck,
        blade=replace(blade, cg_offset=np.zeros(()), point_masses=points),
        rotor=replace(deck.rotor.without_flow(), precone=0.0, pitch_spring=None),
        theory="slender",
        preload=None,
    )


def cut_down_modes(deck: Deck, case: Case, count: int) -> tuple[Mode, ...]:
    """`deck` is a `common_deck`."""
    radii, loading = shape_radii(deck.blade, count), preloaded(deck, [OperatingPoint(case)])[0]
    beam = converged(deck, [loading], count + EXTRA_MODES)[0]
    loads = forcing(deck, beam, loading)
    shape = bent_shape(beam, np.zeros(len(beam.stiffness)), loads.pitch)
    balance, motions = Balance(beam, shape, loads), small_motions(beam, shape)
    balance.moment[:] = balance.root_moment[:] = balance.gyroscopic[:] = 0.0
    for matrix in (balance.mass, balance.softening):
        matrix[:, _SLOPES] = matrix[:, :, _SLOPES] = 0.0
    state = Steady(balance, motions, balance.stiffness(motions))
    return vibration(linear_model(state), count + EXTRA_MODES).modes(count, radii)
