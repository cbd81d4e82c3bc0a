"""The Campbell diagram: tracked frequencies against speed, crossings, and margins."""

from bladecli.methods.campbell.solver.sweep import CampbellResult, Crossing, Margin, scope, solve

__all__ = ["CampbellResult", "Crossing", "Margin", "scope", "solve"]
