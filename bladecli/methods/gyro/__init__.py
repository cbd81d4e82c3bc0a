"""The `gyro` command."""
