"""Structure and dynamics of rotor blades: describe a blade once, and every method runs on it."""

from typing import TYPE_CHECKING

from bladecli.api import cascade as cascade
from bladecli.api import load as load
from bladecli.errors import InputError as InputError
from bladecli.errors import SolutionError as SolutionError
from bladecli.methods.table import *  # noqa: F403
from bladecli.methods.table import METHODS

__version__ = "0.3.0"

if not TYPE_CHECKING:  # a type checker cannot read this list, and would hide the methods
    __all__ = ["InputError", "SolutionError", "cascade", "load", *METHODS]
