"""All that a deck asks of one blade at one pitch."""

from __future__ import annotations

import numpy as np

from bladecli.beam.naming import shape_radii
from bladecli.historic import slender
from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.gyro.solver.beam import response, stability, vibration
from bladecli.historic.gyro.solver.beam.equations import Equations
from bladecli.historic.gyro.solver.beam.result import AtPitch, BeamCase, Precessing, Scan
from bladecli.historic.gyro.solver.beam.scan import BandSearch
from bladecli.historic.gyro.solver.beam.stability import NEUTRAL, Excitation, Resonance
from bladecli.historic.gyro.solver.precession import LONGEST_PERIOD, common_cycle, precessions
from bladecli.model.deck import Deck
from bladecli.model.mode import DEFAULT_COUNT, Mode
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Case
from bladecli.progress import Progress, part_of

_LONGEST_SCANNED = 20  # revolutions in the common period of a scan
_MOST_FOLLOWED = 30
_MOST_WORK = 3e12  # a few minutes
_EXTRA = 2  # modes kept beyond those that can resonate
_NEAR, _ON = 0.05, 1e-6  # per rev: a mode that is near a forcing frequency, and one that is on it
_LARGE = 0.15  # of the blade's length


def at_pitch(deck: Deck, options: GyroOptions, pitch: float, progress: Progress) -> AtPitch:
    cases = [deck.rotor.case(rpm, pitch) for rpm in deck.rotor.speeds_at(pitch)]
    scanned = [rpm * RAD_PER_SEC_PER_RPM for rpm in options.scan_rpm or ()]
    speeds, excitations = [*(case.speed for case in cases), *scanned], _excitations(deck, options)
    structure, count, error = _structure(deck, options, cases[0].nose_up, speeds, excitations)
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
    flexibility = vibration.tip_flexibility(structure, deck.rotor)
    return AtPitch(pitch, flexibility, tuple(found), tuple(scans), error, tuple(problem.warnings))


def _excitations(deck: Deck, options: GyroOptions) -> list[Excitation]:
    if not precessions(options):
        return []
    cycle = common_cycle(deck, options, _LONGEST_SCANNED if options.scan_rpm else LONGEST_PERIOD)
    order = options.resonance_order
    return [Excitation(each, cycle, options.damping, order) for each in precessions(options)]


def _structure(
    deck: Deck,
    options: GyroOptions,
    nose_up: float,
    speeds: list[float],
    excitations: list[Excitation],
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
        if not excitations:
            return structure, 0, error
        omega = structure.solve(top, _MOST_FOLLOWED + 1).omega
        followed = int(np.count_nonzero(omega < excitations[0].reach * top))
        if followed > _MOST_FOLLOWED:
            message = (
                f"more than {_MOST_FOLLOWED} modes are low enough to resonate up to order "
                f"{options.resonance_order}. Lower the order, the speed or the frequency ratio."
            )
            raise deck.error("gyro.resonance_order", message)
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
        modes = vibration.modes(self._equations, case.speed, max(shown, self._count))
        usable = [s for s in excitations if case.speed and s.precession.ratio(case.speed) <= 1]
        if case.speed and len(usable) < len(excitations):
            self._warn(case, "a precession faster than the spin is left out.")
        return BeamCase(case, modes[:shown], tuple(self._under(s, case, modes) for s in usable))

    def scan(self, excitation: Excitation, low: float, high: float, progress: Progress) -> Scan:
        precession = excitation.precession
        low = max(low, precession.amount if precession.is_rate else 0.0)
        if low >= high:
            message = "the precession is faster than the spin throughout. Scan higher speeds."
            raise self._deck.error("gyro.scan_rpm", message)
        search = BandSearch(self._equations, excitation, low, high, self._count)
        self._check_work(search.work, "this scan")
        bands = search.bands(progress)
        modes = (vibration.modes(self._equations, band.peak, self._count) for band in bands)
        names = tuple(_names(each, band.cause) for each, band in zip(modes, bands, strict=True))
        return Scan(precession, low, high, bands, names)

    def _under(self, excitation: Excitation, case: Case, modes: tuple[Mode, ...]) -> Precessing:
        problem = stability.reduced(self._equations, excitation, case.speed, self._count)
        self._check_work(stability.work(problem, excitation), f"{case.rpm:g} rpm")
        found = stability.free_motions(problem, excitation)
        per_rev = found.omega
        growth = found.growth if abs(found.growth) > NEUTRAL else 0.0
        resonance = stability.nearest(per_rev, excitation)
        if growth > 0:
            resonance = found.cause(excitation.cycle)
        ratio, rate = (
            excitation.precession.ratio(case.speed),
            excitation.precession.rate(case.speed),
        )
        harmonics = self._response(excitation, case, modes) if ratio else ()
        names, detuning = _names(modes, resonance), resonance.detuning(per_rev)
        return Precessing(ratio, rate, growth, resonance, names, detuning, harmonics)

    def _response(
        self, excitation: Excitation, case: Case, modes: tuple[Mode, ...]
    ) -> tuple[response.ResponseHarmonic, ...]:
        for mode in modes:
            per_rev = mode.omega / case.speed
            if not per_rev:
                self._warn(case, f"nothing holds {mode.name}, so there is no periodic response.")
                return ()
            for forcing in response.forcing_frequencies(excitation.cycle):
                found = f"{mode.name} is at {per_rev:.4g} per rev and is forced at {forcing:.4g}"
                if abs(per_rev - forcing) < _ON and not excitation.decay:
                    self._warn(case, f"{found}, so its response has no bound. Give `damping`.")
                    return ()
                if abs(per_rev - forcing) < _NEAR:
                    self._warn(case, f"{found}, so its response depends on `damping`.")
        ratio = excitation.precession.ratio(case.speed)
        harmonics = response.response(
            self._deck, self._equations, case, ratio, excitation.cycle, excitation.decay
        )
        if sum(np.abs(each.tip[:2]).max() for each in harmonics) > _LARGE * self._deck.blade.length:
            self._warn(case, "the tip moves too far for linear theory, so the response is rough.")
        return harmonics

    def _check_work(self, work: float, what: str) -> None:
        if work > _MOST_WORK:
            message = (
                f"the Floquet analysis of {what} would take too long. Lower the order, narrow "
                "`scan_rpm`, use fewer `elements`, or give a simpler frequency ratio."
            )
            raise self._deck.error("gyro.resonance_order", message)

    def _warn(self, case: Case, what: str) -> None:
        self.warnings.append(f"At {case.rpm:g} rpm and pitch {case.pitch:g}, {what}")


def _names(modes: tuple[Mode, ...], resonance: Resonance) -> tuple[str, str]:
    return modes[resonance.first].name, modes[resonance.second].name
