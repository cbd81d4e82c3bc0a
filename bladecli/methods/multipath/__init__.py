"""The `multipath` command."""
