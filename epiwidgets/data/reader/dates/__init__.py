"""The second step: the date of each row."""
