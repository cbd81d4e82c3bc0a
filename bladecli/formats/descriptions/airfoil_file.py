"""The rows of numbers in an airfoil file, without the text that people and programs put round them.

Each line is split by itself, so separators may be mixed. Text is passed over only before the first
point and after the last, and only if it cannot be a damaged point.
"""

import re
from dataclasses import replace

from bladecli.errors import InputError, Place, quoted
from bladecli.formats.syntax import Source, beside, numbers, read_source
from bladecli.formats.syntax.cells import Row
from bladecli.formats.syntax.table import InputTable

MOST_POINTS = 20_000
_MOST_LINES = 10 * MOST_POINTS
_MOST_TITLES = 10  # lines: three columns amid more text are a table in some program's input
_LONGEST_LINE = 1000  # characters: enough to tell a point from anything else

# A comment, but not a spreadsheet's #REF! or the ##### of a narrow column.
_COMMENT = re.compile(r"(?:!|(?<!\S)#(?![A-Z/]+[!?0A]|##+[\s,;]+[-+.\d]\S*\s*$)).*")
_NUMAD_TAGS = re.compile(r"(?is)<reference>(?:(?!<reference>).)*?</reference>|</?coords>")
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d?\.\d)")  # FORTRAN's full columns: 0.50000-0.01234
_NOT_COMMAS = ("[;|]", "[;| ]")
_SEPARATORS = (*_NOT_COMMAS, "[;| ,]")  # in a file that has no decimal commas
_OTHER_BLOCK = re.compile(r"(camber|chord) line", re.IGNORECASE)
_HEADING = re.compile(r"(upper|lower|top|bottom|suction|pressure|x\b)\D*", re.IGNORECASE)
_UNIT = re.compile(r"\(\S*?\)|\[\S*?\]|/c\b", re.IGNORECASE)
_DAMAGED_NUMBER = re.compile(r"[-+(]*(\w?[.,]|\d)[^/%]*|[-.*?]+|#.*|nan|-?inf", re.IGNORECASE)
_NUM_COORDS = re.compile(r"""(?im)^[ \t]*("?@"[^"\n]*"+|[^\s!#,;]{1,500})[ \t,;"]+NumCoords\b""")
_CURE = "Give x and y as numbers, or begin a comment with #."
_NEXT_ELEMENT = 999  # MSES puts this, as both x and y, between the elements of a wing


def point_rows(source: Source, key: str) -> InputTable:
    """The rows that hold the outline: Lednicer's two counts, if it has them, and the points."""
    if found := _NUM_COORDS.search(source.text):
        return _aerodyn_rows(source, found, key)
    text = _NUMAD_TAGS.sub(lambda tag: "\n" * tag[0].count("\n"), source.text)
    rows = _by_headings(_rows(text, source.place(key=key)))
    points = [i for i, row in enumerate(rows) if _all_numbers(row.cells)]
    if not points:
        message = "the file has no coordinates. Give one x and one y a line."
        raise source.place(key=key).error(message)
    # A plotter's export lists the camber and chord lines after the surface.
    blocks = (i for i in range(points[0], len(rows)) if _OTHER_BLOCK.match(_text(rows[i])))
    end = next(blocks, len(rows))
    first, last = points[0], max(i for i in points if i < end)
    inner = [row for row in rows[first : last + 1] if not _HEADING.fullmatch(_text(row))]
    table = _one_element(_without_domain(_table(inner, source.place(key=key))))
    if first > 0:
        _check_not_a_point(table, rows[first - 1], table.rows[0])
    if last + 1 < len(rows):
        _check_not_a_point(table, rows[last + 1], table.rows[-1])
    if last + 1 < end and first > _MOST_TITLES and len(table.rows[0].cells) == 3:
        message = "this table is part of another kind of file. Give the coordinates by themselves."
        raise table.at(table.rows[0]).error(message)
    return table


