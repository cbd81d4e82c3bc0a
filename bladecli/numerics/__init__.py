"""Mathematics that knows nothing of blades."""
