"""A result as the bytes of a picture.

Each analysis has a module here, named for it, with `draw(figure, deck, result)`.
"""

from __future__ import annotations

import io
import textwrap
import warnings
from importlib import import_module
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from bladecli.model.analyses import WITH_ORIGINAL
from bladecli.model.deck import Deck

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


def picture(command: str, deck: Deck, result: Any, form: str) -> bytes:
    """`form` is png, svg or pdf."""
    file = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(9, 6), layout="constrained")
        old = " (the old program's arithmetic)" * (deck.original and command in WITH_ORIGINAL)
        title = textwrap.fill(textwrap.shorten(deck.title, 200) + old, 90)
        figure.suptitle(title, fontweight="bold")
        import_module(f"bladecli.methods.{command}.picture").draw(figure, deck, result)
        figure.savefig(file, format=form, dpi=130, metadata=_UNDATED[form])
    return file.getvalue()
