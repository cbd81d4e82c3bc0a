"""The text of a deck: encodings, YAML, numbers and tables, each with its place in the file."""

from .cells import Columns, InputColumn
from .entry import ANGLE, ANY, FRACTION, NOT_NEGATIVE, POSITIVE, Entry, Range, cell_entries, spread
from .source import STANDARD_INPUT, Source, beside, files_opened, read_source, to_be_read
