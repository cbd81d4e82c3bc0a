"""Histories of one section's loads: `table` reads named columns, `openfast` a text output."""
