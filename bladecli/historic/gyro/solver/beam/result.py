"""What the beam model finds."""

from __future__ import annotations

from typing import NamedTuple

from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.solver.beam.response import ResponseHarmonic
from bladecli.historic.gyro.solver.beam.scan import UnstableBand
from bladecli.historic.gyro.solver.beam.stability import NEUTRAL, Resonance
from bladecli.historic.gyro.solver.precession import Precession
from bladecli.model.mode import Mode
from bladecli.model.rotor import Case
from bladecli.numerics.arrays import Array


class Precessing(NamedTuple):
    """The blade at one speed under one precession."""

    ratio: float
    rate: float  # rad/s
    growth: float  # per radian of spin, of the least stable free motion; 0 if within `NEUTRAL`
    resonance: Resonance  # the cause of the growth, or else the nearest
    modes: tuple[str, str]  # the names of its two modes
    detuning: float  # per rev: their frequencies' sum less its multiple
    harmonics: tuple[ResponseHarmonic, ...]  # none where nothing bounds the response

    @property
    def stable(self) -> bool:
        return self.growth <= NEUTRAL


class BeamCase(NamedTuple):
    case: Case
    modes: tuple[Mode, ...]
    precessing: tuple[Precessing, ...] = ()


class Scan(NamedTuple):
    precession: Precession
    low: float  # rad/s; above the deck's if the precession would outrun the spin there
    high: float
    bands: tuple[UnstableBand, ...]
    modes: tuple[tuple[str, str], ...]  # the names of each band's two modes, at its peak


class AtPitch(NamedTuple):
    """One blade at one pitch."""

    pitch: float
    flexibility: Array | None  # flap and lag of the tip at rest, per unit of each force there
    cases: tuple[BeamCase, ...]
    scans: tuple[Scan, ...] = ()
    error: float = 0.0  # the largest estimated relative error of a frequency
    warnings: tuple[str, ...] = ()


class BeamResult(NamedTuple):
    options: GyroOptions
    mass: float
    pitches: tuple[AtPitch, ...]
    pretwisted: tuple[tuple[float, AtPitch], ...]  # the solid with each pretwist, at each pitch
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def cases(self) -> tuple[BeamCase, ...]:
        return tuple(case for pitch in self.pitches for case in pitch.cases)
