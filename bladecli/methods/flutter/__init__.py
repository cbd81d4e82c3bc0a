"""The `flutter` command."""
