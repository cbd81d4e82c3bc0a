"""Outlines and layers to trapezoids and finite elements."""
