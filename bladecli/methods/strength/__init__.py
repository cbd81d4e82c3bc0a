"""One safety factor, against stress, buckling of the walls, and fatigue.

Returns:
    `safety_factor`, or None if nothing could be checked; the `verdict`, which is passed, failed or
    incomplete; and `passed`. `checks`, from the least factor up, each with its `kind`, `factor`,
    `load_case`, `part` and `radius`. `peaks` of stress and strain, and `unchecked`, each with its
    `name` and `reason`. `equivalent_loads` of the histories, each with its `load`, `radius`,
    `slope`, `range` and `axes`.

Example:
    result = bladecli.strength(bladecli.load("blade.yaml"))
    result.safety_factor, result.checks[0].kind
"""
