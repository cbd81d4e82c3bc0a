"""What reports share: tables, headings, JSON, CSV, pictures and comparison."""

from .blocks import (
    Block,
    Paragraph,
    Report,
    Verdict,
    case_heading,
    labelled,
    page,
    section,
    underlined,
)
from .tables import Column, Record, figure, fixed, pairs, picked, plain, table
