"""Sections, deflections and stresses under static loads.

Args:
    deck: from `bladecli.load`.
    progress: called with the steps done and the steps in all, as the work goes on.

Returns:
    `mass`, `weight`, `rotor_inertia`; `sections`, by station; `theory`; and `cases`. Each has
    its `loading`, and at the `stations` its `deflection`, `shear`, `moment` and `tension`. Given
    the sections' geometry, it has `stresses` too.

Example:
    result = bladecli.moments(bladecli.load("blade.yaml"))
    result.cases[0].stations.deflection[-1]  # flap and lag at the tip
"""
