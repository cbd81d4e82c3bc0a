"""The five papers' own algorithms, with the slender beam and the numerics that only they use.

Each method reduces the deck at its own door, by `Deck.slender`, and declares the features that it
uses. Its report then names the rest.
"""
