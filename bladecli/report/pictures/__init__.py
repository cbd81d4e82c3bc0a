"""One module for each analysis, whose `draw` fills a matplotlib figure."""
