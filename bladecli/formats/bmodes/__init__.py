"""BModes input: the `.bmi` file and its table of sections."""
