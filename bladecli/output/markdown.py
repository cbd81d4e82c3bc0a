"""Any report as GitHub's Markdown, short enough for a pull request's comment.

GitHub finds mentions, links, references, emoji and mathematics after it has parsed the Markdown,
so a backslash does not stop them. It leaves code alone, and so such a word is set as code.

The verdict comes first, then the warnings, and then the whole report, folded.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from textwrap import shorten
from typing import TypeAlias

from .blocks import Block, Heading, Paragraph, Table, TableCells, Verdict

_WORD_OR_BRACKET = re.compile(r"[^\s|`<>\[\]]+|\S")
_ACTIVE = re.compile(r"(?i)[@$]|://|www\.|#\d|gh-\d|:[\w+-]+:")
_MARKUP = re.compile(r"[\\*~#\[\]]|(?<![^\W_])_|_(?![^\W_])")  # `_` is plain within a word
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "|": "&#124;", "`": "&#96;"})
_LIST_OR_RULE = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[-+=:]))")
COMMENT_LIMIT = 65_536  # characters; counted here in bytes of UTF-8, which are never fewer
_RESERVE = 1500  # for the fold, and the notice of what is left out
_MOST_ROWS = 100  # a longer table is set in parts, so that some of it can be kept
_LONGEST_TITLE = 200
_FOLD = "<details>\n<summary>The report in detail</summary>"
_Part: TypeAlias = Verdict | Heading | Paragraph | TableCells | list[str]


def inline(text: str) -> str:
    """For a cell or a heading. All white space becomes single blanks."""
    return _WORD_OR_BRACKET.sub(_word, " ".join(text.split()))


def line(text: str) -> str:
    """For the start of a line, where a dash or a number could also begin a list."""
    return _LIST_OR_RULE.sub(r"\1\\", inline(text))


def fenced(text: str) -> str:
    """A code block, whose fence is longer than any run of backticks in it."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}"


def _word(found: re.Match[str]) -> str:
    word = found[0]
    if _ACTIVE.search(word):
        return f"`{word}`"
    return _MARKUP.sub(r"\\\g<0>", word).translate(_ENTITIES)


def document(
    title: str, answer: Sequence[Block], warnings: Iterable[str], report: Sequence[Block]
) -> str:
    """The answer's first block and the warnings are never left out.

    Of the other blocks, as many are kept as fit, in their order.
    """
    opening = list(_in_parts(answer))
    title = shorten(title, _LONGEST_TITLE, placeholder=" ...")
    top = [f"## {inline(title)}", *map(_set, opening[:1])]
    items = [f"- **Warning:** {inline(warning)}" for warning in dict.fromkeys(warnings)]
    warned = ["\n".join(items)] if items else []
    room = COMMENT_LIMIT - _RESERVE - _size([*top, *warned])
    shown, left_out = _fitting(opening[1:], room)
    detail = list(_in_parts(report))
    folded, rest = ([], detail) if left_out else _fitting(detail, room - _size(shown))
    parts = [*top, *shown, *warned, *_notice([*left_out, *rest])]
    parts += [_FOLD, *folded, "</details>"] if folded else []
    return "\n\n".join(parts) + "\n"


def _size(parts: Iterable[str]) -> int:
    return sum(len(part.encode(errors="replace")) + 2 for part in parts)


def _fitting(every: Sequence[_Part], room: int) -> tuple[list[str], Sequence[_Part]]:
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


def _notice(left_out: Sequence[_Part]) -> list[str]:
    if not left_out:
        return []
    count = sum(not isinstance(block, Heading) for block in left_out)
    return [
        f"**Left out, to fit a comment:** the last {count} of the tables and paragraphs. "
        "For the whole report, run the same command with `--format text`."
    ]


def _in_parts(every: Iterable[Block]) -> Iterator[_Part]:
    """Plain lines with no blank between them stay together."""
    for plain, group in groupby(every, lambda b: isinstance(b, str) and bool(b.strip())):
        if plain:
            yield [str(line).rstrip() for line in group]
            continue
        for block in group:
            if isinstance(block, Table):
                yield from (part for cells in block.parts for part in _in_pages(cells))
            elif not isinstance(block, str):
                yield block


def _in_pages(cells: TableCells) -> Iterator[TableCells]:
    for first in range(0, len(cells.columns[0]), _MOST_ROWS):
        yield cells._replace(columns=[c[first : first + _MOST_ROWS] for c in cells.columns])


def _set(block: _Part) -> str:
    if isinstance(block, Heading):
        return f"{'#' * (block.level + 2)} {inline(block.text)}"
    if isinstance(block, Paragraph) and block.label:
        return f"**{inline(block.label)}:** {inline(block.text)}"
    if isinstance(block, Paragraph | Verdict):
        return line(block.text)
    return _plain(block) if isinstance(block, list) else _table(block)


def _plain(lines: list[str]) -> str:
    """Lines whose spacing matters, as in a plot or a formula, keep it."""
    text = "\n".join(lines)
    return fenced(text) if re.search("(?m)^ |  ", text) else "\\\n".join(map(line, lines))


def _table(block: TableCells) -> str:
    from tabulate import tabulate

    return tabulate(
        [list(map(inline, row)) for row in zip(*block.columns, strict=True)],
        headers=list(map(inline, block.headings)),
        tablefmt="pipe",
        colalign=["right" if numeric else "left" for numeric in block.numeric],
        disable_numparse=True,
    )
