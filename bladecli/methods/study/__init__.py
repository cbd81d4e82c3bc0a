"""The best variant of a deck that meets its requirements.

The deck's `study` block varies any keys over lists, or searches between bounds. Each variant is
held to the `require` block.
`jobs` is the number of worker processes. The result does not depend on it.

Returns:
    `variants`, each with its `settings` by key, its `objective`, its `verdict`, whether it
    `passed`, its `requirements` as in `require`, and any `error`. `best` is the index of the best
    that passed, or None, and `ranking` has every index from the best down.

Example:
    result = bladecli.study(bladecli.load("blade.yaml"), jobs=2)
    result.variants[result.best].settings
"""
