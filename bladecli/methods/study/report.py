"""The report of `study`: the best variant, and one ranked table of them all."""

import json
from collections.abc import Sequence
from typing import Any

from bladecli.methods.require.report import VERDICTS, findings, record, shown_value
from bladecli.methods.require.result import Requirement
from bladecli.model import Deck
from bladecli.output import Block, Column, Record, Report, Verdict, figure, section, table
from bladecli.output.tables import pairs, picked
from .options import StudyOptions
from .solver import StudyResult
from .variant import Variant


def shown_setting(value: Any) -> str:
    """As it could be typed after `--set`."""
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, list):
        return f"[{', '.join(map(shown_setting, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {shown_setting(x)}' for key, x in value.items())}}}"
    return value if isinstance(value, str) else json.dumps(value)


def text(deck: Deck, result: StudyResult) -> Report:
    ranked, name = [result.variants[i] for i in result.ranking], result.objective.upper()
    count = f"{sum(each.passed for each in ranked)} OF {len(ranked)} VARIANTS PASS"
    outcome = "INTERRUPTED" if not result.finished else "PASSED" if result.passed else "FAILED"
    answer: list[Block] = [Verdict(f"{outcome}: {count}")]
    if ranked and (first := ranked[0]).requirements:
        extreme = "LEAST" if deck.options(StudyOptions).sense > 0 else "GREATEST"
        rows = [(key, shown_setting(value)) for key, value in first.settings.items()]
        if first.objective is not None:
            rows.append((name, f"{figure(first.objective)} {first.unit}".strip()))
        title = f"THE {extreme} {name} THAT PASSES" if first.passed else "THE NEAREST TO PASSING"
        answer += [*section(title), *pairs(rows), "", *findings(first.requirements)]
    body = [*section("EVERY VARIANT"), *table(*_text_columns(ranked, name))] if ranked else []
    return Report("STUDY: THE DECK'S VARIANTS AGAINST ITS REQUIREMENTS", answer, body)


def _by_requirement(ranked: Sequence[Variant]) -> dict[str, list[Requirement | None]]:
    each = [{own.name: own for own in variant.requirements} for variant in ranked]
    return {name: [own.get(name) for own in each] for name in {n: n for own in each for n in own}}


def _governed_by(variant: Variant) -> str:
    if variant.error or not (least := variant.governing):
        return variant.error or ""
    return f"{least.name}: {least.reason}" if least.verdict == "incomplete" else least.name


def _text_columns(ranked: Sequence[Variant], objective: str) -> list[Column]:
    settings, figures = [each.settings for each in ranked], {}
    if any(each.objective is not None for each in ranked):
        unit = max(each.unit for each in ranked)
        figures[objective] = Column(
            f"{objective}\n{unit}", [v.objective for v in ranked], each=True
        )
    for name, own in _by_requirement(ranked).items():
        cells = [("" if x.passed else "NOT MET: ") + shown_value(x) if x else "" for x in own]
        heading = f"{name.upper()}\n{max(x.unit for x in own if x)}"
        figures[name.upper()] = Column(heading, [x.rjust(max(map(len, cells))) for x in cells])
    return [
        Column("RANK", range(1, len(ranked) + 1)),
        *(Column(_folded(key), [shown_setting(s[key]) for s in settings]) for key in settings[0]),
        Column("VERDICT", [VERDICTS[v.verdict] if v.requirements else "REFUSED" for v in ranked]),
        *figures.values(),
        Column("GOVERNED BY", [v.error or _governed_by(v).upper() for v in ranked]),
    ]


def _folded(key: str) -> str:
    """On two lines, if it is long."""
    cut = key.find(".", len(key) // 3) + 1
    return f"{key[:cut]}\n{key[cut:]}" if cut and len(key) > 16 else key


def data(deck: Deck, result: StudyResult) -> Record:
    ranks = {index: rank for rank, index in enumerate(result.ranking, 1)}
    variants = [
        picked(variant, "settings objective verdict passed error warnings")
        | {"rank": ranks[i], "governed_by": variant.governing and variant.governing.name}
        | {"requirements": list(map(record, variant.requirements))}
        for i, variant in enumerate(result.variants)
    ]
    return picked(result, "objective finished passed best") | {"variants": variants}


def columns(deck: Deck, result: StudyResult) -> list[Column]:
    ranked = [result.variants[i] for i in result.ranking]
    settings = [each.settings for each in ranked]
    given = {v.key: [own[v.key] for own in settings] for v in deck.options(StudyOptions).variables}
    figures = {result.objective: [each.objective for each in ranked]}
    figures |= {n: [x and x.value for x in own] for n, own in _by_requirement(ranked).items()}
    return [
        Column("rank", range(1, len(ranked) + 1)),
        *(
            Column(key, [x if isinstance(x, float) else shown_setting(x) for x in own], each=True)
            for key, own in given.items()
        ),
        Column("verdict", [each.verdict for each in ranked]),
        Column("passed", [each.passed for each in ranked]),
        *(Column(name, values, each=True) for name, values in figures.items()),
        Column("governed_by", ["" if each.error else _governed_by(each) for each in ranked]),
        Column("error", [each.error or "" for each in ranked]),
    ]
