"""BeamDyn's primary file and its blade file, in the layout of OpenFAST 3, 4 or 5.

BeamDyn reads both by position, so every line counts, the empty ones too.
"""

from dataclasses import replace

import numpy as np

from bladecli.errors import SolutionError
from bladecli.formats.foreign.beamdyn import KEY_POINT, untwisted_angle
from bladecli.formats.foreign.reading import present
from bladecli.model import Blade, Case, Damping, Deck
from bladecli.model.matrices import ABOUT_X, ABOUT_Y, term_sizes
from bladecli.numerics import Array, distinct, snap
from bladecli.rotor.damping import ClampedBlade
from bladecli.rotor.state import natural_modes
from .beamdyn_element import CHEAPEST, SpectralElement, cheapest, fitted
from .beamdyn_stations import WrittenStations, stations, stiffnesses, with_finite_stiffness
from .text import aligned, figure, figures, rule, settings
from .written import UNDAMPED, Written, first_case, losses, one_beam, with_some_mass

_EVEN = 25  # key points at least, so that the fit weighs the whole span alike
_STRAY_AXIS = 2e-3  # of the length
_STRAY_TWIST = 1.0  # degrees
USES = frozenset({"lag", "precone", "paths", "torsion", "axial", "cg_offset", "coupling"})
USES |= {"tension_radius", "section_inertia", "shear", "curved_axis", "centres", "matrices"}
USES |= {"trapeze", "damping"}
_DIGITS = 13
_MODES, _SAME_FREQUENCY = 10, 1e-3  # that are compared, and the change that draws a warning
_BENDING = slice(ABOUT_X, ABOUT_Y + 1)
_CONTROL = {
    "Echo": ("False", "echo the input (flag)"),
    "QuasiStaticInit": ("True", "begin from the shape that rotation gives (flag)"),
    "rhoinf": ("0", "spectral radius of the time integration (-)"),
    "quadrature": ("2", "2 is the trapezoidal rule (switch)"),
    "refine": ("", "intervals of that rule between two stations (-)"),
    "n_fact": ("1", "iterations between factorisations (-)"),
    "DTBeam": ("DEFAULT", "time step (s)"),
    "load_retries": ("DEFAULT", "tries at a smaller load (-)"),
    "NRMax": ("40", "most iterations of Newton's method (-)"),
    "stop_tol": ("DEFAULT", "their tolerance (-)"),
    "tngt_stf_fd": ("False", "tangent stiffness by finite differences (flag)"),
    "tngt_stf_comp": ("False", "compare it with the analytical one (flag)"),
    "tngt_stf_pert": ("DEFAULT", "step of those differences (-)"),
    "tngt_stf_difftol": ("DEFAULT", "tolerance of that comparison (-)"),
    "RotStates": ("True", "linearise in the rotating frame (flag)"),
}
_ACTUATOR = {
    "UsePitchAct": ("False", "use a pitch actuator (flag)"),
    "PitchJ": ("200", "its inertia, unused (kg-m^2)"),
    "PitchK": ("2e7", "its stiffness, unused (kg-m^2/s^2)"),
    "PitchC": ("5e5", "its damping, unused (kg-m^2/s)"),
}
_OUTPUTS = {
    "SumPrint": ("False", "write a summary (flag)"),
    "OutFmt": ('"ES10.3E2"', "format of the numbers (-)"),
    "NNodeOuts": ("0", "number of nodes with outputs (-)"),
    "OutNd": ("1", "those nodes (-)"),
}
_CHANNELS = ("RootF", "RootM", "TipTD", "TipRD")


def key_points(blade: Blade, ramp: float) -> Array:
    """Rows of x, y, z and the twist about -z, from a root at the origin. `ramp` spans a step."""
    given = np.column_stack([blade.axis(), blade.twist])
    sides = np.add.outer(blade.steps, [-ramp / 2, ramp / 2])
    own = np.concatenate([_corners(given), sides.flat, [blade.root, blade.tip]])
    own = distinct(np.clip(own[~np.isin(own, blade.steps)], blade.root, blade.tip))
    even = np.linspace(blade.root, blade.tip, _EVEN)
    lonely = np.abs(np.subtract.outer(even, own)).min(axis=1) > blade.length / (3 * _EVEN)
    radius = np.sort(np.append(own, even[lonely]))
    at = blade.at(radius[np.diff(radius, append=np.inf) > 1e-8 * blade.length])
    points = at.axis() - at.axis()[0]
    return np.column_stack([points, untwisted_angle(points) - at.twist])


