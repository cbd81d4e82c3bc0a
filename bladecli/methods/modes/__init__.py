"""The `modes` command."""
