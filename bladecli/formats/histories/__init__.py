"""Histories of one section's loads: a table of named columns, or OpenFAST's text output."""
