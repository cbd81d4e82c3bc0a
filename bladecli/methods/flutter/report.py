"""The report of `flutter`, whose body `gyro` prints too."""

from bladecli.model import Deck
from bladecli.output import Block, Column, Record, figure, fixed, modal, pairs, picked, plain, table
from bladecli.output.blocks import Report, labelled, section, underlined
from bladecli.output.tables import listed, record_columns, value_range
from .point import Branch, FlutterPoint, Root
from .solver import FlutterResult, Onset, PitchSweep

_MOST_FAILURES = 20  # listed in the text; JSON and CSV hold them all


def text(deck: Deck, result: FlutterResult) -> Report:
    answer = labelled("STABILITY", verdicts(result))
    return Report("FLUTTER: A SUBSONIC CASCADE", answer, body(deck, result))


def verdicts(result: FlutterResult) -> str:
    """The range of tip Mach numbers that has each, the stable ones last."""
    by_verdict: dict[str, list[float]] = {}
    for point in (point for sweep in result.sweeps for point in sweep.surveys):
        by_verdict.setdefault(point.verdict, []).append(point.flow.tip_mach)
    ordered = sorted(by_verdict, key=lambda word: word == "stable")
    return " ".join(f"{word} at tip Mach {value_range(by_verdict[word], 4)}." for word in ordered)


def body(deck: Deck, result: FlutterResult) -> list[Block]:
    lines = [*section("FLUTTER: THE BLADE ROW AND THE AIR"), *pairs(_inputs(deck, result))]
    for sweep in result.sweeps:
        lines += section(f"STRIPS AT PITCH {plain(sweep.pitch)} DEG") + _strips(deck, sweep)
        for point in sweep.surveys:
            lines += _point(deck, result, point)
        lines += underlined(f"FLUTTER AT PITCH {plain(sweep.pitch)} DEG")
        worst = [point.worst for point in sweep.surveys]
        summary = table(
            Column("TIP MACH", [point.flow.tip_mach for point in sweep.surveys], decimals=4),
            Column("RPM", [point.flow.case.rpm for point in sweep.surveys]),
            Column("LEAST DAMPED\nMODE", [branch.mode.name.upper() for branch in worst]),
            Column("DAMPING\n(% CRIT)", [100 * b.least.damping_ratio for b in worst], decimals=3),
            Column("PHASE\n(DEG)", [branch.least.phase for branch in worst], decimals=1),
            Column("VERDICT", [point.verdict.upper() for point in sweep.surveys]),
        )
        lines += ["", *summary, "", *labelled("ONSET", _onset(result, sweep))]
    return lines


def _inputs(deck: Deck, result: FlutterResult) -> list[tuple[str, str]]:
    units, options = deck.units, result.options
    density = deck.air.density / units.mass_density(1.0)
    per_volume = "LB/IN^3" if units.name == "ips" else "KG/M^3"
    spacing = f"PITCH/CHORD {plain(options.pitch_chord or 0)} AT MID RADIUS"
    structure = f"{result.elements} EQUAL ELEMENTS" if result.elements else "CONVERGED ELEMENTS"
    searched = ", AND A SEARCH BETWEEN THEM" if result.phases.continuous else ""
    return [
        ("AIR DENSITY", f"{plain(density)} {per_volume}"),
        ("SPEED OF SOUND", f"{plain(deck.air.sound_speed)} {units.length}/SEC"),
        ("BLADES", str(options.blades or f"{fixed(result.blades, 1)}, FROM {spacing}")),
        ("PHASES (DEG)", listed(result.phases.swept.tolist()) + searched),
        ("STRUCTURE", f"{structure}, {len(result.sweeps[0].strips.radius)} STRIPS"),
        ("STRUCTURAL DAMPING", f"{plain(100 * options.damping_ratio)} % OF CRITICAL"),
    ]


