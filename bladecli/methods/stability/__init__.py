"""Frequency and damping of the whole rotor, and each onset of instability.

The blades vibrate about their loaded shape, in unsteady air, on their tower or airframe and their
drive train. With a support, the frequencies are those of the fixed frame.
The cases are the schedule's rows, or its speeds, pitches and flows.

Returns:
    `stable`, and the `verdict`, which is passed, failed or incomplete. `cases`, each with its
    `point` (case and flow), `verdict`, and `modes`: each has a `name`, `whirl`, `hz`,
    `damping_ratio`, `growth_rate` and `shares`. `onsets`, each with its `point`, `name`, `hz`,
    `kind`, and whether the mode `becomes` unstable or stable there. `frame`, `aerodynamics` and
    `method` say how they were found.

Example:
    result = bladecli.stability(bladecli.load("turbine.fst", ["aero.flow=11", "rotor.rpm=12"]))
    [(mode.name, mode.hz, mode.damping_ratio) for mode in result.cases[0].modes]
"""
