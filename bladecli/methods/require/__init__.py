"""Check the deck's requirements, for CI.

It runs only the analyses that the deck's `require` block needs.

Returns:
    verdict: passed, failed, or incomplete where none fails and one cannot be judged.
    passed: whether every requirement is met.
    requirements: each with its `name`, `verdict`, `passed`, `value`, `unit`, `limits` (`min` and
        `max`), the `margin` by which the value lies within them, and the `case` that governs. An
        incomplete one has a `reason`, and may have None for its value. A safety factor lists what
        it leaves `unchecked`.
    notes, warnings: those of the analyses that ran.

Raises:
    InputError: the deck has no requirement.

Example:
    result = bladecli.require(bladecli.load("blade.yaml", ["require.mass.max=5"]))
    print(result.passed, [(each.name, each.value) for each in result.requirements])
"""
