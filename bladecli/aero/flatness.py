"""The size of what blade-element momentum leaves out by taking the rotor as flat."""

from __future__ import annotations

import numpy as np

from bladecli.model.aero import AeroBlade
from bladecli.model.deck import Deck

_NOTABLE = 0.01


def flat_rotor(deck: Deck, blade: AeroBlade) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """A note on what precone, prebend and sweep would do; and the same as a warning, over 1 %.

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
        return (), ()
    kept = np.abs(np.cos(lean)) ** 3 * np.cos(swept) ** 2
    loss = 1 - float(np.average(kept, weights=np.diff(blade.radius**2)))
    note = (
        f"The rotor is taken as flat, without its {' and '.join(names)}. That may overstate "
        f"thrust and power by about {100 * loss:.1f} %."
    )
    return (note,), (note,) if loss > _NOTABLE else ()
