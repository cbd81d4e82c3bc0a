"""Flap moments under harmonic airloads.

Returns:
    cases: one for each speed and pitch, with
        case, elements: its `rpm` and `pitch`, and the number of elements;
        modes, errors: the flap modes (`name`, `omega`, `hz`, `shape`), and their relative errors;
        families: for each kind of `root`, its `modes`, `errors` and point-load `curves`. A
            teetering blade has two, hinged and then cantilever;
        harmonics: for each, its `conditions` (`n`, `root`), its `error`, and its `response`:
            `moment`, `deflection` and `terms` by station, and `hinge_angle` in radians. These
            are complex: C cos(n psi) + S sin(n psi) is C - iS;
        envelope: with harmonics, the moment's `mean`, `alternating`, `maximum`, `minimum`, `peak`
            and `peak_azimuth` by station.
    radius, point_load_radius: the stations of the results, and those of the point loads.
    tables: with `print_matrices`, Mayo's matrices.
    options, blade: as they were used; the blade is flap only.
    notes, warnings: the assumptions; and inexactness, or a harmonic near a resonance.

Raises:
    InputError: if the blade stands on several load paths, or on one that is offset.
    SolutionError: if a hinged blade is loaded at rest, with no spring.

Example:
    result = bladecli.influence(bladecli.load("blade.yaml", ["influence.weight=true"]))
    print(result.cases[0].modes[0].hz, result.cases[0].harmonics[0].response.moment[0].real)
"""
