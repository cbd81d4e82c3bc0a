"""HAWC2's htc and st files."""