def _strips(deck: Deck, sweep: PitchSweep) -> list[Block]:
    strips, length, fastest = sweep.strips, deck.units.length, sweep.surveys[-1]
    return table(
        Column("STRIP", range(1, len(strips.radius) + 1)),
        Column(f"RADIUS\n({length})", strips.radius),
        Column(f"CHORD\n({length})", strips.chord),
        Column("PITCH/\nCHORD", strips.pitch_chord, 4),
        Column("STAGGER\n(DEG)", strips.stagger, decimals=2),
        Column("ELASTIC AXIS\n(CHORDS)", strips.axis, decimals=3),
        Column(f"MACH, AT TIP\nMACH {_mach(fastest)}", fastest.mach, decimals=4),
    )


def _point(deck: Deck, result: FlutterResult, point: FlutterPoint) -> list[Block]:
    flow = point.flow
    axial = figure(flow.axial_speed, 5, 1e-3 * flow.tip_mach * deck.air.sound_speed)
    title = (
        f"TIP MACH {_mach(point)}: ROTOR SPEED {figure(flow.case.rpm)} RPM, "
        f"AXIAL FLOW {axial} {deck.units.length}/SEC"
    )
    columns = [
        Column(f"{wave} WAVE\n{end} STRIP", [b.resonances[i, j] for b in point.branches])
        for j, wave in enumerate(("BACKWARD", "FORWARD"))
        for i, end in ((0, "ROOT"), (-1, "TIP"))
    ]
    resonances = table(*_names(point), *[column._replace(decimals=1) for column in columns])
    return [
        *underlined(title),
        *section(f"EACH MODE'S LEAST DAMPING, WITH {point.basis} MODES COUPLED"),
        *_least_damping(result, point),
        *section("PHASES OF ACOUSTIC RESONANCE AT THE FREQUENCY IN VACUUM (DEG)"),
        *resonances,
        *_failures(point),
        "",
        f"VERDICT: {point.verdict.upper()}{_reason(point)}",
    ]


def _names(point: FlutterPoint) -> list[Column]:
    return [
        Column("MODE", range(1, len(point.branches) + 1)),
        Column("NAME", [branch.mode.name.upper() for branch in point.branches]),
    ]


def _least_damping(result: FlutterResult, point: FlutterPoint) -> list[Block]:
    least = [branch.least for branch in point.branches]
    vacuum = [branch.mode.omega for branch in point.branches]
    diameters = [_nodal_diameter(result, root) for root in least]
    return table(
        *_names(point),
        Column("IN VACUUM\n(RAD/SEC)", vacuum, each=True),
        Column("IN AIR\n(RAD/SEC)", [root.omega for root in least], each=True),
        Column("DAMPING\n(1/SEC)", [root.damping for root in least], scale=1e-2 * max(vacuum)),
        Column("DAMPING\n(% CRIT)", [100 * root.damping_ratio for root in least], decimals=3),
        Column("PHASE\n(DEG)", [root.phase for root in least], decimals=1),
        Column("NODAL\nDIAMETER", diameters, decimals=1),
    )


def _failures(point: FlutterPoint) -> list[Block]:
    if not (failures := point.failures):
        return []
    shown = failures[:_MOST_FAILURES]
    columns = [
        Column("NAME", [mode.name.upper() for mode, _ in shown]),
        Column("PHASE (DEG)", [root.phase for _, root in shown], decimals=1),
    ]
    title = f"ROOTS THAT DID NOT CONVERGE: {len(failures)}, OF WHICH {len(shown)} FOLLOW"
    return [*section(title), *table(*columns)]


def _reason(point: FlutterPoint) -> str:
    if point.diverges:
        return ": THE STEADY AIR LOADS OVERCOME THE BLADE'S STIFFNESS"
    names = [branch.mode.name.upper() for branch in point.branches if branch.flutters]
    if len(names) > 4:
        return f" IN {len(names)} MODES"
    return f" IN {', '.join(names)}" if names else ""


