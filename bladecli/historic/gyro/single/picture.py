"""The single mode's stability chart and forced motion, as in Sisto and Chang's figures 3 to 10."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import FigureBase

from bladecli.model import Deck
from bladecli.output.pictures.modal import COLOURS
from .solver import Chart, Forced, SingleAtPitch, SingleResult

_BLUE, _ORANGE, _GREEN = (COLOURS[name] for name in ("flap", "lag", "torsion"))
_SHADES = LinearSegmentedColormap.from_list("growth", ["#fbe3cd", "#f0a060", "#a83c00"])
_MOST_RESPONSES = 3
_MOST_CELLS = 1000  # along either axis of the chart


def draw(figure: FigureBase, deck: Deck, part: SingleResult) -> None:
    """The first pitch: its chart, and beside it the first few responses."""
    setting = part.settings[0]
    forced = setting.forced[:_MOST_RESPONSES]
    grid = figure.add_gridspec(len(forced) or 1, 2 if forced else 1)
    _draw_stability(figure, figure.add_subplot(grid[:, 0]), setting)
    for row, each in enumerate(forced):
        axes = figure.add_subplot(grid[row, 1])
        _draw_motion(axes, each, deck.units.length.lower())
        if row == 0:
            axes.margins(y=0.25 / (1 + _MOST_RESPONSES - len(forced)))
            axes.legend(fontsize=7, ncols=3, loc="upper center", borderaxespad=0)
        if row == len(forced) - 1:
            axes.set_xlabel("Revolutions")


def _draw_stability(figure: FigureBase, axes: Axes, setting: SingleAtPitch) -> None:
    chart = setting.chart
    own = [(each.a0, v.ratio) for each in setting.cases for v in each.verdicts if v and each.a0]
    across = 0.0, 1.15 * max([1.0, *(tongue.centre for tongue in setting.tongues)])
    up = 0.0, 1.2 * max((tongue.ratio for tongue in setting.tongues), default=0.0) or 0.1
    if chart and min(chart.growth.shape) > 1:
        across, up = (chart.a0[0], chart.a0[-1]), (chart.ratio[0], chart.ratio[-1])
        _shade(figure, axes, chart)
    a0, ratio = np.reshape(own, (-1, 2)).T
    if a0.max(initial=0) > 4 * across[1]:
        axes.set_xscale("symlog", linthresh=across[1], linscale=2)
        axes.xaxis.set_major_formatter("{x:.4g}")
    across = min([across[0], *0.9 * a0]), max([across[1], *1.1 * a0])
    up = min([up[0], *0.9 * ratio]), max([up[1], *1.1 * ratio])
    ratios = np.linspace(*up, 400).tolist()
    label = "perturbation formulas"
    for equation in setting.equations:
        for formula in filter(None, equation.main.values()):
            edges = [formula.edges(ratio, equation.damping) or (np.nan, np.nan) for ratio in ratios]
            for edge in np.array(edges).T:
                axes.plot(edge, ratios, "--", color="0.25", linewidth=0.7, label=label)
                label = ""
    _draw_points(axes, setting, own)
    axes.set(xlim=across, xlabel="a0: frequency per rev, squared")
    axes.set(ylim=up, ylabel="Precession rate over spin speed")
    axes.set_title(f"Stability at pitch {setting.pitch:g} deg", pad=28)
    axes.legend(fontsize=7, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1), borderaxespad=0)


def _shade(figure: FigureBase, axes: Axes, chart: Chart) -> None:
    """What lies outside the chart is grey, since it was not examined."""
    axes.set_facecolor("0.88")
    axes.fill_between(chart.a0[[0, -1]], *chart.ratio[[0, -1]], color="white", zorder=0)
    if not chart.unstable_points:
        return
    rows, across = (np.arange(0, n, -(-n // _MOST_CELLS)) for n in chart.growth.shape)
    growth = np.maximum.reduceat(np.maximum.reduceat(chart.growth, rows, 0), across, 1)
    shown = np.ma.masked_array(growth, growth == 0)
    mesh = axes.pcolormesh(
        chart.a0[across], chart.ratio[rows], shown, cmap=_SHADES, vmin=0, rasterized=True
    )
    figure.colorbar(mesh, ax=axes, location="bottom", aspect=40, label="Growth per radian of spin")


def _draw_points(axes: Axes, setting: SingleAtPitch, own: list[tuple[float, float]]) -> None:
    edges = [(a0, tongue.ratio) for tongue in setting.tongues for a0 in tongue.edges or ()]
    axes.plot(*np.reshape(edges, (-1, 2)).T, "|", color=_BLUE, label="exact edges")
    if own:
        axes.plot(*np.transpose(own), "o", color=_GREEN, markersize=4, label="this blade")


def _draw_motion(axes: Axes, forced: Forced, length: str) -> None:
    found, turns = forced.response, forced.response.theta / (2 * np.pi)
    for history, colour, label in (
        (found.integrated_q4.history, _ORANGE, "integrated with q4"),
        (found.integrated.history, _BLUE, "without q4"),
    ):
        axes.plot(turns[: len(history)], history, color=colour, linewidth=0.9, label=label)
    if found.closed:
        axes.plot(turns, found.closed.history, "k:", linewidth=0.9, label="closed form")
    if found.integrated.peak and found.integrated_q4.peak is None:
        axes.set_ylim(-2 * found.integrated.peak, 2 * found.integrated.peak)
    speed = "" if forced.rpm is None else f"{forced.rpm:g} rpm, "
    axes.set_title(f"{speed}a0 {forced.a0:.5g}, precession ratio {forced.ratio:.4g}", fontsize=9)
    axes.set(xlim=(0, turns[-1]), ylabel=f"Tip deflection ({length})")
