"""Decks that go past each limit."""

from collections.abc import Callable
from typing import NamedTuple

BLADE = "units: si\nblade: {radius: [0, 1], mass: 1, ei_flap: 1}\n"


class Oversized(NamedTuple):
    name: str
    text: Callable[[], str]
    words: str
    command: str = "modes"

    def write(self, folder):
        path = folder / "deck.yaml"
        path.write_text(self.text())
        return path


def bomb():
    levels = (f"  a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(20))
    return BLADE + "data:\n  a0: &a0 [1, 2]\n" + "".join(levels)


def table(rows):
    lines = "".join(f"    {n} 1 1\n" for n in range(rows))
    return f"units: si\nblade:\n  table: |\n    radius mass ei_flap\n{lines}"


CHART = "{a0: {from: 0, to: 1, count: 3000}, precession_ratio: {from: 0, to: 0.5, count: 2000}}"
OVERSIZED = [
    Oversized("file", lambda: BLADE + "#" * (16 << 20), "16 MB"),
    Oversized("nesting", lambda: BLADE + "data: " + "[" * 5000 + "]" * 5000, "limit of 32"),
    Oversized("alias bomb", bomb, "5 million"),
    Oversized("extends loop", lambda: BLADE + "extends: deck.yaml", "in a loop"),
    Oversized("stations", lambda: table(20_001), "20000"),
    Oversized("a table of 15 MB", lambda: table(1_000_000), "20000"),
    Oversized("a range", lambda: BLADE.replace("[0, 1]", "{from: 0, to: 1, step: 1e-12}"), "limit"),
    Oversized("modes", lambda: BLADE + "modes: 201", "1 to 200"),
    Oversized(
        "cases", lambda: BLADE + "rotor: {rpm: '0:999:1', pitch: '0:100:1'}", "limit of 100000"
    ),
    Oversized(
        "chart",
        lambda: BLADE + f"rotor: {{rpm: 9}}\ngyro: {{model: single_mode, chart: {CHART}}}",
        "4000000",
        "gyro",
    ),
]
