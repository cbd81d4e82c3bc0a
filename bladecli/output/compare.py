"""The differences between two reports, and their report. Numbers have a tolerance."""

import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from itertools import groupby
from typing import Any, NamedTuple

from .blocks import Block, section, underlined
from .markdown import document
from .tables import Column, table

_NUMBER = re.compile(r"(?<![\w.^])[-+]?(?:\d+\.\d*|\.\d+|\d+)(?:[eE][-+]?\d{1,3})?(?!\.?\w)")
_NAMED = re.compile(r"[A-Za-z] ")  # before a small whole number, as in FLAP 2: part of a name
_JSON_RTOL = 1e-8
# A mode's motions share one scale, on which the largest is 1. So do its shares of the energy.
_OF_A_MODE = re.compile(r"(shapes?(\[\d+\])?|shares)$")
_MODAL_NOISE = 1e-7
_LONGEST_SUMMARY = 1000


class Tolerance(NamedTuple):
    """None is the default: one unit in the last digit for text, and 1e-8 relative for JSON."""

    rtol: float | None = None
    atol: float | None = None

    def allows(self, size: float, rtol: float = 0.0, atol: float = 0.0) -> float:
        relative = rtol if self.rtol is None else self.rtol
        return relative * size + (atol if self.atol is None else self.atol)


class Difference(NamedTuple):
    heading: str
    where: str
    old: str
    new: str
    relative: float = math.inf  # infinite for words, and for whatever is missing
    excess: float = math.inf  # times the tolerance


def differences(old: str, new: str, tolerance: Tolerance) -> list[Difference]:
    trees = [_json(old), _json(new)]
    if None in trees:
        return list(_text(old.splitlines(), new.splitlines(), tolerance))
    return list(_tree(trees[0], trees[1], "", "", tolerance))


def _json(text: str) -> Any:
    try:
        return json.loads(text, parse_int=float) if text.lstrip().startswith("{") else None
    except (ValueError, RecursionError):
        return None


def _measure(old: float, new: float, size: float, allowed: float) -> tuple[float, float] | None:
    """The relative difference and its multiple of the tolerance; None if it is within that."""
    gap = abs(new - old)
    if old == new or gap <= allowed * (1 + 1e-6) < math.inf:
        return None
    if not math.isfinite(gap):
        return math.inf, math.inf
    return gap / size, gap / allowed if allowed else math.inf


def _tree(old: Any, new: Any, owner: str, key: str, limit: Tolerance) -> Iterator[Difference]:
    path = f"{owner}.{key}".strip(".")
    if isinstance(old, dict) and isinstance(new, dict):
        for name in {**old, **new}:
            yield from _tree(old.get(name, ...), new.get(name, ...), path, name, limit)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        entries = list(_entries(old, new, key))
        scale = _scale([x for _, *pair in entries for x in pair if isinstance(x, float)])
        for index, a, b in entries:
            if isinstance(a, float) and isinstance(b, float):
                yield from _values(a, b, scale, owner, index, limit)
            else:
                yield from _tree(a, b, owner, index, limit)
    elif isinstance(old, float) and isinstance(new, float):
        yield from _values(old, new, _Scale(), owner, key, limit)
    elif type(old) is not type(new) or old != new:
        yield Difference(owner, key, _brief(old), _brief(new))


def _entries(old: list[Any], new: list[Any], key: str) -> Iterator[tuple[str, Any, Any]]:
    """The paired entries of two arrays of any depth."""
    for i, (a, b) in enumerate(zip(old, new, strict=True)):
        if isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
            yield from _entries(a, b, f"{key}[{i}]")
        else:
            yield f"{key}[{i}]", a, b


class _Scale(NamedTuple):
    """What an array's other values add to the tolerance on one of them."""

    size: float = 0.0  # the least to which a relative tolerance applies
    noise: float = 0.0


def _scale(values: list[float]) -> _Scale:
    """Each stiffness or frequency stands alone, but values that change sign share one size."""
    finite = [value for value in values if math.isfinite(value)]
    low, high = min(finite, default=0.0), max(finite, default=0.0)
    largest = max(-low, high)
    return _Scale(largest * (low < 0 < high), _JSON_RTOL * largest)


def _values(
    old: float, new: float, scale: _Scale, owner: str, key: str, limit: Tolerance
) -> Iterator[Difference]:
    size = max(abs(old), abs(new))
    noise = _MODAL_NOISE if _OF_A_MODE.search(owner) else scale.noise
    allowed = limit.allows(max(size, scale.size), rtol=_JSON_RTOL)
    allowed = max(allowed, noise) if limit.rtol != 0 else allowed
    if measure := _measure(old, new, size, allowed):
        yield Difference(owner, key, f"{old:.12g}", f"{new:.12g}", *measure)


def _brief(value: Any) -> str:
    if isinstance(value, list | dict):
        return f"({len(value)} entries)"
    return "(missing)" if value is ... else json.dumps(value, ensure_ascii=False)


class _Line(NamedTuple):
    words: str  # with a mark for each number
    numbers: list[str]


def _split(line: str) -> _Line:
    numbers = []

    def mark(found: re.Match[str]) -> str:
        small = found[0].isdigit() and len(found[0]) <= 2
        if small and found.start() >= 2 and _NAMED.match(line, found.start() - 2):
            return found[0]
        numbers.append(found[0])
        return "\0"

    words = " ".join(_NUMBER.sub(mark, line).split())
    return _Line("-" if _is_rule(line) else words, numbers)


