"""The report of `influence`."""

from bladecli.report.influence.printed import text
from bladecli.report.influence.records import columns, data

__all__ = ["columns", "data", "text"]
