"""Frequencies against speed, and the resonances.

Returns:
    `cases`: for each speed and pitch, its `case` and its `modes`, tracked by shape;
    `crossings` with the `per_rev` lines; `margins` at `operating_rpm`; `theory`; and `error`.

Example:
    result = bladecli.campbell(bladecli.load("blade.yaml"))
    [(crossing.mode, crossing.per_rev, crossing.rpm) for crossing in result.crossings]
"""
