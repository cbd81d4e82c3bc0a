"""Variants of a deck that draw the same blade share its sections."""

from support import DECKS

import bladecli


def test_sections_are_built_again_only_when_the_geometry_changes():
    def first(*settings):
        return bladecli.load(DECKS / "small-turbine.yaml", settings).sections[0].properties

    own = first()
    assert first("rotor.rpm=17") is own
    assert first("layup.chord=0.3").mass != own.mass
