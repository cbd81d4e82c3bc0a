"""The beam model's part of the `gyro` report."""

from bladecli.report.gyro.beam.records import columns, data
from bladecli.report.gyro.beam.tables import text

__all__ = ["columns", "data", "text"]
