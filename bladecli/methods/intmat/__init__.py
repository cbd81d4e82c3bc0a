"""The `intmat` command."""