def _corners(rows: Array) -> Array:
    """The radii at which the axis or the twist changes its slope."""
    radius = rows[:, 2]
    before, after = np.diff(radius)[:-1, None], np.diff(radius)[1:, None]
    straight = (rows[:-2] * after + rows[2:] * before) / (before + after)
    corner = np.abs(rows[1:-1] - straight) > 1e-10 * np.abs(rows).max(axis=0)
    return np.asarray(radius[1:-1][corner.any(axis=1)])


def fit_warnings(points: Array) -> tuple[str, ...]:
    """Where BeamDyn's blade, which lies along its fit, is not the one that the key points trace."""
    length = points[-1, 2]
    strays = fitted(points, points[:, 2]) - points
    axis, twist = np.hypot(strays[:, 0], strays[:, 1]), np.abs(strays[:, 3])
    limits = ("axis", axis, _STRAY_AXIS * length, "m"), ("twist", twist, _STRAY_TWIST, "degrees")
    found = [
        f"the {name} by {stray.max():.2g} {unit} at z = {points[np.argmax(stray), 2]:.4g} m"
        for name, stray, most, unit in limits
        if stray.max() > most
    ]
    warning = (
        "BeamDyn fits one polynomial of degree six to the key points, which misses "
        f"{' and '.join(found)}. Its blade is smoother than this one."
    )
    return (warning,) if found else ()


def write(deck: Deck, blade_file: str, version: int = 5, order: int | None = None) -> Written:
    """The primary file, with the blade file as its `table`. `version` is OpenFAST's.

    Without an `order`, the element is the cheapest that will do.
    """
    given, unjoined = one_beam(deck)
    blade = given if given.ei_lag is not None else replace(given, twist=np.zeros(()))
    blade, lighter = with_some_mass(blade)
    found = stations(with_finite_stiffness(blade))
    points, title = key_points(blade, found.ramp), deck.title or "Blade"
    element = SpectralElement(order, found.refine) if order else cheapest(points, found)
    mu, of_damping = _damping(deck)
    mounting = _mounting(deck, blade, first_case(deck, given))
    of_order = () if order else (CHEAPEST.format(element.order),)
    return Written(
        _primary(title, points, element, blade_file, version),
        lost=unjoined + losses(deck, USES, _lost(given)),
        notes=(*found.approximations(given), *lighter, mounting, *of_damping, *of_order),
        table=_blade_file(title, found, mu, version),
        warnings=(*fit_warnings(points), *found.warnings(), *_trapeze_warnings(deck)),
    )


def _primary(
    title: str, points: Array, element: SpectralElement, blade_file: str, version: int
) -> str:
    control = _CONTROL | {"refine": (str(element.refine), _CONTROL["refine"][1])}
    counts = {"member_total": ("1", "members (-)"), "kp_total": (str(len(points)), "points (-)")}
    columns = zip(KEY_POINT, ("(m)", "(m)", "(m)", "(deg)"), points.T, strict=True)
    lines = [rule("BEAMDYN INPUT FILE"), title, rule("SIMULATION CONTROL"), *settings(control)]
    lines += [rule("GEOMETRY PARAMETER"), *settings(counts)]
    lines += [f"{f'1  {len(points)}':>14}  - the member, and its key points"]
    lines += aligned([[name, unit, *figures(snap(x), _DIGITS)] for name, unit, x in columns])
    mesh = {"order_elem": (str(element.order), "of the element (-)")}
    lines += [rule("MESH PARAMETER"), *settings(mesh)]
    lines += [rule("MATERIAL PARAMETER"), *settings({"BldFile": (f'"{blade_file}"', "sections")})]
    if version < 5:
        lines += [rule("PITCH ACTUATOR PARAMETERS"), *settings(_ACTUATOR)]
    lines += [rule("OUTPUTS"), *settings(_OUTPUTS), f"{'':14}  OutList"]
    lines += [f'"{name}xr, {name}yr, {name}zr"' for name in _CHANNELS]
    lines += ["END", rule("NODE OUTPUTS"), *settings({"BldNd_BlOutNd": ('"All"', "nodes (-)")})]
    return "\n".join([*lines, f"{'':14}  OutList", "END", ""])


