"""Stability and loads under precession.

A blade spins while its shaft turns, as in yaw. The deck's `gyro` block gives the precession and
the model: finite elements by default, or one assumed mode.

Returns:
    `notes`, `warnings`, and three parts, each None if it was not solved.
    `beam` has `mass` and `pitches`. Each pitch has the tip's `flexibility` at rest, `cases` by
    speed, and `scans` with their unstable `bands`, in rad/s. A case has its `modes`, and for each
    precession an item of `precessing`: `stable`, the `growth` per radian of spin, the `resonance`,
    and the `harmonics` of the response, as complex amplitudes at the tip and the root.
    `single` has `settings`, one for each pitch, with the equation's `coefficients`, its `tongues`,
    the unstable `bands` in rpm, `cases` with their `verdicts`, the `chart` and the `forced` motion.
    `flutter` is the result of `bladecli.flutter`, if the deck has that block. Then the beam is
    solved only if the deck gives a precession.

Raises:
    InputError: the model cannot take this blade or precession, or the run would be too large.
    SolutionError: the blade is statically unstable, or its frequencies do not converge.

Example:
    deck = bladecli.load("blade.yaml", ["gyro.precession_ratio=0.001"])
    for case in bladecli.gyro(deck).beam.cases:
        print(case.case.rpm, [under.stable for under in case.precessing])
"""
