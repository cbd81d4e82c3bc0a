"""The report of `influence`."""

from bladecli.historic.influence.report.printed import text
from bladecli.historic.influence.report.records import columns, data

__all__ = ["columns", "data", "text"]
