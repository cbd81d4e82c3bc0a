"""Writers: a deck, as the text of another file."""
