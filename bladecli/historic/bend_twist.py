"""Bend-twist coupling in the methods that have no torsion: `freq`, `intmat` and `influence`.

Torsion without inertia carries no torque, so it is condensed out of the section's stiffness:
`Blade.free_to_twist`. The result is not linear between stations, though EI, GJ and the coupling
are. So a method keeps the coupled table, and condenses at the points where it samples that.
"""

from __future__ import annotations

from dataclasses import replace

from bladecli.model.blade import Blade


def has_bend_twist(blade: Blade) -> bool:
    """Whether bending twists the blade."""
    in_lag = blade.ei_lag is not None and blade.coupling_lag.any()
    return blade.gj is not None and bool(blade.coupling_flap.any() or in_lag)


def flap_and_twist(blade: Blade) -> Blade:
    """The blade in flap only, with its `gj` and `coupling_flap` if flap bending twists it."""
    coupled = replace(blade.flap_only(), gj=blade.gj, coupling_flap=blade.coupling_flap)
    return coupled if has_bend_twist(coupled) else blade.flap_only()
