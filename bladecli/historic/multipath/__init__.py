"""Modes of a bearingless rotor by transfer matrices.

Returns:
    cases: one for each speed and pitch, with
        case: its `rpm` and `pitch`;
        modes, numbers: the modes found, and each one's place among all, from 1;
        slopes: each mode's flap and lag slope at the clevis;
        tensions: by load path `at_clevis`, after each of the `passes`, and from its `own` mass;
            and along the `blade`;
        determinants: in that stage alone, `omega`, `non_dimensional` and `determinant`;
        complex_omega: with `original`, one of each complex pair of frequencies.
    mass: of the blade and its load paths.
    options: as they were used.
    notes, warnings: the assumptions, and where the answer is not all that was asked for.

    A mode has `name`, `direction`, `number`, `omega` in rad/s, `hz`, its `shape` (`radius`, `flap`,
    `lag`, `torsion`, `axial`), and `shares`, the fraction of its kinetic energy in each of those.
    Its `path_shapes` are those of the load paths.

Raises:
    InputError: if a load path lacks a stiffness that the method needs.
    SolutionError: if the blade diverges, a path buckles, or the segments would be too many.

Example:
    case = bladecli.multipath(bladecli.load("blade.yaml", ["modes=3"])).cases[0]
    print(case.modes[0].omega, case.tensions.at_clevis)
"""
