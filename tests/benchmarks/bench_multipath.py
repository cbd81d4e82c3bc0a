"""Ten modes of the three-path rotor, as a whole process."""

from measure import DECKS, Row, against_numpy


def rows(options):
    ratio, megabytes = against_numpy("multipath", DECKS / "three_path.cards")
    yield Row("multipath: ten modes of the three-path rotor", ratio, "x import numpy", at_most=5)
    yield Row("multipath: the same, peak memory", megabytes, "MB", at_most=100)
