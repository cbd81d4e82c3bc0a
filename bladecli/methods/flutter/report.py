"""The report of `flutter`, whose body `gyro` prints too."""

from __future__ import annotations

from typing import Any

from bladecli.methods.flutter.solver import FlutterResult, Sweep
from bladecli.methods.flutter.solver.onset import Onset
from bladecli.methods.flutter.solver.survey import Branch, Root, Survey
from bladecli.model.deck import Deck
from bladecli.output import modal
from bladecli.output.heading import heading, labelled, listed, plain, section, underlined
from bladecli.output.table import Column, figure, fixed, pairs, table

_MOST_FAILURES = 20  # listed in the text; JSON and CSV hold them all


def text(deck: Deck, result: FlutterResult) -> list[str]:
    return heading(deck, "FLUTTER: A SUBSONIC CASCADE", result.notes) + body(deck, result)


def body(deck: Deck, part: FlutterResult) -> list[str]:
    lines = [*section("FLUTTER: THE BLADE ROW AND THE AIR"), *pairs(_inputs(deck, part))]
    for sweep in part.sweeps:
        lines += section(f"STRIPS AT PITCH {plain(sweep.pitch)} DEG") + _strips(deck, sweep)
        for survey in sweep.surveys:
            lines += _survey(deck, part, survey)
        lines += underlined(f"FLUTTER AT PITCH {plain(sweep.pitch)} DEG")
        lines += ["", *_summary(sweep), "", *labelled("ONSET", _onset(part, sweep))]
    return lines


def _inputs(deck: Deck, part: FlutterResult) -> list[tuple[str, str]]:
    units, options = deck.units, part.options
    density = deck.air.density / units.mass_density(1.0)
    per_volume = "LB/IN^3" if units.name == "ips" else "KG/M^3"
    spacing = f"PITCH/CHORD {plain(options.pitch_chord or 0)} AT MID RADIUS"
    structure = f"{part.elements} EQUAL ELEMENTS" if part.elements else "CONVERGED ELEMENTS"
    searched = ", AND A SEARCH BETWEEN THEM" if part.phases.continuous else ""
    return [
        ("AIR DENSITY", f"{plain(density)} {per_volume}"),
        ("SPEED OF SOUND", f"{plain(deck.air.sound_speed)} {units.length}/SEC"),
        ("BLADES", str(options.blades or f"{fixed(part.blades, 1)}, FROM {spacing}")),
        ("PHASES (DEG)", listed(part.phases.swept.tolist()) + searched),
        ("STRUCTURE", f"{structure}, {len(part.sweeps[0].strips.radius)} STRIPS"),
        ("STRUCTURAL DAMPING", f"{plain(100 * options.damping_ratio)} % OF CRITICAL"),
    ]


def _strips(deck: Deck, sweep: Sweep) -> list[str]:
    strips, length, fastest = sweep.strips, deck.units.length, sweep.surveys[-1]
    return table(
        [
            Column("STRIP", range(1, len(strips.radius) + 1)),
            Column(f"RADIUS\n({length})", strips.radius),
            Column(f"CHORD\n({length})", strips.chord),
            Column("PITCH/\nCHORD", strips.pitch_chord, 4),
            Column("STAGGER\n(DEG)", strips.stagger, decimals=2),
            Column("ELASTIC AXIS\n(CHORDS)", strips.axis, decimals=3),
            Column(f"MACH, AT TIP\nMACH {_mach(fastest)}", fastest.mach, decimals=4),
        ]
    )


def _survey(deck: Deck, part: FlutterResult, survey: Survey) -> list[str]:
    flow = survey.flow
    axial = figure(flow.axial_speed, 5, 1e-3 * flow.tip_mach * deck.air.sound_speed)
    title = (
        f"TIP MACH {_mach(survey)}: ROTOR SPEED {figure(flow.case.rpm)} RPM, "
        f"AXIAL FLOW {axial} {deck.units.length}/SEC"
    )
    return [
        *underlined(title),
        *section(f"EACH MODE'S LEAST DAMPING, WITH {survey.basis} MODES COUPLED"),
        *_least_damping(part, survey),
        *section("PHASES OF ACOUSTIC RESONANCE AT THE FREQUENCY IN VACUUM (DEG)"),
        *_resonances(survey),
        *_failures(survey),
        "",
        f"VERDICT: {survey.verdict.upper()}{_reason(survey)}",
    ]


