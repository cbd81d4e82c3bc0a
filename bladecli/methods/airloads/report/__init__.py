"""The report of `airloads`."""

from bladecli.methods.airloads.report.records import columns as columns
from bladecli.methods.airloads.report.records import data as data
from bladecli.methods.airloads.report.tables import text as text
