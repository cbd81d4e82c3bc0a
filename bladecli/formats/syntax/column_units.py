"""The unit that a table gives for a column. Nothing is converted, so it must be the deck's own."""

from __future__ import annotations

import re

from bladecli.model.units import Units

Dimension = tuple[int, int, int, int]  # powers of force, length, time and degrees

_FORCE, _LENGTH, _TIME, _DEGREE = (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
_BOTH = dict.fromkeys(("s", "sec"), _TIME) | dict.fromkeys(("deg", "degree", "degrees"), _DEGREE)
_WORDS: dict[str, dict[str, Dimension]] = {
    "si": _BOTH
    | dict.fromkeys(("m", "metre", "metres", "meter", "meters"), _LENGTH)
    | {"n": _FORCE, "kg": (1, -1, 2, 0), "pa": (1, -2, 0, 0)},
    "ips": _BOTH
    | dict.fromkeys(("in", "inch", "inches"), _LENGTH)
    | dict.fromkeys(("lb", "lbs", "lbf", "lbm"), _FORCE)
    | {"psi": (1, -2, 0, 0)},
}
_SCALED = {"mm", "cm", "km", "ft", "rad", "radians", "kn", "mn", "gn", "knm", "mnm", "gnm", "nmm"}
_SCALED |= {"g", "t", "kip", "kgf", "dan", "slug", "slugs", "oz", "%"}
_SCALED |= {"radian", "feet", "foot", "gram", "grams", "tonne", "tonnes", "percent", "mpa", "gpa"}
_SCALED |= {f"{p}met{end}" for p in ("milli", "centi") for end in ("re", "res", "er", "ers")}
_MULTIPLIER = re.compile(r"1e|10\^|1000|10\*\*|[x\u00d7*] ?10")
_POWER = re.compile(r"(?<=[a-z)])(\^|\*\*)?[({]?-?\d(?![\d.])|\b1 ?/")
# Units that a title may name, and that are no ordinary words.
_IN_A_TITLE = {
    "mm",
    "cm",
    "ft",
    "feet",
    "radians",
    "kn",
    "knm",
    "mnm",
    "millimetres",
    "millimeters",
}
_SPELLINGS = str.maketrans({"\u00b2": "2", "\u00b3": "3", "\u2074": "4", "\u00b0": "deg"})


def _tidy(unit: str) -> str:
    text = re.sub(r"\b(n|kg)(m)(?![a-z])|\b(lbf?)(in)", r"\1\3 \2\4", unit.lower())
    return text.translate(_SPELLINGS).replace(" per ", "/")


def _words(unit: str) -> set[str]:
    return set(re.findall("[a-z%]+", _tidy(unit)))


def is_unit(cell: str) -> bool:
    """Whether this reads as a unit, of any system."""
    words = _words(cell)
    return bool(words) and words <= {*_WORDS["si"], *_WORDS["ips"], *_SCALED}


def is_alien(text: str, units: Units) -> bool:
    """Whether any text holds a multiplier, or is a unit that the deck's system does not have."""
    if _MULTIPLIER.search(text.lower()):
        return True
    has_factor = bool(re.search(r"\d", _POWER.sub("", _tidy(text))))
    return is_unit(text) and (has_factor or not _words(text) <= _WORDS[units.name].keys())


def unit_in_title(title: str) -> str | None:
    """The unit that a title such as "Lengths in mm" gives its table, if no deck has it."""
    found = re.findall(r"(?:\bin |\bunits?:? |[(\[])([a-z]+)", title.lower())
    return next((word for word in found if word in _IN_A_TITLE), None)


def fits(unit: str, units: Units, expected: Dimension | None) -> bool:
    """Whether a unit is the deck's, and of the dimension that is expected, if one is."""
    known = _WORDS[units.name]
    if is_alien(unit, units) or not _words(unit) <= known.keys():
        return False
    found = [0, 0, 0, 0]
    for sign, part in zip((1, -1), _tidy(unit).partition("/")[::2], strict=True):
        for word, power in re.findall(r"([a-z]+)(?:\^|\*\*)?(-?\d)?", part):
            found = [
                a + sign * int(power or 1) * b for a, b in zip(found, known[word], strict=True)
            ]
    return expected is None or not unit.strip() or tuple(found) == expected


def written(dimension: Dimension, units: Units) -> str:
    """The deck's unit of this dimension, for a message."""
    force, length, time, degrees = dimension
    if units.name == "si" and time and force:
        powers = {"kg": 1, "m": length + 1}
    else:
        powers = {
            "N" if units.name == "si" else "lbf": force,
            "s": time,
            units.length.lower(): length,
        }
    above, below = (
        " ".join(_raised(word, abs(power)) for word, power in powers.items() if power * sign > 0)
        for sign in (1, -1)
    )
    return "deg" if degrees else (f"{above}/{below}" if below else above) or "no unit"


def _raised(word: str, power: int) -> str:
    return word if power == 1 else f"{word}^{power}"
