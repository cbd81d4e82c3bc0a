"""Each given station's section, with its parts, fibre angles, centres and principal axes."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import FigureBase
from matplotlib.patches import Patch
from matplotlib.transforms import ScaledTranslation

from bladecli.model import Deck, Section, principal_axes
from bladecli.model.section import Part
from bladecli.numerics import Array

_MOST_SECTIONS = 12
_MARKS_ACROSS, _MOST_PLIES = 3, 4


def draw_blade(figure: FigureBase, deck: Deck) -> None:
    """The planform to scale; and under it the sections, if the blade has any."""
    if not deck.sections:
        _draw_planform(figure.add_subplot(), deck)
        return
    rows = figure.add_gridspec(2, height_ratios=(1, 4))
    _draw_planform(figure.add_subfigure(rows[0]).add_subplot(), deck)
    draw_sections(figure.add_subfigure(rows[1]), deck)


def _draw_planform(axes: Axes, deck: Deck) -> None:
    """Untwisted, with the parts of both sides. The smaller lie over the larger."""
    blade, sections = deck.blade, deck.sections
    radius, sweep = blade.radius, blade.column("sweep")
    nose = sweep - (deck.pitch_axis or 0.25) * blade.column("chord")
    if sections:
        nose = sweep - np.array([section.reference_point[0] for section in sections])
        reach = np.array([[_reach(part) for part in section.parts] for section in sections])
        colours, sizes = part_colours(reach.shape[1]), np.nansum(np.diff(reach), axis=(0, 2))
        for part in np.argsort(-sizes, kind="stable"):
            axes.fill_between(radius, *(nose + reach[:, part].T), color=colours[part], lw=0.3)
        for index, section in _shown(deck):
            front = float(np.interp(section.radius, radius, nose))
            axes.plot([section.radius] * 2, [front, front + section.chord], "k:", lw=0.6)
            axes.text(section.radius, front, str(index + 1), fontsize=7, ha="center", va="bottom")
    axes.plot(radius, np.transpose([nose, nose + blade.column("chord")]), "k", lw=0.7)
    axes.plot(radius, sweep, "k-.", lw=0.5)
    length = deck.units.length.lower()
    axes.set(xlabel=f"radius ({length})", ylabel=f"aft ({length})")
    axes.set_aspect("equal", adjustable="datalim")
    axes.invert_yaxis()


def _reach(part: Part) -> list[float]:
    """Its least and its greatest x, where it is present."""
    x = [polygon[:, 0] for polygon in part.polygons]
    return [min(map(np.min, x), default=np.nan), max(map(np.max, x), default=np.nan)]


def _shown(deck: Deck) -> list[tuple[int, Section]]:
    """Each given station with its index, or of many the nearest to a dozen even steps."""
    given = [section for section in deck.sections if section.given]
    if len(given) <= _MOST_SECTIONS:
        return list(enumerate(given))
    radius = np.array([section.radius for section in given])
    even = np.linspace(radius[0], radius[-1], _MOST_SECTIONS)
    return [(i, given[i]) for i in sorted(set(np.abs(even[:, None] - radius).argmin(1).tolist()))]


def draw_sections(figure: FigureBase, deck: Deck) -> None:
    """A panel for each station, or for a dozen spread from root to tip. All have one scale."""
    shown = _shown(deck)
    length, keys = deck.units.length.lower(), {}
    size = 1.08 * np.max([np.ptp(_points(section), axis=0) for _, section in shown], axis=0)
    across = _panels_across(figure, len(shown), size[1] / size[0])
    for panel, (index, section) in enumerate(shown, 1):
        axes = figure.add_subplot(math.ceil(len(shown) / across), across, panel)
        for key in _draw_parts(axes, section) + _draw_centres(axes, section):
            keys[key.get_label()] = key
        middle = (_points(section).min(axis=0) + _points(section).max(axis=0)) / 2
        x, y = (middle + np.outer([-0.5, 0.5], size)).T
        axes.set(xlim=x, ylim=y, aspect="equal")
        title = f"{index + 1}: radius {section.radius:.4g}, chord {section.chord:.4g} {length}"
        axes.set_title(title, fontsize=8, pad=2)
        if section.angled:
            _mark_angles(axes, section)
    columns = max(2, min(7, int(_inches(figure)[0] / 1.25)))
    handles = list(keys.values())
    figure.legend(handles=handles, loc="outside lower center", ncols=columns, fontsize=7)


def _panels_across(figure: FigureBase, count: int, depth: float) -> int:
    """The number of columns that draws the sections largest. `depth` is over their width."""
    width, height = _inches(figure) - [0, 0.6]

    def chord(across: int) -> float:
        room = height / math.ceil(count / across) - 0.3
        return float(min(width / across, room / (depth + 0.1)))

    return max(range(1, 5), key=chord)


def _inches(figure: Any) -> Array:
    """The width and height of a figure or a subfigure, whose common base declares neither."""
    return np.array(figure.bbox.size / figure.dpi)


def _points(section: Section) -> Array:
    return np.vstack([polygon for part in section.parts for polygon in part.polygons])


def part_colours(count: int) -> list[tuple[float, float, float, float]]:
    """One for each part, the same in every panel."""
    names = ["tab10"] if count <= 10 else ["tab20", "tab20b", "tab20c"]
    colours = [colormaps[name](i) for name in names for i in range(colormaps[name].N)]
    return [colours[index % len(colours)] for index in range(count)]


def _draw_parts(axes: Axes, section: Section) -> list[Artist]:
    keys = []
    colours = part_colours(len(section.parts))
    for part, colour in zip(section.parts, colours, strict=True):
        axes.add_collection(PolyCollection(part.polygons, color=colour, linewidth=0.3))
        keys.append(Patch(color=colour, label=part.name))
    axes.set_axis_off()
    return list(keys)


def _mark_angles(axes: Axes, section: Section) -> None:
    """Under the section, each angled part's fibres and their angles, in the part's colour.

    The strokes show the fibres in plan, with the blade's tip up the page.
    """
    pairs = zip(section.parts, part_colours(len(section.parts)), strict=True)
    angled = [(part, colour) for part, colour in pairs if part.polygons and any(part.angles)]
    for index, (part, colour) in enumerate(angled):
        row, column = divmod(index, _MARKS_ACROSS)
        shift = ScaledTranslation(0.07, -0.07 - 0.14 * row, axes.figure.dpi_scale_trans)
        start = axes.transAxes + shift
        x = 0.04 + 0.92 * column / min(len(angled), _MARKS_ACROSS)
        for angle in set(part.angles):
            (stroke,) = axes.plot([x], [0], marker=(2, 2, angle), color=colour, ms=8, mew=0.8)
            stroke.set(transform=start, clip_on=False)
        label = axes.annotate(_stack(part.angles), (x, 0), (7, 0), start, "offset points")
        label.set(color=colour, fontsize=7, va="center")


def _stack(angles: tuple[float, ...]) -> str:
    """In a laminate's short form; a long one is cut off."""
    half = angles[: len(angles) // 2]
    mirrored = angles == half + half[::-1]
    plies = [f"{round(angle, 1):g}" for angle in (half if mirrored else angles)]
    text = "/".join(plies if len(plies) <= _MOST_PLIES else [*plies[:_MOST_PLIES], "..."])
    return f"({text})s" if mirrored else f"{text}\N{DEGREE SIGN}"


def _draw_centres(axes: Axes, section: Section) -> list[Artist]:
    found = section.properties
    turn = principal_axes(*np.array([[found.ei_flap], [found.ei_lag], [found.ei_cross]]))[0][0]
    cross = np.array([-1, 1, np.nan, -1j, 1j]) * np.exp(1j * turn)
    ends = complex(*found.tension_centre) + section.chord * cross
    keys = axes.plot(ends.real, ends.imag, "-.", color="0.35", lw=0.5, label="principal axes")
    marks = {
        "tension centre": (found.tension_centre, "+"),
        "mass centre": (found.mass_centre, "o"),
        "shear centre": (found.shear_centre, "x"),
        "pitch axis": (None if section.pitch_axis is None else (section.pitch_axis, 0.0), "^"),
    }
    for label, (point, marker) in marks.items():
        if point is not None:
            keys += axes.plot(*point, f"k{marker}", fillstyle="none", ms=4, mew=0.7, label=label)
    return list(keys)