def _is_rule(line: str) -> bool:
    return len(line) > 3 and not line.strip("-=")


def _text(old: list[str], new: list[str], limit: Tolerance) -> Iterator[Difference]:
    before, after = [_split(line) for line in old], [_split(line) for line in new]
    headings = _headings(new)
    for i, j in _aligned([line.words for line in before], [line.words for line in after]):
        heading, where = headings[min(j.start, len(new))], f"line {j.start + 1}"
        if len(i) == len(j) == 1 and before[i.start].words == after[j.start].words:
            for a, b in zip(before[i.start].numbers, after[j.start].numbers, strict=True):
                size = max(abs(float(a)), abs(float(b)))
                allowed = limit.allows(size, atol=min(_last_digit(a), _last_digit(b)))
                if a != b and (measure := _measure(float(a), float(b), size, allowed)):
                    yield Difference(heading, where, a, b, *measure)
        else:
            yield Difference(heading, where, _quoted(old, i), _quoted(new, j))


def _aligned(old: list[str], new: list[str]) -> Iterator[tuple[range, range]]:
    """Lines that stand for each other, one by one; and runs of lines that have no match."""
    blocks: Any = [("equal", 0, len(old), 0, len(new))]
    if len(old) != len(new):
        blocks = SequenceMatcher(None, old, new).get_opcodes()
    for _, old_start, old_stop, new_start, new_stop in blocks:
        before, after = range(old_start, old_stop), range(new_start, new_stop)
        if len(before) == len(after):
            yield from ((before[k : k + 1], after[k : k + 1]) for k in range(len(before)))
        else:
            yield before, after


def _quoted(lines: list[str], which: range) -> str:
    if not which:
        return "(missing)"
    more = f" and {len(which) - 1} more lines" if len(which) > 1 else ""
    first = next((lines[i] for i in which if lines[i].strip()), "")
    return f'"{" ".join(first.split())}"{more}'


def _last_digit(number: str) -> float:
    mantissa, _, exponent = number.lower().partition("e")
    return float(f"1e{int(exponent or 0) - len(mantissa.partition('.')[2])}")


def _headings(lines: list[str]) -> list[str]:
    """For each line, and one past the last: the case and the title that it stands under."""
    case = title = ""
    headings: list[str] = []
    for before, line, after in zip(["", *lines], [*lines, ""], [*lines[1:], "", ""], strict=False):
        if line.strip() and _is_rule(after):
            case, title = line.strip(), ""
        elif line[:1].isalpha() and not before.strip() and (not after.strip() or not headings):
            title = line.strip()
        headings.append(" / ".join(part for part in (case, title) if part))
    return headings


def text(found: Mapping[str, Sequence[Difference]]) -> list[str]:
    """`found` holds the differences of each pair of reports, by name."""
    lines = []
    for name, differences in found.items():
        if differences:
            lines.append(name)
        for heading, group in groupby(differences, lambda difference: difference.heading):
            if heading:
                lines.append(f"  {heading}")
            lines += [f"    {_line(difference)}" for difference in group]
    return [*lines, "", *_summary(found)] if lines else _summary(found)


def markdown(found: Mapping[str, Sequence[Difference]]) -> str:
    lines = []
    for name, differences in found.items():
        lines += underlined(name) if differences else []
        for heading, group in groupby(differences, lambda difference: difference.heading):
            lines += (section(heading) if heading else []) + _table(list(group))
    return document("bladecli diff", [_clipped(line) for line in _summary(found)], (), lines)


def _clipped(line: str) -> str:
    """The summary may quote a line of any length."""
    line = " ".join(line.split())
    return line if len(line) <= _LONGEST_SUMMARY else f"{line[:_LONGEST_SUMMARY]} ..."


def _table(differences: Sequence[Difference]) -> list[Block]:
    return table(
        Column("WHERE", [difference.where for difference in differences]),
        Column("OLD", [difference.old for difference in differences]),
        Column("NEW", [difference.new for difference in differences]),
        Column("CHANGE", [_change(difference) for difference in differences]),
    )


def _summary(found: Mapping[str, Sequence[Difference]]) -> list[str]:
    every = [(name, difference) for name, group in found.items() for difference in group]
    compared = f"{_counted(len(found), 'REPORT')} COMPARED"
    if not every:
        return [f"{compared}: NO DIFFERENCES"]
    differing = sum(map(bool, found.values()))
    count = _counted(len(every), "DIFFERENCE")
    name, worst = max(every, key=lambda named: _severity(named[1]))
    place = ", ".join(part for part in (name, worst.heading) if part)
    return [f"{compared}: {count} IN {differing}", f"WORST: {place}, {_line(worst)}"]


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}S"


def _severity(difference: Difference) -> tuple[bool, float, float]:
    """A number says more than a word that changed with it."""
    return difference.relative < math.inf, difference.excess, difference.relative


def _line(difference: Difference) -> str:
    line = f"{difference.where}: {difference.old} -> {difference.new}"
    return f"{line} ({change})" if (change := _change(difference)) else line


def _change(difference: Difference) -> str:
    if difference.relative == math.inf:
        return ""
    times = f", {difference.excess:.3g} times the tolerance" if difference.excess < math.inf else ""
    return f"{100 * difference.relative:.3g} %{times}"
