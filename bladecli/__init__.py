"""Structure and dynamics of rotor blades: describe a blade once, and every method runs on it."""

from bladecli.api import cascade, load
from bladecli.errors import InputError, SolutionError
from bladecli.methods.table import (
    airloads,
    campbell,
    flutter,
    freq,
    gyro,
    influence,
    intmat,
    modes,
    moments,
    multipath,
    require,
    strength,
    verify,
)

__version__ = "0.3.0"

__all__ = ["InputError", "SolutionError", "cascade", "load"]
__all__ += ["airloads", "campbell", "freq", "intmat", "modes", "moments", "strength"]
__all__ += ["flutter", "gyro", "influence", "multipath", "require", "verify"]
