"""The flow at an operating point, and the air loads on strips that are each a cascade."""

import math
from typing import NamedTuple

import numpy as np

from bladecli.aero.cascade import Cascade, strip_coefficients
from bladecli.aero.kernel import BladeRow
from bladecli.errors import SolutionError
from bladecli.model import RAD_PER_SEC_PER_RPM, Air, Case, Deck
from bladecli.numerics import Array
from .options import FlutterOptions

# At 90 degrees each blade lies in the wake of the one ahead, and the theory has no answer.
MOST_STAGGER = 88.0
_DIGITS = 5  # at the highest frequency; there are more at the frequencies of the modes


class Flow(NamedTuple):
    """One operating point."""

    case: Case
    axial_speed: float
    tip_mach: float  # relative to the blade

    def speed_at(self, radius: Array) -> Array:
        """The speed of the air relative to the blade."""
        return np.asarray(np.hypot(self.axial_speed, self.case.speed * radius))


class Inflow(NamedTuple):
    """How the flow changes with speed at one pitch: its tip angle is fixed, or its axial speed."""

    deck: Deck
    options: FlutterOptions
    pitch: float
    tip_angle: float  # degrees from the spin axis

    def flows(self) -> list[Flow]:
        """At each tip Mach number, or else at each of the rotor's speeds: slowest first."""
        if self.options.tip_mach:
            return [self.at_mach(mach) for mach in self.options.tip_mach]
        return [self._at_rpm(rpm) for rpm in sorted(set(self.deck.rotor.speeds_at(self.pitch)))]

    def at_mach(self, tip_mach: float) -> Flow:
        relative, axial = tip_mach * self.deck.air.sound_speed, self.options.axial_speed
        if axial is None:
            axial = relative * math.sin(math.radians(90 - self.tip_angle))
        if axial > relative:
            raise self.deck.place(f"{self.options.key}.axial_speed").error(
                f"found {axial:g}, but at tip Mach {tip_mach:g} the whole relative speed is "
                f"{relative:.5g}. Lower it, or raise `tip_mach`."
            )
        rpm = math.sqrt(relative**2 - axial**2) / self.deck.blade.tip / RAD_PER_SEC_PER_RPM
        return Flow(self.deck.rotor.case(rpm, self.pitch), axial, tip_mach)

    def _at_rpm(self, rpm: float) -> Flow:
        case, axial = self.deck.rotor.case(rpm, self.pitch), self.options.axial_speed
        tangential = case.speed * self.deck.blade.tip
        if axial is None and self.tip_angle <= 0:
            raise self.deck.place(f"{self.options.key}.tip_flow_angle").error(
                "a flow along the spin axis does not follow from a rotor speed. "
                "Give `tip_mach` or `axial_speed`."
            )
        if axial is None:
            axial = tangential * math.tan(math.radians(90 - self.tip_angle))
        if not (axial or tangential):
            raise self.deck.place(f"{self.options.key}.tip_mach").error(
                "at 0 rpm no air flows past the blade. Give `tip_mach`, or rotor speeds above zero."
            )
        return Flow(case, axial, math.hypot(axial, tangential) / self.deck.air.sound_speed)


class AirStrips(NamedTuple):
    """Arrays are by strip. Angles are in degrees from the spin axis."""

    edges: Array
    radius: Array
    chord: Array
    setting: Array  # of the chord, which may lie in the plane of rotation or beyond it
    pitch_chord: Array
    axis: Array  # the elastic axis, in chords from the leading edge
    tip_setting: float

    @property
    def stagger(self) -> Array:
        return np.asarray(np.clip(self.setting, -MOST_STAGGER, MOST_STAGGER))


def cut(deck: Deck, options: FlutterOptions, nose_up: float, count: int) -> AirStrips:
    """The strips at one pitch."""
    blade = deck.blade
    edges = np.linspace(blade.root, blade.tip, count + 1)
    radius = (edges[:-1] + edges[1:]) / 2
    chord = _chord_at(deck, radius)
    angle = blade.interpolate(blade.twist, np.append(radius, blade.tip)) + nose_up
    angle = (angle + 180) % 360 - 180
    # A turbine is a fan's mirror image. Plunge and pitch both change sign, so no load does.
    setting = 90 - angle if angle.mean() >= 0 else 90 + angle
    pitch_chord = 2 * np.pi * radius / (blade_count(deck, options) * chord)
    axis = _elastic_axis(deck, options, radius, chord)
    return AirStrips(edges, radius, chord, setting[:-1], pitch_chord, axis, float(setting[-1]))