def _rows(text: str, place: Place, first_line: int = 1) -> list[Row]:
    """The lines that hold anything but a comment."""
    if text.count("\n") > _MOST_LINES:
        raise _too_long(place)
    lines = [_bare(line) for line in text.split("\n")]
    spaced = (cell for line in lines if "," in line for cell in _numbers(line, _NOT_COMMAS))
    separators = _NOT_COMMAS if numbers.decimal_mark(spaced) == "," else _SEPARATORS
    cells = (_numbers(line, separators) or _split(line, separators[-1]) for line in lines)
    return [Row(at, found) for at, found in enumerate(cells, first_line) if found]


def _bare(line: str) -> str:
    """Without its comment, its quotation marks, or brackets round the whole."""
    line = _COMMENT.sub("", " ".join(line.split())[:_LONGEST_LINE]).strip()
    line = re.sub(r"^[(\[](.*)[)\]],?$", r"\1", line)
    return _RUN_TOGETHER.sub(" ", re.sub(r""""|(?<!\d)'|'(?!\d)""", " ", line))


def _numbers(line: str, separators: tuple[str, ...]) -> list[str]:
    """The two or more numbers that fill a line, by the first separators that give such."""
    splits = (_split(line, pattern) for pattern in separators)
    return next((cells for cells in splits if _all_numbers(cells)), [])


def _split(line: str, pattern: str) -> list[str]:
    return [cell for part in re.split(pattern, line) if (cell := part.strip(", "))]


def _all_numbers(cells: list[str]) -> bool:
    return len(cells) > 1 and all(map(numbers.is_number, cells))


def _by_headings(rows: list[Row]) -> list[Row]:
    """Under the headings `y, x` the columns are swapped, and under `x, y, notes` words are cut."""
    start = next((i for i, row in enumerate(rows) if _all_numbers(row.cells[:2])), 0)
    heading = _UNIT.sub("", _text(rows[start - 1])).lower().split() if start else []
    if heading == ["y", "x"]:
        return [Row(r.line, r.cells[::-1]) if _all_numbers(r.cells) else r for r in rows]
    if heading[:2] != ["x", "y"] or len(heading) == 2:
        return rows
    return [Row(row.line, row.cells[:2]) if _has_note(row) else row for row in rows]


def _has_note(row: Row) -> bool:
    return _all_numbers(row.cells[:2]) and "".join(row.cells[2:3])[:1].isalpha()


def _text(row: Row) -> str:
    return " ".join(row.cells)


def _table(rows: list[Row], place: Place) -> InputTable:
    """A table of rows that must all be points."""
    if len(rows) > MOST_POINTS + 2:
        raise _too_long(place)
    table = InputTable(rows, place)
    for row in rows:
        if not _all_numbers(row.cells):
            message = f"{_not_a_point(row)}, but points come before and after it. {_CURE}"
            raise table.at(row).error(message)
    return table


def _not_a_point(row: Row) -> str:
    words = [cell for cell in row.cells if not numbers.is_number(cell)]
    return f"found {quoted(words[0])}, which is no number" if words else "found one value"


def _too_long(place: Place) -> InputError:
    return place.error(f"the file exceeds the limit of {MOST_POINTS} points. Use fewer.")


def _check_not_a_point(table: InputTable, row: Row, point: Row) -> None:
    """Refuse the text next to the first or last `point` if it may be one more, with a fault."""
    if _resembles(row, point, [_value(other.cells[0]) for other in table.rows]):
        raise table.at(row).error(f"{_not_a_point(row)}, but the line looks like a point. {_CURE}")


