"""Every check that a run did not make, with the reason and the cure."""

from collections.abc import Iterator, Sequence, Set
from itertools import groupby

import numpy as np

from bladecli.historic.gyro.options import GyroOptions
from bladecli.historic.influence.options import InfluenceOptions
from bladecli.model import Deck, Loading, Material
from bladecli.rotor.loads import unloaded_flow
from bladecli.section.failure.recovery import Recovery
from .buckling import BucklingSearch
from .cases import Loads
from .given import GivenLoads
from .histories import Recorded
from .options import Between, Revolving, StrengthOptions
from .result import Check, Unchecked

# No deck has these checked. The text names them, and JSON gives the reasons.
_NOMINAL = "Stresses are nominal. Ply drops, holes, corners and the points of loading raise them."
_WHOLE = "Buckling as a column, sideways, or with a half-wave of over two chords is not sought."
ALWAYS = (
    Unchecked("buckling of the whole blade", _WHOLE),
    Unchecked("stress concentrations", _NOMINAL),
    Unchecked("bonds", "Parts that touch are one. Glue lines and delamination are left out."),
    Unchecked("the root joint", "Bolts, inserts and clamps are not in the model."),
)
_DRAW = "They need the sections' geometry and materials. Give a `layup`, `sections` or a `solid`."
WITHOUT_GEOMETRY = Unchecked("stress, buckling and fatigue", _DRAW, True, needed=True), *ALWAYS[2:]


def of(
    deck: Deck, loads: Loads, buckling: BucklingSearch, checks: Sequence[Check], stressed: Set[str]
) -> tuple[Unchecked, ...]:
    """`stressed` names the parts that bear some stress."""
    materials = list({p.material: None for p in deck.sections[0].parts if p.name in stressed})
    pushed = any(point.axial < 0 for case in deck.load_cases for point in case.points)
    return (
        *_of_loads(deck, loads),
        *_of_given_loads(deck, loads),
        *_of_strengths(deck, materials, loads.recovery),
        *_of_walls(deck, buckling),
        *_of_fatigue(deck, materials, checks),
        ALWAYS[0]._replace(warns=pushed),
        *ALWAYS[1:],
    )


def used_materials(deck: Deck) -> list[Material]:
    parts = (part for section in deck.sections for part in section.parts if part.polygons)
    return list(dict.fromkeys(part.material for part in parts))


def _needed(name: str, reason: str) -> Unchecked:
    return Unchecked(name, reason, warns=True, needed=True)


def _names(materials: Sequence[Material]) -> str:
    *others, last = dict.fromkeys(material.name for material in materials)
    return f"{', '.join(others)} and {last}" if others else last


def _where(radii: Sequence[float]) -> str:
    first, last = min(radii), max(radii)
    return f"at radius {first:.4g}" if first == last else f"from radius {first:.4g} to {last:.4g}"


def _has_a_load(loading: Loading) -> bool:
    case = loading.loads
    spread = case.line and (case.line.flap.any() or case.line.lag.any() or case.has_torque)
    pushed = case.points or case.gravity or case.yaw_rates or (case.wind and case.wind.speed)
    return bool(spread or pushed or loading.flow is not None)


def _of_loads(deck: Deck, loads: Loads) -> Iterator[Unchecked]:
    options = deck.options(StrengthOptions)
    loaded = any(_has_a_load(one) for one in loads.loadings)
    if not (loaded or options.loads or any(not isinstance(i, Between) for i in options.fatigue)):
        reason = "The deck has no load case with a load in it. Give the loads under `moments`."
        yield Unchecked("any load but the spin", reason, warns=True)
    for reason in unloaded_flow(deck):
        yield _needed("the air loads", reason)
    winds = [case.wind for case in deck.load_cases if case.wind and case.wind.speed]
    speeds, angles = [wind.speed for wind in winds], [yaw for wind in winds for yaw in wind.yaw]
    if speeds and min(speeds) * max(speeds) > 0 and not (angles and min(angles) < 0 < max(angles)):
        reason = (
            "The storm is given from one side only, and the flatter side often buckles first. "
            f"Add a case with a wind speed of {-max(speeds, key=abs):g}, or yaws of both signs."
        )
        yield Unchecked("the storm from the other side", reason, warns=True)
    gyro = deck.options(GyroOptions)
    yaws = any(case.yaw_rates for case in deck.load_cases)
    if any(gyro.precession_rate + gyro.precession_ratio) and not yaws:
        reason = "`gyro` has a precession, but no load case yaws. Give one a `yaw_rate`."
        yield Unchecked("yawing", reason)
    used = any(isinstance(item, Revolving) and item.harmonics for item in options.fatigue)
    if deck.options(InfluenceOptions).harmonics and not used:
        reason = "To add them, list `{revolving: CASE, harmonics: true, hours: H}` under `fatigue`."
        yield Unchecked("the harmonic moments of influence", reason)


