"""An ElastoDyn blade file, new or refitted, with shapes in x^2 to x^6 that are 1 at the tip.

ElastoDyn applies the twist itself, so each shape is that of an untwisted cantilever bending in
one plane. Spin softening lowers the lag frequency and leaves its shape as it is.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from bladecli.beam.mesh import span
from bladecli.errors import SolutionError
from bladecli.formats.foreign.elastodyn import COLUMNS
from bladecli.formats.foreign.imported import FileKind, NoLengthError, kind_of
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.foreign.reading import present
from bladecli.formats.load import Methods, load_source, recorded
from bladecli.formats.syntax import Source, files_opened, read_source
from bladecli.model import RAD_PER_SEC_PER_RPM, SI, Air, Blade, Deck, Mode, PointMass, Rotor
from bladecli.numerics import Array
from bladecli.output import Column, page, plain, table
from bladecli.rotor.damping import ClampedBlade
from bladecli.rotor.state import natural_modes
from .text import aligned, figure, figures, rule, settings
from .written import UNDAMPED, Cantilever, Written, cantilever, with_some_mass

_ANY_LENGTH = ("import.hub_radius=0", "import.tip_radius=1")


def load_for(
    target: str, path: str, settings: Sequence[str], methods: Methods
) -> tuple[Deck, Source | None]:
    """The blade file comes back only for the target `elastodyn`, which refits it."""
    with files_opened() as files:
        source = read_source(path)
    is_lone = target == "elastodyn" and _is_blade_file(source)
    deck = recorded(partial(_lone_blade if is_lone else load_source, source, settings, methods))
    deck = replace(deck, files=(*files, *deck.files))
    if target != "elastodyn" or deck.description != "import":
        return deck, None
    named = (read_source(name) for name in reversed(deck.files) if name != path)
    return deck, source if is_lone else next(filter(_is_blade_file, named), None)


def _is_blade_file(source: Source) -> bool:
    return "nblinpst" in source.text.lower() and kind_of(source) is FileKind.ELASTODYN_BLADE


def _lone_blade(source: Source, settings: Sequence[str], methods: Methods) -> Deck:
    """At rest and without a tip mass, the shapes are the same for any length."""
    try:
        return load_source(source, settings, methods)
    except NoLengthError:
        if any(setting.strip().lower().startswith("import") for setting in settings):
            raise
        deck = load_source(source, [*settings, *_ANY_LENGTH], methods)
        if any(deck.rotor.rpm):
            raise
        return deck


POWERS = np.arange(2, 7)
DECIMALS = 6
_X = np.linspace(0, 1, 201)
# ElastoDyn's stiffness comes from the curvature, which a fit of deflections alone lets stray.
_ENERGY_WEIGHT = 1e-3
USES = frozenset({"lag", "precone", "paths", "damping"})
_SHAPES = {"flap 1": "BldFl1Sh", "flap 2": "BldFl2Sh", "lag 1": "BldEdgSh"}
_DAMPING = {"BldFlDmp(1)": "flap 1", "BldFlDmp(2)": "flap 2", "BldEdDmp(1)": "lag 1"}
_FACTORS = {
    "FlStTunr(1)": "the stiffness of flap 1",
    "FlStTunr(2)": "the stiffness of flap 2",
    "AdjBlMs": "the mass",
    "AdjFlSt": "the flap stiffness",
    "AdjEdSt": "the edge stiffness",
}
_LINE_END = re.compile(r"(\r\r\n|\r\n|\r|\n)")
_VALUE = re.compile(r"""^([\s;,"']*)[^\s;"']+?(?=[\s;"']|,(?![-+.\d]))""")


class Fit(NamedTuple):
    """The errors of shape are fractions of the mode's largest deflection."""

    name: str
    coefficients: Array  # of POWERS, rounded to DECIMALS, with a sum of 1
    rms_error: float
    largest_error: float
    frequency_error: float  # of the polynomial's Rayleigh quotient, relative


class _Energies(NamedTuple):
    """The powers of x as shape functions of one beam."""

    x: Array  # by Gauss point
    mass: Array
    terms: Array  # (point, power)
    stiffness: Array  # (power, power), of bending and tension


