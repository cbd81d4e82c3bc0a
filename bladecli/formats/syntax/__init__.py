"""The text of a deck: encodings, YAML, numbers and tables, each with its place in the file."""

from bladecli.formats.syntax.cells import Columns, InputColumn, TextColumn, transposed
from bladecli.formats.syntax.entry import ANGLE, ANY, FRACTION, NOT_NEGATIVE, POSITIVE, Entry, Range, cell_entries, spread
from bladecli.formats.syntax.source import STANDARD_INPUT, Source, beside, files_opened, read_source, to_be_read
