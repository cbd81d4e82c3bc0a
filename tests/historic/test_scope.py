"""Nothing is dropped in silence: the slender beam's methods name what they leave out."""

import ast
from collections import Counter
from dataclasses import dataclass, fields, replace

import numpy as np
import pytest
from support import ROOT, beam_u, report

import bladecli
from bladecli.methods.table import METHODS
from bladecli.model.blade import Blade

HISTORIC = ["freq", "intmat", "influence", "multipath", "gyro"]


@dataclass(frozen=True, eq=False)
class IcedBlade(Blade):
    ice: np.ndarray | None = None


@pytest.mark.parametrize("name", [*HISTORIC, "modes", "campbell", "moments"])
def test_a_made_up_property_is_reported(name):
    deck = bladecli.load(beam_u(3) | {"modes": 2, "theory": "slender"})
    own = {field.name: getattr(deck.blade, field.name) for field in fields(Blade)}
    iced = replace(deck, blade=IcedBlade(**own, ice=np.ones_like(deck.blade.radius)))
    assert any("`ice`" in warning for warning in METHODS[name](iced).warnings)


@pytest.mark.parametrize("name", HISTORIC)
def test_the_report_names_shear_and_warns_of_sweep(name):
    plain, sheared, swept = (
        " ".join(report(name, beam_u(3, **more) | {"modes": 3}).split())
        for more in ({}, {"ga_flap": 300}, {"sweep": [0, 0.1]})
    )
    assert "SHEAR DEFORMATION" in sheared.partition("NOT IN THIS METHOD")[2]
    assert "WARNING: THIS METHOD LEAVES OUT PREBEND AND SWEEP" in swept
    assert (
        "SHEAR DEFORMATION" not in plain.partition("NOT IN THIS METHOD")[2]
        and "WARNING" not in plain
    )


def test_no_two_public_classes_share_a_name():
    trees = (ast.parse(path.read_text("utf-8")) for path in (ROOT / "bladecli").rglob("*.py"))
    classes = (node for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    counts = Counter(node.name for node in classes if not node.name.startswith("_"))
    assert [name for name, count in counts.items() if count > 1] == []
