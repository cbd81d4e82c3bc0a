"""The `aero` block, the operating schedule, polars, and the air data of other tools."""
