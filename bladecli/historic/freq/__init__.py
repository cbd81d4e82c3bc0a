"""Flap-lag modes by Rayleigh iteration.

The deck needs one beam from hub to tip.

Returns:
    cases: one for each speed and pitch, with its `case` (`rpm`, `pitch`); its `modes`, in ascending
        frequency; `printed`, each mode's lag `u` and flap `v` on FREQ's scale; and `stiffness`, by
        station a 2 by 2 matrix in the rotor's axes, flap then lag, as the deck gives it.
    mass: of the blade.
    radius, line_mass: the stations, and the mass per length there.
    original: whether the 1978 arithmetic was used.
    notes, warnings: the assumptions, and what may make the answer wrong.

    A mode has `name`, `direction`, `number`, `omega` in rad/s, `hz`, its `shape` (`radius`, `flap`,
    `lag`, `torsion`, `axial`), and `shares`, the fraction of its kinetic energy in each of those.

Raises:
    InputError: if the blade stands on several load paths, or on one that is offset.
    SolutionError: if the blade diverges, or the iteration does not converge.

Example:
    result = bladecli.freq(bladecli.load("blade.yaml"))
    print([(mode.name, mode.hz) for mode in result.cases[0].modes])
"""
