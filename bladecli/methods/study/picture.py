"""The objective against each variable, with the variants that pass and those that do not."""

import math

from matplotlib.figure import Figure

from bladecli.model import Deck
from .options import StudyOptions
from .report import shown_setting
from .solver import StudyResult

_MOST_PANELS = 12


def draw(figure: Figure, deck: Deck, result: StudyResult) -> None:
    keys = [each.key for each in deck.options(StudyOptions).variables][:_MOST_PANELS]
    solved = [each for each in result.variants if each.objective is not None]
    best = [] if result.best is None else [result.variants[result.best]]
    groups = {
        ("fails", "x", "#d55e00", 5): [each for each in solved if not each.passed],
        ("passes", "o", "#009e73", 5): [each for each in solved if each.passed],
        ("best", "*", "black", 13): best,
    }
    across = min(len(keys), 3)
    figure.set_size_inches(3 + 3.6 * across, 1.5 + 3.6 * math.ceil(len(keys) / across))
    panels = figure.subplots(math.ceil(len(keys) / across), across, sharey=True, squeeze=False)
    for axes, key in zip(panels.ravel(), keys, strict=False):
        values = [each.settings[key] for each in solved]
        is_numeric = all(isinstance(value, float) for value in values)
        if not is_numeric:  # in the order of the list
            axes.xaxis.update_units(list(map(shown_setting, values)))
            axes.tick_params("x", labelrotation=90)
        for (label, marker, colour, size), own in groups.items():
            x = [v.settings[key] if is_numeric else shown_setting(v.settings[key]) for v in own]
            y = [variant.objective or 0.0 for variant in own]
            axes.plot(x, y, marker, color=colour, markersize=size, label=label * bool(own))
        axes.set_xlabel(key)
    for axes in panels.ravel()[len(keys) :]:
        axes.remove()
    unit = max((each.unit for each in solved), default="").lower().replace("hz", "Hz")
    figure.supylabel(result.objective.replace("_", " ") + f" ({unit})" * bool(unit), fontsize=9)
    left_out = len(result.variants) - len(solved)
    title = f"{left_out} variants have no value" if left_out else None
    figure.legend(
        *panels[0, 0].get_legend_handles_labels(), loc="outside right center", title=title
    )
