"""The `gyro` block."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from bladecli.model.options.flutter import FlutterOptions


class ChartOptions(NamedTuple):
    """The grid of the stability chart, each axis ascending."""

    a0: tuple[float, ...]
    precession_ratio: tuple[float, ...]


class ResponseOptions(NamedTuple):
    """The single mode's motion in time."""

    a0: float | None = None  # None is the blade's own, at each speed
    start: tuple[float, float] = (0.0, 0.0)  # tip deflection, and its slope per radian of spin
    revolutions: float = 10.0


class GyroOptions(NamedTuple):
    """At most one of `precession_ratio` and `precession_rate` holds values."""

    model: str = "beam"  # or single_mode
    precession_ratio: tuple[float, ...] = ()  # precession rate over spin speed
    precession_rate: tuple[float, ...] = ()  # rad/s
    precession_frequency_ratio: float = 0.0  # over spin speed; 0 is steady precession
    damping: float = 0.0  # c/omega: the decay of every free vibration per radian of spin
    scan_rpm: tuple[float, float] | None = None  # ascending, and above zero
    # The beam model alone:
    elements: int | None = None  # None is a converged mesh
    resonance_order: int = 4  # the highest power of the precession ratio that is followed
    pretwist: tuple[float, ...] = ()  # degrees from root to tip, each in place of the solid's own
    flutter: FlutterOptions | None = None
    # The single mode alone:
    shape: str = "cosine"  # or shrouded
    coefficients: tuple[tuple[str, float], ...] = ()  # by name, in place of the blade's own
    coriolis_amplitudes: tuple[float, float] | None = None  # A and B of equation 41
    chart: ChartOptions | None = None
    response: ResponseOptions | None = None
