"""The requirements on natural frequencies, from `modes` with as many modes as they need."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from bladecli.methods.campbell.lines import PerRevLines
from bladecli.methods.campbell.options import CampbellOptions
from bladecli.methods.table import campbell, modes
from bladecli.model import DEFAULT_COUNT, Deck, Mode, OperatingPoint, limits
from bladecli.rotor.loads import points_at, rotor_points, stated_points
from bladecli.rotor.notes import missing_modes
from .between import crossings
from .growth import GrowthChecks
from .options import FrequencyLimits, RequireOptions
from .result import Analyses, Finding, NotEvaluatedError

_TEETERING = (
    "A teetering rotor's hinged modes are held against all lines but the even ones, and its "
    "cantilever modes against all but the odd ones."
)


class _Needs(NamedTuple):
    """What the modes at one operating point must include."""

    names: frozenset[str] = frozenset()
    hz: float = 0.0  # a mode at or above this; any higher one is further from every line

    def met_by(self, found: Sequence[Mode]) -> bool:
        return self.names <= {mode.name for mode in found} and found[-1].hz >= self.hz


class _Spectra(NamedTuple):
    modes: dict[OperatingPoint, tuple[Mode, ...]]  # the lowest, with none missing between them
    shortfall: str  # why a mode that is needed may exist and not be among them


class ModalChecks:
    """One set of modes serves the named frequencies and the resonance margin."""

    def __init__(self, deck: Deck, options: RequireOptions, analyses: Analyses) -> None:
        self._deck, self._analyses = deck, analyses
        self._directions = deck.blade.directions
        self._named = [each for each in options.frequency if each.direction in self._directions]
        diagram, margin = deck.options(CampbellOptions), options.resonance_margin
        if margin and margin.per_rev:
            diagram = diagram._replace(per_rev=margin.per_rev)
        self._lines, self._asked = diagram.lines(deck.rotor), diagram.per_rev
        self._operating = operating_points(deck) if margin else ()

    def frequency(self, wanted: FrequencyLimits) -> Iterator[Finding]:
        if wanted.direction not in self._directions:
            fault = f"the blade is rigid in {wanted.direction}, so it has no {wanted.mode}."
            raise NotEvaluatedError(f"{fault} Give it that stiffness, or name another mode.")
        spectra, ranks = self._spectra, set()
        for point in stated_points(self._deck):
            names = [mode.name for mode in spectra.modes[point]]
            if wanted.mode not in names:
                why = spectra.shortfall or "the blade has no more. Name another mode."
                absent = f"{wanted.mode} is not among the {len(names)} modes found"
                raise NotEvaluatedError(f"at {point}, {absent}: {why}")
            ranks.add(rank := names.index(wanted.mode))
            yield Finding(spectra.modes[point][rank].hz, str(point))
        if len(ranks) > 1:
            yield from self._tracked(wanted.mode, spectra, max(ranks) + 1)

    def _tracked(self, name: str, spectra: _Spectra, count: int) -> Iterator[Finding]:
        """A mixed mode may take another's name as the pitch grows, so its curve is held too."""
        deck = self._deck
        if len(set(deck.rotor.rpm)) == 1 and not deck.rotor.schedule:
            renamed = f"{name} is another mode at another pitch, as modes are named by direction."
            self._analyses.record("frequency", warnings=[f"{renamed} Limit its neighbours too."])
            return
        result = self._analyses.attempt(campbell, replace(deck, mode_count=count))
        by_case = {point.case: own for point, own in spectra.modes.items()}
        for point, found in zip(rotor_points(deck.rotor), result.cases, strict=True):
            own = spectra.modes.get(point, by_case[point.case])
            named = next(mode.hz for mode in own if mode.name == name)
            for mode in found.modes:
                if mode.name == name and abs(mode.hz - named) > 1e-3 * named:
                    yield Finding(mode.hz, f"{point}, as campbell tracks it")

    def resonance_margin(self, growth: GrowthChecks) -> Iterator[Finding]:
        deck, lines = self._deck, self._lines
        if not self._operating:
            raise NotEvaluatedError(_no_operating_speed(deck))
        speeds = ", ".join(dict.fromkeys(f"{point.case.rpm:g}" for point in self._operating))
        own, of_whirls = (", ".join(f"{line:g}" for line in each) for each in lines)
        notes = [f"The lines are {own} per rev, at {speeds} rpm."]
        notes += [f"The whirls are held against {of_whirls} per rev."] * bool(of_whirls)
        self._analyses.record("resonance_margin", notes)
        if deck.support.is_flexible or deck.drive_train.is_flexible:
            yield from growth.support_margins({at.case.rpm for at in self._operating}, self._asked)
        if deck.rotor.root != "teetering":
            yield from self._margins(self._spectra, lines)
            return
        self._analyses.record("resonance_margin", [_TEETERING])
        if hinged := tuple(line for line in lines.own if line % 2 != 0):
            yield from self._margins(self._spectra, PerRevLines(hinged))
        if clamped := tuple(line for line in lines.own if line % 2 != 1):
            rotor = replace(deck.rotor, root="cantilever", flap_spring=0.0)
            spectra = _solved(replace(deck, rotor=rotor), self._line_needs(), self._analyses)
            yield from self._margins(spectra, PerRevLines(clamped), "cantilever ")

    def _margins(self, spectra: _Spectra, lines: PerRevLines, kind: str = "") -> Iterator[Finding]:
        """In percent of the line, as in `campbell`."""
        for point in self._operating:
            own, per_second = spectra.modes[point], point.case.rpm / 60
            if spectra.shortfall and own[-1].hz < lines.highest * per_second:
                message = f"the {len(own)} modes found all lie below {lines.highest:g} per rev"
                raise NotEvaluatedError(f"{message}: {spectra.shortfall}")
            for margin in (each for mode in own for each in lines.margins(mode, point)):
                case = f"{kind}{margin.mode} and {margin.nearest:g}P at {point}"
                yield Finding(round(abs(margin.percent), 7), case)
        hz = {at: {kind + m.name: m.hz for m in spectra.modes[at]} for at in self._operating}
        yield from crossings(hz, lines.on_the_blade())

    def _line_needs(self) -> dict[OperatingPoint, _Needs]:
        return {at: _Needs(hz=self._lines.highest * at.case.rpm / 60) for at in self._operating}

    @cached_property
    def _spectra(self) -> _Spectra:
        needs, names = self._line_needs(), frozenset(each.mode for each in self._named)
        for point in stated_points(self._deck) if names else ():
            needs[point] = needs.get(point, _Needs())._replace(names=names)
        highest = max((each.number for each in self._named), default=1)
        return _solved(self._deck, needs, self._analyses, highest * len(self._directions))


