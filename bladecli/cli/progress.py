"""A progress bar on standard error, shown only on a terminal and only for work that lasts."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click

from bladecli.progress import Progress, silent

_PAUSE = 0.1  # seconds before the first drawing
_TEMPLATE = "%(label)s [%(bar)s] %(info)s"
_ERASE_LINE_ABOVE = "\x1b[A\x1b[K"


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield silent
        return
    began, bar = time.monotonic(), None

    def draw(done: int, total: int) -> None:
        nonlocal bar
        if time.monotonic() - began < _PAUSE:
            return
        if bar is None:
            shown.callback(click.echo, _ERASE_LINE_ABOVE, nl=False, err=True)
            bar = shown.enter_context(
                click.progressbar(
                    length=100,
                    label=label,
                    bar_template=_TEMPLATE,
                    width=30,
                    empty_char=" ",
                    show_eta=False,
                    file=sys.stderr,
                )
            )
        bar.update(min(100 * done // max(total, 1), 100) - bar.pos)

    with ExitStack() as shown:
        yield draw