def blade_count(deck: Deck, options: FlutterOptions) -> float:
    """The number of blades: not a whole one, if it follows from the spacing at mid radius."""
    if options.blades or not options.pitch_chord:
        return float(options.blades or 1)
    middle = (deck.blade.root + deck.blade.tip) / 2
    chord = float(_chord_at(deck, np.array([middle]))[0])
    return 2 * math.pi * middle / (options.pitch_chord * chord)


def check_subsonic(deck: Deck, options: FlutterOptions, strips: AirStrips, flow: Flow) -> None:
    """Refuse a flow that reaches Mach 1 anywhere on a strip."""
    if flow.tip_mach < 1:
        return
    mach = flow.speed_at(strips.edges[1:]) / deck.air.sound_speed
    first = int(np.argmax(mach >= 1 - 1e-12))
    raise deck.place(f"{options.key}.tip_mach" if options.tip_mach else "rotor.rpm").error(
        f"at tip Mach {flow.tip_mach:.4g}, the strip at radius {strips.radius[first]:.4g} reaches "
        f"Mach {mach[first]:.4g}. The cascade theory is subsonic: keep the tip below Mach 1."
    )


def _chord_at(deck: Deck, radius: Array) -> Array:
    blade, key = deck.blade, f"{deck.description}.chord"
    if blade.chord is None:
        raise deck.place(key).error("flutter needs a chord, and this blade has none. Give `chord`.")
    chord = blade.interpolate(blade.chord, radius)
    if (chord <= 0).any():
        where = radius[chord <= 0][0]
        message = f"flutter needs a chord along the whole blade; at radius {where:g} it is 0."
        raise deck.place(key).error(f"{message} Give one above zero.")
    return chord


def _elastic_axis(deck: Deck, options: FlutterOptions, radius: Array, chord: Array) -> Array:
    if options.elastic_axis:
        return np.asarray(np.interp(radius, deck.stations, options.elastic_axis))
    if not deck.sections:
        raise deck.place(f"{options.key}.elastic_axis").error(
            "this is missing, and the blade has no sections to show where the air loads act. "
            "Give the elastic axis in chords from the leading edge, such as 0.25."
        )
    # Found from the centre of gravity, it is the very axis whose plunge is taken.
    centre = np.array([section.properties.mass_centre[0] for section in deck.sections])
    return np.asarray(deck.blade.interpolate(centre + deck.blade.cg_offset, radius) / chord)


class CascadeLoads:
    """Q(omega, phase) at one operating point, for frequencies up to `highest`.

    `cases` is about how many pairs of the two will be asked for.
    """

    def __init__(
        self, strips: AirStrips, products: Array, flow: Flow, air: Air, highest: float, cases: int
    ) -> None:
        speed = flow.speed_at(strips.radius)
        self.mach: Array = speed / air.sound_speed
        k_per_omega = strips.chord / (2 * speed)
        self._axes, self._highest = strips.axis.tolist(), highest
        self._cascades: list[Cascade] = []
        for i, mach in enumerate(self.mach.tolist()):
            row = BladeRow(mach, float(strips.pitch_chord[i]), math.radians(strips.stagger[i]))
            try:
                self._cascades.append(Cascade(row, highest * k_per_omega[i], _DIGITS, cases))
            except SolutionError as error:
                where = f"at tip Mach {flow.tip_mach:.4g} and radius {strips.radius[i]:.4g}"
                raise SolutionError(f"{where}, {error}") from None
        pressure = air.density * speed**2 / 2
        self._size = products.shape[-1]
        weighted = (pressure * strips.chord**2)[:, None, None, None, None] * products
        self._weights = weighted.reshape(-1, self._size**2)
        # What one matrix costs, in complex exponentials.
        self.work: float = sum(cascade.work for cascade in self._cascades)
        # The phases of acoustic resonance in radians, per rad/s: (strip, backward or forward).
        per_lam = np.array([cascade.row.resonances for cascade in self._cascades])
        self.resonances: Array = 2 * k_per_omega[:, None] * per_lam

    def matrices(self, omega: Array, phase: Array) -> Array:
        """(case, mode, mode), for pairs of a frequency and a phase in radians."""
        each = strip_coefficients(self._cascades, omega / self._highest, phase, self._axes)
        loads = each.reshape(len(omega), -1) @ self._weights
        return np.reshape(loads, (len(omega), self._size, self._size))
