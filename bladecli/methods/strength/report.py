"""The report of `strength`: the verdict first, then what it rests on, and what it leaves out."""

import math
from collections.abc import Iterable

from bladecli.formats.histories import LOADS
from bladecli.model import Deck
from bladecli.output import Column, Record, Report, figure, labelled, picked, plain, section, table
from bladecli.output.blocks import Block, Paragraph, Verdict
from bladecli.output.tables import EACH, record_columns
from bladecli.section.failure.stress import stress_words
from .histories import Recorded
from .options import Between, Revolving
from .result import KINDS, Check, StrengthResult, StressPeak
from .unchecked import ALWAYS

_NAME = "STRENGTH: STRESS, LOCAL BUCKLING AND FATIGUE"
_WORN = {"across": " across the fibres", "shear": " in shear"}
_AXES = "x along the chord from the leading edge, y from the chord line toward the suction side."
_OUTCOMES = {
    "passed": "passed: the blade passes the checks that were made",
    "failed": "failed: the blade fails",
    "incomplete": "incomplete: the blade does not pass until these can be checked",
}
_FIELDS = (
    "kind factor load_case case conditions part radius x y direction stress strain strength angle "
    "half_wave damage life life_years default_strength"
)
_COUNTED: dict[type, str] = {Between: "cycles", Revolving: "revolutions", Recorded: "repeats"}


def shown(factor: float) -> str:
    """To three digits, which never round a failure up to a pass."""
    return figure(min(factor, 0.999) if factor < 1 else factor, 3)


def _marked(check: Check) -> str:
    return shown(check.factor) + "*" * bool(check.default_strength)


def failure(check: Check) -> str:
    """What fails, in words."""
    if check.peak:
        return f"{stress_words(check.peak.direction, check.peak.stress)} in {check.part}"
    if check.kind == "interaction":
        return f"combined stress in {check.part}"
    the = "the " * (check.kind in ("buckling", "flattening"))
    return f"{check.kind} of {the}{check.part}{_WORN.get(check.direction or '', '')}"


def text(deck: Deck, result: StrengthResult) -> Report:
    answer = _verdict(deck, result) + (_by_case(result) if result.checks else [])
    own = [f"{one.name}: {one.reason}".upper() for one in result.unchecked if one not in ALWAYS]
    lines = _by_part(result) if result.checks else []
    lines += [*section("WHAT WAS NOT CHECKED"), *map(Paragraph, own)] if own else []
    lines += _stresses(deck, result) + _buckles(deck, result) + _fatigue(deck, result)
    lines += _equivalent_loads(deck, result)
    return Report(_NAME, answer, lines, axes=_AXES)


def _verdict(deck: Deck, result: StrengthResult) -> list[Block]:
    missing = labelled("", "not checked: " + "; ".join(one.name for one in result.unchecked) + ".")
    needed = [line for one in result.missing for line in labelled("", f"{one.name}: {one.reason}")]
    if not result.checks:
        verdict = Verdict("INCOMPLETE: NOTHING COULD BE CHECKED, SO THE BLADE DOES NOT PASS.")
        return [verdict, *needed, *missing]
    least, factors = result.checks[0], result.options.partial_factors
    case = least.load_case if least.case is None else f"{least.case + 1} ({least.load_case})"
    place = f"at radius {figure(least.radius, 4)} {deck.units.length}, case {case}"
    given = ", ".join(f"{k.replace('_', ' ')} {plain(v)}" for k, v in factors._asdict().items())
    outcome, key = _OUTCOMES[result.verdict], least.default_strength
    partial = f"partial factors: {given}" if max(factors) > 1 else "every partial factor is 1"
    return [
        Verdict(f"least safety factor {_marked(least)}: {failure(least)} {place}".upper()),
        *labelled("", f"{outcome}. {partial}."),
        *needed,
        *labelled("", f"* rests on a low default. Give `{key}`." if key else ""),
        *missing,
    ]


def _by_case(result: StrengthResult) -> list[Block]:
    rows: list[int | None] = list(range(len(result.cases)))
    names = [(case.load_case.upper(), case.conditions.upper()) for case in result.cases]
    if result.options.fatigue:
        rows.append(None)
        names.append(("ALL CYCLES", ""))
    least = _least(result, "case")
    columns = [
        Column("CASE", ["" if row is None else str(row + 1) for row in rows]),
        Column("NAME", [name for name, _ in names]),
        Column("CONDITIONS", [conditions for _, conditions in names]),
        *(Column(k.upper(), [least.get((row, k), "-") for row in rows]) for k in _kinds(result)),
    ]
    title = "SAFETY FACTORS (A DASH IS A CHECK THAT WAS NOT MADE, OR THAT NO LOAD BEARS ON)"
    return [*section(title), *table(*columns)]


