"""Converged frequencies and mode shapes of any blade.

Returns:
    `mass`; `theory`; `error`, the estimated relative error of the mesh; and
    `cases`: for each speed and pitch, its `case` and its `modes`.

Example:
    result = bladecli.modes(bladecli.load("blade.yaml"))
    [(mode.name, mode.hz) for mode in result.cases[0].modes]
"""
