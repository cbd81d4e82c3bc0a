"""Sections, deflections and stresses under static loads.

Returns:
    `mass`, `weight`, `rotor_inertia`; `sections`, by station; `theory`; and `cases`. Each has
    its `loading`, and at the `stations` its `deflection`, `shear`, `moment` and `tension`. Given
    the sections' geometry, it has `stresses` too.

Example:
    result = bladecli.moments(bladecli.load("blade.yaml"))
    result.cases[0].stations.deflection[-1]  # flap and lag at the tip
"""
