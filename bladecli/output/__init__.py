"""What reports share: tables, headings, JSON, CSV, pictures and comparison."""
