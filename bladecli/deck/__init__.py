"""File to model and options, with every check of the input."""
