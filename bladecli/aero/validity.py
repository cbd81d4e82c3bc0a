"""Where blade-element momentum fails: the points that it refuses, and those that it warns of."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from bladecli.model import Case, OperatingPoint
from bladecli.numerics import Array
from .bem import BladeElements, SpanLoads

_HIGH_MACH = 0.6
_DEEP_STALL = np.radians(3)  # past the greatest lift
_STALLED_SPAN = 0.25
_WIDE_SPAN = 0.1
_HIGH_INDUCTION = 0.8
_WRONG_TWIST = 2.0  # degrees


class Validity:
    """The tests, on some operating points and their loads at `elements.radius`.

    `failures` are the reasons of those that are refused already, by index.
    """

    def __init__(
        self,
        elements: BladeElements,
        cases: Sequence[Case],
        flows: Array,
        loads: SpanLoads,
        failures: Mapping[int, str],
    ) -> None:
        self._failures = failures
        self.elements, self.cases, self.flows, self.loads = elements, cases, flows, loads
        blade, polars = elements.blade, elements.polars
        position, alpha = polars.position(elements.radius), np.radians(loads.alpha)
        self._tip_speed = blade.tip * np.array([case.speed for case in cases])
        self.tip_mach = np.hypot(self._tip_speed, flows) / blade.air.sound_speed
        self._in_air = self.tip_mach > 0
        self.beyond_data = self._span(polars.beyond_data(position, alpha))
        self.stalled = self._span(polars.past_stall(position, alpha) > _DEEP_STALL)

    def refusals(self) -> dict[int, str]:
        """The reason for each point that is refused, by its index."""
        unsolved = self._span(~self.loads.solved) > 0.01
        tests = {
            "momentum has no solution on part of the span. Check the polars and chord.": unsolved,
            "the rotor is driven while the air flows the way of its thrust. That is descent, or a "
            "vortex ring, where momentum theory fails. For a propeller or a climbing rotor give a "
            "negative flow; for a turbine, `rotor.twist_sense: feather`.": self._descending(),
            "the tip is supersonic, where polars do not hold. Check the rpm, the flow and the "
            "radii's units.": self.tip_mach >= 1,
        }
        found = {int(i): why for why, failed in tests.items() for i in np.flatnonzero(failed)}
        return dict(sorted({**self._failures, **found}.items()))

    def warnings(self) -> tuple[str, ...]:
        """One of each kind, naming the worst of the points that are not refused."""
        kept = np.ones(len(self.flows), dtype=bool)
        kept[list(self.refusals())] = False
        inboard = self.elements.radius < 0.9 * self.elements.blade.tip
        blocked = self._span((self.loads.induction > _HIGH_INDUCTION) & inboard)
        tests = {
            "the tip's Mach number is {:.2f}. The polars are not corrected for compressibility, "
            "so give polars for that speed.": (self.tip_mach, _HIGH_MACH),
            "{:.0%} of the span is in deep stall, where the loads may be 20% out or more.": (
                self.stalled * (self._tip_speed > 0),
                _STALLED_SPAN,
            ),
            "{:.0%} of the span lies beyond the polars' data, so the loads rest on Viterna's "
            "extension. Give polars over more angles.": (self.beyond_data, _WIDE_SPAN),
            "the rotor all but stops the air on {:.0%} of the span, where the thrust is only an "
            "empirical fit.": (blocked, _WIDE_SPAN),
        }
        found = [
            self._worst(np.where(kept, values, 0), limit, words)
            for words, (values, limit) in tests.items()
            if (values[kept] > limit).any()
        ]
        return (*self._twist_warnings(), *found)

    def _span(self, holds: Array) -> Array:
        """The fraction of the span on which something holds, in each case."""
        weights = self.elements.weights
        return np.asarray(np.round(holds @ weights / weights.sum(), 6) * self._in_air)

    def _worst(self, values: Array, limit: float, words: str) -> str:
        index, count = int(values.argmax()), int((values > limit).sum())
        where = OperatingPoint(self.cases[index], float(self.flows[index]))
        among = f", the worst of {count} such cases" if count > 1 else ""
        return f"At {where}{among}, {words.format(values[index])}"

    def _descending(self) -> Array:
        """Powered, with the air flowing the way of the thrust.

        A turbine under cut-in does that too, and momentum with Buhl's thrust holds for it. So the
        blade must also be set to drive the air against the flow, and not be a turbine's.
        """
        elements, blade, flows = self.elements, self.elements.blade, self.flows
        thrust = elements.count * self.loads.flap @ elements.weights
        torque = self.loads.lag @ (elements.weights * elements.radius)
        pitch = np.array([case.nose_up for case in self.cases])
        setting = np.interp(0.75 * blade.tip, blade.radius, blade.twist) + pitch
        opposed = (flows * np.sin(np.radians(2 * setting)) > 0) & (self._tip_speed > np.abs(flows))
        driven = (torque * self._tip_speed > 0) & (thrust * flows > 0)
        return np.asarray(driven & opposed & ~(elements.feathers & (flows > 0)))

    def _twist_warnings(self) -> Iterator[str]:
        """A section meets the air more steeply toward the hub, and its twist should follow."""
        blade = self.elements.blade
        at = blade.radius[0] + np.array([0.25, 0.9]) * (blade.tip - blade.radius[0])
        inner, outer = np.interp(at, blade.radius, blade.twist)
        if not self._tip_speed.any():
            return
        turbine, propeller = (self.flows > 0).any(), (self.flows < 0).any()
        if turbine and inner - outer > _WRONG_TWIST:
            kind, way, flow = "a turbine's", "nose-down", "A propeller's flow is negative."
        elif (propeller or not turbine) and outer - inner > _WRONG_TWIST:
            kind, way, flow = "a propeller's", "nose-up", "A turbine's flow is positive."
        else:
            return
        yield (
            f"The twist turns {abs(outer - inner):.3g} deg {way} toward the tip, and {kind} turns "
            f"the other way. Check rotor.twist_sense, and the flow's sign. {flow}"
        )
