"""The shipped fan: three Mach numbers, 181 phases and three modes."""

from measure import DECKS, Row, against_numpy


def rows(options):
    ratio, megabytes = against_numpy("flutter", DECKS / "fan-flutter.yaml", repeats=3)
    yield Row("flutter fan-flutter.yaml, whole process", ratio, "x import numpy", at_most=25)
    yield Row("flutter fan-flutter.yaml, peak memory", megabytes, "MB", at_most=100)
