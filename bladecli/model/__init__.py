"""Frozen data: the blade, its rotor, its modes, and the units they are in."""