def fitted(blade: Blade, speed: float) -> tuple[Fit, ...]:
    """Flap 1, flap 2 and lag 1 of a blade that has `ei_lag`, at a speed in rad/s."""
    points = tuple(PointMass(point.radius, point.mass) for point in blade.point_masses)
    fits = []
    for plane, stiffness, count in (("flap", blade.ei_flap, 2), ("lag", blade.ei_lag, 1)):
        beam = Blade(blade.radius, blade.mass, np.asarray(stiffness), point_masses=points)
        energies = _energies(beam, speed)
        softening = speed**2 if plane == "lag" else 0.0
        radii = np.linspace(beam.root, beam.tip, len(_X))
        rotor = Rotor(rpm=(speed / RAD_PER_SEC_PER_RPM,))
        deck = Deck("", SI, rotor, Air(0.0, 1.0), beam, description="blade", stations=())
        modes = natural_modes(deck, rotor.cases[0], count, radii)
        if len(modes) < count or any(abs(mode.shape.flap[-1]) < 1e-6 for mode in modes):
            fault = "the blade has no second flap mode that moves its tip, which ElastoDyn needs."
            raise SolutionError(f"{fault} Check its mass and its tip mass.")
        for number, mode in enumerate(modes, 1):
            coefficients = _closest(mode, energies)
            errors = _X[:, None] ** POWERS @ coefficients * mode.shape.flap[-1] - mode.shape.flap
            rms, largest = float(np.sqrt(np.mean(errors**2))), float(np.abs(errors).max())
            # The squared frequency of the polynomial, without spin softening:
            strain = coefficients @ energies.stiffness @ coefficients
            rayleigh = float(strain / (energies.mass @ (energies.terms @ coefficients) ** 2))
            ratio = (rayleigh - softening) / (mode.omega**2 - softening)
            fits.append(Fit(f"{plane} {number}", coefficients, rms, largest, ratio**0.5 - 1))
    return tuple(fits)


def _energies(beam: Blade, speed: float) -> _Energies:
    sampled = span(beam, np.linspace(beam.root, beam.tip, len(_X)), order=7)
    x, weights = (sampled.grid.points[:, None] - beam.root) / beam.length, sampled.grid.weights
    slope = POWERS * x ** (POWERS - 1) / beam.length
    curvature = POWERS * (POWERS - 1) * x ** (POWERS - 2) / beam.length**2
    bending = curvature.T * (weights * sampled.at.ei_flap) @ curvature
    tension = slope.T * (weights * sampled.tension) @ slope
    return _Energies(x[:, 0], sampled.mass, x**POWERS, bending + speed**2 * tension)


def _closest(mode: Mode, energies: _Energies) -> Array:
    """The least mean square of the error, plus a small fraction of the error's strain energy."""
    shape, terms = mode.shape.flap, _X[:, None] ** POWERS
    at_points = np.interp(energies.x, _X, shape)
    inertia = mode.omega**2 * energies.mass * at_points  # a mode's elastic forces equal these
    weight = _ENERGY_WEIGHT / (inertia @ at_points)
    normal = np.ones((len(POWERS) + 1,) * 2)  # its last row and column hold the sum to 1
    normal[:-1, :-1] = terms.T @ terms / len(_X) + weight * energies.stiffness
    normal[-1, -1] = 0.0
    target = (shape @ terms / len(_X) + weight * inertia @ energies.terms) / shape[-1]
    first = np.linalg.solve(normal, np.append(target, 1.0))[:-2].round(DECIMALS)
    return np.asarray(np.append(first, round(1 - first.sum(), DECIMALS)) + 0.0)


def _fit_table(fits: Sequence[Fit], rpm: float) -> str:
    """How well the polynomials fit the modes."""
    errors = {
        "RMS ERROR\n(% OF PEAK)": [fit.rms_error for fit in fits],
        "LARGEST ERROR\n(% OF PEAK)": [fit.largest_error for fit in fits],
        "FREQUENCY ERROR\n(%)": [fit.frequency_error for fit in fits],
    }
    columns = [Column(name, [100 * e for e in each], decimals=3) for name, each in errors.items()]
    title = f"POLYNOMIALS FITTED TO THE UNTWISTED BLADE AT {plain(rpm)} RPM"
    return page([title, *table(Column("MODE", [fit.name.upper() for fit in fits]), *columns)])


