"""The report of `verify`."""

from __future__ import annotations

from typing import Any

from bladecli.methods.verify.solver import METHODS, Comparison, Group, VerifyResult
from bladecli.model.deck import Deck
from bladecli.output.heading import heading, labelled, plain, section, underlined
from bladecli.output.modal import case_data
from bladecli.output.table import Column, fixed, table


def text(deck: Deck, result: VerifyResult) -> list[str]:
    lines = heading(deck, "VERIFY: NATURAL FREQUENCIES BY EVERY METHOD", result.notes)
    for group in result.groups:
        lines += _group(group)
    verdict = "PASSED" if result.passed else "FAILED"
    unanswered = "; A METHOD FOUND NO ANSWER" * any(group.failed for group in result.groups)
    spread = f"THE LARGEST SPREAD IS {fixed(result.spread, 3)} %"
    return [*lines, "", f"{verdict}: {spread}, AGAINST {plain(result.tolerance)} %{unanswered}"]


def _group(group: Group) -> list[str]:
    lines = [*underlined(group.name.upper()), "", *labelled("MODEL", group.assumptions)]
    for label, reasons in (("SKIPPED", group.skipped), ("NO ANSWER", group.failed)):
        for method, reason in reasons.items():
            lines += labelled(label, f"{method}: {reason}")
    for case, names, omega, spread in group.comparisons:
        lines += section(f"RAD/SEC AT {plain(case.rpm)} RPM, PITCH {plain(case.pitch)} DEG")
        lines += table(
            [
                Column("MODE", [name.upper() for name in names]),
                *(Column(name.upper(), values, 6, each=True) for name, values in omega.items()),
                Column("SPREAD (%)", spread, decimals=3),
            ]
        )
    return lines


def data(deck: Deck, result: VerifyResult) -> dict[str, Any]:
    return {
        "mass": result.mass,
        "passed": result.passed,
        "spread_percent": round(result.spread, 4),
        "tolerance_percent": result.tolerance,
        "groups": [
            {"name": g.name, "skipped": g.skipped, "failed": g.failed} for g in result.groups
        ],
        "cases": [_case(group, found) for group in result.groups for found in group.comparisons],
    }


def _case(group: Group, found: Comparison) -> dict[str, Any]:
    rows = [
        {
            "name": name,
            "omega": {method: values[i] for method, values in found.omega.items()},
            "spread_percent": round(float(found.spread[i]), 4),
        }
        for i, name in enumerate(found.names)
    ]
    return case_data(found.case) | {"group": group.name, "frequencies": rows}


def columns(deck: Deck, result: VerifyResult) -> list[Column]:
    rows = [(g, c, i) for g in result.groups for c in g.comparisons for i in range(len(c.names))]
    return [
        Column("group", [group.name for group, _, _ in rows]),
        Column("rpm", [c.case.rpm for _, c, _ in rows]),
        Column("pitch", [c.case.pitch for _, c, _ in rows]),
        Column("name", [c.names[i] for _, c, i in rows]),
        *(
            Column(m, [c.omega[m][i] if m in c.omega else None for _, c, i in rows], each=True)
            for m in METHODS
        ),
        Column("spread_percent", [c.spread[i] for _, c, i in rows], decimals=4),
    ]
