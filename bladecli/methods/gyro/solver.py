"""A blade on a spinning, precessing rotor, and its flutter (Sisto and Chang, NASA CR-175444).

`single` is their chapter 3, `beam` their chapter 4 and section 5.2, `flutter` section 5.3.
"""

from collections.abc import Iterator, Set
from typing import Any, NamedTuple

from bladecli.historic.gyro.beam import solver as beam
from bladecli.historic.gyro.beam.solver import BeamResult
from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.single import solver as single
from bladecli.historic.gyro.single.solver import SingleResult
from bladecli.methods.flutter import solver as flutter
from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.flutter.solver import FlutterResult
from bladecli.model import RAD_PER_SEC_PER_RPM, Case, Deck
from bladecli.model.features import FEATURES, SLENDER
from bladecli.progress import Progress

# The keys that only some parts read.
_EITHER_MODEL = {"precession_frequency_ratio", "damping"}
_SINGLE_KEYS = _EITHER_MODEL | {"shape", "coefficients", "coriolis_amplitudes", "chart", "response"}
_BEAM_KEYS = _EITHER_MODEL | {"elements", "pretwist", "resonance_order"}


class GyroResult(NamedTuple):
    """A part is None where the deck does not ask for it."""

    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    single: SingleResult | None = None
    beam: BeamResult | None = None
    flutter: FlutterResult | None = None

    def verdicts(self) -> Iterator[tuple[Case, bool | None]]:
        """Whether each case is stable under each precession. None is for one that was left out."""
        for setting in self.single.settings if self.single else ():
            for own in setting.cases:
                yield from ((own.case, v and bool(v.stable)) for v in own.verdicts)
        if self.beam:
            asked = len(self.beam.options.precessions)
            for found in self.beam.cases:
                yield from ((found.case, bool(under.stable)) for under in found.precessing)
                yield from [(found.case, None)] * (len(found.precessing) < asked)

    def bands(self) -> Iterator[tuple[float, float]]:
        """Of unstable speed, in rpm."""
        for setting in self.single.settings if self.single else ():
            yield from (band.rpm for own in setting.bands for band in own)
        for pitch in self.beam.pitches if self.beam else ():
            for band in (band for scan in pitch.scans for band in scan.bands):
                yield band.low / RAD_PER_SEC_PER_RPM, band.high / RAD_PER_SEC_PER_RPM

    def parts(self) -> list[tuple[str, Any]]:
        """The parts that were solved, by name."""
        named = (("single", self.single), ("beam", self.beam), ("flutter", self.flutter))
        return [(name, part) for name, part in named if part is not None]


def uses(result: GyroResult) -> Set[str]:
    """Of the model of precession. `flutter` answers for itself."""
    if result.single:
        return {"lag", "paths", "schedule", "coupling"}
    if not result.beam:
        return FEATURES.keys()
    # The forces of precession leave out the rotary inertia of point masses.
    return SLENDER - {"rotary_inertia"} if result.beam.options.precessions else SLENDER


def solve(deck: Deck, progress: Progress) -> GyroResult:
    options, flutters = deck.options(GyroOptions), deck.given(FlutterOptions) is not None
    result = GyroResult(notes=(), warnings=())
    if options.model == "single_mode":
        result = result._replace(single=single.solve(deck.slender(), options, progress))
    elif options.precessions or not flutters:
        result = result._replace(beam=beam.solve(deck.slender(), options, progress))
    if flutters:
        result = result._replace(flutter=flutter.solve(deck, progress))
    notes = dict.fromkeys(note for _, part in result.parts() for note in part.notes)
    warnings = dict.fromkeys(text for _, part in result.parts() for text in part.warnings)
    return result._replace(notes=(*notes, *_unused(options, result)), warnings=tuple(warnings))


def _unused(options: GyroOptions, result: GyroResult) -> list[str]:
    """A note that names the keys which belong to a part that did not run."""
    unread = _SINGLE_KEYS | _BEAM_KEYS
    if result.single:
        unread -= _SINGLE_KEYS
    if result.beam:
        unread -= _BEAM_KEYS
    if result.flutter and result.flutter.elements == options.elements:
        unread -= {"elements"}
    values = zip(GyroOptions._fields, options, GyroOptions(), strict=True)
    given = [key for key, value, default in values if key in unread and value != default]
    return [f"Under gyro, but not used by this model: {', '.join(given)}."] if given else []
