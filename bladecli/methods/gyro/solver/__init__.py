"""A blade on a spinning, precessing rotor, and its flutter (Sisto and Chang, NASA CR-175444).

`single` is their chapter 3, `beam` their chapter 4 and section 5.2, `flutter` section 5.3.
Each is imported only if the deck asks for it.
"""

from __future__ import annotations

from collections.abc import Set
from typing import TYPE_CHECKING, Any, NamedTuple

from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.gyro.options import GyroOptions
from bladecli.methods.gyro.solver.precession import precessions
from bladecli.model.deck import Deck
from bladecli.model.features import SLENDER, Scope
from bladecli.model.mode import Mode
from bladecli.model.progress import Progress

if TYPE_CHECKING:
    from bladecli.methods.flutter.solver import FlutterResult
    from bladecli.methods.gyro.solver.beam import BeamResult
    from bladecli.methods.gyro.solver.single import SingleResult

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

    def parts(self) -> list[tuple[str, Any]]:
        """The parts that were solved, by name."""
        named = (("single", self.single), ("beam", self.beam), ("flutter", self.flutter))
        return [(name, part) for name, part in named if part is not None]


def scope(result: GyroResult) -> Scope:
    """What every part that ran uses, with the modes of all."""
    uses: Set[str] = SLENDER
    modes: list[Mode] = []
    if result.single:
        from bladecli.methods.gyro.solver.single.scope import USES

        uses = USES
    if result.beam:
        from bladecli.methods.gyro.solver import beam

        uses = beam.uses(result.beam.options)
        modes += [mode for case in result.beam.cases for mode in case.modes]
    if result.flutter:
        from bladecli.methods.flutter import solver as flutter

        own = flutter.scope(result.flutter)
        uses, modes = uses & own.uses, [*modes, *own.modes]
    return Scope(uses, modes)


def solve(deck: Deck, progress: Progress) -> GyroResult:
    options = deck.options(GyroOptions)._replace(flutter=deck.given(FlutterOptions))
    result = GyroResult(notes=(), warnings=())
    if options.model == "single_mode":
        from bladecli.methods.gyro.solver import single

        result = result._replace(single=single.solve(deck, options, progress))
    elif precessions(options) or options.flutter is None:
        from bladecli.methods.gyro.solver import beam

        result = result._replace(beam=beam.solve(deck, options, progress))
    if options.flutter is not None:
        from bladecli.methods.flutter import solver as flutter

        result = result._replace(flutter=flutter.solve(deck, progress))
    parts = [part for part in (result.single, result.beam, result.flutter) if part]
    notes = [*(note for part in parts for note in part.notes), *_unused(options, result)]
    warnings = [warning for part in parts for warning in part.warnings]
    return result._replace(
        notes=tuple(dict.fromkeys(notes)), warnings=tuple(dict.fromkeys(warnings))
    )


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