def _solved(
    deck: Deck, needs: dict[OperatingPoint, _Needs], analyses: Analyses, guess: int = 0
) -> _Spectra:
    """The number of modes is doubled until they meet every need, or there are no more."""
    rotor, shortfall = deck.rotor.following(tuple(needs)), ""
    count = min(max(guess, DEFAULT_COUNT), limits.MODES)
    result = analyses.attempt(modes, replace(deck, rotor=rotor, mode_count=count))
    while True:
        found = {p: own.modes for p, own in zip(rotor_points(rotor), result.cases, strict=True)}
        if all(len(found[p]) < count or need.met_by(found[p]) for p, need in needs.items()):
            break
        if count == limits.MODES:
            shortfall = f"the limit is {limits.MODES} modes. Require less."
            break
        more = min(2 * count, limits.MODES)
        try:
            result = analyses.attempt(modes, replace(deck, rotor=rotor, mode_count=more))
        except NotEvaluatedError as error:
            shortfall = f"with {more} modes, {error}"
            break
        count = more
    of_count = missing_modes(count, min(map(len, found.values())))  # which no user asked for
    analyses.record(modes.name, result.notes, [w for w in result.warnings if w not in of_count])
    return _Spectra(found, shortfall)


def operating_points(deck: Deck) -> tuple[OperatingPoint, ...]:
    """Those at which the rotor dwells. A list of speeds is a sweep, and one must be named."""
    if deck.rotor.root == "free":
        return ()
    if deck.rotor.schedule or len(set(deck.rotor.rpm)) == 1:
        if deck.operating_rpm and not points_at(deck, deck.operating_rpm):
            return ()
        return tuple(point for point in stated_points(deck) if point.case.rpm)
    speed = deck.operating_rpm or deck.stated_rpm
    return tuple(points_at(deck, speed)) if speed else ()


def _no_operating_speed(deck: Deck) -> str:
    if not any(deck.rotor.rpm):
        return "the rotor is at rest. Give its speed, as rotor.rpm."
    if deck.rotor.schedule:
        return "the schedule never runs at campbell.operating_rpm. Give a speed within it."
    return "the rotor has several speeds. Name the operating one as campbell.operating_rpm."
