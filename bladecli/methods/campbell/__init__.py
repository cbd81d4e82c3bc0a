"""The `campbell` command."""