def _of_given_loads(deck: Deck, loads: Loads) -> Iterator[Unchecked]:
    options, count = deck.options(StrengthOptions), len(loads.stations.radius)
    partial = [
        f"{case.name.load_case} {_where(loads.stations.radius[case.stations].tolist())}"
        + ", at its gauges alone" * bool((np.diff(case.stations) > 1).any())
        for case in loads.cases
        if len(case.stations) < count
    ]
    if partial:
        reason = f"Some loads are known only in part: {'; '.join(partial)}."
        yield Unchecked("the rest of the span", reason)
    given = [x for x in (*options.loads, *options.fatigue) if isinstance(x, GivenLoads | Recorded)]
    if absent := [f"{', '.join(one.absent)} in {one.name}" for one in given if one.absent]:
        yield Unchecked("section loads that are not given", f"They are zero: {'; '.join(absent)}.")


def _of_strengths(
    deck: Deck, materials: Sequence[Material], recovery: Recovery
) -> Iterator[Unchecked]:
    if lacking := [m for m in materials if not m.strength]:
        yield _needed(f"stress in {_names(lacking)}", "Give `strength`.")
    name = "shear and stress across the fibres"
    if lacking := [m for m in used_materials(deck) if m.shear_modulus is None]:
        keys = "`shear_modulus`" + ", or `poisson` if it is isotropic" * (not deck.tables)
        cure = f"Give {_names(lacking)} {keys}."
        yield _needed(name, f"They need each material's stiffness in shear. {cure}")
    elif recovery.incomplete:
        yield _needed(name, f"The section is in pieces {_where(recovery.incomplete)}. Join them.")


def _of_walls(deck: Deck, buckling: BucklingSearch) -> Iterator[Unchecked]:
    reason = "The strips are drawn from a `layup`. Describe a thin-walled blade that way."
    if any(table.thickness.any() for table in deck.tables):
        yield _needed("local buckling", reason)
    elif deck.tables:
        yield Unchecked("buckling as a thin sheet", reason)
    if buckling.sheets:
        reason = (
            f"The thin, solid sections {_where(buckling.sheets)} are taken to keep their camber."
        )
        yield Unchecked("flattening of a sheet", reason)
    for name, radii in buckling.ramps.items():
        runs = groupby(sorted(buckling.walled), radii.__contains__)
        where = " and ".join(_where(list(run)) for is_ramp, run in runs if is_ramp)
        reason = f"It tapers to nothing {where}. There it holds the skins, and bears no load."
        yield Unchecked(f"buckling of {name} where it runs out", reason, warns=True)


def _of_fatigue(
    deck: Deck, materials: Sequence[Material], checks: Sequence[Check]
) -> Iterator[Unchecked]:
    if not deck.options(StrengthOptions).fatigue:
        yield Unchecked("fatigue", "The deck lists no cycles. Give them under `strength.fatigue`.")
        return
    if lacking := [m for m in materials if not (m.strength and m.fatigue_slope)]:
        keys = "`fatigue_slope`" + " and `strength`" * any(not m.strength for m in lacking)
        yield _needed(f"fatigue of {_names(lacking)}", f"Give {keys}.")
    if len(lacking) < len(materials) and not any(check.kind == "fatigue" for check in checks):
        reason = "The cycles that are listed change no stress."
        yield Unchecked("fatigue", reason, warns=True)
