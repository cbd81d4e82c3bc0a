"""Frequencies by every method, side by side.

Returns:
    passed: whether every method that applies found an answer, and all agree.
    spread, tolerance: the largest spread of any frequency, and the largest that passes, in percent.
    groups: one for each model of the blade, with its `name` and `assumptions`; the reasons, by
        method, why it was `skipped` or `failed`; and `comparisons`, one for each speed and pitch:
        its `case`, the modes' `names`, `omega` in rad/s by method, and each mode's `spread`.
    mass: of the blade.
    notes, warnings: the assumptions, and each method's warnings.

Raises:
    SolutionError: if no method can solve a model, as when the blade diverges.

Example:
    result = bladecli.verify(bladecli.load("blade.yaml"))
    print(result.passed, result.groups[-1].comparisons[0].omega["modes"])
"""
