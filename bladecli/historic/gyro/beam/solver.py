"""The pretwisted beam under spin and precession: Sisto and Chang, chapter 4 and section 5.2."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bladecli.beam.naming import shape_radii
from bladecli.historic import slender
from bladecli.historic.gyro.options import LONGEST_PERIOD, GyroOptions, Precession, common_cycle
from bladecli.historic.scope import fixed_precone
from bladecli.model import DEFAULT_COUNT, RAD_PER_SEC_PER_RPM, Case, Deck, Mode, Solid
from bladecli.numerics import Array
from bladecli.progress import Progress, part_of
from bladecli.rotor import notes
from bladecli.section.solid import MOST_HELIX, geometry, helix_fault, solid_blade
from . import response, stability
from .equations import Equations, coupled_modes, orders, tip_flexibility
from .response import ResponseHarmonic
from .stability import NEUTRAL, BandSearch, Excitation, Resonance, UnstableBand

_LONGEST_SCANNED = 20  # revolutions in the common period of a scan
_MOST_FOLLOWED = 30
_MOST_WORK = 3e12  # a few minutes
_EXTRA = 2  # modes kept beyond those that can resonate
_NEAR, _ON = 0.05, 1e-6  # per rev: a mode that is near a forcing frequency, and one that is on it
_LARGE = 0.15  # of the blade's length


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


def at_pitch(deck: Deck, options: GyroOptions, pitch: float, progress: Progress) -> AtPitch:
    cases = [deck.rotor.case(rpm, pitch) for rpm in deck.rotor.speeds_at(pitch)]
    scanned = [rpm * RAD_PER_SEC_PER_RPM for rpm in options.scan_rpm or ()]
    speeds, excitations = [*(case.speed for case in cases), *scanned], _excitations(deck, options)
    reach = excitations[0].reach if excitations else 0.0
    structure, count, error = _structure(deck, options, cases[0].nose_up, speeds, reach)
    problem = _Problem(deck, Equations(structure, deck.rotor.precone, max(speeds)), count)
    found = []
    parts = 1 + len(excitations) if scanned else 1
    for case in cases:
        found.append(problem.case(case, excitations))
        progress(len(found), len(cases) * parts)
    scans = [
        problem.scan(excitation, scanned[0], scanned[1], part_of(progress, i, parts))
        for i, excitation in enumerate(excitations if scanned else [], 1)
    ]
    flexibility = tip_flexibility(structure, deck.rotor)
    return AtPitch(pitch, flexibility, tuple(found), tuple(scans), error, tuple(problem.warnings))


def _excitations(deck: Deck, options: GyroOptions) -> list[Excitation]:
    if not options.precessions:
        return []
    cycle = common_cycle(deck, options, _LONGEST_SCANNED if options.scan_rpm else LONGEST_PERIOD)
    order = options.resonance_order
    return [Excitation(each, cycle, options.damping, order) for each in options.precessions]


def _structure(
    deck: Deck, options: GyroOptions, nose_up: float, speeds: list[float], reach: float
) -> tuple[slender.Structure, int, float]:
    """The structure, how many modes its stability needs, and the error of its frequencies."""
    blade, count = deck.blade, deck.mode_count or DEFAULT_COUNT
    radii, top = shape_radii(blade, count), max(speeds)
    while True:
        if options.elements:
            structure = slender.equal_elements(blade, deck.rotor, nose_up, options.elements, radii)
            error = 0.0
        else:
            structure, ends = slender.converged(blade, deck.rotor, nose_up, speeds, count, radii)
            error = max(float(solution.error[:count].max()) for solution in ends.values())
        if not reach:
            return structure, 0, error
        omega = structure.solve(top, _MOST_FOLLOWED + 1).omega
        followed = int(np.count_nonzero(omega < reach * top))
        if followed > _MOST_FOLLOWED:
            raise deck.place("gyro.resonance_order").error(
                f"more than {_MOST_FOLLOWED} modes are low enough to resonate up to order "
                f"{options.resonance_order}. Lower the order, the speed or the frequency ratio."
            )
        if options.elements or followed <= count:
            return structure, followed + _EXTRA, error
        count = followed


class _Problem:
    """Solves cases and scans on one set of equations, and gathers their warnings."""

    def __init__(self, deck: Deck, equations: Equations, count: int) -> None:
        self._deck, self._equations, self._count = deck, equations, count
        self.warnings: list[str] = []

    def case(self, case: Case, excitations: list[Excitation]) -> BeamCase:
        shown = self._deck.mode_count or DEFAULT_COUNT
        modes = coupled_modes(self._equations, case.speed, max(shown, self._count))
        usable = [s for s in excitations if case.speed and s.precession.ratio(case.speed) <= 1]
        if case.speed and len(usable) < len(excitations):
            self._warn(case, "a precession faster than the spin is left out.")
        return BeamCase(case, modes[:shown], tuple(self._under(s, case, modes) for s in usable))

    def scan(self, excitation: Excitation, low: float, high: float, progress: Progress) -> Scan:
        precession = excitation.precession
        low = max(low, precession.amount if precession.is_rate else 0.0)
        if low >= high:
            message = "the precession is faster than the spin throughout. Scan higher speeds."
            raise self._deck.place("gyro.scan_rpm").error(message)
        search = BandSearch(self._equations, excitation, low, high, self._count)
        self._check_work(search.work, "this scan")
        bands = search.bands(progress)
        modes = (coupled_modes(self._equations, band.peak, self._count) for band in bands)
        names = tuple(_names(each, band.cause) for each, band in zip(modes, bands, strict=True))
        return Scan(precession, low, high, bands, names)

    def _under(self, excitation: Excitation, case: Case, modes: tuple[Mode, ...]) -> Precessing:
        problem = stability.reduced(self._equations, excitation, case.speed, self._count)
        self._check_work(stability.work(problem, excitation), f"{case.rpm:g} rpm")
        found = stability.free_motions(problem, excitation)
        per_rev = found.omega
        growth = found.growth if abs(found.growth) > NEUTRAL else 0.0
        nearest = stability.nearest(per_rev, excitation)
        resonance = found.cause(excitation.cycle) if growth > 0 else nearest
        ratio = excitation.precession.ratio(case.speed)
        rate = excitation.precession.rate(case.speed)
        harmonics = self._response(excitation, case, modes) if ratio else ()
        detuning = float(per_rev[resonance.first] + per_rev[resonance.second]) - resonance.per_rev
        names = _names(modes, resonance)
        return Precessing(ratio, rate, growth, resonance, names, detuning, harmonics)

    def _response(
        self, excitation: Excitation, case: Case, modes: tuple[Mode, ...]
    ) -> tuple[response.ResponseHarmonic, ...]:
        cycle, decay = excitation.cycle, excitation.decay
        for mode in modes:
            per_rev = mode.omega / case.speed
            if not per_rev:
                self._warn(case, f"nothing holds {mode.name}, so there is no periodic response.")
                return ()
            for forcing in (n / cycle.revolutions for n in orders(cycle, 2) if n):
                found = f"{mode.name} is at {per_rev:.4g} per rev and is forced at {forcing:.4g}"
                if abs(per_rev - forcing) < _ON and not decay:
                    self._warn(case, f"{found}, so its response has no bound. Give `damping`.")
                    return ()
                if abs(per_rev - forcing) < _NEAR:
                    self._warn(case, f"{found}, so its response depends on `damping`.")
        ratio = excitation.precession.ratio(case.speed)
        harmonics = response.response(self._deck, self._equations, case, ratio, cycle, decay)
        if sum(np.abs(each.tip[:2]).max() for each in harmonics) > _LARGE * self._deck.blade.length:
            self._warn(case, "the tip moves too far for linear theory, so the response is rough.")
        return harmonics

    def _check_work(self, work: float, what: str) -> None:
        if work > _MOST_WORK:
            raise self._deck.place("gyro.resonance_order").error(
                f"the Floquet analysis of {what} would take too long. Lower the order, narrow "
                "`scan_rpm`, use fewer `elements`, or give a simpler frequency ratio."
            )

    def _warn(self, case: Case, what: str) -> None:
        self.warnings.append(f"At {case.rpm:g} rpm and pitch {case.pitch:g}, {what}")


def _names(modes: tuple[Mode, ...], resonance: Resonance) -> tuple[str, str]:
    return modes[resonance.first].name, modes[resonance.second].name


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
    if options.precessions and not any(deck.rotor.rpm) and not options.scan_rpm:
        warnings += ("The rotor is at rest, so precession does nothing. Give a speed, by --rpm.",)
    warnings += notes.first_few(warning for each in solved for warning in each.warnings)
    own, others = tuple(solved[:pitches]), tuple(zip(pretwists, solved[pitches:], strict=True))
    mass = deck.blade.mass_moment()
    return BeamResult(options, mass, own, others, _assumptions(deck, options), warnings)


def _pretwisted(deck: Deck, solid: Solid, pretwist: float) -> tuple[Deck, str]:
    """The deck with this uniform pretwist from the same root, and its warning if it needs one."""

    angles = np.interp(solid.radius, solid.radius[[0, -1]], [0.0, pretwist])
    solid = solid._replace(setting_angle=solid.setting_angle[0] + angles)
    shape = geometry(solid)
    fault = helix_fault(shape.helix)
    if shape.helix >= MOST_HELIX:
        raise deck.place("gyro.pretwist").error(f"at {pretwist:g} degrees, {fault}")
    warning = f"At a pretwist of {pretwist:g} degrees, {fault}" if fault else ""
    return replace(deck, blade=solid_blade(solid, shape), solid=solid, sections=()), warning


def _assumptions(deck: Deck, options: GyroOptions) -> tuple[str, ...]:
    found = ["Small motions about the undeflected blade, in a vacuum, with Coriolis forces."]
    found += notes.flap_only(deck) + fixed_precone(deck)
    if deck.rotor.root == "teetering":
        fault = "Teetering: the blade is taken as hinged, as it is at odd multiples of the spin."
        found.append(f"{fault} For the loads at two per rev set rotor.root=cantilever.")
    if not options.precessions:
        return tuple(found)
    found.append(
        "The precession's axis crosses the shaft at the rotor's centre. Loads are those of "
        "precession alone, without air loads, weight or the steady centrifugal load."
    )
    if deck.sections:
        fault = "The stress is the root's, without helical fibres, and may be higher further out."
        found.append(f"{fault} For a safety factor with the steady loads, give moments a yaw_rate.")
    if not all(deck.rotor.rpm):
        found.append("A rotor at rest has no stability or response to precession here.")
    return tuple(found)
