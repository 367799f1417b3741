"""The course's labs, one module for each lesson. Notebooks call them by name."""
