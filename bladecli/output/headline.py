"""What a report's Markdown says first, for a report that has no `headline` of its own.

That is the verdict that its text holds, and the chief figures among the JSON keys that the
methods have in common. It stays short however many cases there are.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from bladecli.model.units import Units
from bladecli.output.blocks import PlainLines, blocks
from bladecli.output.heading import labelled, plain
from bladecli.output.table import Column, figure, fixed, table

_Data: TypeAlias = Mapping[str, Any]
_VERDICTS = ("PASSED:", "FAILED:", "LEAST STRESS RATIO")
_MOST_MODES = 10
_HORSEPOWER = 6600.0  # lb in/s


def headline(text: Sequence[str], data: _Data, units: Units) -> list[str]:
    cases = data.get("cases", [])
    parts = (
        _verdict(text),
        _stability(data),
        _resonance(data.get("margins", [])),
        _loads(cases, units),
        _frequencies(cases),
    )
    return [line for part in parts if part for line in (*part, "")]


def _verdict(text: Sequence[str]) -> list[str]:
    plain_blocks = (block.lines for block in blocks(text) if isinstance(block, PlainLines))
    found = [lines for lines in plain_blocks if lines[0].startswith(_VERDICTS)]
    return list(found[-1]) if found else []


def _stability(data: _Data) -> list[str]:
    points = [
        point
        for case in data.get("cases", [])
        for point in (*case.get("precessions", []), *case.get("verdicts", []))
        if point and point.get("stable") is not None
    ]
    said = []
    if points:
        unstable = sum(not point["stable"] for point in points)
        verdict = f"unstable in {unstable} of" if unstable else "stable in all"
        said.append(f"Under precession, {verdict} the cases ({len(points)} solved).")
    if bands := data.get("unstable"):
        said.append(f"Bands of unstable speed: {len(bands)}.")
    by_verdict: dict[str, list[float]] = {}
    for point in data.get("flutter", []):
        by_verdict.setdefault(point["verdict"], []).append(point["tip_mach"])
    for verdict in sorted(by_verdict, key=lambda word: word == "stable"):
        said.append(f"{verdict} at tip Mach {_span(by_verdict[verdict], 4)}.")
    return labelled("STABILITY", " ".join(said))


def _resonance(margins: Sequence[_Data]) -> list[str]:
    if not margins:
        return []
    least = min(margins, key=lambda margin: round(abs(margin["percent"]), 6))
    side = "below" if least["percent"] < 0 else "above"
    return labelled(
        "LEAST MARGIN",
        f"{least['mode']} lies {fixed(abs(least['percent']), 1)} % {side} "
        f"{plain(least['nearest'])}P at the operating speed.",
    )


def _loads(cases: Sequence[_Data], units: Units) -> list[str]:
    return [line for label, text in _each_load(cases, units) for line in labelled(label, text)]


def _each_load(cases: Sequence[_Data], units: Units) -> Iterator[tuple[str, str]]:
    if bent := [case for case in cases if "flap" in case and "flap_moment" in case]:
        tip = max(np.hypot(case["flap"][-1], case["lag"][-1]) for case in bent)
        root = max(np.hypot(case["flap_moment"][0], case["lag_moment"][0]) for case in bent)
        yield "GREATEST TIP DEFLECTION", f"{figure(tip, 4)} {units.length}"
        yield "GREATEST ROOT MOMENT", f"{figure(root, 4)} {units.moment}"
    envelopes = [case["azimuth"] for case in cases if isinstance(case.get("azimuth"), Mapping)]
    if envelopes:
        peak = max(np.abs(envelope["peak"]).max() for envelope in envelopes)
        yield "GREATEST MOMENT IN A REVOLUTION", f"{figure(peak, 4)} {units.moment}"
    power = ("W", 1.0) if units.name == "si" else ("HP", _HORSEPOWER)
    for key, (unit, size) in (("thrust", (units.force, 1.0)), ("power", power)):
        if values := [case[key] / size for case in cases if key in case]:
            yield key.upper(), f"{_span(values, 4)} {unit}"


def _frequencies(cases: Sequence[_Data]) -> list[str]:
    by_name: dict[str, list[float]] = {}
    for mode in (mode for case in cases for mode in case.get("modes", [])):
        by_name.setdefault(mode["name"].upper(), []).append(mode["hz"])
    names = list(by_name)[:_MOST_MODES]
    if not names:
        return []
    heading = "HZ" if len(cases) == 1 else f"HZ, OVER {len(cases)} CASES"
    return table([Column("MODE", names), Column(heading, [_span(by_name[n], 5) for n in names])])


def _span(values: Sequence[float], digits: int) -> str:
    return " TO ".join(dict.fromkeys(figure(end(values), digits) for end in (min, max)))
