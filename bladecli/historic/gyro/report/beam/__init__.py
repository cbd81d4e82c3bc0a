"""The beam model's part of the `gyro` report: `tables` for the text, `records` for the rest."""
