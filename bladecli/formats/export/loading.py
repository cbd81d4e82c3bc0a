"""The input of `convert`: a deck, and the ElastoDyn blade file that it came from, if any did."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bladecli.formats.foreign.imported import NoLengthError
from bladecli.formats.foreign.kinds import FileKind, kind_of
from bladecli.formats.load import Methods, load_source, recorded
from bladecli.formats.syntax import Source, files_opened, read_source
from bladecli.model import Deck

_ANY_LENGTH = ("import.hub_radius=0", "import.tip_radius=1")


def load_for(
    target: str, path: str, settings: Sequence[str], methods: Methods
) -> tuple[Deck, Source | None]:
    """The blade file comes back only for the target `elastodyn`, which refits it."""
    with files_opened() as files:
        source = read_source(path)
    is_lone = target == "elastodyn" and _is_blade_file(source)
    deck = recorded(partial(_lone_blade if is_lone else load_source, source, settings, methods))
    deck = replace(deck, files=(*files, *deck.files))
    if target != "elastodyn" or deck.description != "import":
        return deck, None
    named = (read_source(name) for name in reversed(deck.files) if name != path)
    return deck, source if is_lone else next(filter(_is_blade_file, named), None)


def _is_blade_file(source: Source) -> bool:
    return "nblinpst" in source.text.lower() and kind_of(source) is FileKind.ELASTODYN_BLADE


def _lone_blade(source: Source, settings: Sequence[str], methods: Methods) -> Deck:
    """At rest and without a tip mass, the shapes are the same for any length."""
    try:
        return load_source(source, settings, methods)
    except NoLengthError:
        if any(setting.strip().lower().startswith("import") for setting in settings):
            raise
        deck = load_source(source, [*settings, *_ANY_LENGTH], methods)
        if any(deck.rotor.rpm):
            raise
        return deck
