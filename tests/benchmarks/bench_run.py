"""Many small decks through `run`, against one command for each."""

import tempfile
from pathlib import Path

from measure import BLADECLI, Row, process

DECKS, SAMPLE = 1000, 50


def rows(options):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        decks = [folder / f"{n}.yaml" for n in range(DECKS)]
        for n, deck in enumerate(decks):
            blade = f"{{radius: [0.5, 5], mass: [9, 4], ei_flap: {1e5 + 100 * n}, ei_lag: 1e6}}"
            deck.write_text(f"units: si\nrun: [modes]\nrotor: {{rpm: 200}}\nblade: {blade}\n")
        out = ["--out", folder / "out", "-j", "2"]
        few, many = (process([*BLADECLI, "run", *decks[:n], *out]) for n in (DECKS // 10, DECKS))
        each = [process([*BLADECLI, "modes", d, "-o", folder / "one.txt"]) for d in decks[:SAMPLE]]
    apart = sum(cost.seconds for cost in each) * DECKS / SAMPLE
    what = f"1000 decks by run -j 2 (separate ones timed on {SAMPLE})"
    yield Row(what, apart / many.seconds, "x separate", at_least=15)
    yield Row("its memory, 1000 decks over 100", many.megabytes / few.megabytes, "x", at_most=1.1)