def _least(result: StrengthResult, field: str) -> dict[tuple[object, str], str]:
    """By this field and by kind. Where one stress acts alone, it is the interaction too."""
    combined, found = {(c.case, c.part) for c in result.checks if c.kind == "interaction"}, {}
    for check in reversed(result.checks):
        alone = check.peak and (check.case, check.part) not in combined
        for kind in (check.kind, "interaction") if alone else (check.kind,):
            found[getattr(check, field), kind] = _marked(check)
    return found


def _kinds(result: StrengthResult) -> list[str]:
    return [kind for kind in KINDS if any(check.kind == kind for check in result.checks)]


def _by_part(result: StrengthResult) -> list[Block]:
    least = _least(result, "part")
    parts = list(dict.fromkeys(check.part for check in result.checks))
    columns = (Column(k.upper(), [least.get((p, k), "-") for p in parts]) for k in _kinds(result))
    title = "THE LEAST FACTOR OF EACH PART AND PANEL"
    return [*section(title), *table(Column("PART", [part.upper() for part in parts]), *columns)]


def _places(deck: Deck, found: Iterable[Check | StressPeak]) -> list[Column]:
    radius, x, y = zip(*((one.radius, one.x, one.y) for one in found), strict=True)
    length, chord = deck.units.length, max(section.chord for section in deck.sections)
    places = Column(f"X\n{length}", x, 3, scale=chord), Column(f"Y\n{length}", y, 3, scale=chord)
    return [Column(f"RADIUS\n{length}", radius, 4), *places]


def _stresses(deck: Deck, result: StrengthResult) -> list[Block]:
    greatest: dict[tuple[str, str], StressPeak] = {}
    for peak in result.peaks:
        key = peak.part, stress_words(peak.direction, peak.stress)
        known = greatest.setdefault(key, peak)
        if abs(peak.stress) > abs(known.stress) * (1 + 1e-9):
            greatest[key] = peak
    if not greatest:
        return []
    peaks, (unit, size) = list(greatest.values()), deck.units.printed_stress
    factors = {check.peak: _marked(check) for check in result.checks if check.peak}
    columns = [
        Column("PART", [part.upper() for part, _ in greatest]),
        Column("KIND", [words.upper().removesuffix(" THE FIBRES") for _, words in greatest]),
        Column(f"STRESS\n{unit}", [peak.stress / size for peak in peaks], 4),
        Column("STRAIN\n%", [100 * peak.strain for peak in peaks], 4),
        *_places(deck, peaks),
        Column("CASE", [peak.case + 1 for peak in peaks]),
        Column("FACTOR", [factors.get(peak, "-") for peak in peaks]),
    ]
    title = "GREATEST STRESSES AND THEIR STRAINS, WITHOUT PARTIAL FACTORS"
    return [*section(title), *table(*columns)]


def _buckles(deck: Deck, result: StrengthResult) -> list[Block]:
    if not (found := [(c.case or 0, c, c.buckle) for c in result.checks if c.buckle]):
        return []
    cases, checks, buckles = zip(*sorted(found, key=lambda row: row[0]), strict=True)
    columns = [
        Column("CASE", [case + 1 for case in cases]),
        Column("FAILURE", [failure(check).upper() for check in checks]),
        *_places(deck, checks),
        Column(f"HALF-WAVE\n{deck.units.length}", [b.half_wave for b in buckles], 2, each=True),
        Column("FACTOR", [shown(check.factor) for check in checks]),
    ]
    return [*section("BUCKLING, WRINKLING AND FLATTENING"), *table(*columns)]


def _life(check: Check, years: float | None = 1.0) -> float | None:
    """None for one too long to tell."""
    return years / check.damage if years and check.damage and check.damage > 1e-200 else None


