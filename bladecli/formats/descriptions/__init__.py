"""The ways to describe a blade in a deck. Each module's `read` gives a `Description`."""