def _names(survey: Survey) -> list[Column]:
    return [
        Column("MODE", range(1, len(survey.branches) + 1)),
        Column("NAME", [branch.mode.name.upper() for branch in survey.branches]),
    ]


def _least_damping(part: FlutterResult, survey: Survey) -> list[str]:
    least = [branch.least for branch in survey.branches]
    vacuum = [branch.mode.omega for branch in survey.branches]
    diameters = [_nodal_diameter(part, root) for root in least]
    return table(
        [
            *_names(survey),
            Column("IN VACUUM\n(RAD/SEC)", vacuum, each=True),
            Column("IN AIR\n(RAD/SEC)", [root.omega for root in least], each=True),
            Column("DAMPING\n(1/SEC)", [root.damping for root in least], scale=1e-2 * max(vacuum)),
            Column("DAMPING\n(% CRIT)", [100 * root.damping_ratio for root in least], decimals=3),
            Column("PHASE\n(DEG)", [root.phase for root in least], decimals=1),
            Column("NODAL\nDIAMETER", diameters, decimals=1),
        ]
    )


def _resonances(survey: Survey) -> list[str]:
    columns = [
        Column(f"{wave} WAVE\n{end} STRIP", [b.resonances[i, j] for b in survey.branches])
        for j, wave in enumerate(("BACKWARD", "FORWARD"))
        for i, end in ((0, "ROOT"), (-1, "TIP"))
    ]
    return table(_names(survey) + [column._replace(decimals=1) for column in columns])


def _failures(survey: Survey) -> list[str]:
    if not (failures := survey.failures):
        return []
    shown = failures[:_MOST_FAILURES]
    columns = [
        Column("NAME", [mode.name.upper() for mode, _ in shown]),
        Column("PHASE (DEG)", [root.phase for _, root in shown], decimals=1),
    ]
    title = f"ROOTS THAT DID NOT CONVERGE: {len(failures)}, OF WHICH {len(shown)} FOLLOW"
    return [*section(title), *table(columns)]


def _reason(survey: Survey) -> str:
    if survey.diverges:
        return ": THE STEADY AIR LOADS OVERCOME THE BLADE'S STIFFNESS"
    names = [branch.mode.name.upper() for branch in survey.branches if branch.flutters]
    if len(names) > 4:
        return f" IN {len(names)} MODES"
    return f" IN {', '.join(names)}" if names else ""


def _summary(sweep: Sweep) -> list[str]:
    worst = [survey.worst for survey in sweep.surveys]
    return table(
        [
            Column("TIP MACH", [survey.flow.tip_mach for survey in sweep.surveys], decimals=4),
            Column("RPM", [survey.flow.case.rpm for survey in sweep.surveys]),
            Column("LEAST DAMPED\nMODE", [branch.mode.name.upper() for branch in worst]),
            Column("DAMPING\n(% CRIT)", [100 * b.least.damping_ratio for b in worst], decimals=3),
            Column("PHASE\n(DEG)", [branch.least.phase for branch in worst], decimals=1),
            Column("VERDICT", [survey.verdict.upper() for survey in sweep.surveys]),
        ]
    )


def _onset(part: FlutterResult, sweep: Sweep) -> str:
    first = sweep.surveys[0]
    if first.unstable:
        return f"Below tip Mach {_mach(first)}, the lowest given. Add lower speeds to find it."
    if sweep.onset is None:
        known = not any(survey.failures for survey in sweep.surveys)
        return f"None at these Mach numbers{'' if known else ', among the roots that converged'}."
    flow, beyond = sweep.onset
    where = f"at tip Mach {figure(flow.tip_mach, 3)} ({figure(flow.case.rpm, 3)} rpm)"
    if beyond.diverges:
        return f"Divergence begins {where}."
    mode, root = beyond.worst.mode, beyond.worst.least
    diameter = _nodal_diameter(part, root)
    return (
        f"Flutter begins {where}, in {mode.name}, at {figure(root.omega, 3)} rad/sec and a phase "
        f"of {fixed(root.phase, 0)} deg (nodal diameter {fixed(diameter, 0)})."
    )