def written(deck: Deck, original: Source | None) -> tuple[Written, str]:
    """A new blade file, or the `original` refitted; and the table of the fits."""
    beam = cantilever(deck, USES)
    fits = fitted(beam.blade, beam.case.speed)
    file = refit(original, beam, fits) if original else write(deck, beam, fits)
    return file, _fit_table(fits, beam.case.rpm).rstrip()


def write(deck: Deck, beam: Cantilever, fits: Sequence[Fit]) -> Written:
    blade, lighter = with_some_mass(beam.blade)
    beam, point = beam._replace(blade=blade), beam.tip_mass
    counts = {"NBlInpSt": (str(len(blade.radius)), "number of stations (-)")}
    ratios = _damping(deck)
    for label, mode in _DAMPING.items():
        counts[label] = figure(100 * ratios[mode], 6), f"damping of {mode}, of critical (%)"
    lines = [rule("ELASTODYN V1.00.* INDIVIDUAL BLADE INPUT FILE"), deck.title or "Blade"]
    lines += [rule("BLADE PARAMETERS"), *settings(counts), rule("BLADE ADJUSTMENT FACTORS")]
    lines += settings({label: ("1", f"factor on {what} (-)") for label, what in _FACTORS.items()})
    lines += [rule("DISTRIBUTED BLADE PROPERTIES"), *_table(beam), rule("BLADE MODE SHAPES")]
    lines += settings(_coefficients(fits))
    main = (
        f"The main file must give HubRad {figure(blade.root)}, TipRad {figure(blade.tip)}, "
        f"TipMass {figure(point.mass)}, PreCone {figure(deck.rotor.precone)}, "
        f"BlPitch {figure(-beam.case.nose_up)} and RotSpeed {figure(beam.case.rpm)}."
    )
    notes = (*beam.notes, *lighter, main, *present((UNDAMPED, not any(ratios.values()))))
    return Written("\n".join(lines) + "\n", beam.lost, notes)


def _damping(deck: Deck) -> dict[str, float]:
    """The ratio of each of ElastoDyn's modes."""
    if deck.rotor.stiffness_damping:
        ratios = ClampedBlade(deck).ratios(deck.rotor)
        return {name: max(ratios.get(name, 0.0), 0.0) for name in _SHAPES}
    return {name: deck.rotor.damping_ratio.of(name[:-2], int(name[-1])) for name in _SHAPES}


def _table(beam: Cantilever) -> list[str]:
    """OpenFAST 3 needs the column PitchAxis, and later versions pass over it."""
    blade = beam.blade
    names = "BlFract", "PitchAxis", *COLUMNS[1:]
    units = "(-)", "(-)", "(deg)", "(kg/m)", "(Nm^2)", "(Nm^2)"
    sections = -blade.twist, blade.mass, blade.ei_flap, blade.column("ei_lag")
    columns = zip(names, units, (beam.fractions, 0 * blade.mass + 0.25, *sections), strict=True)
    return aligned([[name, unit, *figures(values)] for name, unit, values in columns])


def _coefficients(fits: Sequence[Fit]) -> dict[str, tuple[str, str]]:
    return {
        f"{_SHAPES[fit.name]}({power})": (f"{value:.{DECIMALS}f}", f"{fit.name}, of x^{power}")
        for fit in fits
        for power, value in zip(POWERS.tolist(), fit.coefficients.tolist(), strict=True)
    }


def refit(source: Source, beam: Cantilever, fits: Sequence[Fit]) -> Written:
    """The file's own bytes, but for its coefficients."""
    file, encoding = Lines(source), source.encoding
    parts = _LINE_END.split(source.raw.decode(encoding))  # each line, then its end
    for label, (value, _) in _coefficients(fits).items():
        at = 2 * (file.numbers[file.index(label)] - 1)
        parts[at] = _VALUE.sub(rf"\g<1>{value.replace('.', file.mark or '.')}", parts[at])
    return Written("".join(parts).encode(encoding), beam.lost)