def _resembles(row: Row, point: Row, x: list[float]) -> bool:
    """Whether a line of text is like its neighbour `point`, in an outline with these x."""
    first, second = [*row.cells, ""][:2]
    margin = (max(x) - min(x)) / 4
    on_chord = min(x) - margin <= _value(first) <= max(x) + margin
    if _all_numbers([first, second]):
        return on_chord
    if len(row.cells) > 3 or row.cells == ["-", "-"]:  # a sentence, or a row of units
        return False
    like_x, like_y = _printed_alike(first, point, 0), _printed_alike(row.cells[-1], point, 1)
    near_y = abs(_value(row.cells[-1]) - _value(point.cells[1])) < margin / 10
    one_cell_fits = (like_x and on_chord) or (like_y and near_y)
    if first.startswith("#") or (row.line > 1 and one_cell_fits):
        return True
    if not (_DAMAGED_NUMBER.fullmatch(first) and _DAMAGED_NUMBER.fullmatch(second)):
        return False
    if numbers.is_number(first):
        return on_chord
    return row.line > 1 or like_y  # a title may be 63-215 12.5


def _printed_alike(cell: str, point: Row, column: int) -> bool:
    return 0 < _decimals(cell) == _decimals(point.cells[column])


def _value(number: str) -> float:
    """Roughly, for a number in a line of text, where an ambiguous mark must raise no error."""
    digits = re.match(r"[-+]?\d*\.?\d+", number.replace(",", "."), re.ASCII)
    return float(digits[0]) if digits else 0.0


def _decimals(cell: str) -> int:
    found = re.match(r"[-+]?\d*[.,](\d+)", cell)
    return len(found[1]) if found else 0


def _without_domain(table: InputTable) -> InputTable:
    """MSES begins with the limits of its grid, which lie beyond the airfoil: x, x, y and y."""
    head, *rest = table.rows
    if len(head.cells) not in (4, 5) or not rest or len(rest[0].cells) > 3:
        return table
    front, back = table.numbers(head)[:2]
    around = front < table.numbers(rest[0])[0] < back
    return replace(table, rows=rest) if around else table


def _one_element(table: InputTable) -> InputTable:
    for index, row in enumerate(table.rows):
        if row.cells[0].startswith("99") and (table.numbers(row) == _NEXT_ELEMENT).all():
            if 0 < index == len(table.rows) - 1:
                return replace(table, rows=table.rows[:-1])
            raise table.at(row).error(
                "a second element, such as a flap or a slat, begins here, but a section has one "
                "outline. Give a file of the one element that carries the load."
            )
    return table


def _aerodyn_rows(source: Source, found: re.Match[str], key: str) -> InputTable:
    """After `NumCoords` come that many rows, of which the first is the aerodynamic centre."""
    if found[1].lstrip('"').startswith("@"):
        source, found = _included(source, found, key)
    line = source.text.count("\n", 0, found.start()) + 1
    place = source.place(line, key)
    count = numbers.number(found[1].strip('"'), place)
    if count == 0:
        fault = "NumCoords is 0, so this AeroDyn file holds a polar but no outline."
        raise place.error(f"{fault} Give a file of the airfoil's coordinates.")
    rows = _rows(source.text[found.end() :].partition("\n")[2], place, line + 1)
    end = next((i for i, row in enumerate(rows) if not _all_numbers(row.cells)), len(rows))
    table = _table(rows[:end], place)
    if end < 2 or end - count not in (0, 1):  # some writers leave the centre out of the count
        after = f" before line {rows[end].line}" if end < len(rows) else ""
        message = f"NumCoords is {count:g}, but {end} rows of numbers follow{after}."
        raise place.error(f"{message} Correct the count, or the rows.")
    if end < len(rows):
        _check_not_a_point(table, rows[end], table.rows[-1])
    centre, *others = (table.numbers(row)[0] for row in table.rows)
    return table if centre >= max(others) else replace(table, rows=table.rows[1:])


def _included(source: Source, found: re.Match[str], key: str) -> tuple[Source, re.Match[str]]:
    """The file that a polar names with @ in place of its count."""
    place = source.place(source.text.count("\n", 0, found.start()) + 1, key)
    other = read_source(beside(source.name, found[1].strip('@"')), place)
    count = _NUM_COORDS.search(other.text)
    if not count or "@" in count[1]:
        message = f"{other.name} gives no count of NumCoords. Name that file as the airfoil."
        raise place.error(message)
    return other, count
