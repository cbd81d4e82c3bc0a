"""Flutter of a blade row in a subsonic cascade.

It finds each mode's damping at every interblade phase, by the p-k method.
The deck needs a `flutter` block, at the top level or under `gyro`. The blade needs a chord, and
stiffness and inertia in torsion.

Returns:
    `blades`, `phases`, `elements`, `options`, `notes`, `warnings`, and `sweeps`, by pitch.
    A sweep has its `pitch`, its `strips`, its operating points as `surveys`, slowest first, and the
    `onset` of instability, which is None unless a stable point comes before an unstable one.
    An operating point has its `flow` (`tip_mach`, `axial_speed`, `case`), a `verdict` (stable,
    flutter, divergence or undecided), and `branches`, one for each mode. A branch has its `mode` in
    a vacuum, its `roots` and the `least` damped of them. A root has `phase` in degrees, `omega` in
    rad/s, `damping` in 1/s, which is negative in flutter, `damping_ratio` and `converged`.

Raises:
    InputError: the block is missing, the blade cannot twist, or the flow reaches Mach 1.
    SolutionError: the blade is statically unstable, or the cascade cannot be resolved.

Example:
    result = bladecli.flutter(bladecli.load("fan.yaml"))
    for point in result.sweeps[0].surveys:
        print(point.flow.tip_mach, point.verdict, point.worst.least.damping_ratio)
"""
