"""The two systems of units. Every number in the model is in the deck's own, consistent system."""

from __future__ import annotations

from typing import NamedTuple

STANDARD_GRAVITY = 9.80665  # m/s^2


class Units(NamedTuple):
    """A consistent system: its size in SI, and its names as reports print them."""

    name: str
    metres: float  # in one unit of length
    newtons: float  # in one unit of force
    length: str
    force: str
    mass: str
    mass_per_length: str
    inertia: str
    stress: str

    @property
    def gravity(self) -> float:
        return STANDARD_GRAVITY / self.metres

    @property
    def moment(self) -> str:
        return f"{self.force} {self.length}"

    @property
    def stiffness(self) -> str:
        return f"{self.force} {self.length}^2"

    @property
    def load(self) -> str:
        return f"{self.force}/{self.length}"

    @property
    def printed_stress(self) -> tuple[str, float]:
        """The unit in which text and pictures give stress, and its size in `stress`."""
        return ("MPA", 1e6) if self.name == "si" else (self.stress, 1.0)

    def mass_density(self, handbook: float) -> float:
        """Mass per volume, from the handbook figure in kg/m^3 or lb/in^3."""
        return handbook / self.gravity if self.name == "ips" else handbook

    def factor(self, target: Units, force: int, length: int) -> float:
        """Converts a quantity of dimension force^a length^b (and any time) into `target`."""
        return (self.newtons / target.newtons) ** force * (self.metres / target.metres) ** length


SI = Units("si", 1.0, 1.0, "M", "N", "KG", "KG/M", "KG M^2", "PA")
_POUND, _SLINCH = 0.45359237 * STANDARD_GRAVITY, "LB SEC^2/IN"
IPS = Units("ips", 0.0254, _POUND, "IN", "LB", _SLINCH, "LB SEC^2/IN^2", "LB IN SEC^2", "PSI")
