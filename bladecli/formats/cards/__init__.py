"""The bearingless-rotor report's cards (its Appendix B): as a file, as a block, and written."""

# A beam's cards, in order and without their final 1 or 2, and the blade property that each holds.
PROPERTIES = {
    "MASS": "mass",
    "EIY": "ei_flap",
    "EIZ": "ei_lag",
    "GJ": "gj",
    "E": "cg_offset",
    "BETA": "twist",
    "KM1S": "inertia_chord",
    "KM2S": "inertia_normal",
    "EA": "ea",
}
REQUIRED = ("MASS", "EIY", "EIZ", "GJ", "EA")
