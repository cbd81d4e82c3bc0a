"""Stresses, strengths, local buckling and fatigue."""
