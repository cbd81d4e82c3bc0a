"""What the writers share, and the writer of a `blade` deck."""
