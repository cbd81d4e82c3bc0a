"""Warnings of what a run left out, where that may move its answer by over 1 %.

Each size is a quick estimate from perturbation theory, made to err on the high side. A feature
that has no estimate, such as a new one, is always warned of.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from bladecli.beam.theory import BEYOND_SLENDER, can_be_exact
from bladecli.model.blade import Blade
from bladecli.model.deck import Deck
from bladecli.model.features import EXACT, SLENDER, Scope, held, omitted
from bladecli.model.mode import Mode
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM
from bladecli.numerics.arrays import Array

_MATTERS = 0.01
_STUBBY = 4.0  # widths to the length
_POINTS = 32
_ROTATION = "the way in which rotation bends and stretches the blade"


def omission_warnings(deck: Deck, scope: Scope, has_theory: bool) -> tuple[str, ...]:
    """`has_theory` says whether the command itself can take the exact beam."""
    rest = omitted(deck, scope.uses)
    if scope.theory == "rigid":
        return (f"This method leaves out {'; '.join(rest.values())}.",) if rest else ()
    blade = _Estimates(deck, scope.modes, scope.rpm or max(deck.rotor.rpm))
    sizes = {name: _SIZES[name](blade) if name in _SIZES else math.inf for name in rest}
    sizes |= dict.fromkeys(rest.keys() & _in_paths(deck), math.inf)
    if scope.theory == "slender" and scope.modes:
        rest["rotation"], sizes["rotation"] = _ROTATION, blade.rotation()
    return _dropped(deck, rest, sizes, has_theory) + blade.stubby()


def _in_paths(deck: Deck) -> set[str]:
    """The features of the load paths that only the exact beam takes. They have no estimates."""
    paths = deck.under("exact").blade.paths
    found = {name for p in paths for name in held(replace(deck, blade=p.beam, exact=None))}
    return found.intersection(BEYOND_SLENDER)


def _dropped(
    deck: Deck, words: dict[str, str], sizes: dict[str, float], has_theory: bool
) -> tuple[str, ...]:
    total = sum(sizes.values())
    if total <= _MATTERS:
        return ()
    largest = max(sizes.values())
    names = [name for name in words if sizes[name] >= min(_MATTERS / 2, largest)]
    size = f"by up to about {100 * total:.2g} %" if total < 0.5 else "by over 1 %"
    if not EXACT.issuperset(set(names) - {"rotation"}):
        cure = ""
    elif not can_be_exact(deck):
        cure = " `modes` takes it in." if SLENDER.issuperset(names) and not has_theory else ""
    elif SLENDER.issuperset(names):
        cure = " `modes` takes it in." if not has_theory else " Use --theory exact."
    else:
        cure = " Use --theory exact." if has_theory else " Check with `modes --theory exact`."
    left_out = "; ".join(words[name] for name in names)
    return (f"This run leaves out {left_out}. That may move its answer {size}.{cure}",)


class _Estimates:
    """The relative change that each feature makes to these modes, or else to a deflection."""

    def __init__(self, deck: Deck, modes: Sequence[Mode], rpm: float) -> None:
        self._deck, self._modes = deck, modes
        self._whole: Blade = deck.under("exact").blade
        self._step = self._whole.length / _POINTS
        self._to_tip = self._step * (np.arange(_POINTS)[::-1] + 0.5)
        self._at = self._whole.at(self._whole.tip - self._to_tip)
        self._bending = np.array([m.omega for m in modes if m.direction in ("flap", "lag")])
        self._speed = rpm * RAD_PER_SEC_PER_RPM
        # Point masses are smeared, so that a weightless beam has a wave number too.
        self._mass = np.maximum(
            self._at.mass, 1e-3 * self._whole.mass_moment() / self._whole.length
        )

    def _wave_numbers(self, stiffness: Array | None) -> Array:
        """Of the highest mode that bends in one plane, by the WKB method; zeros if none does."""
        if stiffness is None or not self._bending.any():
            return np.zeros(_POINTS)
        numbers = (self._mass * self._bending.max() ** 2 / stiffness) ** 0.25
        phase = numbers.sum() * self._step
        highest = max(math.floor(phase / math.pi + 0.65) - 0.5, 0.7) * math.pi
        if any(spring is not None for spring in self._deck.rotor.hinge_springs):
            return np.asarray(numbers)
        return np.asarray(numbers * min(highest / phase, 1.0) * (phase > 1.4))

    def _timoshenko(self, stiffness: Array | None, squared_length: Array) -> float:
        """A wave of number k is slowed by k^2 (EI/GA + J/m) / 2, and a low mode by more."""
        numbers = self._wave_numbers(stiffness)
        return float(0.9 * numbers**3 @ squared_length / numbers.sum()) if numbers.any() else 0.0

    def shear(self) -> float:
        at, found = self._at, [0.0]
        for bending, shear in ((at.ei_flap, at.ga_flap), (at.ei_lag, at.ga_lag)):
            if bending is None or shear is None:
                continue
            arm = self._to_tip
            static = (arm / shear).sum() / (arm**3 / 2 / bending).sum()  # under a uniform load
            found.append(self._timoshenko(bending, bending / shear) if self._modes else static)
        return max(found)

    def section_inertia(self) -> float:
        at = self._at
        flap = self._timoshenko(at.ei_flap, at.inertia_chord / self._mass)
        return max(
            flap, self._timoshenko(at.ei_lag, at.inertia_normal / self._mass + at.cg_offset**2)
        )

    def rotary_inertia(self) -> float:
        points = self._whole.point_masses
        return self._on_slope(sum(max(p.inertia_flap, p.inertia_lag) for p in points))

    def _on_slope(self, inertia: float) -> float:
        """At a free end, where the slope is k times twice the mode's mean amplitude."""
        numbers = self._wave_numbers(self._at.ei_flap)
        return float(2 * inertia * numbers[-1] ** 2 / (self._mass[-1] * self._whole.length))

    def curved_axis(self) -> float:
        at_root = float(np.hypot(*self._whole.axis()[0, :2])) * bool(self._speed)
        return self._waviness("prebend", "sweep") + 10 * at_root / self._whole.length

    def _waviness(self, *columns: str) -> float:
        return (
            2 * max(float(np.ptp(self._at.column(name))) for name in columns) / self._whole.length
        )

    def centres(self) -> float:
        points = self._whole.point_masses
        at_points = sum(p.mass * (p.cg_above**2 + p.cg_outboard**2) for p in points)
        moved = sum(p.mass * abs(p.cg_outboard) for p in points) / self._whole.mass_moment()
        return (
            self._waviness("shear_offset", "shear_above") * (self._at.gj is not None)
            + self._unbalanced(self._at.column("cg_above"), at_points)
            + 4 * moved / self._whole.length
        )

    def cg_offset(self) -> float:
        at_points = sum(p.mass * p.cg_offset**2 for p in self._whole.point_masses)
        return self._unbalanced(self._at.cg_offset, at_points)

    def _unbalanced(self, offset: Array, at_points: float) -> float:
        unbalance = self._at.mass @ offset**2 * self._step + at_points
        if not unbalance:
            return 0.0
        return self._with_torsion(unbalance / (self._polar.sum() + unbalance)) + self._on_slope(
            at_points
        )

    def torsion(self) -> float:
        """Alone it moves no bending mode. With a coupling, its inertia does."""
        at = self._at
        coupling = at.coupling_flap**2 * at.ei_flap + at.coupling_lag**2 * at.column("ei_lag")
        return 0.0 if at.gj is None else self._with_torsion(float((coupling / at.gj).max()))

    @cached_property
    def _polar(self) -> Array:
        """The inertia in torsion of each step, with the point masses' at the tip."""
        at, points = self._at, self._whole.point_masses
        polar = (at.inertia_chord + at.inertia_normal + at.mass * at.cg_offset**2) * self._step
        polar[-1] += sum(
            p.inertia_chord + p.inertia_normal + p.mass * p.cg_offset**2 for p in points
        )
        return np.asarray(polar)

    def _rod_frequency(self, inertia: Array, stiffness: Array) -> float:
        """Dunkerley's bound, which is 10 % low on a uniform rod."""
        flexibility = inertia @ np.cumsum(self._step / stiffness)
        return float(flexibility**-0.5) if flexibility else math.inf

    def _with_torsion(self, strength: float) -> float:
        """Two modes that are coupled by this squared strength repel each other."""
        if self._at.gj is None or not strength or not self._bending.any():
            return 0.0
        listed = [mode.omega for mode in self._modes if mode.direction == "torsion"]
        first, top = self._rod_frequency(self._polar, self._at.gj), self._bending.max()
        if listed:
            ratios = np.divide.outer(listed, self._bending[self._bending > 0])
            gap = float(np.abs(ratios**2 - 1).min())
        else:
            gap = max((first / top) ** 2 - 1, 0.0)
        return min(strength / max(2 * gap, 1e-9), strength**0.5 / 2)

    def trapeze(self) -> float:
        """What the stretch of rotation adds to GJ, for the torsion modes."""
        at = self._at
        if at.gj is None or at.ea is None or all(m.direction != "torsion" for m in self._modes):
            return 0.0
        tension = np.cumsum((at.mass * at.radius)[::-1])[::-1] * self._step * self._speed**2
        return float((at.column("trapeze_stiffness") * tension / (at.ea * at.gj)).max() / 2)

    def lag(self) -> float:
        """What the chord's angle does to the flexibility out of plane."""
        if self._at.ei_lag is None:
            return 0.0
        weights = self._to_tip**3
        own = weights @ (1 / self._at.ei_flap)
        pitches = (self._deck.rotor.sense * end(self._deck.rotor.pitch) for end in (min, max))
        turned = np.array([self._at.flexibility(pitch)[:, 0, 0] for pitch in pitches]) @ weights
        return float(np.abs(turned / own - 1).max() / 2)

    def precone(self) -> float:
        lowest = self._bending[self._bending > 0].min(initial=math.inf)
        ratio = min(self._speed / lowest, 1.0) if self._modes else 1.0
        return float(1.2 * (math.sin(math.radians(self._deck.rotor.precone)) * ratio) ** 2)

    def rotation(self) -> float:
        """Coriolis forces join lag to stretch and to a coned flap, and the cone bends the blade."""
        at, speed = self._at, self._speed
        stretch = (
            0.0 if at.ea is None else speed / self._rod_frequency(self._mass * self._step, at.ea)
        )
        total = 2.5 * stretch**2 * self._whole.tip / self._whole.length + 2 * self.precone()
        if at.gj is not None and at.ei_lag is not None:
            total += 0.3 * self.precone() * float(np.median(at.ei_lag / at.gj))
        if at.gj is not None:  # a mass off the axis bends it in lag, which joins flap to torsion
            moment = speed**2 * sum(
                p.mass * p.radius * p.cg_offset for p in self._whole.point_masses
            )
            total += 0.2 * (moment * self._whole.length) ** 2 / float((at.ei_flap * at.gj).mean())
        coriolis = 2 * speed * abs(math.sin(math.radians(self._deck.rotor.precone)))
        lowest = [mode for mode in self._modes if mode.number == 1 and mode.omega]
        flap, lag = ([m.omega for m in lowest if m.direction == d][-1:] for d in ("flap", "lag"))
        if coriolis and flap and lag:
            gap = max(abs(flap[0] ** 2 - lag[0] ** 2), coriolis * min(flap + lag))
            total += coriolis**2 / (2 * gap)
        return float(total)

    def stubby(self) -> tuple[str, ...]:
        """By the chord; or else by the width of a rectangle with the blade's radius of gyration."""
        at = self._at
        if at.chord is not None:
            width = float(at.chord.mean())
        elif at.ei_lag is not None and at.ea is not None and at.inertia_normal.any():
            gyration = np.minimum(at.inertia_normal / self._mass, at.ei_lag / at.ea)
            width = float(np.sqrt(12 * gyration).mean())
        else:
            return ()
        widths = self._whole.length / width if width else math.inf
        warning = (
            f"The blade is only {widths:.2g} times as long as it is wide, so it is more a plate "
            "than a beam. Any beam theory may be off by 10 % or more, above all in torsion. "
            "Check it with a shell or solid model."
        )
        return (warning,) if widths < _STUBBY else ()


_SIZES: dict[str, Callable[[_Estimates], float]] = {
    "shear": _Estimates.shear,
    "section_inertia": _Estimates.section_inertia,
    "rotary_inertia": _Estimates.rotary_inertia,
    "curved_axis": _Estimates.curved_axis,
    "centres": _Estimates.centres,
    "cg_offset": _Estimates.cg_offset,
    "torsion": _Estimates.torsion,
    "trapeze": _Estimates.trapeze,
    "lag": _Estimates.lag,
    "precone": _Estimates.precone,
    "axial": lambda blade: 0.0,  # its effect is among those of rotation
}
