"""What carries the rotor: a tower and its nacelle, or an airframe's modes; and the drive train.

The nacelle's axes and signs are ElastoDyn's: x downwind, y to the left and z up, from the top of
the tower. The hub's x runs along the shaft toward the suction side, and its z along blade 1 at
azimuth 0. Springs and dampers that turn are per radian.
"""

from typing import NamedTuple

from bladecli.errors import InputError
from bladecli.numerics import Array, Pair


class Tower(NamedTuple):
    """A cantilever, linear between its heights. Without a stiffness it is rigid."""

    height: Array | None = None
    mass: Array | None = None
    ei_fore_aft: Array | None = None
    ei_side: Array | None = None
    # Fore-aft and side to side, each by mode of the tower without its head; the last repeats.
    damping_ratio: tuple[tuple[float, ...], tuple[float, ...]] = ((0.0,), (0.0,))
    outline: Pair | None = None  # rising heights above its top, and the diameters there
    unread: InputError | None = None  # why an imported tower has no stiffness


class Nacelle(NamedTuple):
    mass: float = 0.0
    cg: tuple[float, ...] = (0.0, 0.0, 0.0)
    yaw_inertia: float = 0.0  # about the tower's axis
    bearing_mass: float = 0.0
    yaw_spring: float | None = None  # None is rigid
    yaw_damper: float = 0.0
    shaft_height: float = 0.0  # where the shaft crosses the tower's axis
    overhang: float | None = None  # from there to the hub: negative for an upwind rotor
    tilt: float = 0.0  # degrees by which the shaft's downwind end points upward
    unread: InputError | None = None  # why an imported nacelle has no yaw spring


class HubMode(NamedTuple):
    """A mode of the airframe without its blades."""

    name: str
    mass: float
    stiffness: float
    damper: float
    hub: tuple[float, ...]  # the hub's three motions and three rotations, per unit of the mode


class Support(NamedTuple):
    tower: Tower = Tower()
    nacelle: Nacelle = Nacelle()
    modes: tuple[HubMode, ...] = ()
    pivot: float = 0.0  # where on the shaft the rotations of `modes` centre, from the hub
    hub_mass: float = 0.0
    hub_inertia: float = 0.0  # about the shaft
    hub_cg: float = 0.0  # along the shaft
    left_out: tuple[str, ...] = ()  # the parts of an imported turbine that are not modelled

    @property
    def is_flexible(self) -> bool:
        bends = self.tower.ei_fore_aft is not None or self.tower.unread is not None
        return bends or bool(self.modes) or self.nacelle.yaw_spring is not None


class DriveTrain(NamedTuple):
    """The spring and the dampers are at the rotor's speed. The default turns at constant speed."""

    generator: str = "fixed"  # or free, under a constant torque
    generator_inertia: float = 0.0  # at its own speed
    ratio: float = 1.0
    spring: float | None = None  # None is rigid
    damper: float = 0.0
    generator_damper: float = 0.0

    @property
    def is_flexible(self) -> bool:
        return self.generator == "free" or self.spring is not None