def _mach(survey: Survey) -> str:
    return plain(float(figure(survey.flow.tip_mach)))


def _nodal_diameter(part: FlutterResult, root: Root) -> float:
    """Signed as the phase; a whole number if the blades have been counted."""
    diameter = (180 - (180 - root.phase) % 360) * part.blades / 360
    return round(diameter) if part.options.blades else diameter


def data(deck: Deck, part: FlutterResult) -> dict[str, Any]:
    surveys = [(sweep, survey) for sweep in part.sweeps for survey in sweep.surveys]
    return {
        "mass": deck.blade.mass_moment(),
        "cases": [
            modal.modal_data(survey.flow.case, [branch.mode for branch in survey.branches])
            for _, survey in surveys
        ],
        "flutter": [_survey_data(part, sweep, survey) for sweep, survey in surveys],
        "flutter_onset": [_onset_data(part, s.onset) for s in part.sweeps if s.onset],
    }


def _survey_data(part: FlutterResult, sweep: Sweep, survey: Survey) -> dict[str, Any]:
    flow, numbered = survey.flow, list(enumerate(survey.branches, 1))
    strips = {
        key: getattr(sweep.strips, key) for key in ("radius", "chord", "pitch_chord", "stagger")
    }
    return modal.case_data(flow.case) | {
        "tip_mach": flow.tip_mach,
        "axial_speed": flow.axial_speed,
        "stable": survey.verdict == "stable",
        "verdict": survey.verdict,
        "strips": strips | {"elastic_axis": sweep.strips.axis, "mach": survey.mach},
        "least": [
            _root_data(part, n, b, b.least)
            | {"vacuum_omega": b.mode.omega, "resonances": b.resonances}
            for n, b in numbered
        ],
        "roots": [_root_data(part, n, b, root) for n, b in numbered for root in b.roots],
    }


def _root_data(part: FlutterResult, number: int, branch: Branch, root: Root) -> dict[str, Any]:
    more = {"damping_ratio": root.damping_ratio, "nodal_diameter": _nodal_diameter(part, root)}
    return {"mode": number, "name": branch.mode.name} | root._asdict() | more


def _onset_data(part: FlutterResult, onset: Onset) -> dict[str, Any]:
    flow, beyond = onset
    where = modal.case_data(flow.case) | {"tip_mach": flow.tip_mach, "kind": beyond.verdict}
    if beyond.diverges:
        return where
    root = beyond.worst.least
    return where | {
        "name": beyond.worst.mode.name,
        "phase": root.phase,
        "nodal_diameter": _nodal_diameter(part, root),
        "omega": root.omega,
    }


def columns(deck: Deck, part: FlutterResult) -> list[Column]:
    """A row for each root."""
    flows, verdicts, numbers, names, roots = zip(
        *(
            (survey.flow, verdict, n, branch.mode.name, root)
            for sweep in part.sweeps
            for survey, verdict in ((survey, survey.verdict) for survey in sweep.surveys)
            for n, branch in enumerate(survey.branches, 1)
            for root in branch.roots
        ),
        strict=True,
    )
    highest = max(root.omega for root in roots)
    return [
        Column("rpm", [flow.case.rpm for flow in flows]),
        Column("pitch", [flow.case.pitch for flow in flows]),
        Column("tip_mach", [flow.tip_mach for flow in flows]),
        Column("mode", numbers),
        Column("name", names),
        Column("phase", [root.phase for root in roots], decimals=3),
        Column("nodal_diameter", [_nodal_diameter(part, root) for root in roots], decimals=2),
        Column("omega", [root.omega for root in roots], scale=10 * highest),
        Column("damping", [root.damping for root in roots], scale=highest),
        Column("damping_ratio", [root.damping_ratio for root in roots], decimals=6),
        Column("converged", [str(root.converged).lower() for root in roots]),
        Column("swept", [str(root.swept).lower() for root in roots]),
        Column("verdict", verdicts),
    ]
