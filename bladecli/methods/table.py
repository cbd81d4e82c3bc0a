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
    from .stability.solver import StabilityResult
    from .strength.result import StrengthResult
    from .verify.solver import VerifyResult

_FLOW = Flag("flow", "aero.flow", "Air speeds, which are negative for a propeller.", "LIST")
_SPAN = Flag("span", "airloads.span", "Give every case's loads along the span, in CSV too.")
_RIGID = Flag("rigid", "airloads.rigid", "Take the air loads of the undeflected blade.")
_BRIEF = Flag("brief", "multipath.brief", "Leave out the echo of the input and its interpolation.")
_TOLERANCE = Flag("tolerance", "verify.tolerance", "Spread allowed; 0.05 by default.", "PERCENT")

airloads: Method[AirloadsResult] = Method(
    "methods.airloads",
    "turbine --flow 4:12:1",
    (_FLOW, RPM, PITCH, _SPAN, _RIGID),
    structural=False,
)
moments: Method[MomentsResult] = Method(
    "methods.moments", "wf1 --pitch 0", (RPM, PITCH, THEORY, ORIGINAL, _RIGID)
)
strength: Method[StrengthResult] = Method("methods.strength", "small-turbine", (RPM, PITCH))
modes: Method[ModesResult] = Method(
    "methods.modes", "small-turbine --rpm 0,240", (RPM, PITCH, MODES, THEORY), has_block=False
)
campbell: Method[CampbellResult] = Method(
    "methods.campbell", "small-turbine --rpm 0:300:10", (RPM, PITCH, MODES, THEORY)
)
stability: Method[StabilityResult] = Method(
    "methods.stability", "turbine-on-tower", (_FLOW, RPM, PITCH, MODES)
)
freq: Method[FreqResult] = Method(
    "historic.freq",
    "wf1 --pitch 4 --modes 3",
    (RPM, PITCH, MODES, ORIGINAL),
    has_block=False,
    as_paper=True,
)
intmat: Method[IntmatResult] = Method(
    "historic.intmat", "wadc-s5 --rpm 0:6000:2000", (RPM, PITCH, MODES), as_paper=True
)
influence: Method[InfluenceResult] = Method(
    "historic.influence", "helicopter", (RPM, PITCH, MODES), structural=False, as_paper=True
)
multipath: Method[MultipathResult] = Method(
    "historic.multipath",
    "bearingless --brief --modes 4",
    (RPM, PITCH, MODES, ORIGINAL, _BRIEF),
    as_paper=True,
)
gyro: Method[GyroResult] = Method("methods.gyro", "precession", (RPM, PITCH, MODES), as_paper=True)
flutter: Method[FlutterResult] = Method(
    "methods.flutter", "fan-flutter --set gyro.flutter.tip_mach=0.75", (RPM, PITCH, MODES)
)
verify: Method[VerifyResult] = Method(
    "methods.verify",
    "wadc-s5 --rpm 6016",
    (RPM, PITCH, MODES, THEORY, _TOLERANCE),
    has_picture=False,
)
require: Method[Any] = Method(
    "methods.require",
    "small-turbine --set require.mass.max=5",
    (RPM, PITCH, THEORY),
    has_picture=False,
)
study: Method[Any] = Method("methods.study", "lightest-blade", ())

METHODS: dict[str, Method[Any]] = {
    name: value for name, value in globals().items() if isinstance(value, Method)
}
