"""Result to text, JSON, CSV and picture, with one module for each analysis."""
