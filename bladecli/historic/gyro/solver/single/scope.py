"""What the single mode refuses, and what its report must say that it assumed."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.solver.precession import (
    LONGEST_PERIOD,
    Cycle,
    common_cycle,
    precessions,
)
from bladecli.historic.gyro.solver.single.coefficients import ModalIntegrals
from bladecli.historic.gyro.solver.single.response import Motion
from bladecli.historic.scope import single_beam
from bladecli.model import limits
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck

_MOST_SPECTRA = 10_000  # each counted once for every revolution of the common period
_SPECTRA_IN_A_SEARCH = 20
_MOST_CHART_WORK = 100_000_000  # points times revolutions
_LEAST_ROW = 400  # a row of the chart costs as much as this many points
_MOST_STEPS = 1_000_000
_MOST_CORIOLIS = 10
_POOR_SHAPE = 0.1  # the fraction by which it overstates the frequency


def clamped_beam(deck: Deck) -> Blade:
    if deck.rotor.root != "cantilever":
        message = (
            f"the single mode's shapes are clamped at the root, and this one is {deck.rotor.root}. "
            "Use `gyro.model: beam`."
        )
        raise deck.error("rotor.root", message)
    yielding = {
        "rotor.flap_spring": deck.rotor.flap_spring,
        "rotor.lag_hinge": deck.rotor.lag_hinge,
        "rotor.lag_spring": deck.rotor.lag_spring,
    }
    for key, given in yielding.items():
        if given:
            message = (
                "the single mode's shapes are clamped at the root, and this lets the root turn. "
                "Use `gyro.model: beam`."
            )
            raise deck.error(key, message)
    return single_beam(deck, "single_mode", "`gyro.model: beam`")


def usable_cycle(deck: Deck, options: GyroOptions) -> Cycle:
    """The common cycle. Hill's matrix grows with it, and with the precession's frequency."""
    nu = options.precession_frequency_ratio
    if nu and options.coriolis_amplitudes:
        message = (
            "the Coriolis tongues are for steady precession. "
            "Remove this, or set `precession_frequency_ratio: 0`."
        )
        raise deck.error("gyro.coriolis_amplitudes", message)
    return common_cycle(deck, options, int(LONGEST_PERIOD * min(2 / (1 + nu), 1)))


def check_size(deck: Deck, options: GyroOptions, cycle: Cycle) -> None:
    """Refuse, before it starts, a run that would take many minutes."""
    pitches, speeds, count = len(deck.rotor.pitch), len(deck.rotor.rpm), len(precessions(options))
    spectra = count * (speeds + _SPECTRA_IN_A_SEARCH if options.precession_rate else 1)
    spectra += _SPECTRA_IN_A_SEARCH if options.damping else 0
    too_many = pitches * spectra * cycle.revolutions > _MOST_SPECTRA
    if too_many or pitches * speeds * count > limits.CASES:
        message = (
            f"{speeds} speeds, {pitches} pitches and {count} precessions, over a period of "
            f"{cycle.revolutions} revolutions, are too many for the single mode. Use fewer."
        )
        raise deck.error("gyro", message)
    if options.chart:
        across, rows = len(options.chart.a0), pitches * len(options.chart.precession_ratio)
        work = max(across, _LEAST_ROW) * rows * cycle.revolutions
        if across * rows > limits.CHART_POINTS or work > _MOST_CHART_WORK:
            message = (
                f"a chart of this size for each of {pitches} pitches, over a period of "
                f"{cycle.revolutions} revolutions, is too large. Use fewer points."
            )
            raise deck.error("gyro.chart", message)


def check_coriolis(deck: Deck, options: GyroOptions, q3: float) -> None:
    size = q3 * math.hypot(*options.coriolis_amplitudes or ())
    if size > _MOST_CORIOLIS:
        message = (
            f"q3 times this amplitude is {size:.3g}, and the equation needs it to be small. "
            f"Give A and B in the deck's length, so that it is at most {_MOST_CORIOLIS}."
        )
        raise deck.error("gyro.coriolis_amplitudes", message)


def check_response(deck: Deck, options: GyroOptions, motions: Sequence[Motion]) -> None:
    if options.response and not motions:
        message = (
            "a response needs a precession and a rotor that turns faster than it. "
            "Give `precession_ratio` or `precession_rate`, and `rotor.rpm`."
        )
        raise deck.error("gyro.response", message)
    if (steps := sum(motion.steps for motion in motions)) > _MOST_STEPS:
        message = (
            f"the {len(motions)} responses take {steps} steps in time, and the limit is "
            f"{_MOST_STEPS}. Use fewer revolutions or cases, or a faster rotor."
        )
        raise deck.error("gyro.response", message)


def shape_warning(modal: ModalIntegrals, options: GyroOptions) -> tuple[str, ...]:
    """A warning where the cosine is far from this blade's own first mode."""
    excess = modal.frequency / modal.closer_frequency - 1
    if options.shape != "cosine" or "a0" in dict(options.coefficients) or excess < _POOR_SHAPE:
        return ()
    return (
        f"The assumed shape suits this blade badly: its frequency at rest is {excess:.0%} too high "
        "or more, and so are the unstable speeds. Use the beam model.",
    )


def assumptions(deck: Deck, blade: Blade, options: GyroOptions) -> tuple[str, ...]:
    shape = "4 s^3 - 3 s^2" if options.shape == "shrouded" else "1 - cos(pi s/2)"
    notes = [
        f"The blade bends normal to its chord alone, in the assumed shape {shape}, where s runs "
        "from 0 at the root to 1 at the tip. That overstates its frequency, and misses the "
        "resonances that join two modes: confirm a stable verdict with the beam model.",
        "Theta is the angle turned, eps the precession rate over the spin speed, and u the tip "
        "deflection. A0 is the square of the blade's frequency per rev.",
    ]
    if blade.ei_lag is None:
        notes.append("The blade is flap only, so its chord is taken to lie in the rotor's plane.")
    elif np.ptp(blade.free_to_twist().principal().twist) > 1e-9:
        notes.append(
            "Pretwist is left out: the setting angle is the mean angle of the principal axes, "
            "weighted by bending energy."
        )
    if options.coefficients:
        names = ", ".join(name for name, _ in options.coefficients)
        notes.append(f"Given in the deck, in place of the blade's own: {names}.")
    return tuple(notes)
