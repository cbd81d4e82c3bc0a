"""The beam model's part of the `gyro` report."""

from bladecli.methods.gyro.report.beam.records import columns, data
from bladecli.methods.gyro.report.beam.tables import text

__all__ = ["columns", "data", "text"]
