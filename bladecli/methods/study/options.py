"""The `study` block: the keys to vary, and the objective."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from bladecli.errors import unknown
from bladecli.formats.syntax import Entry
from bladecli.formats.syntax.compose import mapping_tree
from bladecli.formats.syntax.yaml_tree import Node
from bladecli.methods.require.options import QUANTITIES, named_mode
from bladecli.model import Deck

MOST_VARIANTS = 100_000
_MOST_BOUNDS, _MOST_KEYS = 8, 40
_PER_BOUND = 60  # variants that a search may take


class Variable(NamedTuple):
    """A key with a list of values, or else with bounds."""

    key: str
    values: tuple[Node, ...]  # with bounds, only the mapping that holds them
    bounds: tuple[float, ...] = ()


class StudyOptions(NamedTuple):
    variables: tuple[Variable, ...] = ()
    objective: str = "mass"  # a requirement's name
    sense: int = 1  # -1 to maximise

    @property
    def per_search(self) -> int:
        """The most variants for one combination of the lists."""
        return max(_PER_BOUND * sum(bool(each.bounds) for each in self.variables), 1)

    @property
    def combinations(self) -> int:
        return math.prod(len(each.values) for each in self.variables)


def read(entry: Entry, deck: Deck) -> StudyOptions:
    entry.allow("vary", "minimise", "maximise", "minimize", "maximize")
    entry.either("minimise", "maximise", "minimize", "maximize")
    entry.either("maximise", "minimize", "maximize")
    entry.either("minimize", "maximize")
    vary = entry["vary"].required("Give keys with their values, as in `rotor.rpm: [200, 240]`.")
    # A later setting replaces an earlier one, however its key is nested.
    variables = tuple({each.key.lower(): each for each in _variables(vary, "", deck)}.values())
    if not variables:
        raise vary.error("this names no key. Give one, as in `rotor.rpm: [200, 240]`.")
    vary.place.limit(len(variables), _MOST_KEYS, "keys")
    vary.place.limit(sum(bool(each.bounds) for each in variables), _MOST_BOUNDS, "keys with bounds")
    most = entry["maximise"] or entry["maximize"]
    objective = _objective(most or entry["minimise"] or entry["minimize"])
    options = StudyOptions(variables, objective, -1 if most else 1)
    vary.place.limit(options.combinations * options.per_search, MOST_VARIANTS, "variants")
    return options


def number_node(value: float, beside: Node) -> Node:
    """As if the deck had it where it has the other."""
    text = Entry(mapping_tree({"": int(value) if value.is_integer() else value}))[""].node.value
    return Node(text, beside.file, beside.line)


def _variables(entry: Entry, key: str, deck: Deck) -> Iterator[Variable]:
    """Keys may be dotted, or nested as in the deck."""
    if key.partition(".")[0].lower() in ("study", "extends", "units", "format"):
        raise entry.error("a study cannot vary this. Write a deck for each value.")
    measured = Entry(entry.node, key, units=deck.units)  # in the unit of the varied key
    if entry.is_list and entry.items():
        yield Variable(key, tuple(item.node for item in entry.items()))
    elif not entry.is_mapping and not key:
        entry.named()  # refuses it
    elif not entry.is_mapping or entry["from"]:
        numbers = (float(f"{x:.12g}") for x in measured.numbers())
        yield Variable(key, tuple(number_node(x, entry.node) for x in numbers))
    elif any(entry[end] and isinstance(entry[end].node.value, str) for end in ("min", "max")):
        low, high = (measured.allow("min", "max")[end].number() for end in ("min", "max"))
        if low >= high:
            raise entry.error(f"min is {low:g} and max is {high:g}. Give a min below the max.")
        yield Variable(key, (entry.node,), (low, high))
    else:
        for name, inner in entry.named().items():
            if inner or inner.node.blank:  # null removes a key
                yield from _variables(inner, f"{key}.{name}".lstrip("."), deck)


def _objective(entry: Entry) -> str:
    text = entry.text("mass").lower()
    if mode := named_mode(re.sub(r"^frequency\W*", "", text)):
        return "frequency {} {}".format(*mode)
    if (name := re.sub("[ -]", "_", text)) not in QUANTITIES:
        raise entry.error(unknown("quantity", text, (*QUANTITIES, "frequency flap 1")))
    return name
