"""One text as people really save it, and as it gets damaged."""

import codecs
import re

from hypothesis import strategies as st

ENCODINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16, big end": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16, no mark": lambda text: text.encode("utf-16-le"),
    "code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "trailing blanks": lambda text: (text.replace("\n", "  \n") + "\n\n").encode(),
    "Unicode minus": lambda text: re.sub(r"-(?=\.?\d)(?<![A-Za-df-z]-)", "−", text).encode(),
}
WORDS = [
    "",
    "0",
    "-1",
    "1e30",
    "1e-30",
    "-0",
    "nan",
    "x",
    "[]",
    "{}",
    "[0]",
    "1e9",
    "0.5",
    "7",
    "~",
]


@st.composite
def damaged(draw, text):
    """The text with a number or a word replaced, or a line dropped, repeated or cut short."""
    lines = text.splitlines(keepends=True)
    for _ in range(draw(st.integers(1, 2))):
        at = draw(st.integers(0, len(lines) - 1))
        line, words = lines[at], list(re.finditer(r"[-\w.+]+", lines[at]))
        kind = draw(st.integers(0, 7))
        if kind < 5 and words:
            word = draw(st.sampled_from(words))
            lines[at] = line[: word.start()] + draw(st.sampled_from(WORDS)) + line[word.end() :]
        else:
            lines[at] = ["", line * 2, line[: len(line) // 2] + "\n"][kind % 3]
    return "".join(lines)
