"""What `airloads` assumes, and the size of what it leaves out."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bladecli.aero.bem import BladeElements
from bladecli.aero.validity import point_words
from bladecli.aero.viterna import data_range
from bladecli.methods.airloads.solver.result import RefusedPoint
from bladecli.model.aero import AeroBlade
from bladecli.model.deck import Deck

_METHOD = (
    "The blade is rigid and the flow steady and along the shaft. Blade-element momentum has "
    "Prandtl's tip and hub losses, swirl, and Buhl's thrust at high induction. The polars are "
    "linear between their rows, with no correction for Reynolds number, Mach number or rotation."
)
NOTABLE = 0.01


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


def flat_rotor(deck: Deck, blade: AeroBlade) -> tuple[float, tuple[str, ...]]:
    """The relative size of what precone, prebend and sweep would do, and a note on it.

    A ring that leans by an angle has its radius and the flow through it both less by the cosine,
    and its power by about the cube. Sweep takes the square of its cosine from the pressure.
    """
    run = np.diff(blade.radius)
    lean = np.radians(deck.rotor.precone) + np.arctan2(np.diff(blade.prebend), run)
    swept = np.arctan2(np.diff(blade.sweep), run)
    held = {
        "precone": deck.rotor.precone,
        "prebend": np.ptp(blade.prebend),
        "sweep": np.ptp(blade.sweep),
    }
    names = [name for name, size in held.items() if size]
    if not names:
        return 0.0, ()
    kept = np.abs(np.cos(lean)) ** 3 * np.cos(swept) ** 2
    loss = 1 - float(np.average(kept, weights=np.diff(blade.radius**2)))
    note = (
        f"The rotor is taken as flat, without its {' and '.join(names)}. That may overstate "
        f"thrust and power by about {100 * loss:.1f} %."
    )
    return loss, (note,)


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
