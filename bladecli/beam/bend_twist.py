"""Bend-twist coupling in the methods that have no torsion: `freq`, `intmat` and `influence`.

Torsion without inertia carries no torque, so it is condensed out of the section's stiffness:
`Blade.free_to_twist`. The result is not linear between stations, though EI, GJ and the coupling
are. So a method keeps the coupled table, and condenses at the points where it samples that.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from bladecli.beam.span import span
from bladecli.model.blade import Blade
from bladecli.model.rotor import RAD_PER_SEC_PER_RPM, Rotor

_NEGLIGIBLE = 0.01  # a relative change of bending stiffness


def has_bend_twist(blade: Blade) -> bool:
    """Whether bending twists the blade."""
    in_lag = blade.ei_lag is not None and blade.coupling_lag.any()
    return blade.gj is not None and bool(blade.coupling_flap.any() or in_lag)


def flap_and_twist(blade: Blade) -> Blade:
    """The blade in flap only, with its `gj` and `coupling_flap` if flap bending twists it."""
    coupled = replace(blade.flap_only(), gj=blade.gj, coupling_flap=blade.coupling_flap)
    return coupled if has_bend_twist(coupled) else blade.flap_only()


def tension_torsion_warnings(blade: Blade, rotor: Rotor) -> tuple[str, ...]:
    """Tension T adds T k^2 to GJ, and so stiffens coupled bending. These methods leave that out."""
    rpm = max(rotor.rpm)
    if not (rpm and has_bend_twist(blade) and blade.tension_radius.any()):
        return ()
    along = span(blade, np.linspace(blade.root, blade.tip, 21))
    at, tension = along.at, along.tension * (rpm * RAD_PER_SEC_PER_RPM) ** 2
    slack = at.free_to_twist()
    taut = replace(at, gj=at.column("gj") + tension * at.tension_radius**2).free_to_twist()
    shortfall = float((1 - slack.ei_flap / taut.ei_flap).max())
    if slack.ei_lag is not None and taut.ei_lag is not None:
        shortfall = max(shortfall, float((1 - slack.ei_lag / taut.ei_lag).max()))
    warning = (
        f"This method leaves out `tension_radius`, which stiffens the coupled blade: at {rpm:g} "
        f"rpm its bending stiffness is up to {100 * shortfall:.0f} % too low. Use `modes`."
    )
    return (warning,) if shortfall > _NEGLIGIBLE else ()
