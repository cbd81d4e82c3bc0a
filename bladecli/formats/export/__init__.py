"""The writers behind `convert`, one for each format."""