def _onset(result: FlutterResult, sweep: PitchSweep) -> str:
    first = sweep.surveys[0]
    if first.unstable:
        return f"Below tip Mach {_mach(first)}, the lowest given. Add lower speeds to find it."
    if sweep.onset is None:
        known = not any(point.failures for point in sweep.surveys)
        return f"None at these Mach numbers{'' if known else ', among the roots that converged'}."
    flow, beyond = sweep.onset
    where = f"at tip Mach {figure(flow.tip_mach, 3)} ({figure(flow.case.rpm, 3)} rpm)"
    if beyond.diverges:
        return f"Divergence begins {where}."
    mode, root = beyond.worst.mode, beyond.worst.least
    diameter = _nodal_diameter(result, root)
    return (
        f"Flutter begins {where}, in {mode.name}, at {figure(root.omega, 3)} rad/sec and a phase "
        f"of {fixed(root.phase, 0)} deg (nodal diameter {fixed(diameter, 0)})."
    )


def _mach(point: FlutterPoint) -> str:
    return plain(float(figure(point.flow.tip_mach)))


def _nodal_diameter(result: FlutterResult, root: Root) -> float:
    """Signed as the phase; a whole number if the blades have been counted."""
    diameter = (180 - (180 - root.phase) % 360) * result.blades / 360
    return round(diameter) if result.options.blades else diameter


def data(deck: Deck, result: FlutterResult) -> Record:
    points = [(sweep, point) for sweep in result.sweeps for point in sweep.surveys]
    return {
        "mass": deck.blade.mass_moment(),
        "cases": [
            modal.modal_data(point.flow.case, [branch.mode for branch in point.branches])
            for _, point in points
        ],
        "flutter": [_point_data(result, sweep, point) for sweep, point in points],
        "flutter_onset": [_onset_data(result, s.onset) for s in result.sweeps if s.onset],
    }


def _point_data(result: FlutterResult, sweep: PitchSweep, point: FlutterPoint) -> Record:
    numbered, columns = list(enumerate(point.branches, 1)), "radius chord pitch_chord stagger"
    return modal.case_data(point.flow.case) | {
        **picked(point.flow, "tip_mach axial_speed"),
        "stable": point.verdict == "stable",
        "verdict": point.verdict,
        "strips": picked(sweep.strips, columns, elastic_axis="axis") | {"mach": point.mach},
        "least": [
            _root_data(result, n, b, b.least)
            | {"vacuum_omega": b.mode.omega, "resonances": b.resonances}
            for n, b in numbered
        ],
        "roots": [_root_data(result, n, b, root) for n, b in numbered for root in b.roots],
    }


def _root_data(result: FlutterResult, number: int, branch: Branch, root: Root) -> Record:
    more = {"damping_ratio": root.damping_ratio, "nodal_diameter": _nodal_diameter(result, root)}
    return {"mode": number, "name": branch.mode.name} | root._asdict() | more


def _onset_data(result: FlutterResult, onset: Onset) -> Record:
    flow, beyond = onset
    where = modal.case_data(flow.case) | {"tip_mach": flow.tip_mach, "kind": beyond.verdict}
    if beyond.diverges:
        return where
    root = beyond.worst.least
    mode = {"name": beyond.worst.mode.name, "nodal_diameter": _nodal_diameter(result, root)}
    return where | mode | picked(root, "phase omega")


def columns(deck: Deck, result: FlutterResult) -> list[Column]:
    """A row for each root."""
    rows = []
    for point in (point for sweep in result.sweeps for point in sweep.surveys):
        where = picked(point.flow, "tip_mach", rpm="case.rpm", pitch="case.pitch")
        where["verdict"] = point.verdict
        for n, branch in enumerate(point.branches, 1):
            rows += [where | _root_data(result, n, branch, root) for root in branch.roots]
    highest = max(row["omega"] for row in rows)
    formats: Record = {"omega": {"scale": 10 * highest}, "damping": {"scale": highest}}
    for name, decimals in {"phase": 3, "nodal_diameter": 2, "damping_ratio": 6}.items():
        formats[name] = {"decimals": decimals}
    names = "rpm pitch tip_mach mode name phase nodal_diameter omega damping damping_ratio"
    return record_columns(rows, f"{names} converged swept verdict", **formats)
