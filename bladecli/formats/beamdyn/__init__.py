"""BeamDyn's primary and blade files."""
