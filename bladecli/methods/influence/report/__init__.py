"""The report of `influence`."""

from bladecli.methods.influence.report.printed import text
from bladecli.methods.influence.report.records import columns, data

__all__ = ["columns", "data", "text"]
