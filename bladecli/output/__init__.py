"""What reports share: tables, headings, JSON, CSV, pictures and comparison."""

from bladecli.output.blocks import WIDTH, Block, Paragraph, Verdict, page
from bladecli.output.heading import Report, case_heading, labelled, section, underlined
from bladecli.output.tables import Column, Record, figure, fixed, pairs, picked, plain, table
