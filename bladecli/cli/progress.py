"""A progress bar on standard error, shown only on a terminal and only for work that lasts."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from bladecli.model.progress import Progress, silent

_WIDTH = 30
_PAUSE = 0.1  # seconds before the first drawing, and between drawings


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silent
        return
    began = drawn = time.monotonic()

    def draw(done: int, total: int) -> None:
        nonlocal drawn
        if time.monotonic() - drawn >= _PAUSE:
            drawn, share = time.monotonic(), min(done / max(total, 1), 1.0)
            sys.stderr.write(f"\r{label} [{'#' * round(share * _WIDTH):{_WIDTH}}] {share:4.0%}")
            sys.stderr.flush()

    try:
        yield draw
    finally:
        if drawn > began:
            sys.stderr.write("\r\x1b[K")
