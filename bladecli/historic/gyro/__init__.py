"""Spin and precession: Sisto and Chang, NASA CR-175444."""
