"""Model to result, with no input or output: one module or package for each method."""
