"""The methods, in the order of `--help`.

The command line, the public functions, the deck's blocks and `run` all come from this table.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import MODES, ORIGINAL, PITCH, RPM, THEORY, Flag, Method

if TYPE_CHECKING:
    from bladecli.historic.freq.solver import FreqResult
    from bladecli.historic.influence.solver import InfluenceResult
    from bladecli.historic.intmat.solver import IntmatResult
    from bladecli.historic.multipath.solver import MultipathResult
    from .airloads.solver import AirloadsResult
    from .campbell.solver import CampbellResult
    from .flutter.solver import FlutterResult
    from .gyro.solver import GyroResult
    from .modes.solver import ModesResult
    from .moments.result import MomentsResult
    from .strength.result import StrengthResult
    from .verify.solver import VerifyResult

_FLOW = Flag("flow", "aero.flow", "Air speeds, which are negative for a propeller.", "LIST")
_SPAN = Flag("span", "airloads.span", "Give every case's loads along the span, in CSV too.")
_BRIEF = Flag("brief", "multipath.brief", "Leave out the echo of the input and its interpolation.")
_TOLERANCE = Flag("tolerance", "verify.tolerance", "Spread allowed; 0.05 by default.", "PERCENT")

airloads: Method[AirloadsResult] = Method(
    "methods.airloads",
    "bladecli example turbine | bladecli airloads - --flow 4:12:1",
    (_FLOW, RPM, PITCH, _SPAN),
    structural=False,
)
moments: Method[MomentsResult] = Method(
    "methods.moments",
    "bladecli example wf1 | bladecli moments - --pitch 0",
    (RPM, PITCH, THEORY, ORIGINAL),
)
strength: Method[StrengthResult] = Method(
    "methods.strength", "bladecli example small-turbine | bladecli strength -", (RPM, PITCH)
)
modes: Method[ModesResult] = Method(
    "methods.modes",
    "bladecli example small-turbine | bladecli modes - --rpm 0,240",
    (RPM, PITCH, MODES, THEORY),
    has_block=False,
)
campbell: Method[CampbellResult] = Method(
    "methods.campbell",
    "bladecli example small-turbine | bladecli campbell - --rpm 0:300:10",
    (RPM, PITCH, MODES, THEORY),
)
freq: Method[FreqResult] = Method(
    "historic.freq",
    "bladecli example wf1 | bladecli freq - --pitch 4 --modes 3",
    (RPM, PITCH, MODES, ORIGINAL),
    has_block=False,
    as_paper=True,
)
intmat: Method[IntmatResult] = Method(
    "historic.intmat",
    "bladecli example wadc-s5 | bladecli intmat - --rpm 0:6000:2000",
    (RPM, PITCH, MODES),
    as_paper=True,
)
influence: Method[InfluenceResult] = Method(
    "historic.influence",
    "bladecli example helicopter | bladecli influence -",
    (RPM, PITCH, MODES),
    as_paper=True,
)
multipath: Method[MultipathResult] = Method(
    "historic.multipath",
    "bladecli example bearingless | bladecli multipath - --brief --modes 4",
    (RPM, PITCH, MODES, ORIGINAL, _BRIEF),
    as_paper=True,
)
gyro: Method[GyroResult] = Method(
    "methods.gyro",
    "bladecli example precession | bladecli gyro -",
    (RPM, PITCH, MODES),
    as_paper=True,
)
flutter: Method[FlutterResult] = Method(
    "methods.flutter",
    "bladecli example fan-flutter | bladecli flutter - --set gyro.flutter.tip_mach=0.75",
    (RPM, PITCH, MODES),
)
verify: Method[VerifyResult] = Method(
    "methods.verify",
    "bladecli example wadc-s5 | bladecli verify - --rpm 6016",
    (RPM, PITCH, MODES, THEORY, _TOLERANCE),
    has_picture=False,
)
require: Method[Any] = Method(
    "methods.require",
    "bladecli example small-turbine | bladecli require - --set require.mass.max=5",
    (RPM, PITCH, THEORY),
    has_picture=False,
)

METHODS: dict[str, Method[Any]] = {
    name: value for name, value in globals().items() if isinstance(value, Method)
}
