"""The methods, a line for each, in the order of `--help`.

The command line, the public functions, the deck's blocks and `run` all come from this table.
"""

from typing import Any

from bladecli.methods import Method

# isort: off
from bladecli.methods.airloads import airloads as airloads
from bladecli.methods.moments import moments as moments
from bladecli.methods.strength import strength as strength
from bladecli.methods.modes import modes as modes
from bladecli.methods.campbell import campbell as campbell
from bladecli.methods.freq import freq as freq
from bladecli.methods.intmat import intmat as intmat
from bladecli.methods.influence import influence as influence
from bladecli.methods.multipath import multipath as multipath
from bladecli.methods.gyro import gyro as gyro
from bladecli.methods.flutter import flutter as flutter
from bladecli.methods.verify import verify as verify
from bladecli.methods.require import require as require

# isort: on

METHODS: dict[str, Method[Any]] = {
    name: value for name, value in globals().items() if isinstance(value, Method)
}
