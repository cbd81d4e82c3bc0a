"""The analyses' names: each is a command, a Python function and an item of a deck's `run`."""

ANALYSES = (
    "moments",
    "freq",
    "influence",
    "intmat",
    "multipath",
    "gyro",
    "modes",
    "campbell",
    "verify",
)
WITH_ORIGINAL = ("moments", "freq", "multipath")  # those that can repeat an old program
