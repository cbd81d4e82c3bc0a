"""The scan for unstable speeds of `decks/precession-beam.yaml`, as a whole process."""

from measure import BLADECLI, DECKS, IMPORT_NUMPY, Row, side_by_side

SCAN = [*BLADECLI, "gyro", DECKS / "precession-beam.yaml"]


def rows(options):
    converged = [*SCAN, "--set", "gyro.elements=null"]
    six, fine, numpy = side_by_side(SCAN, converged, IMPORT_NUMPY, repeats=3)
    yield Row("gyro scan, six elements", six.seconds, "s", at_most=10)
    yield Row("gyro scan, six elements", six.seconds / numpy.seconds, "x import numpy", at_most=30)
    yield Row("gyro scan, converged", fine.seconds / numpy.seconds, "x import numpy", at_most=30)
    yield Row("gyro scan, peak memory", fine.megabytes, "MB", at_most=100)
