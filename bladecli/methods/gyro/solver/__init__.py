"""A blade on a spinning, precessing rotor, and its flutter (Sisto and Chang, NASA CR-175444).

`single` is the report's chapter 3, `beam` its chapter 4 and section 5.2, `flutter` section 5.3.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from bladecli.methods.flutter.options import FlutterOptions
from bladecli.methods.gyro.options import GyroOptions
from bladecli.methods.gyro.solver.precession import precessions
from bladecli.model.deck import Deck
from bladecli.model.features import SLENDER, Scope
from bladecli.model.progress import Progress

if TYPE_CHECKING:
    from bladecli.methods.flutter.solver import FlutterResult
    from bladecli.methods.gyro.solver.beam import BeamResult
    from bladecli.methods.gyro.solver.single import SingleResult

# The keys that each part reads, of those that not every part does.
_KEYS = {
    "single": "precession_frequency_ratio damping shape coefficients coriolis_amplitudes chart "
    "response",
    "beam": "precession_frequency_ratio damping elements pretwist resonance_order",
    "flutter": "elements",
}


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
    return Scope(frozenset({"lag", "paths"}) if result.single else SLENDER)


def solve(deck: Deck, progress: Progress) -> GyroResult:
    options = deck.options(GyroOptions)._replace(flutter=deck.given(FlutterOptions))
    parts: dict[str, Any] = {
        name: _solved(name, deck, options, progress) for name in _asked_for(options)
    }
    notes = [note for part in parts.values() for note in part.notes]
    warnings = [warning for part in parts.values() for warning in part.warnings]
    notes += _unused(options, list(parts))
    return GyroResult(tuple(dict.fromkeys(notes)), tuple(dict.fromkeys(warnings)), **parts)


def _solved(part: str, deck: Deck, options: GyroOptions, progress: Progress) -> object:
    if part == "single":
        from bladecli.methods.gyro.solver import single

        return single.solve(deck, options, progress)
    if part == "beam":
        from bladecli.methods.gyro.solver import beam

        return beam.solve(deck, options, progress)
    from bladecli.methods.flutter import solver as flutter

    return flutter.solve(deck, progress)


def _asked_for(options: GyroOptions) -> list[str]:
    flutter = ["flutter"] if options.flutter is not None else []
    if options.model == "single_mode":
        return ["single", *flutter]
    return ["beam", *flutter] if precessions(options) or not flutter else flutter


def _unused(options: GyroOptions, parts: list[str]) -> list[str]:
    """A note that names the keys which belong to a part that did not run."""
    unread = set(" ".join(_KEYS.values()).split()).difference(*(_KEYS[p].split() for p in parts))
    keys = [key for key in GyroOptions._fields if key in unread]
    given = [key for key in keys if getattr(options, key) != getattr(GyroOptions(), key)]
    return [f"Under gyro, but not used by this model: {', '.join(given)}."] if given else []
