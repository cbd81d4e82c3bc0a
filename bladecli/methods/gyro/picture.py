"""The picture of `gyro`: each part that was solved, one above the other."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from bladecli.historic.gyro.beam import picture as beam
from bladecli.historic.gyro.single import picture as single
from bladecli.methods.flutter import picture as flutter
from bladecli.model import Deck
from .solver import GyroResult

_PICTURES: dict[str, Any] = {"single": single, "beam": beam, "flutter": flutter}


def draw(figure: Figure, deck: Deck, result: GyroResult) -> None:
    parts = result.parts()
    figure.set_figheight(len(parts) * figure.get_figheight())
    panels = figure.subfigures(len(parts)) if len(parts) > 1 else [figure]
    for panel, (name, part) in zip(np.ravel(np.array(panels)), parts, strict=True):
        _PICTURES[name].draw(panel, deck, part)
