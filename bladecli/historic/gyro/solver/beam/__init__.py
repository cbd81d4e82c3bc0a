"""The pretwisted beam under spin and precession: Sisto and Chang, chapter 4 and section 5.2."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.solver.beam.pitch import at_pitch
from bladecli.historic.gyro.solver.beam.result import BeamResult
from bladecli.historic.gyro.solver.precession import precessions
from bladecli.historic.scope import fixed_precone
from bladecli.model.deck import Deck
from bladecli.model.mode import DEFAULT_COUNT
from bladecli.model.solid import Solid
from bladecli.progress import Progress, part_of
from bladecli.rotor import notes

__all__ = ["BeamResult", "solve"]


def solve(deck: Deck, options: GyroOptions, progress: Progress) -> BeamResult:
    twisted = [_pretwisted(deck, deck.solid, p) for p in options.pretwist] if deck.solid else []
    plain = GyroOptions(elements=options.elements)
    blades = [(deck, options), *((other, plain) for other, _ in twisted)]
    jobs = [(*blade, pitch) for blade in blades for pitch in deck.rotor.pitch]
    solved = [at_pitch(*job, part_of(progress, i, len(jobs))) for i, job in enumerate(jobs)]
    pitches = len(deck.rotor.pitch)
    pretwists = [pretwist for pretwist in options.pretwist for _ in range(pitches)]
    found = min(len(case.modes) for each in solved for case in each.cases)
    warnings = notes.missing_modes(deck.mode_count or DEFAULT_COUNT, found)
    warnings += notes.unconverged(max(each.error for each in solved))
    if faults := [fault for _, fault in twisted if fault]:
        warnings += (faults[-1],)
    if precessions(options) and not any(deck.rotor.rpm) and not options.scan_rpm:
        warnings += (
            "The rotor is at rest, so precession does nothing. Give its speed, with --rpm.",
        )
    warnings += notes.first_few(warning for each in solved for warning in each.warnings)
    return BeamResult(
        options,
        deck.blade.mass_moment(),
        tuple(solved[:pitches]),
        tuple(zip(pretwists, solved[pitches:], strict=True)),
        _assumptions(deck, options),
        warnings,
    )


def _pretwisted(deck: Deck, solid: Solid, pretwist: float) -> tuple[Deck, str]:
    """The deck with this uniform pretwist from the same root, and its warning if it needs one."""
    from bladecli.section.solid import MOST_HELIX, geometry, helix_fault, solid_blade

    angles = np.interp(solid.radius, solid.radius[[0, -1]], [0.0, pretwist])
    solid = solid._replace(setting_angle=solid.setting_angle[0] + angles)
    shape = geometry(solid)
    fault = helix_fault(shape.helix)
    if shape.helix >= MOST_HELIX:
        raise deck.error("gyro.pretwist", f"at {pretwist:g} degrees, {fault}")
    warning = f"At a pretwist of {pretwist:g} degrees, {fault}" if fault else ""
    return replace(deck, blade=solid_blade(solid, shape), solid=solid, sections=()), warning


def _assumptions(deck: Deck, options: GyroOptions) -> tuple[str, ...]:
    found = ["Small motions about the undeflected blade, in a vacuum, with Coriolis forces."]
    found += notes.flap_only(deck) + fixed_precone(deck)
    if deck.rotor.root == "teetering":
        found.append(
            "Teetering: the blade is taken as hinged, as it is at odd multiples of the spin. "
            "For the loads at two per rev set rotor.root=cantilever."
        )
    if not precessions(options):
        return tuple(found)
    found.append(
        "The precession's axis crosses the shaft at the rotor's centre. Loads are those of "
        "precession alone, without air loads, weight or the steady centrifugal load."
    )
    if deck.sections:
        found.append(
            "The stress is the root's, without helical fibres, and may be higher further out. "
            "For a safety factor with the steady loads, give moments a yaw_rate."
        )
    if not all(deck.rotor.rpm):
        found.append("A rotor at rest has no stability or response to precession here.")
    return tuple(found)
