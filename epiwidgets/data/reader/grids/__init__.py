"""The first step: from bytes to a grid of cells, and the table within it."""
