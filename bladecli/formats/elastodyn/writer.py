"""An ElastoDyn blade file with fitted mode shapes: a new one, or an old one with new shapes."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from bladecli.formats.elastodyn.shapes import DECIMALS, POWERS, Fit
from bladecli.formats.export.cantilever import Cantilever, with_some_mass
from bladecli.formats.export.written import Written, aligned, figure, figures, rule, settings
from bladecli.formats.foreign.lines import Lines
from bladecli.formats.syntax.source import Source
from bladecli.model.deck import Deck

USES = frozenset({"lag", "precone", "paths"})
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


def write(deck: Deck, beam: Cantilever, fits: Sequence[Fit]) -> Written:
    blade, lighter = with_some_mass(beam.blade)
    beam, point = beam._replace(blade=blade), beam.tip_mass
    counts = {"NBlInpSt": (str(len(blade.radius)), "number of stations (-)")}
    counts |= {k: ("0", f"damping of {mode}, of critical (%)") for k, mode in _DAMPING.items()}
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
    notes = (*beam.notes, *lighter, main, "The damping is written as zero. Give your own.")
    return Written("\n".join(lines) + "\n", beam.lost, notes)


def _table(beam: Cantilever) -> list[str]:
    """OpenFAST 3 needs the column PitchAxis, and later versions pass over it."""
    blade = beam.blade
    columns = (
        ("BlFract", "(-)", beam.fractions),
        ("PitchAxis", "(-)", np.full(len(blade.radius), 0.25)),
        ("StrcTwst", "(deg)", -blade.twist),
        ("BMassDen", "(kg/m)", blade.mass),
        ("FlpStff", "(Nm^2)", blade.ei_flap),
        ("EdgStff", "(Nm^2)", np.asarray(blade.ei_lag)),
    )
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
