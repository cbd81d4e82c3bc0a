"""The bearingless-rotor report's cards (its Appendix B): as a file, as a block, and written."""
