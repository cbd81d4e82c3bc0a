"""Files to a deck and back, with every check of the input."""
