"""The readers of other programs' blade files. `imported` chooses among them by content."""
