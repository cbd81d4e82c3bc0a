"""The sections' shear stiffnesses and elastic couplings, in figures and in words."""

from __future__ import annotations

from typing import Any

from bladecli.methods.moments.solver.result import Couplings
from bladecli.model.units import Units
from bladecli.numerics.arrays import Array
from bladecli.output.blocks import Block
from bladecli.output.rows import across, sizes, titled
from bladecli.output.table import Column


def text(found: Couplings, units: Units) -> list[Block]:
    lines: list[Block] = []
    shear = [
        sizes(ga, name)
        for name, ga in (("FLAP", found.ga_flap), ("LAG", found.ga_lag))
        if ga is not None
    ]
    if shear:
        lines += ["", f"SHEAR STIFFNESSES GA ({units.force})", *across(*shear)]
    if found.twist_per_flap_moment.any() or found.twist_per_lag_moment.any():
        lines += [
            "",
            "THE BENDING STIFFNESSES ABOVE HOLD WITH THE TWIST RESTRAINED. FREE TO TWIST, THE",
            f"CURVATURES AND NOSE-UP RATES OF TWIST PER MOMENT ARE, IN 1/({units.stiffness}):",
            *across(
                sizes(found.flap_compliance, "FLAP CURVATURE PER FLAP MOMENT"),
                _signed("TWIST PER FLAP MOMENT", found.twist_per_flap_moment),
                _signed("TWIST PER LAG MOMENT", found.twist_per_lag_moment),
            ),
        ]
    if found.twist_per_tension.any():
        title = f"NOSE-UP RATE OF TWIST PER TENSION, IN 1/({units.moment})"
        lines += titled(title, _signed("", found.twist_per_tension))
    return lines + ([""] if found.words else []) + [sentence.upper() for sentence in found.words]


def _signed(heading: str, values: Array) -> Column:
    """Three digits, since a weak coupling is a small difference."""
    return sizes(values, heading)._replace(digits=3)


def data(found: Couplings) -> dict[str, Any]:
    record = found._asdict()
    record["coupling"] = record.pop("words")
    return record
