"""The third step: which numbers are the cases, and the new cases on each date."""
