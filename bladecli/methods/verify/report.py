"""The report of `verify`."""

from collections.abc import Sequence

import numpy as np

from bladecli.model import Case, Deck
from bladecli.output import Block, Report, Verdict, labelled, section, underlined
from bladecli.output.modal import case_data
from bladecli.output.tables import EACH, Column, Record, fixed, picked, plain, record_columns, table
from . import solver


def text(deck: Deck, result: solver.VerifyResult) -> Report:
    lines = _theories(result.theories)
    for group in result.groups:
        lines += _group(group)
    verdict = "PASSED" if result.passed else "FAILED"
    unanswered = "; A METHOD FOUND NO ANSWER" if any(g.failed for g in result.groups) else ""
    spread = f"THE LARGEST SPREAD IS {fixed(result.spread, 3)} %"
    answer = Verdict(f"{verdict}: {spread}, AGAINST {plain(result.tolerance)} %{unanswered}")
    return Report("VERIFY: NATURAL FREQUENCIES BY EVERY METHOD", [answer], lines)


def _theories(cases: Sequence[solver.Comparison]) -> list[Block]:
    lines = underlined("THE EXACT BEAM BESIDE THE SLENDER ONE") if cases else []
    for found in cases:
        exact, slender = found.omega["exact"], found.omega["slender"]
        percent = 100 * (slender - exact) / np.where(exact == 0, np.inf, exact)  # rigid ones agree
        lines += _case_heading(found.case) + table(
            Column("MODE", [name.upper() for name in found.names]),
            Column("EXACT", exact, 6, each=True),
            Column("SLENDER", slender, 6, each=True),
            Column("SLENDER IS HIGHER BY (%)", percent, decimals=2),
        )
    return lines


def _case_heading(case: Case) -> list[Block]:
    return section(f"RAD/SEC AT {plain(case.rpm)} RPM, PITCH {plain(case.pitch)} DEG")


def _group(group: solver.Group) -> list[Block]:
    lines = [*underlined(group.name.upper()), "", *labelled("MODEL", group.assumptions)]
    for label, reasons in (("SKIPPED", group.skipped), ("NO ANSWER", group.failed)):
        for method, reason in reasons.items():
            lines += labelled(label, f"{method}: {reason}")
    for found in group.comparisons:
        lines += _case_heading(found.case) + table(
            Column("MODE", [name.upper() for name in found.names]),
            *(Column(name.upper(), values, 6, each=True) for name, values in found.omega.items()),
            Column("SPREAD (%)", found.spread, decimals=3),
        )
    return lines


def data(deck: Deck, result: solver.VerifyResult) -> Record:
    return {
        **picked(result, "theory mass passed"),
        "theories": [
            case_data(t.case) | {"names": t.names} | {k: t.omega[k] for k in ("exact", "slender")}
            for t in result.theories
        ],
        "spread_percent": round(result.spread, 4),
        "tolerance_percent": result.tolerance,
        "groups": [picked(group, "name skipped failed") for group in result.groups],
        "cases": [_case(group, found) for group in result.groups for found in group.comparisons],
    }


def _case(group: solver.Group, found: solver.Comparison) -> Record:
    rows = [
        {"name": name, "omega": {method: values[i] for method, values in found.omega.items()}}
        | {"spread_percent": round(float(found.spread[i]), 4)}
        for i, name in enumerate(found.names)
    ]
    return case_data(found.case) | {"group": group.name, "frequencies": rows}


def columns(deck: Deck, result: solver.VerifyResult) -> list[Column]:
    """A row for each mode of each case of each group."""
    cases = (_case(group, found) for group in result.groups for found in group.comparisons)
    rows = [case | row | row["omega"] for case in cases for row in case["frequencies"]]
    methods = dict.fromkeys([*solver.METHODS, *(["exact"] if result.theories else [])], EACH)
    names = f"group rpm pitch name {' '.join(methods)} spread_percent"
    return record_columns(rows, names, **methods, spread_percent={"decimals": 4})