def _blade_file(title: str, found: WrittenStations, mu: Array, version: int) -> str:
    damping = str(int(mu.any())), "0 is none, and 1 is in proportion to the stiffness (switch)"
    counts = {"station_total": (str(len(found.radius)), "stations (-)"), "damp_type": damping}
    lines = [rule("BEAMDYN INDIVIDUAL BLADE INPUT FILE"), title, rule("BLADE PARAMETERS")]
    lines += [*settings(counts), rule("DAMPING COEFFICIENT")]
    lines += aligned([[f"mu{i}", "(s)", figure(value)] for i, value in enumerate(mu, 1)])
    if version >= 5:
        modal = {"n_modes": ("1", "modes that are damped (-)"), "zeta": ("0", "their ratios (-)")}
        lines += [rule("MODAL DAMPING"), *settings(modal)]
    lines += [rule("DISTRIBUTED PROPERTIES")]
    fractions = (found.radius - found.radius[0]) / (found.radius[-1] - found.radius[0])
    for fraction, stiffness, mass in zip(fractions, found.stiffness, found.mass, strict=True):
        lines += [figure(fraction, _DIGITS), *_rows(stiffness), "", *_rows(mass), ""]
    return "\n".join([*lines, ""])


def _rows(matrix: Array) -> list[str]:
    matrix = snap(matrix, term_sizes(matrix[None])[0], 10.0**-_DIGITS)
    return ["".join(f"{value + 0.0:21.{_DIGITS - 1}E}" for value in row) for row in matrix.tolist()]


def _damping(deck: Deck) -> tuple[Array, tuple[str, ...]]:
    """BeamDyn's six factors, and a note. From ratios, they fit each direction's first mode."""
    if deck.rotor.stiffness_damping:
        return np.array(deck.rotor.stiffness_damping), ()
    if deck.rotor.damping_ratio == Damping():
        return np.zeros(6), (UNDAMPED,)
    note = (
        "BeamDyn's damping grows with the frequency. It is fitted to the first mode of each "
        "direction, so the higher ones get more than the deck gives them."
    )
    return ClampedBlade(deck).stiffness_damping(deck.rotor.damping_ratio), (note,)


def _lost(blade: Blade) -> tuple[str, ...]:
    """What the features that are used may still hold, and BeamDyn cannot."""
    offset = float(np.hypot(*blade.axis()[0, :2]))
    return present(
        (f"the root's offset from the pitch axis, of {figure(offset, 3)} m", offset),
        ("the point masses' offsets along the span", [p.cg_outboard for p in blade.point_masses]),
    )


def _trapeze_warnings(deck: Deck) -> tuple[str, ...]:
    """BeamDyn has one fixed form of the stiffening of torsion by tension, so both are solved."""
    ours = deck.blade.joined()
    if ours is None or ours.gj is None or ours.ea is None or deck.rotor.root == "free":
        return ()
    polar = np.einsum("nii->n", stiffnesses(with_finite_stiffness(ours))[:, _BENDING, _BENDING])
    theirs = replace(ours, tension_radius=np.zeros(()), trapeze_stiffness=polar)
    case, ends = deck.rotor.cases[0], ours.radius[[0, -1]]
    said = (
        "BeamDyn stiffens torsion by K44 + K55 times the axis' stretch, and cannot hold this "
        f"blade's own term. At {case.rpm:g} rpm,"
    )
    try:
        each = [natural_modes(replace(deck, blade=b), case, _MODES, ends) for b in (ours, theirs)]
    except SolutionError as error:
        return (f"{said} the effect of that cannot be found: {error}",)
    own, written = ({mode.name: mode.hz for mode in modes if mode.hz} for modes in each)
    change, name = max((abs(written[name] / own[name] - 1), name) for name in own.keys() & written)
    size = f"{name} is {written[name]:.4g} Hz in the written file, and {own[name]:.4g} Hz here."
    return present((f"{said} {size}", change > _SAME_FREQUENCY))


def _mounting(deck: Deck, blade: Blade, case: Case) -> str:
    return (
        f"ElastoDyn's main file must give HubRad {figure(blade.root)}, TipRad {figure(blade.tip)}, "
        f"PreCone {figure(deck.rotor.precone)}, BlPitch {figure(-case.nose_up)} and "
        f"RotSpeed {figure(case.rpm)}. To read these files alone, add "
        f"--set import.hub_radius={figure(blade.root)}."
    )
