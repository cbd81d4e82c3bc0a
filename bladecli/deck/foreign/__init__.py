"""Other tools' files: one reader for each format, and `imported`, which chooses among them."""
