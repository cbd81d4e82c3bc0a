"""Any text as Markdown that shows that text, and does nothing else.

GitHub finds mentions, links, references, emoji and mathematics after it has parsed the Markdown,
so a backslash does not stop them. It leaves code alone, and so such a word is set as code.
"""

from __future__ import annotations

import re

_WORD_OR_BRACKET = re.compile(r"[^\s|`<>\[\]]+|\S")
_ACTIVE = re.compile(r"(?i)[@$]|://|www\.|#\d|gh-\d|:[\w+-]+:")
_MARKUP = re.compile(r"[\\*~#\[\]]|(?<![^\W_])_|_(?![^\W_])")  # `_` is plain within a word
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "|": "&#124;", "`": "&#96;"})
_LIST_OR_RULE = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[-+=:]))")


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
