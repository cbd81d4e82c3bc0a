"""Nothing is dropped in silence: a property that no method has heard of is reported by each."""

import ast
from collections import Counter
from dataclasses import dataclass, fields, replace

import numpy as np
import pytest
from support import DECKS, ROOT, beam_u, solved

import bladecli
from bladecli.methods.table import METHODS
from bladecli.model.blade import Blade

SHIPPED = {
    "flutter": ("fan-flutter", "gyro.flutter.tip_mach=0.75", "gyro.flutter.phase=90"),
    "airloads": ("propeller",),
    "strength": ("small-turbine",),
    "require": ("small-turbine", "require.mass.max=100"),
}


@dataclass(frozen=True, eq=False)
class IcedBlade(Blade):
    ice: np.ndarray | None = None


@pytest.mark.parametrize("theory", ["slender", "exact"])
@pytest.mark.parametrize("name", METHODS)
def test_a_made_up_property_is_reported(name, theory):
    if name in SHIPPED:
        deck = bladecli.load(DECKS / f"{SHIPPED[name][0]}.yaml", SHIPPED[name][1:])
    else:
        deck = bladecli.load(beam_u(3) | {"modes": 2, "theory": theory})
    own = {field.name: getattr(deck.blade, field.name) for field in fields(Blade)}
    iced = replace(deck, blade=IcedBlade(**own, ice=np.ones_like(deck.blade.radius)))
    assert any("`ice`" in warning for warning in METHODS[name](iced).warnings)


@pytest.mark.parametrize("name", ["freq", "intmat", "influence", "multipath", "gyro"])
def test_shear_is_warned_of_where_it_matters(name):
    def warnings(stiffness):
        return solved(name, beam_u(3, ga_flap=stiffness) | {"modes": 3})["warnings"]

    assert "shear deformation" in warnings(300)[-1]
    assert "modes --theory exact" in warnings(300)[-1]
    assert warnings(1e6) == []


def test_no_two_public_classes_share_a_name():
    trees = (ast.parse(path.read_text("utf-8")) for path in (ROOT / "bladecli").rglob("*.py"))
    classes = (node for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    counts = Counter(node.name for node in classes if not node.name.startswith("_"))
    assert [name for name, count in counts.items() if count > 1] == []
