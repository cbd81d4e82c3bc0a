"""What `airloads` assumes, and the size of what it leaves out."""

from __future__ import annotations

from collections.abc import Sequence

from bladecli.aero.bem import BladeElements
from bladecli.aero.validity import point_words
from bladecli.aero.viterna import data_range
from bladecli.methods.airloads.solver.result import RefusedPoint

_METHOD = (
    "The blade is rigid and the flow steady and along the shaft. Blade-element momentum has "
    "Prandtl's tip and hub losses, swirl, and Buhl's thrust at high induction. The polars are "
    "linear between their rows, with no correction for Reynolds number, Mach number or rotation."
)


def assumptions(elements: BladeElements) -> tuple[str, ...]:
    blade = elements.blade
    short = {p.name: data_range(p) for p in blade.polars if data_range(p) != (-180, 180)}
    if not short:
        return (_METHOD, *blade.notes)
    low, high = max(low for low, _ in short.values()), min(high for _, high in short.values())
    extension = (
        f"The polars' data cover {low:.4g} to {high:.4g} deg. Beyond them, they are extended by "
        f"Viterna's method for an aspect ratio of {elements.polars.aspect_ratio:.3g}."
    )
    return (_METHOD, extension, *blade.notes)


def refusal_warnings(refused: Sequence[RefusedPoint]) -> tuple[str, ...]:
    """One for each reason."""
    by_reason: dict[str, list[RefusedPoint]] = {}
    for point in refused:
        by_reason.setdefault(point.reason, []).append(point)
    return tuple(
        f"{len(points)} {'case is' if len(points) == 1 else 'cases are'} left out. At "
        f"{point_words(points[0].case, points[0].flow)}, {reason}"
        for reason, points in by_reason.items()
    )
