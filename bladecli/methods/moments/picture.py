"""The picture of `moments`: the sections, and deflection, moment and stress along the span."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase

from bladecli.model import Deck, Units
from bladecli.model.matrices import TORSION
from bladecli.output.pictures.modal import COLOURS
from bladecli.output.pictures.sections import draw_blade, part_colours
from bladecli.rotor.response import Response
from .result import MomentsResult, StaticCase, Stresses, weakest

_MOST_CASES = 40


def draw(figure: Figure, deck: Deck, result: MomentsResult) -> None:
    """The worst case is drawn in full, and the others faintly behind it."""
    curves: FigureBase = figure
    if result.cases[0].stresses and not deck.original:
        figure.set_size_inches(13, 9)
        halves = figure.add_gridspec(1, 2)
        draw_blade(figure.add_subfigure(halves[0]), deck)
        curves = figure.add_subfigure(halves[1])
    worst, units = _worst(result.cases), deck.units
    others = result.cases[:: 1 + len(result.cases) // _MOST_CASES]
    twists = worst.span.torsion is not None and bool(worst.span.torsion.any())
    is_curved = worst.span.unloaded is not None and bool(worst.span.unloaded.any())
    count = 2 + bool(worst.stresses) + twists + is_curved
    figure.set_figheight(max(figure.get_figheight(), 2 * count))
    panels = curves.subplots(count, 1, sharex=True)
    planes = 1 if deck.blade.ei_lag is None else 2
    for found in (*others, worst):
        alpha = 1.0 if found is worst else 0.25
        for axes, values in zip(panels, (found.span.deflection, found.span.moment), strict=False):
            for column, colour in zip(values.T[:planes], COLOURS.values(), strict=False):
                axes.plot(found.span.radius, column, color=colour, alpha=alpha)
    panels[0].legend(panels[0].lines[-planes:], ["flap", "lag"][:planes], fontsize=8)
    among = f"Worst of {len(result.cases)}:" if len(result.cases) > 1 else "In"
    panels[0].set_title(f"{among} {worst.loading}")
    panels[0].set_ylabel(f"Deflection ({units.length.lower()})")
    panels[1].set_ylabel(f"Bending moment ({'N m' if units.name == 'si' else 'lb in'})")
    if worst.stresses:
        _draw_stress(panels[2], worst.stresses, units)
        _mark_governing(panels[2], worst, units)
    if twists:
        _draw_twist(panels[-1 - is_curved], worst.span, units)
    if is_curved:
        _draw_axis(panels[-1], worst.span, units)
    _label_flat(panels[: 3 if worst.stresses else 2], result.cases)
    panels[-1].set_xlabel(f"Radius ({units.length.lower()})")


def _worst(cases: Sequence[StaticCase]) -> StaticCase:
    """The case of the least stress ratio; failing that, of the greatest stress or moment."""
    if (weak := weakest(cases)) and weak.worst:
        return cases[weak.worst.case]

    def severity(found: StaticCase) -> float:
        if found.stresses:
            return float(max(found.stresses.highest.max(), -found.stresses.lowest.min()))
        return float(np.hypot(*found.span.moment.T).max())

    return max(cases, key=severity)


def _label_flat(panels: Sequence[Axes], cases: Sequence[StaticCase]) -> None:
    """Say why, on each panel whose curves are all zero."""
    taut = any(found.span.tension.any() for found in cases)
    words = "No load bends the blade" if taut else "No load acts"
    if any(found.span.moment.any() or found.span.shear.any() for found in cases):
        return
    for axes in panels[:2] if taut else panels:
        text = f"{words}: give loads under moments"
        axes.text(0.5, 0.7, text, transform=axes.transAxes, ha="center")


def _draw_twist(axes: Axes, span: Response, units: Units) -> None:
    assert span.torsion is not None and span.section_loads is not None
    axes.plot(span.radius, np.degrees(span.torsion), color=COLOURS["torsion"])
    axes.set_ylabel("Twist, nose-up (deg)", color=COLOURS["torsion"])
    torque = axes.twinx()
    torque.plot(span.radius, span.section_loads[:, TORSION], ":", color="0.3")
    torque.set_ylabel(f"Torque, dotted ({'N m' if units.name == 'si' else 'lb in'})")
    torque.grid(False)


def _draw_axis(axes: Axes, span: Response, units: Units) -> None:
    """The reference axis as it is built, and as it is bent."""
    assert span.unloaded is not None and span.axial is not None
    for plane, built, moved in zip(COLOURS, span.unloaded.T, span.deflection.T, strict=False):
        axes.plot(span.radius, built, "--", color=COLOURS[plane], linewidth=0.8)
        axes.plot(span.radius + span.axial, built + moved, color=COLOURS[plane])
    axes.set_ylabel(f"Axis, unloaded dashed ({units.length.lower()})")


def _draw_stress(axes: Axes, stresses: Stresses, units: Units) -> None:
    size, colours = units.printed_stress[1], part_colours(len(stresses.parts))
    for i, (part, colour) in enumerate(zip(stresses.parts, colours, strict=True)):
        axes.plot(stresses.radius, stresses.highest[i] / size, color=colour, label=part.name)
        axes.plot(stresses.radius, stresses.lowest[i] / size, color=colour)
    kind = "Peak" if stresses.ply_peaks is None else "Peak fibre"
    axes.set_ylabel(f"{kind} stress ({'MPa' if size > 1 else 'psi'})")


def _mark_governing(axes: Axes, case: StaticCase, units: Units) -> None:
    """A stress across the fibres, or a shear, gets a curve of its own to lie on."""
    weak, size = weakest([case]), units.printed_stress[1]
    if case.stresses and weak and (peak := weak.worst):
        words, parts = f"{peak.words} in {peak.part}", [p.name for p in case.stresses.parts]
        if peak.kind != "along" and case.stresses.ply_peaks is not None:
            kind = 2 if peak.kind == "shear" else int(peak.stress < 0)
            curve = np.sign(peak.stress) * case.stresses.ply_peaks[parts.index(peak.part), kind]
            axes.plot(case.stresses.radius, curve / size, "k--", linewidth=0.9, label=words)
        axes.plot(peak.radius, peak.stress / size, "X", color="black", label="governs")
        axes.set_title(f"Least stress ratio {weak.safety_factor:.3g}: {words}", fontsize=9)
    axes.margins(y=0.3)
    axes.legend(fontsize=7, ncols=3, loc="upper right")
