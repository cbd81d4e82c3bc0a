"""The text of a deck: encodings, YAML, numbers and tables, each with its place in the file."""
