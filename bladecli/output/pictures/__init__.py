"""The figure that every picture is drawn on, and its bytes."""

import io
import textwrap
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a title such as $x$ stays text
    "svg.fonttype": "none",
    "svg.hashsalt": "bladecli",
    "font.size": 9,
    "axes.grid": True,
    "grid.color": "0.9",
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
_UNDATED: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}


def picture(
    draw: Callable[[Figure], None],
    title: str,
    suffix: str,
    form: str,
    size: tuple[int, int] = (9, 6),
) -> bytes:
    """`form` is png, svg or pdf."""
    file = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=size, layout="constrained")
        title = textwrap.fill(textwrap.shorten(title, 200) + suffix, 90)
        figure.suptitle(title, fontweight="bold")
        draw(figure)
        figure.savefig(file, format=form, dpi=130, metadata=_UNDATED[form])
    return file.getvalue()
