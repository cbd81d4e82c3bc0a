"""Rotating flap-lag modes by integrating matrices.

Returns:
    cases: one for each speed and pitch, with its `case` (`rpm`, `pitch`); its `modes`, in ascending
        frequency; their relative `errors`, None where unchecked; the number of `intervals`; and
        `orthogonality`, the largest mass product of two modes, where 0 is exact.
    comparisons: for each measured frequency, `measured`, and the computed mode's `name`, `hz` and
        `percent_error`.
    matrix: with `print_matrix`, the `stations`, [A] as `by_interval` and [I] as `integral`.
    study: with `study`, the reference `omega`, and `rows` of `degree`, `intervals` and `percent`.
    options, blade: as they were used.
    notes, warnings: the assumptions, and what may make the answer wrong.

    A mode has `name`, `direction`, `number`, `omega` in rad/s, `hz`, its `shape` (`radius`, `flap`,
    `lag`, `torsion`, `axial`), and `shares`, the fraction of its kinetic energy in each of those.

Raises:
    InputError: if the root has a hinge, the blade is not one beam, or the intervals are too few.
    SolutionError: if the matrix has no real, positive eigenvalue.

Example:
    case = bladecli.intmat(bladecli.load("blade.yaml")).cases[0]
    print(case.modes[0].hz, case.errors[0])
"""
