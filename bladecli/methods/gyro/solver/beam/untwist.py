"""A warning of the helical fibres' stress, which the stress at the root leaves out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.methods.gyro.solver.beam.result import AtPitch
from bladecli.model.deck import Deck
from bladecli.section.stress import in_section_axes
from bladecli.section.untwist import Pretwist, is_pretwisted, stress_effect


def untwist_warnings(deck: Deck, pitches: Sequence[AtPitch]) -> tuple[str, ...]:
    """Judged by the greatest stress amplitude of the run."""
    states = [
        (found.case, harmonic)
        for pitch in pitches
        for found in pitch.cases
        for precessing in found.precessing
        for harmonic in precessing.harmonics
    ]
    if not (states and deck.sections and is_pretwisted(deck.blade)):
        return ()
    flap, lag, torque = np.array([harmonic.moment for _, harmonic in states]).T
    pull = np.array([harmonic.force[2] for _, harmonic in states])
    angle = deck.blade.angle(0.0)[0] + np.radians([case.nose_up for case, _ in states])
    own = in_section_axes(pull, flap, lag, angle)
    loads = np.column_stack([0 * pull, 0 * pull, pull, -own.lag_moment, own.flap_moment, torque])
    tension = deck.blade.mass_moment(1) * np.square([case.speed for case, _ in states])
    growth = Pretwist(deck.sections, deck.under("exact").blade).at_root(loads, tension)
    effect = stress_effect(growth, deck.solid is not None)
    if effect is None:
        return ()
    check = "`strength`, with a `yaw_rate`" if deck.solid else "a `solid`, under `strength`"
    return (
        "The root stress leaves out the helical fibres of the pretwisted blade, which are "
        f"stretched as it twists. They may {effect} there. Check with {check}.",
    )
