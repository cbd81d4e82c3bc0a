"""The `influence` command."""
