"""The last few analyses, kept for a study's variants that differ in nothing that they depend on."""

import pickle
from functools import lru_cache
from hashlib import sha256
from typing import Any, TypeVar

from bladecli.methods import Method, Result
from bladecli.model import Deck

_R = TypeVar("_R", bound=Result)
_UNUSED = {"title", "places", "files", "notes", "warnings", "run", "layered", "require"}
_OF_LOADS = {"load_cases", "moments", "strength"}  # a preload is a field of its own
_UNLOADED = ("modes", "campbell", "stability", "flutter")


class _Inputs:
    """A deck that equals any other with the same inputs to this method."""

    def __init__(self, method: Method[Any], deck: Deck) -> None:
        self.deck, unused = deck, _UNUSED | (_OF_LOADS if method.name in _UNLOADED else set())
        # Decks that draw the same blade share their sections, and this one keeps them alive.
        inputs = vars(deck) | {"blocks": None, "sections": list(map(id, deck.sections))}
        every = (*inputs.items(), *deck.blocks.items())
        self._digest = sha256(pickle.dumps([x for x in every if x[0] not in unused])).digest()

    def __hash__(self) -> int:
        return hash(self._digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Inputs) and self._digest == other._digest


def reused(method: Method[_R], deck: Deck) -> _R:
    result: _R = _solved(method, _Inputs(method, method.chosen(deck)))
    return result


@lru_cache(maxsize=4)
def _solved(method: Method[Any], inputs: _Inputs) -> Any:
    return method(inputs.deck)
