"""The options of each analysis, with their defaults."""
