"""Geometry and materials to section properties."""
