"""Any report as GitHub's Markdown, short enough for a pull request's comment.

The verdict comes first, then the warnings, and then the whole report, folded.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import shorten

from bladecli.output import escape
from bladecli.output.blocks import Block, Heading, Paragraph, PlainLines, TableCells, blocks

COMMENT_LIMIT = 65_536  # characters; counted here in bytes of UTF-8, which are never fewer
_RESERVE = 1500  # for the fold, and the notice of what is left out
_MOST_ROWS = 100  # a longer table is set in parts, so that some of it can be kept
_LONGEST_TITLE = 200
_HANGING = re.compile(r"\n {4}(?=[\w(])")  # a sentence that goes on under its first line
_FOLD = "<details>\n<summary>The report in detail</summary>"


def document(
    title: str, headline: Sequence[str], warnings: Iterable[str], report: Sequence[str]
) -> str:
    """`headline` and `report` are lines of text.

    The headline's first block is the verdict. That and the warnings are never left out. Of the
    other blocks, as many are kept as fit, in their order.
    """
    opening = list(_in_parts(blocks(headline)))
    top = [f"## {escape.inline(_clipped(title))}", *map(_set, opening[:1])]
    warned = _warnings(warnings)
    room = COMMENT_LIMIT - _RESERVE - _size([*top, *warned])
    shown, left_out = _fitting(opening[1:], room)
    detail = list(_in_parts(blocks(report)))
    folded, rest = ([], detail) if left_out else _fitting(detail, room - _size(shown))
    parts = [*top, *shown, *warned, *_notice([*left_out, *rest])]
    parts += [_FOLD, *folded, "</details>"] if folded else []
    return "\n\n".join(parts) + "\n"


def _clipped(text: str) -> str:
    return shorten(text, _LONGEST_TITLE, placeholder=" ...")


def _size(parts: Iterable[str]) -> int:
    return sum(len(part.encode(errors="replace")) + 2 for part in parts)


def _warnings(warnings: Iterable[str]) -> list[str]:
    items = [f"- **Warning:** {escape.inline(warning)}" for warning in dict.fromkeys(warnings)]
    return ["\n".join(items)] if items else []


def _fitting(every: Sequence[Block], room: int) -> tuple[list[str], Sequence[Block]]:
    """The first blocks in Markdown, and those that are left. No heading ends the first."""
    kept: list[str] = []
    for block in every:
        text = _set(block)
        room -= _size([text])
        if room < 0:
            while kept and isinstance(every[len(kept) - 1], Heading):
                kept.pop()
            break
        kept.append(text)
    return kept, every[len(kept) :]


def _notice(left_out: Sequence[Block]) -> list[str]:
    if not left_out:
        return []
    count = sum(not isinstance(block, Heading) for block in left_out)
    return [
        f"**Left out, to fit a comment:** the last {count} of the tables and paragraphs. "
        "For the whole report, run the same command with `--format text`."
    ]


def _in_parts(every: Iterable[Block]) -> Iterator[Block]:
    for block in every:
        if not isinstance(block, TableCells):
            yield block
            continue
        for first in range(0, len(block.columns[0]), _MOST_ROWS):
            yield block._replace(columns=[c[first : first + _MOST_ROWS] for c in block.columns])


def _set(block: Block) -> str:
    if isinstance(block, Heading):
        return f"{'#' * (block.level + 2)} {escape.inline(block.text)}"
    if isinstance(block, Paragraph):
        if block.label:
            return f"**{escape.inline(block.label)}:** {escape.inline(block.text)}"
        return escape.line(block.text)
    return _plain(block) if isinstance(block, PlainLines) else _table(block)


def _plain(block: PlainLines) -> str:
    """Lines whose spacing matters, as in a plot or a formula, keep it."""
    text = "\n".join(block.lines)
    unwrapped = _HANGING.sub(" ", text)
    if re.search("(?m)^ |  ", unwrapped):
        return escape.fenced(text)
    return "\\\n".join(map(escape.line, unwrapped.split("\n")))


def _table(block: TableCells) -> str:
    from tabulate import tabulate

    return tabulate(
        [list(map(escape.inline, row)) for row in zip(*block.columns, strict=True)],
        headers=list(map(escape.inline, block.headings)),
        tablefmt="pipe",
        colalign=["right" if numeric else "left" for numeric in block.numeric],
        disable_numparse=True,
    )
