"""The `moments` command."""
