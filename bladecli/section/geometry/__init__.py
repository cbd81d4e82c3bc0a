"""Outlines and curves."""