def _fatigue(deck: Deck, result: StrengthResult) -> list[Block]:
    if not (checks := [check for check in result.checks if check.kind == "fatigue"]):
        return []
    years = result.options.years
    lives = [_life(check, years or 1.0) for check in checks]
    by_part = [
        Column("PART", [check.part.upper() for check in checks]),
        Column("STRESS", [str(check.direction).upper() for check in checks]),
        Column("DAMAGE", [check.damage for check in checks], 3, each=True),
        Column("LIFE\nYEARS" if years else "LIFE\nREPEATS", lives, 3, each=True),
        *_places(deck, checks),
        Column("RESERVE\nON STRESS", [_marked(check) for check in checks]),
    ]
    items, worn = result.options.fatigue, max(checks, key=lambda check: check.damage or 0.0)
    by_item = [
        Column("ITEM", [item.name.upper() for item in items]),
        Column("COUNT", result.cycle_counts, 3, each=True),
        Column("OF", [_COUNTED[type(item)].upper() for item in items]),
        Column(f"DAMAGE IN\n{worn.part.upper()}", worn.damage_by_item, 3, each=True),
    ]
    title = f"FATIGUE, OVER {plain(years)} YEARS" if years else "FATIGUE"
    return [*section(title), *table(*by_part), "", *table(*by_item)]


def _equivalent_loads(deck: Deck, result: StrengthResult) -> list[Block]:
    """A table for the moments, and one for the forces."""
    units, lines = deck.units, list[Block]()
    moments, forces = ("flap_moment", "lag_moment", "torque"), LOADS[:3]
    for loads, unit in ((moments, units.moment), (forces, units.force)):
        own = (x for x in result.equivalent_loads if x.load in loads)
        found = {(x.radius, x.axes, x.load, x.slope): x.range for x in own}
        rows = list(dict.fromkeys(key[:2] for key in found))
        kinds = sorted({key[2:] for key in found}, key=lambda kind: (loads.index(kind[0]), kind[1]))
        columns = [
            Column(f"RADIUS\n{units.length}", [radius for radius, _ in rows]),
            Column("AXES", [axes.upper() for _, axes in rows]),
        ]
        for load, slope in kinds:
            heading = f"{load.replace('_', ' ').upper()}\nM = {plain(slope)}"
            ranges = [found.get((*row, load, slope)) for row in rows]
            columns.append(Column(heading, ranges, 4, each=True))
        title = f"DAMAGE-EQUIVALENT LOADS: RANGES AT 1 HZ, IN {unit}, BY S-N SLOPE M"
        lines += [*section(title), *table(*columns)] if found else []
    return lines


def _record(check: Check, result: StrengthResult) -> Record:
    record = picked(check, "kind factor load_case part radius x y default_strength")
    if check.case is not None:
        record |= {"case": check.case + 1, "conditions": result.cases[check.case].conditions}
    if check.peak:
        record |= _peak_record(check.peak, result)
    if check.buckle:
        record |= {"half_wave": check.buckle.half_wave, "layers": check.buckle.layers}
    if check.kind == "fatigue":
        record |= picked(check, "direction damage damage_by_item")
        record |= {"life": _life(check), "life_years": _life(check, result.options.years)}
    return record


def _peak_record(peak: StressPeak, result: StrengthResult) -> Record:
    return peak._asdict() | {"load_case": result.cases[peak.case].load_case, "case": peak.case + 1}


def data(deck: Deck, result: StrengthResult) -> Record:
    options = result.options
    along = {
        kind: [value if math.isfinite(value) else None for value in factors.tolist()]
        for kind, factors in result.along_span.items()
    }
    return {
        "theory": "exact",
        **picked(result, "safety_factor verdict passed"),
        "unchecked": [f"{one.name}: {one.reason}" for one in result.unchecked],
        "partial_factors": options.partial_factors._asdict(),
        "cases": [case._asdict() for case in result.cases],
        "checks": [_record(check, result) for check in result.checks],
        "peaks": [_peak_record(peak, result) for peak in result.peaks],
        "fatigue": [
            {"name": item.name, "count": count, "of": _COUNTED[type(item)]}
            for item, count in zip(options.fatigue, result.cycle_counts, strict=False)
        ],
        "equivalent_loads": [one._asdict() for one in result.equivalent_loads],
        "along_span": {"radius": result.radius} | along,
    }


def columns(deck: Deck, result: StrengthResult) -> list[Column]:
    """A row for each check, peak without a strength, thing not checked and equivalent load."""
    rows = [_record(check, result) for check in result.checks]
    rows += [{"kind": "peak"} | _peak_record(p, result) for p in result.peaks if not p.strength]
    rows += [{"kind": "unchecked", "part": one.name} for one in result.unchecked]
    rows += [{"kind": "equivalent_load"} | one._asdict() for one in result.equivalent_loads]
    fields = _FIELDS + " load slope range axes" * bool(result.equivalent_loads)
    each = {name: EACH for name in fields.split() if name not in ("x", "y", "angle")}
    return record_columns(rows, fields, **each)
