"""The precession, as both models see it (Sisto and Chang, equations 1, 75 and 81)."""

import math
from typing import NamedTuple

from bladecli.historic.gyro.options import GyroOptions
from bladecli.model import Deck

LONGEST_PERIOD = 100  # revolutions: enough for any frequency ratio with two decimals
_SAME = 1e-6  # a frequency ratio this close to a fraction is that fraction


class Precession(NamedTuple):
    """One precession of the deck, which keeps either its rate or its ratio as the speed changes."""

    amount: float
    is_rate: bool

    def ratio(self, speed: float) -> float:
        """Epsilon: the precession rate over the spin speed, which is in rad/s and above zero."""
        return self.amount / speed if self.is_rate else self.amount

    def rate(self, speed: float) -> float:
        """In rad/s."""
        return self.amount if self.is_rate else self.amount * speed


class Cycle(NamedTuple):
    """The precession swings `swings` times while the rotor turns `revolutions` times."""

    swings: int
    revolutions: int

    @property
    def frequency_ratio(self) -> float:
        return self.swings / self.revolutions

    @property
    def period(self) -> float:
        """Of the rotor's angular velocity in its own axes, in radians of spin."""
        both_odd = self.swings % 2 and self.revolutions % 2
        return math.pi * self.revolutions * (1 if both_odd else 2)


def precessions(options: GyroOptions) -> tuple[Precession, ...]:
    """Each precession that the deck gives, in its order."""
    values = options.precession_rate or options.precession_ratio
    return tuple(Precession(value, bool(options.precession_rate)) for value in values)


def common_cycle(deck: Deck, options: GyroOptions, longest: int = LONGEST_PERIOD) -> Cycle:
    """The shortest cycle of spin and precession together. Steady precession gives (0, 1)."""
    ratio = options.precession_frequency_ratio
    cycles = [Cycle(max(round(ratio * n), int(ratio > 0)), n) for n in range(1, longest + 1)]
    for cycle in cycles:
        if abs(cycle.frequency_ratio - ratio) <= _SAME:
            return cycle
    nearest = min(cycles, key=lambda cycle: abs(cycle.frequency_ratio - ratio))
    message = (
        f"at {ratio:.10g} the precession and the spin have no common period within {longest} "
        "revolutions, and Floquet analysis needs one. Give a simple fraction: the nearest is "
        f"{nearest.swings}/{nearest.revolutions}."
    )
    raise deck.error("gyro.precession_frequency_ratio", message)
