"""What reports share: tables, headings, JSON, CSV, pictures and comparison."""

from bladecli.output.blocks import WIDTH, Block, Paragraph, Verdict, page
from bladecli.output.heading import (
    Report,
    case_heading,
    labelled,
    listed,
    plain,
    section,
    underlined,
    value_range,
    warning_blocks,
)
from bladecli.output.tables import Column, cells, figure, fixed, pairs, table
