"""Air loads: polars, blade-element momentum, and the unsteady cascade."""
