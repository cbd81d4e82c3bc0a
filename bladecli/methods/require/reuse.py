"""The last few analyses, kept for a study's variants that differ in nothing that they depend on."""

import pickle
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import sha256
from typing import Any, TypeVar

from bladecli.methods import Method, Result
from bladecli.model import Deck

_R = TypeVar("_R", bound=Result)
_UNUSED = {"title", "places", "files", "notes", "warnings", "run", "layered", "require"}
_OF_LOADS = {"load_cases", "moments", "strength"}  # a preload is a field of its own
_UNLOADED = ("modes", "campbell", "stability", "flutter")


@dataclass(frozen=True)
class _Inputs:
    """A deck that equals any other with the same inputs to a method."""

    deck: Deck = field(compare=False)
    digest: bytes


def reused(method: Method[_R], deck: Deck) -> _R:
    deck, unused = method.chosen(deck), _UNUSED | (_OF_LOADS if method.name in _UNLOADED else set())
    # Decks that draw the same blade share their sections, and this one keeps them alive.
    inputs = vars(deck) | {"blocks": None, "sections": list(map(id, deck.sections))}
    used = [x for x in (*inputs.items(), *deck.blocks.items()) if x[0] not in unused]
    result: _R = _solved(method, _Inputs(deck, sha256(pickle.dumps(used)).digest()))
    return result


@lru_cache(maxsize=4)
def _solved(method: Method[Any], inputs: _Inputs) -> Any:
    return method(inputs.deck)
