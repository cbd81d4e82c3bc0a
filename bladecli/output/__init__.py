"""What reports share: tables, headings, JSON, CSV, pictures and comparison."""

from .blocks import WIDTH, Block, Paragraph, Verdict, page
from .heading import Report, case_heading, labelled, section, underlined
from .tables import Column, Record, figure, fixed, pairs, picked, plain, table
