"""The `freq` command."""
