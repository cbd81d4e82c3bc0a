"""One module for each analysis, whose `read` checks its block of the deck."""
