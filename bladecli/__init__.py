"""Structure and dynamics of rotor blades: describe a blade once, and every method runs on it."""

from bladecli.api import (
    campbell,
    cascade,
    freq,
    gyro,
    influence,
    intmat,
    load,
    modes,
    moments,
    multipath,
    verify,
)
from bladecli.errors import InputError, SolutionError

__all__ = [
    "InputError",
    "SolutionError",
    "campbell",
    "cascade",
    "freq",
    "gyro",
    "influence",
    "intmat",
    "load",
    "modes",
    "moments",
    "multipath",
    "verify",
]
