"""The beam model's picture: a panel for each part that the deck asks for, at the first pitch."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase

from bladecli.model import RAD_PER_SEC_PER_RPM, Deck, Units
from bladecli.output.pictures.modal import COLOURS, draw_fan, draw_shapes
from .solver import AtPitch, BeamCase, BeamResult, Precessing, Scan
from .stability import NEUTRAL

_MOST_LABELS = 12


def draw(figure: FigureBase, deck: Deck, part: BeamResult) -> None:
    first, cases = part.pitches[0], part.pitches[0].cases
    responses = [(c, under) for c in first.cases for under in c.precessing if under.harmonics]
    twisted = [(pretwist, each) for pretwist, each in part.pretwisted if each.pitch == first.pitch]
    wanted: list[tuple[object, Callable[[Axes], None]]] = [
        (first.scans, partial(_draw_bands, scans=first.scans)),
        (responses, lambda axes: _draw_moments(axes, *responses[-1], deck.units)),
        (len(cases) > 2, partial(draw_fan, cases=cases, per_rev=(1, 2))),
        (twisted, partial(_draw_pretwists, blades=twisted)),
    ]
    panels = [panel for present, panel in wanted if present]
    if not panels:
        draw_shapes(figure, cases[-1], deck.units)
    across = 1 if len(panels) < 3 else 2
    for i, panel in enumerate(panels, 1):
        panel(figure.add_subplot(math.ceil(len(panels) / across), across, i))


def _draw_bands(axes: Axes, scans: Sequence[Scan]) -> None:
    """Each band as a bar of its true width, up to its peak growth."""
    for i, scan in reversed(list(enumerate(scans))):
        low, high, _, growth = np.array([band[:4] for band in scan.bands]).reshape(-1, 4).T
        amount = scan.precession.amount
        label = f"{amount:g} rad/s" if scan.precession.is_rate else f"precession ratio {amount:g}"
        left, width = low / RAD_PER_SEC_PER_RPM, (high - low) / RAD_PER_SEC_PER_RPM
        label, colour = label if scan.bands else "", f"C{i}"
        axes.bar(left, growth, width, align="edge", label=label, color=colour, edgecolor=colour)
    named = zip(scans[-1].bands, scans[-1].modes, strict=True)
    for band, modes in sorted(named, key=lambda pair: -pair[0].growth)[:_MOST_LABELS]:
        name = f" {' + '.join(modes)} = {band.cause.per_rev:.4g}P"
        place = band.peak / RAD_PER_SEC_PER_RPM, band.growth
        axes.text(*place, name, fontsize=6, rotation=90, ha="center", va="bottom")
    growths = [band.growth for scan in scans for band in scan.bands]
    ends = min(scan.low for scan in scans), scans[0].high
    axes.set(xlim=np.divide(ends, RAD_PER_SEC_PER_RPM), xlabel="Rotor speed (rpm)")
    axes.set(ylim=(NEUTRAL, 1e4 * max(growths, default=1e-4)), yscale="log")
    axes.set(ylabel="Peak growth per radian", title=f"Unstable speeds{'' if growths else ': none'}")
    axes.yaxis.set_major_formatter("{x:.0e}")
    if growths:
        axes.legend(fontsize=7, loc="upper center", ncols=4)


def _draw_moments(axes: Axes, found: BeamCase, under: Precessing, units: Units) -> None:
    per_rev = np.array([harmonic.per_rev for harmonic in under.harmonics])
    whole = (n for n in range(1, 11) if np.allclose(n * per_rev, np.round(n * per_rev)))
    revolutions = next(whole, 10)
    azimuth = np.linspace(0, 360 * revolutions, 180 * revolutions + 1)
    phases = np.exp(1j * np.outer(np.radians(azimuth), per_rev))
    moments = (phases @ np.array([harmonic.moment for harmonic in under.harmonics])).real
    for direction, moment in zip(COLOURS, moments.T, strict=False):
        axes.plot(azimuth, moment, color=COLOURS[direction], label=direction)
    title = f"{found.case.rpm:g} rpm, precessing at {under.rate:.4g} rad/s"
    axes.set(xlim=(0, azimuth[-1]), xticks=np.linspace(0, azimuth[-1], 5), xlabel="Azimuth (deg)")
    axes.set(ylabel=f"Root moment ({units.moment.lower().replace('n m', 'N m')})")
    axes.set_title(title if under.stable else f"{title} (unstable)")
    axes.legend(fontsize=7)


def _draw_pretwists(axes: Axes, blades: Sequence[tuple[float, AtPitch]]) -> None:
    """Sisto and Chang's figure 6, at the first speed. A dot has its main motion's colour."""
    rows = sorted(((pretwist, each.cases[0]) for pretwist, each in blades), key=lambda row: row[0])
    pretwists = [pretwist for pretwist, _ in rows]
    for modes in zip(*(found.modes for _, found in rows), strict=False):
        hz = [mode.hz for mode in modes]
        axes.plot(pretwists, hz, color="0.7", linewidth=0.8, zorder=1)
        axes.scatter(pretwists, hz, s=12, c=[COLOURS[mode.direction] for mode in modes])
    for direction in dict.fromkeys(mode.direction for _, found in rows for mode in found.modes):
        axes.scatter([], [], s=12, c=COLOURS[direction], label=direction)
    axes.set(xlabel="Pretwist (deg)", ylabel="Frequency (Hz)", ylim=(0, None))
    axes.set_title(f"Frequencies at {rows[0][1].case.rpm:g} rpm")
    axes.legend(fontsize=7, loc="upper left", bbox_to_anchor=(1, 1))
